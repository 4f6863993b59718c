"""Diplomas and certificates as PDF."""

import json
from collections import Counter
from collections.abc import Mapping
from datetime import date
from functools import lru_cache
from pathlib import Path

from bot.documents.columns import cell_text, one_line
from bot.documents.typeset import TEMPLATES, TypesetError, typeset
from bot.documents.words import (
    day_name,
    days_name,
    degree_of,
    group_of,
    month_genitive,
    place_name,
    prize_name,
    safe_name,
    table_title,
)
from config.calendar import stage_on
from config.errors import UserError
from config.rules import Contest, Rules
from config.texts import Language, Text
from scoring.results import Entry, Prize


def default_template() -> Path:
    return TEMPLATES / "diploma.typ"


def diplomas(
    contest: Contest, when: date | str, entry: Entry, language: Language, template: Path | None
) -> list[tuple[str, bytes]]:
    """A file name and a PDF for each of the entry's diplomas and certificates.

    `when` is the stage's day, or a period: "2019-12" or "2019".
    """
    files = []
    seen: Counter[str] = Counter()
    for prize in entry.prizes:
        if prize.kind in ("diploma", "certificate"):
            seen[prize.kind] += 1
            # One entrant may win in two groups in a month, and twice in one.
            group = [safe_name(entry.group)] if entry.group else []
            repeat = [str(seen[prize.kind])] if seen[prize.kind] > 1 else []
            name = "-".join([safe_name(entry.call), str(when), *group, prize.kind, *repeat])
            fields = _fields(contest.rules, when, entry, prize, language)
            files.append((f"{name}.pdf", _pdf(template or default_template(), fields, _first_day(when))))
    return files


def _pdf(template: Path, fields: Mapping[str, object], day: date) -> bytes:
    try:
        return (
            _standard_pdf(json.dumps(fields), day) if template == default_template() else typeset(template, fields, day)
        )
    except TypesetError as error:
        raise UserError("documents.bad_template", path=template, error=str(error)) from error


@lru_cache(maxsize=32)
def _standard_pdf(fields: str, day: date) -> bytes:
    """Each diploma is wanted twice, for the site and for its letter. A club's template may change in between."""
    return typeset(default_template(), json.loads(fields), day)


def _fields(rules: Rules, when: date | str, entry: Entry, prize: Prize, language: Language) -> dict[str, object]:
    """What a template receives. docs/documents.md lists it, and clubs' templates rely on it."""
    names = [one_line(person.name) for person in entry.operators if person.name.strip()]
    names = names or [name for name in [one_line(entry.name)] if name]
    degree = degree_of(prize)
    phrases = {
        "heading": Text(f"documents.prize_{prize.kind}"),
        "degree_words": Text(f"documents.degree_{degree}") if degree else None,
        "awarded": _awarded(rules, entry, names),
        "result": _result(rules, when, entry),
        "coach_line": Text("documents.diploma_coach", name=one_line(prize.coach)) if prize.coach else None,
    }
    return {key: phrase.render(language) if phrase else "" for key, phrase in phrases.items()} | {
        "language": language,
        "organizer": rules.protocol.organizer,
        "contest": rules.title,
        "when": _when(rules, when, language),
        "kind": prize.kind,
        "prize": prize_name(prize, language),
        "degree": degree,
        "place": prize.place,
        "reason": _reason(prize, language),
        "call": entry.call,
        "names": names,
        "group": entry.group or "",
        "zone": entry.zone or "",
        "table": table_title(rules, entry, language) if entry.group else "",
        "score": cell_text(entry.score, language),
        "club": one_line(prize.club),
        "coach": one_line(prize.coach),
        "judges": [{"role": judge.role, "name": judge.name} for judge in rules.protocol.judges],
    }


def _awarded(rules: Rules, entry: Entry, names: list[str]) -> Text:
    """Russian names stay in the nominative after «награждается», so none has to be declined."""
    if names:
        return Text("documents.awarded_team" if len(names) > 1 else "documents.awarded_person")
    group = group_of(rules, entry)
    return Text("documents.awarded_observer" if group and group.observers else "documents.awarded_station")


def _reason(prize: Prize, language: Language) -> str:
    if not prize.place:
        return prize.title or Text("documents.for_taking_part").render(language)
    place = place_name(prize.place, language)
    return f"{prize.title} ({place})" if prize.title else Text("documents.for_place", place=place).render(language)


def _result(rules: Rules, when: date | str, entry: Entry) -> Text | None:
    if not entry.score:
        return None
    if isinstance(when, str) and rules.standings.by == "participation":
        return Text("documents.diploma_stages", count=entry.score)
    return Text("documents.diploma_score", score=entry.score)


def _when(rules: Rules, when: date | str, language: Language) -> str:
    if isinstance(when, date):
        stage = stage_on(rules, when)
        return days_name(rules, stage, language) if stage else day_name(when, language)
    first = _first_day(when)
    if "-" in when:
        month = month_genitive(first.month, language)
        return Text("documents.for_month", month=month, year=first.year).render(language)
    return Text("documents.for_year", year=first.year).render(language)


def _first_day(when: date | str) -> date:
    if isinstance(when, date):
        return when
    year, _, month = when.partition("-")
    return date(int(year), int(month or 1), 1)
