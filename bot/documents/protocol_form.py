"""What a protocol says, in words and rows, whichever file it goes into."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bot.documents.columns import Cell, Cells, column_name, entry_cells, filled, one_line
from bot.documents.words import Table, days_name, group_of, prize_name, state_name, status_name, tables
from bot.views import DecisionRow, StageView
from config.calendar import local_zone
from config.rules import Rules
from config.texts import Language, Text
from scoring.results import Entry, Person


@dataclass(frozen=True, slots=True)
class Column:
    key: str
    title: str
    width: int  # in characters
    left: bool  # words are set to the left, and all else in the middle


@dataclass(frozen=True, slots=True)
class Row:
    cells: Cells
    operators: list[Cells]  # a line each, in the columns that `cells` lacks
    remark: str

    def stack(self, column: Column) -> list[Cell]:
        """The row's one value in this column, or a value for each operator."""
        if column.key in self.operators[0]:
            return [operator[column.key] for operator in self.operators]
        return [self.cells.get(column.key)]


@dataclass(frozen=True, slots=True)
class Section:
    title: str
    remark: str
    rows: list[Row]
    columns: list[Column]  # those of the protocol that this kind of table needs


@dataclass(frozen=True, slots=True)
class Appendix:
    title: str
    items: list[str]


@dataclass(frozen=True, slots=True)
class Form:
    language: Language
    organizer: str
    heading: str
    title: str
    state: str
    facts: list[str]
    columns: list[Column]
    sections: list[Section]
    appendices: list[Appendix]
    judges: list[tuple[str, str]]  # the role, and the name if the rules give it


_WIDTHS = {
    "place": 10, "call": 14, "name": 32, "birth_year": 11, "rank": 11, "subject": 23,
    "claimed_qsos": 11, "counted_qsos": 12, "points": 9, "multiplier": 13, "score": 12, "coach": 24,
}  # fmt: skip
_NEEDED = {
    "group": tuple(_WIDTHS),
    "checklog": ("call", "name", "subject", "claimed_qsos"),
    "disqualified": ("call", "name", "birth_year", "rank", "subject", "claimed_qsos", "counted_qsos", "coach"),
    "no_log": ("call", "subject"),
}
_ALWAYS = ("place", "call", "name", "score")


def protocol_form(view: StageView, language: Language, *, public: bool) -> Form:
    rules = view.contest.rules
    found = tables(rules, view.results.entries if view.results else [], language)
    columns = [
        Column(key, column_name(key, language), width, left=key in ("call", "name", "subject", "coach"))
        for key, width in _WIDTHS.items()
        if not (public and key == "birth_year")
    ]
    appendices = [
        Appendix(Text("documents.awards").render(language), _awards(found, language)),
        Appendix(Text("documents.decisions").render(language), [_decision(d, rules, language) for d in view.decisions]),
    ]
    judges = [(judge.role, judge.name) for judge in rules.protocol.judges]
    return Form(
        language=language,
        organizer=rules.protocol.organizer,
        heading=Text("documents.protocol" if view.state == "final" else "documents.draft_protocol").render(language),
        title=rules.title,
        state=state_name(view.state, language),
        facts=[fact.render(language) for fact in _facts(view, found, language)],
        columns=columns,
        sections=_sections(rules, found, columns, language),
        appendices=[appendix for appendix in appendices if appendix.items],
        judges=judges or [(Text("documents.chief_judge").render(language), "")],
    )


def _facts(view: StageView, found: Sequence[Table], language: Language) -> Iterator[Text]:
    rules = view.contest.rules
    yield Text("documents.held_on", days=days_name(rules, view.stage, language))
    if rules.protocol.venue:
        yield Text("documents.venue", venue=rules.protocol.venue)
    if rules.protocol.discipline:
        yield Text("documents.discipline", discipline=rules.protocol.discipline)
    yield Text("documents.entries", count=sum(len(table.entries) for table in found if table.kind != "no_log"))
    if view.protests_until and view.state != "final":
        yield Text("documents.protests_until", time=view.protests_until.astimezone(local_zone(rules.schedule)))


def _sections(rules: Rules, found: Sequence[Table], columns: Sequence[Column], language: Language) -> list[Section]:
    """Tables of one kind have the same columns: those in which any of them has something to show."""
    rows = [_rows(table, language) for table in found]
    by_kind: dict[str, list[Cells]] = defaultdict(list)
    for table, own in zip(found, rows, strict=True):
        by_kind[table.kind] += [cells for row in own for cells in (row.cells, *row.operators)]
    shown = {kind: filled(_NEEDED[kind], cells) for kind, cells in by_kind.items()}
    shown["group"] = [*shown.get("group", []), *_ALWAYS]
    return [
        Section(
            table.title,
            " ".join(filter(None, [_qualifying(rules, table, language), _common_reason(table)])),
            own,
            [column for column in columns if column.key in shown[table.kind]],
        )
        for table, own in zip(found, rows, strict=True)
    ]


def _qualifying(rules: Rules, table: Table, language: Language) -> str:
    group = group_of(rules, table.entries[0]) if table.kind == "group" else None
    return Text("documents.qualifying").render(language) if group and group.qualifying else ""


def _common_reason(table: Table) -> str:
    """Why a whole table has no places, or why all its logs are check logs, to be said once."""
    reasons = {entry.status_reason for entry in table.entries if entry.status in ("ranked", "checklog")}
    return reasons.pop() if len(reasons) == 1 else ""


def _rows(table: Table, language: Language) -> list[Row]:
    said = _common_reason(table)
    return [
        Row(
            _cells(entry, _NEEDED[table.kind], language),
            [_operator(person) for person in entry.operators or [Person(entry.name)]],
            "" if entry.status_reason in ("", said) else one_line(f"{entry.call}: {entry.status_reason}"),
        )
        for entry in table.entries
    ]


def _cells(entry: Entry, needed: Sequence[str], language: Language) -> Cells:
    cells = {key: _clean(cell) for key, cell in entry_cells(entry, language).items() if key in needed and key != "name"}
    if entry.status == "unranked":
        cells["place"] = status_name(entry.status, language)
    return cells


def _operator(person: Person) -> Cells:
    return {"name": one_line(person.name), "birth_year": person.birth_year, "rank": one_line(person.rank)}


def _clean(cell: Cell) -> Cell:
    return one_line(cell) if isinstance(cell, str) else cell


def _awards(found: Sequence[Table], language: Language) -> list[str]:
    """A paragraph for each table that has winners."""
    paragraphs = []
    for table in found:
        winners = [
            f"{entry.call} — {', '.join(_lowered(prize_name(prize, language)) for prize in entry.prizes)}"
            for entry in table.entries
            if entry.prizes
        ]
        if winners:
            paragraphs.append(f"{table.title}: {'; '.join(winners)}.")
    return paragraphs


def _lowered(name: str) -> str:
    return name[0].lower() + name[1:]


def _decision(row: DecisionRow, rules: Rules, language: Language) -> str:
    at = row.at.astimezone(local_zone(rules.schedule)).replace(second=0)
    parts = [Text("documents.decision", at=at, who=row.who, what=row.what.rstrip("."))]
    if row.why:
        parts.append(Text("documents.decision_why", why=row.why.rstrip(".")))
    if row.reversed:
        parts.append(Text("documents.decision_reversed"))
    return one_line(" ".join(part.render(language) for part in parts))
