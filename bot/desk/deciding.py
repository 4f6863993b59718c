"""Records a judge's decision and brings the results up to date at once."""

from dataclasses import dataclass

from bot.desk.requests import Checked, Request, check
from bot.desk.telling import tell_of
from bot.intake.queue import read_message
from bot.robot import Robot
from bot.stages import dossier as dossiers
from bot.stages import ledger, life
from bot.stages.dossier import Dossier
from bot.stages.moves import Move, moves
from bot.stages.viewing import describe
from bot.store import decisions, reports, stages
from bot.store.decisions import Decision
from config.errors import UserError


@dataclass(frozen=True, slots=True)
class Decided:
    decision: Decision
    what: str  # in words
    moves: list[Move]  # empty before the stage is judged


def decide(robot: Robot, request: Request) -> Decided:
    """Raises `UserError`, with nothing recorded, if the request makes no sense."""
    store = robot.store
    with store.transaction():
        checked = check(robot, request)
        stage_id = checked.dossier.id if checked.dossier else None
        before = stages.load_results(store, stage_id) if stage_id else None
        reports_before = reports.of_stage(store, stage_id) if stage_id else []
        decision = _append(robot, request, checked, stage_id)
        _take_effect(robot, decision)
        if stage_id:
            dossier = dossiers.by_id(robot, stage_id)
            ledger.settle_stage(robot, dossier)
            stages.touch(store, stage_id, stale=True)
            tell_of(robot, dossier, decision, reports_before)
    for row in stages.unfinished(store):
        life.advance(robot, row.id)
    after = stages.load_results(store, stage_id) if stage_id else None
    return Decided(decision, describe(robot, decision), moves(before, after))


def judge_again(robot: Robot, dossier: Dossier) -> list[Move]:
    """From the stored reports, rules and decisions. Nothing moves unless the program itself has been corrected."""
    before = stages.load_results(robot.store, dossier.id)
    stages.touch(robot.store, dossier.id, stale=True)
    life.advance(robot, dossier.id)
    return moves(before, stages.load_results(robot.store, dossier.id))


def _append(robot: Robot, request: Request, checked: Checked, stage_id: int | None) -> Decision:
    decision_id = robot.store.add(
        "decisions",
        stage_id=stage_id,
        made_at=robot.now,
        who=request.who.strip(),
        kind=request.kind,
        call=checked.call,
        target=request.target,
        value=checked.value,
        why=request.why.strip(),
    )
    decision = decisions.get(robot.store, decision_id)
    assert decision is not None
    return decision


def _take_effect(robot: Robot, decision: Decision) -> None:
    """Decisions about messages change their state. All others act by being read whenever the stage is."""
    store, target = robot.store, decision.target or 0
    if decision.kind == "assign" and decision.stage_id:
        row = stages.get(store, decision.stage_id)
        store.update("messages", target, contest=row.contest, day=row.day, assigned_by=decision.id, state="new")
        read_message(robot, target)
        _require_report(robot, decision)
    elif decision.kind == "dismiss":
        store.update("messages", target, state="dismissed")
    elif decision.kind == "undo" and (undone := decisions.get(store, target)) and undone.kind in ("assign", "dismiss"):
        store.update("messages", undone.target or 0, state=undone.value, contest="", day=None, assigned_by=None)


def _require_report(robot: Robot, decision: Decision) -> None:
    if not robot.store.value(
        "SELECT 1 FROM reports WHERE stage_id = ? AND assigned_by = ?", decision.stage_id, decision.id
    ):
        note = robot.store.value("SELECT note FROM messages WHERE id = ?", decision.target)
        raise UserError("desk.no_report_in_message", message=decision.target, note=note)
