"""Month and year standings, summed from stages."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date

from config.rules import Contest, Rules
from config.texts import Language, Text
from scoring.awards import give_prizes
from scoring.places import give_places
from scoring.points import tidy
from scoring.results import Entry, PeriodEntry, PeriodResults, StageResults

_Starts = dict[date, Entry]  # one call's entries in one group, by stage


def period_results(contest: Contest, period: str, stages: Sequence[StageResults], language: Language) -> PeriodResults:
    """The standings of `period`, which is "2019-12" or "2019", from its stages."""
    rules = contest.rules
    rows = {key: _row(rules, starts, language) for key, starts in _starts(stages).items()}
    entries = [row.entry for _, row in sorted(rows.items(), key=lambda item: item[0][0])]
    give_places(rules, entries)
    taken_part = Counter(call for (call, _), row in rows.items() for _ in row.scores)
    give_prizes(rules, entries, "month" if "-" in period else "year", language, taken_part)
    days = sorted(stage.day for stage in stages)
    return PeriodResults(contest.name, period, days, [rows[entry.call, entry.group] for entry in entries])


def _starts(stages: Sequence[StageResults]) -> dict[tuple[str, str | None], _Starts]:
    """By call and group, oldest first. Of a call that was ever ranked, only the ranked entries."""
    ranked = {entry.call for stage in stages for entry in stage.entries if entry.status == "ranked"}
    starts: dict[tuple[str, str | None], _Starts] = defaultdict(dict)
    for stage in sorted(stages, key=lambda stage: stage.day):
        for entry in stage.entries:
            if entry.status == "ranked" or (entry.status != "no_log" and entry.call not in ranked):
                starts[entry.call, entry.group][stage.day] = entry
    return starts


def _row(rules: Rules, starts: _Starts, language: Language) -> PeriodEntry:
    newest_first = list(starts.values())[::-1]
    latest = newest_first[0]
    counted = {day: entry for day, entry in starts.items() if entry.status in ("ranked", "unranked")}
    by_score = rules.standings.by == "score"
    scores = {day: (entry.score or 0) if by_score else 1 for day, entry in counted.items()}
    ranked = latest.status == "ranked"
    total = Entry(
        call=latest.call,
        status="ranked" if ranked else "unranked",
        status_reason="" if ranked else Text("standings.never_ranked").render(language),
        group=latest.group,
        zone=latest.zone,
        subject=latest.subject,
        foreign=latest.foreign,
        claimed_qsos=sum(entry.claimed_qsos or 0 for entry in counted.values()),
        counted_qsos=sum(entry.counted_qsos or 0 for entry in counted.values()),
        points=tidy(sum(entry.points or 0 for entry in counted.values())),
        score=tidy(sum(scores.values())),
        wins_prizes=any(entry.wins_prizes for entry in newest_first),
        # A short report may leave out what an earlier one told.
        name=next((entry.name for entry in newest_first if entry.name), ""),
        club=next((entry.club for entry in newest_first if entry.club), ""),
        coach=next((entry.coach for entry in newest_first if entry.coach), ""),
        operators=next((list(entry.operators) for entry in newest_first if entry.operators), []),
    )
    return PeriodEntry(total, scores)
