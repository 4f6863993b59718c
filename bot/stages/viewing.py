"""Builds the views of bot/views.py from the database."""

from datetime import date, datetime
from functools import partial
from itertools import groupby

from bot.robot import Robot
from bot.stages import dossier as dossiers
from bot.stages.dossier import Dossier
from bot.stages.wording import both_times
from bot.store import channels, decisions, reports, stages
from bot.store.decisions import Decision
from bot.views import ContestView, DecisionRow, PeriodView, ReceiptRow, StageView
from config.calendar import stages_between
from config.rules import Contest
from scoring.results import StageResults
from scoring.standings import period_results

_PERIOD_LENGTHS = {"month": len("2019-12"), "year": len("2019")}


def receipt_rows(robot: Robot, dossier: Dossier) -> list[ReceiptRow]:
    return [
        ReceiptRow(row.call, row.group_name, row.status, row.kind, row.received_at, row.qsos, row.claimed_score)
        for row in reports.of_stage(robot.store, dossier.id)
    ]


def describe(robot: Robot, decision: Decision) -> str:
    value: object = decision.value
    if decision.kind == "extend" and decision.stage_id:
        value = both_times(dossiers.by_id(robot, decision.stage_id).rules, datetime.fromisoformat(decision.value))
    return robot.say(f"decided.{decision.kind}", call=decision.call, value=value or "—", target=decision.target)


def stage_view(robot: Robot, dossier: Dossier) -> StageView:
    results = stages.load_results(robot.store, dossier.id) if dossier.row.announced_at else None
    undone = decisions.undone(dossier.history)
    shown = [
        DecisionRow(decision.made_at, decision.who, describe(robot, decision), decision.why, decision.id in undone)
        for decision in dossier.history
        if decision.kind != "undo" and (results or decision.kind == "extend")  # the rest may tell of QSOs
    ]
    return StageView(
        contest=dossier.contest,
        stage=dossier.stage,
        state=dossier.row.state,
        revision=dossier.row.revision,
        receipts=receipt_rows(robot, dossier),
        results=results,
        load_detail=partial(_detail, robot, dossier.id) if results else None,
        decisions=shown,
        protests_until=dossier.protests_until,
    )


def contest_views(robot: Robot) -> list[ContestView]:
    """The contests that the robot runs, then those that it only remembers."""
    names = dict.fromkeys([*robot.contests, *stages.contest_names(robot.store)])
    return [contest_view(robot, name) for name in names]


def contest_view(robot: Robot, name: str) -> ContestView:
    views = [stage_view(robot, dossiers.load(robot, row)) for row in stages.of_contest(robot.store, name)]
    contest = robot.contests.get(name) or views[-1].contest
    views = [view for view in views if view.results or (view.receipts and view.state != "final")]
    return ContestView(contest, views, _periods(robot, contest, views), _contacts(robot, contest))


def heard_until(robot: Robot, contest: Contest) -> datetime:
    """The moment before which every report of the contest has been fetched."""
    taken = [row for row in channels.in_use(robot.store) if row.kind in contest.rules.reports.channels]
    return min([robot.now, *(row.drained_at or row.horizon_at for row in taken)])


def _detail(robot: Robot, stage_id: int) -> StageResults:
    results = stages.load_results(robot.store, stage_id, detail=True)
    assert results is not None
    return results


def _periods(robot: Robot, contest: Contest, views: list[StageView]) -> list[PeriodView]:
    """A period goes by the rules of its last stage, so that a later edition does not change it."""
    periods = []
    for kind, length in _PERIOD_LENGTHS.items():
        for period, group in groupby(views, key=lambda view: view.stage.day.isoformat()[:length]):
            members = list(group)
            judged = [view.results for view in members if view.results]
            if judged and kind in members[-1].contest.rules.standings.periods:
                results = period_results(members[-1].contest, period, judged, robot.language)
                final = all(view.state == "final" for view in members) and _is_over(robot, contest, period)
                periods.append(PeriodView(results, final))
    return periods


def _is_over(robot: Robot, contest: Contest, period: str) -> bool:
    year, heard = int(period[:4]), heard_until(robot, contest)
    planned = stages_between(contest.rules, date(year, 1, 1), date(year, 12, 31))
    return all(stage.last_deadline < heard for stage in planned if stage.day.isoformat().startswith(period))


def _contacts(robot: Robot, contest: Contest) -> dict[str, str]:
    contacts = {row.kind: row.contact for row in channels.in_use(robot.store)}
    if robot.web_url:
        contacts["web"] = robot.web_url
    return {kind: contact for kind, contact in contacts.items() if kind in contest.rules.reports.channels}
