"""Whether an entry is ranked, and if not, why."""

from collections.abc import Sequence

from config.rules import Rules
from config.rules.values import Verdict
from config.texts import Text
from scoring.logs import COUNTED, Log
from scoring.people import oldest_age
from scoring.results import Status
from scoring.serials import serial_slips
from scoring.wording import grounds, subject_name


def status_of(rules: Rules, year: int, log: Log, verdicts: Sequence[Verdict]) -> tuple[Status, Text | None]:
    """Only an entry that would be ranked can be removed from the ranking by the rules."""
    if ruling := log.rulings.get("disqualify"):
        return "disqualified", Text("scoring.disqualified_by_judge", why=grounds(ruling))
    if ruling := log.rulings.get("checklog"):
        return "checklog", Text("scoring.checklog_by_judge", why=grounds(ruling))
    if log.checklog:
        return "checklog", Text("scoring.checklog")
    if reason := why_unranked(rules, year, log):
        return "unranked", reason
    if "reinstate" not in log.rulings and (reason := _why_disqualified(rules, log, verdicts)):
        return "disqualified", reason
    return "ranked", None


def why_unranked(rules: Rules, year: int | None, log: Log) -> Text | None:
    ranking = rules.ranking
    if log.group is None:
        return Text("scoring.no_group")
    if not log.admitted:
        return Text("scoring.foreigner_not_admitted" if log.place.foreign else "scoring.not_admitted")
    if ranking.subjects and log.place.subject not in ranking.subjects:
        return Text("scoring.outside_subjects", subjects=[subject_name(code) for code in ranking.subjects])
    if ranking.max_age and year and (oldest_age(log.report, year) or 0) > ranking.max_age:
        return Text("scoring.over_age")
    return None


def exceeds(count: int, percent: float | None, log: Log) -> bool:
    """Whether `count` is more than so many percent of the log's lines."""
    return percent is not None and count * 100 > percent * log.claimed + 1e-6


def _why_disqualified(rules: Rules, log: Log, verdicts: Sequence[Verdict]) -> Text | None:
    limits = rules.disqualification
    if log.report.observer:
        return None
    if limits.max_lost_percent is not None:
        spared = COUNTED.union(limits.not_lost)
        lost = len(verdicts) - sum(map(spared.__contains__, verdicts))
        if exceeds(lost, limits.max_lost_percent, log):
            return Text("scoring.too_many_lost", lost=lost, lines=log.claimed, percent=limits.max_lost_percent)
    if limits.max_serial_slips_percent is not None and exceeds(
        slips := serial_slips(rules, log).count, limits.max_serial_slips_percent, log
    ):
        return Text("scoring.too_many_slips", slips=slips, lines=log.claimed, percent=limits.max_serial_slips_percent)
    return None
