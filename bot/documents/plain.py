"""Results as plain text. Mail and chats show proportional fonts on narrow screens, so nothing is aligned."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import tzinfo

from bot.documents.columns import one_line
from bot.documents.words import (
    channel_name,
    place_name,
    prize_name,
    report_status_name,
    status_name,
    table_title,
    tables,
    verdict_name,
)
from bot.views import ReceiptRow
from config.calendar import local_zone
from config.rules import Rules
from config.texts import Language, Text, written
from scoring.results import Entry, Line, PartnerLoss

_Phrase = Text | str


def results_text(rules: Rules, entries: Iterable[Entry], language: Language) -> str:
    blocks = [
        [table.title, *(_standing(entry, language) for entry in table.entries)]
        for table in tables(rules, entries, language)
    ]
    return _joined(blocks or [[Text("documents.no_entries")]], language)


def ubn_text(rules: Rules, entry: Entry, language: Language) -> str:
    """An entrant's own result, with the reason for everything that he or his partners lost."""
    lost = [line for line in entry.lines if line.verdict not in ("ok", "ok_no_log")]
    all_counted = [Text("documents.ubn_nothing_lost")] if entry.lines and not lost else []
    return _joined(
        [
            _verdict_on(rules, entry, language),
            [*_figures(entry), *entry.notes, *all_counted],
            *_section(Text("documents.ubn_lost", count=len(lost)), [_lost(line, language) for line in lost]),
            *_section(
                Text("documents.ubn_partner_losses", count=len(entry.partner_losses)),
                [_partner_loss(loss) for loss in entry.partner_losses],
            ),
            _bullets(Text("documents.ubn_advice"), entry.advice),
            _bullets(Text("documents.awards"), [prize_name(prize, language) for prize in entry.prizes]),
        ],
        language,
    )


def receipts_text(rules: Rules, rows: Sequence[ReceiptRow], language: Language) -> str:
    """For organizers: it shows claimed scores whether or not the rules publish them."""
    zone = local_zone(rules.schedule)
    lines = [f"{number}. {_receipt(row, zone, language)}" for number, row in enumerate(rows, 1)]
    return _joined([[Text("documents.receipts", count=len(rows)), *lines]], language)


def _joined(blocks: Iterable[Iterable[_Phrase]], language: Language) -> str:
    paragraphs = ("\n".join(one_line(written(phrase, language)) for phrase in block if phrase) for block in blocks)
    return "\n\n".join(filter(None, paragraphs))


def _standing(entry: Entry, language: Language) -> str:
    if entry.status in ("checklog", "no_log"):
        return entry.call
    if entry.status == "disqualified":
        return " — ".join(filter(None, [entry.call, entry.status_reason]))
    remarks: list[_Phrase] = [status_name(entry.status, language)] if entry.status == "unranked" else []
    if entry.counted_qsos is not None and entry.claimed_qsos is not None:
        remarks.append(Text("documents.counted_of", counted=entry.counted_qsos, claimed=entry.claimed_qsos))
    place = f"{entry.place}. " if entry.place else ""
    line = f"{place}{entry.call} — {written(entry.score or 0, language)}"
    return f"{line} ({written(remarks, language)})" if remarks else line


def _verdict_on(rules: Rules, entry: Entry, language: Language) -> Iterator[_Phrase]:
    yield f"{entry.call} — {place_name(entry.place, language) if entry.place else status_name(entry.status, language)}"
    if entry.group:
        yield table_title(rules, entry, language)
    yield entry.status_reason


def _figures(entry: Entry) -> Iterator[Text]:
    if entry.claimed_score is not None:
        yield Text("documents.ubn_claimed", score=entry.claimed_score)
    if entry.score is not None:
        yield Text("documents.ubn_score", score=entry.score)
    if entry.counted_qsos is not None and entry.claimed_qsos is not None:
        yield Text("documents.ubn_counted", counted=entry.counted_qsos, claimed=entry.claimed_qsos)


def _lost(line: Line, language: Language) -> Iterator[_Phrase]:
    heard = [call for call in (line.call, line.other) if call]
    band = [Text("documents.band", band=line.band)]
    where = [Text("documents.ubn_line", line=line.line), *heard, *(band if line.band else [])]
    yield f"{written(where, language)} — {verdict_name(line.verdict, language)}"
    yield line.reason
    yield from _side_by_side(line.text, line.partner_text)


def _partner_loss(loss: PartnerLoss) -> Iterator[_Phrase]:
    yield f"{loss.call}: {loss.reason}"
    yield from _side_by_side(loss.own_text, loss.text)


def _side_by_side(own: str | None, partner: str | None) -> Iterator[Text]:
    if own:
        yield Text("documents.ubn_own_line", text=own)
    for text in (partner or "").splitlines():  # an observer has two partners
        yield Text("documents.ubn_partner_line", text=text)


def _section(title: Text, blocks: Sequence[Iterable[_Phrase]]) -> list[Iterable[_Phrase]]:
    return [[title], *blocks] if blocks else []


def _bullets(title: Text, items: Sequence[str]) -> list[_Phrase]:
    return [title, *(f"• {item}" for item in items)] if items else []


def _receipt(row: ReceiptRow, zone: tzinfo, language: Language) -> str:
    facts = [
        row.group,
        None if row.qsos is None else Text("documents.qsos", count=row.qsos),
        None if row.claimed_score is None else Text("documents.claimed", score=row.claimed_score),
        row.received_at.astimezone(zone),
        channel_name(row.channel, language),
    ]
    return f"{row.call} — {report_status_name(row.status, language)}: {written(list(filter(None, facts)), language)}"
