"""Finds each report's contest and stage, by its format, marker, CONTEST tag, QSO dates and arrival time."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import partial

from bot.intake.dating import stage_of_lines
from bot.robot import Robot
from bot.stages import dossier as dossiers
from bot.stages.judging import part_of
from bot.store import stages
from config.calendar import Stage, latest_stage, open_stages, stages_between
from config.rules import Contest
from parsers.phrases import has_marker
from parsers.reading import read_parcel
from parsers.records import Parcel, Refusal, Report
from scoring.review import tag_matches

_KnownGroup = Callable[[Contest, str], str | None]


@dataclass(frozen=True, slots=True)
class Placement:
    """A report as one contest reads it, and how well it fits there."""

    contest: Contest
    stage: Stage | None  # None before the contest's first stage
    report: Report
    signs: int  # how many of the marker, the tag and the dates point here
    is_open: bool
    fits: bool  # most of its lines are readable and on the contest's bands
    alien: bool  # its tag and its dates both point elsewhere


@dataclass(slots=True)
class Routing:
    placed: list[Placement] = field(default_factory=list)
    doubts: list[list[Placement]] = field(default_factory=list)  # for each report in doubt, where it may belong
    refused: list[Refusal] = field(default_factory=list)
    likeliest: Contest | None = None  # whose refusals those are
    marked: bool = False  # the message bears some contest's marker


def route(
    robot: Robot,
    parcel: Parcel,
    received_at: datetime,
    *,
    contest: str = "",
    day: date | None = None,
    known_group: _KnownGroup = lambda contest, call: None,
) -> Routing:
    """`contest` and `day`, where a person has named them, leave no doubt."""
    named = dossiers.find(robot, contest, day) if day else None
    contests = [named.contest] if named else [robot.contest(contest)] if contest else list(robot.contests.values())
    typed = "\n".join(document.text[:2000] for document in parcel.documents if document.origin != "file")
    routing = Routing()
    options: dict[tuple[str, str, str], dict[str, Placement]] = {}
    refusals: list[tuple[tuple[bool, ...], Contest, list[Refusal]]] = []
    for candidate in contests:
        reading = read_parcel(parcel, candidate.rules, known_group=partial(known_group, candidate))
        marked = has_marker(typed, candidate.rules.reports.markers)
        routing.marked |= marked
        for report in reading.reports:
            placement = _place(robot, candidate, report, received_at, day, marked)
            options.setdefault((report.source, report.call, part_of(report)), {})[candidate.name] = placement
        right_format = any(r.attempted and r.reason.key != "parsers.other_format" for r in reading.refused)
        is_open = len(contests) > 1 and bool(reading.refused) and bool(open_stages(candidate.rules, received_at))
        refusals.append(((right_format, marked, is_open), candidate, reading.refused))

    for placements in options.values():
        best = _best(list(placements.values()))
        if len(best) == 1 and (contest or not best[0].alien):
            routing.placed.append(best[0])
        else:
            routing.doubts.append(best)
    chosen = routing.placed[0].contest if routing.placed else None
    _, routing.likeliest, refused = max(refusals, key=lambda each: (each[1] is chosen, each[0]))
    sources = {source for source, _, _ in options}
    routing.refused = [r for r in refused if r.reason.key != "parsers.other_format" or r.source not in sources]
    return routing


def _best(placements: list[Placement]) -> list[Placement]:
    def rank(placement: Placement) -> tuple[object, ...]:
        return placement.signs, not placement.alien, placement.is_open, placement.fits, placement.stage is not None

    top = rank(max(placements, key=rank))
    return [placement for placement in placements if rank(placement) == top]


def _place(
    robot: Robot, contest: Contest, report: Report, received_at: datetime, day: date | None, marked: bool
) -> Placement:
    rules = contest.rules
    dated = stage_of_lines(rules, report, received_at)
    if day:
        stage: Stage | None = stages_between(rules, day, day)[0]
    else:
        stage = dated or latest_stage(rules, received_at) or _last_edition(robot, contest, report, received_at)
    stage = stage and dossiers.as_decided(robot, contest, stage)
    tagged = tag_matches(rules, report)
    other_tag = bool(rules.reports.contest_tags and report.header.get("CONTEST")) and not tagged
    usable = sum(qso.kind != "unreadable" and qso.band in rules.qsos.bands for qso in report.qsos)
    return Placement(
        contest,
        stage,
        report,
        signs=marked + tagged + (dated is not None),
        is_open=stage is not None and received_at <= stage.last_deadline,
        fits=2 * usable >= len(report.qsos),
        alien=other_tag and not dated and not marked,
    )


def _last_edition(robot: Robot, contest: Contest, report: Report, received_at: datetime) -> Stage | None:
    """The rule file may already hold next year's date, while reports for this year's stage still come."""
    for row in [row for row in stages.of_contest(robot.store, contest.name) if row.day <= received_at.date()][-1:]:
        dossier = dossiers.load(robot, row)
        is_open = dossier.stage.start <= received_at <= dossier.stage.last_deadline
        if is_open or stage_of_lines(dossier.rules, report, received_at):
            return dossier.stage
    return None
