"""Moves each stage on: open, closed, preliminary, protests, final. All that is due follows from the database."""

import logging
import sqlite3
from datetime import timedelta

from bot.robot import Robot
from bot.stages import dossier as dossiers
from bot.stages import ledger, lists, reminders, waits
from bot.stages.announcing import announce
from bot.stages.dossier import Dossier
from bot.stages.judging import judge_stage
from bot.store import decisions, messages, reports, stages
from bot.store.reports import STANDING
from bot.views import StageState

_PROTOCOL_NOTICE = timedelta(days=7)

log = logging.getLogger(__name__)


def advance_all(robot: Robot) -> None:
    for row in stages.unfinished(robot.store):
        try:
            advance(robot, row.id)
        except sqlite3.OperationalError:
            raise
        except Exception as error:
            text = robot.say("alert.stage_failed", contest=row.contest, day=row.day, error=error)
            log.exception(text)
            robot.alert(f"stage-failed:{row.id}:{robot.now.date()}", text)
    reminders.remind_of_protocols(robot)


def advance(robot: Robot, stage_id: int) -> None:
    if dossiers.follow_files(robot, stages.get(robot.store, stage_id)):
        ledger.settle_stage(robot, dossiers.by_id(robot, stage_id))
    dossier = dossiers.by_id(robot, stage_id)
    lists.send_due_lists(robot, dossier)
    if robot.now <= dossier.stage.last_deadline:
        _keep_open(robot, dossier)
    elif _may_judge(robot, dossier):
        _conclude(robot, dossier)
    elif dossier.row.state == "open":
        _enter(robot, dossier, "closed")


def _keep_open(robot: Robot, dossier: Dossier) -> None:
    """A judged stage comes back here when its deadline is extended, or when a clock that ran ahead is put right."""
    if dossier.row.state != "open":
        with robot.store.transaction():
            final_at = dossier.row.final_at and min(dossier.row.final_at, robot.now)
            robot.store.update("stages", dossier.id, announced_at=None, stale=True, final_at=final_at)
            _enter(robot, dossier, "open")
    reminders.remind_entrants(robot, dossier)


def _may_judge(robot: Robot, dossier: Dossier) -> bool:
    deadline = dossier.stage.last_deadline
    down = waits.undrained_for_reports(robot, dossier, deadline)
    for channel in down:
        if channel.failing_at and reports.count(robot.store, dossier.id, *STANDING):
            hours = robot.settings.channel_wait_hours
            text = robot.say(
                "alert.stage_waits", stage=dossier.title, channel=channel.name, error=channel.error, hours=hours
            )
            robot.alert(f"stage-waits:{dossier.id}:{channel.name}", text)
    if messages.any_unread(robot.store, dossier.protests_until or deadline):
        return False
    return bool(dossier.row.announced_at) or all(waits.given_up_on(robot, channel, deadline) for channel in down)


def _conclude(robot: Robot, dossier: Dossier) -> None:
    store, row = robot.store, dossier.row
    if not row.announced_at and not reports.count(store, row.id, *STANDING):
        with store.transaction():
            if stages.get(store, row.id).revision == row.revision:
                store.update("stages", row.id, stale=False)
                _enter(robot, dossier, "final")
        return
    state = _state_due(robot, dossier)
    if not row.stale and state == row.state:
        return
    fresh = judge_stage(robot, dossier) if row.stale else None  # slow, so done before taking the write lock
    with store.transaction():
        if stages.get(store, row.id).revision != row.revision:
            return  # something came in meanwhile, and the next tick sees it
        before = stages.load_results(store, row.id, detail=True) if row.announced_at else None
        if fresh:
            stages.save_results(store, row.id, fresh)
        if not row.announced_at and (due := dossier.stage.protocol_due):
            store.update("stages", row.id, protocol_reminder_at=due - _PROTOCOL_NOTICE)
        final_at = robot.now if state == "final" and not dossier.was_final else row.final_at
        store.update("stages", row.id, stale=False, announced_at=row.announced_at or robot.now, final_at=final_at)
        _enter(robot, dossier, state)
        announce(robot, dossiers.by_id(robot, row.id), before, state_changed=state != row.state)


def _state_due(robot: Robot, dossier: Dossier) -> StageState:
    until = dossier.protests_until
    if dossier.rules.deadlines.protest_days and (until is None or robot.now <= until):
        return "protests"
    if decisions.open_protests(robot.store, dossier.id):
        return "protests"
    if until and not dossier.was_final:
        unheard = waits.undrained(robot, until)
        if not all(waits.given_up_on(robot, channel, until) for channel in unheard):
            return "protests"
    return "preliminary" if waits.obstacles(robot, dossier) else "final"


def _enter(robot: Robot, dossier: Dossier, state: StageState) -> None:
    with robot.store.transaction():
        robot.store.update("stages", dossier.id, state=state)
        stages.touch(robot.store, dossier.id)
