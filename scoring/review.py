"""What one report shows by itself, for its receipt. Nothing here comes from anyone else's log."""

import re
from collections import Counter
from dataclasses import dataclass, field

from config.bands import BANDS
from config.calendar import Stage
from config.calls import latin
from config.rules import Rules
from config.rules.entries import name_key
from config.texts import Text
from parsers.records import Problem, Report
from scoring.category import read_category
from scoring.decisions import Submission
from scoring.entering import enter
from scoring.exchange import position_of
from scoring.logs import Log
from scoring.people import name_of
from scoring.results import Number
from scoring.review_header import header_problems, header_warning
from scoring.review_lines import line_problems
from scoring.sheets import Scorer
from scoring.tours import Tours, moment_of, tours_of
from scoring.whereabouts import zone_of


@dataclass(slots=True)
class Review:
    group: str | None
    zone: str | None
    checklog: bool
    name: str
    claimed_qsos: int | None
    by_band: dict[str, int] = field(default_factory=dict)
    claimed_score: Number | None = None  # None where it takes the rules, or the partners' locators
    problems: list[Problem] = field(default_factory=list)  # the parser's too; those of no line come first


def review(rules: Rules | None, stage: Stage | None, report: Report) -> Review:
    """Without a stage every time is taken to be right; without rules only the parser's problems are known."""
    claimed = [qso for qso in report.qsos if qso.kind != "x_qso"]
    bands = Counter(qso.band for qso in claimed if qso.kind == "qso")
    found = Review(
        group=report.group or report.header.get("CATEGORY") or report.header.get("CATEGORY-OPERATOR") or None,
        zone=None,
        checklog=read_category(report.header).checklog,
        name=name_of(report),
        claimed_qsos=report.claim.qsos if report.claim else len(claimed),
        by_band={band: bands[band] for band in BANDS if band in bands},
        claimed_score=report.claim.score if report.claim else None,
        problems=list(report.problems),
    )
    if rules:
        _apply_rules(rules, stage, enter(rules, [Submission(report)])[report.call], found)
    found.problems.sort(key=lambda problem: problem.line or 0)
    return found


def _apply_rules(rules: Rules, stage: Stage | None, log: Log, found: Review) -> None:
    if stage is None:  # the tours can be told apart, but not numbered
        rules = rules.model_copy(update={"schedule": rules.schedule.model_copy(update={"tour_modes": ()})})
    scorer = Scorer(rules, tours_of(stage) if stage else _tours_by_the_clock(rules, log), {log.call: log})
    sheet = scorer.sheet(log)
    found.group, found.zone = log.group.name if log.group else None, zone_of(rules, log.place)
    needs_squares = scorer.tariff.by_distance or any(
        each.of == "square" for each in (*rules.multipliers, *rules.bonuses)
    )
    if not log.report.claim and (not needs_squares or position_of(rules, "locator") is not None):
        found.claimed_score = sheet.claimed.score
    found.problems += [*_tag_problems(rules, log.report), *header_problems(scorer, _year(stage, log), log)]
    found.problems += line_problems(scorer, stage, _year(stage, log), log, sheet)


def _tag_problems(rules: Rules, report: Report) -> list[Problem]:
    if report.format != "ermak" or not rules.reports.contest_tags or tag_matches(rules, report):
        return []
    tag, right = report.header.get("CONTEST"), rules.reports.contest_tags[0]
    message = Text("review.wrong_tag", tag=tag, right=right) if tag else Text("review.no_tag", right=right)
    return [header_warning(report, "CONTEST", message)]


def _tours_by_the_clock(rules: Rules, log: Log) -> Tours:
    """Every minute of the log, in tours counted from the hour at which the contest starts."""
    length, start = rules.schedule.tour_minutes, rules.schedule.periods[0].start.minute
    minutes = {qso.minute for qso in log.qsos if qso.minute is not None}
    return {minute: (minute - start) // length if length else minute // (24 * 60) for minute in minutes}


def _year(stage: Stage | None, log: Log) -> int | None:
    moment = stage.start if stage else moment_of(next((qso.minute for qso in log.qsos if qso.minute), None))
    return moment.year if moment else None


def tag_matches(rules: Rules, report: Report) -> bool:
    """Whether CONTEST is one of the rules' tags, whatever its case, its punctuation and a year at its end."""
    stated = _plain_tag(report.header.get("CONTEST", ""))
    return bool(stated) and stated in map(_plain_tag, rules.reports.contest_tags)


def _plain_tag(tag: str) -> str:
    return name_key(re.sub(r"(?:(?:19|20)[0-9]{2}|(?<=[ '_-])[0-9]{2})(?: ?Г)?\W*$", "", latin(tag)))
