"""The names of things in results, and the tables that results fall into."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from bot.views import ReportStatus, StageState
from config.calendar import Stage, local_zone
from config.rules import Rules
from config.rules.entries import Group
from config.rules.values import Verdict
from config.subjects import subjects
from config.texts import Language, Text
from scoring.results import Entry, Prize, Status

TableKind = Literal["group", "checklog", "disqualified", "no_log"]

_APART: tuple[TableKind, ...] = ("checklog", "disqualified", "no_log")
_PLAIN_CALL = re.compile(r"[A-Z0-9]{1,16}(?:[/-][A-Z0-9]{1,8}){0,3}")
_RESERVED = re.compile(r"CON|PRN|AUX|NUL|COM[0-9]|LPT[0-9]|INDEX")  # Windows's devices, and a folder's own page


@dataclass(frozen=True, slots=True)
class Table:
    title: str
    entries: list[Entry]
    kind: TableKind


def status_name(status: Status, language: Language) -> str:
    return Text(f"documents.status_{status}").render(language)


def state_name(state: StageState, language: Language) -> str:
    return Text(f"documents.state_{state}").render(language)


def verdict_name(verdict: Verdict, language: Language) -> str:
    return Text(f"documents.verdict_{verdict}").render(language)


def report_status_name(status: ReportStatus, language: Language) -> str:
    return Text(f"documents.report_{status}").render(language)


def channel_name(kind: str, language: Language) -> str:
    return Text(f"documents.channel_{kind}").render(language)


def subject_name(code: str | None, language: Language) -> str:
    subject = subjects().get(code or "")
    return subject.name(language) if subject else code or ""


def place_name(place: int, language: Language) -> str:
    """«2-е место», which is the same in the nominative and after «за»."""
    form = "other" if place % 100 // 10 == 1 else {1: "one", 2: "two", 3: "few"}.get(place % 10, "other")
    return Text(f"documents.place_{form}", place=place).render(language)


def degree_of(prize: Prize) -> int | None:
    """Only a diploma for one of the first three places has a degree."""
    return prize.place if prize.kind == "diploma" and prize.place in (1, 2, 3) else None


def prize_name(prize: Prize, language: Language) -> str:
    """«Диплом I степени», «Медаль за 2-е место», «Сертификат за активное участие»."""
    name = Text(f"documents.prize_{prize.kind}")
    if degree := degree_of(prize):
        name = Text("documents.with_degree", prize=name, degree=Text(f"documents.degree_{degree}"))
    elif prize.place:
        name = Text("documents.with_place", prize=name, place=place_name(prize.place, language))
    return f"{name.render(language)} {prize.title}".rstrip()


def period_name(period: str, language: Language) -> str:
    """«декабрь 2019» for "2019-12", «2019 год» for "2019"."""
    from babel import Locale

    year, _, month = period.partition("-")
    if month:
        return f"{Locale(language).months['stand-alone']['wide'][int(month)]} {year}"
    return Text("documents.year", year=year).render(language)


def days_name(rules: Rules, stage: Stage, language: Language) -> str:
    """The stage's days by the entrants' own calendar: «16 февраля 2019 года», «2–3 июля 2022 года»."""
    zone = local_zone(rules.schedule)
    first, last = stage.start.astimezone(zone).date(), (stage.end - timedelta(seconds=1)).astimezone(zone).date()
    if first == last:
        return day_name(last, language)
    if first.month == last.month:
        return f"{first.day}–{day_name(last, language)}"
    return f"{day_name(first, language)} – {day_name(last, language)}"


def day_name(day: date, language: Language) -> str:
    month = month_genitive(day.month, language)
    return Text("documents.day", day=day.day, month=month, year=day.year).render(language)


def month_genitive(month: int, language: Language) -> str:
    from babel import Locale

    return str(Locale(language).months["format"]["wide"][month])


def safe_name(call: str) -> str:
    """A file name that suits Windows and URLs. No two calls share one, even where letter case is ignored."""
    if _PLAIN_CALL.fullmatch(call) and not _RESERVED.fullmatch(call):
        return call.replace("/", "_")
    stem = "".join(re.findall(r"[A-Z0-9]", call.upper()))[:16] or "X"
    return f"{stem}--{hashlib.sha256(call.encode('utf-8', 'surrogatepass')).hexdigest()[:12]}"


def group_of(rules: Rules, entry: Entry) -> Group | None:
    return next((group for group in rules.groups if group.name == entry.group), None)


def table_title(rules: Rules, entry: Entry, language: Language) -> str:
    """The entry's group and zone: «Группа SINGLE-OP (один оператор), зона 1»."""
    title = Text("documents.group", name=entry.group) if entry.group else Text("documents.no_group")
    group = group_of(rules, entry)
    zone = next((zone for zone in rules.zones if zone.name == entry.zone), None)
    parts = [_explained(title.render(language), group.title if group else "")]
    if entry.zone:
        parts.append(_explained(Text("documents.zone", name=entry.zone).render(language), zone.title if zone else ""))
    return ", ".join(parts)


def tables(rules: Rules, entries: Iterable[Entry], language: Language) -> list[Table]:
    """A table for each group and zone, then check logs, removals and absent stations. None is empty."""
    grouped: dict[tuple[str | None, str | None], list[Entry]] = defaultdict(list)
    apart: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        (apart[entry.status] if entry.status in _APART else grouped[entry.group, entry.zone]).append(entry)
    groups, zones = [group.name for group in rules.groups], [zone.name for zone in rules.zones]
    found = [
        Table(table_title(rules, grouped[key][0], language), sorted(grouped[key], key=_standing), "group")
        for key in sorted(grouped, key=lambda key: (_position(key[0], groups), _position(key[1], zones)))
    ]
    return found + [
        Table(Text(f"documents.table_{kind}").render(language), apart[kind], kind) for kind in _APART if kind in apart
    ]


def _explained(name: str, explanation: str) -> str:
    return f"{name} ({explanation})" if explanation else name


def _position(name: str | None, names: list[str]) -> tuple[int, str]:
    return (names.index(name), "") if name in names else (len(names), name or "")


def _standing(entry: Entry) -> tuple[bool, bool, int]:
    return entry.status != "ranked", entry.place is None, entry.place or 0
