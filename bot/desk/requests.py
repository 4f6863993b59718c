"""What a judge asks for, checked against the stage and put into the form in which it is stored."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time

from bot.robot import Robot
from bot.stages import dossier as dossiers
from bot.stages.dossier import Dossier
from bot.stages.wording import both_times
from bot.store import decisions, messages, reports, stages
from bot.store.decisions import DecisionKind
from bot.store.reports import STANDING
from config.calendar import local_zone, stage_on
from config.calls import is_call, is_observer_call, latin
from config.dates import as_iso
from config.errors import UserError
from config.rules import Rules
from config.subjects import subjects

_LONGEST_TEXT = 2000
_LONGEST_SHIFT = 2 * 366 * 24 * 60  # a clock may have shown last year


@dataclass(frozen=True, slots=True)
class Request:
    kind: DecisionKind
    who: str
    why: str
    contest: str = ""  # with `day`, the stage; a report, protest or decision given as `target` knows its own
    day: date | None = None
    call: str = ""
    target: int | None = None
    value: str = ""


@dataclass(frozen=True, slots=True)
class Checked:
    dossier: Dossier | None
    call: str = ""
    value: str = ""


def check(robot: Robot, request: Request) -> Checked:
    if not request.who.strip() or not request.why.strip():
        raise UserError("desk.who_and_why")
    if max(map(len, (request.who, request.why, request.value))) > _LONGEST_TEXT:
        raise UserError("desk.too_long", limit=_LONGEST_TEXT)
    target = min(request.target or 0, 2**62)
    match request.kind:
        case "accept" | "reject":
            return _report(robot, request, target)
        case "assign" | "dismiss":
            return _message(robot, request, target)
        case "uphold" | "decline":
            return _protest(robot, target)
        case "undo":
            return _undo(robot, target)
    dossier = dossiers.begin(robot, request.contest, request.day)
    match request.kind:
        case "extend":
            return Checked(dossier, value=_deadline(dossier, request.value).isoformat())
        case "rules":
            return Checked(dossier, value=_current_rules(robot, dossier))
        case "roster":
            if not dossier.rules.admission or not dossier.rules.admission.towns:
                raise UserError("desk.no_roster", contest=dossier.contest.name)
            return Checked(dossier, _call(request.call), request.value.strip())
    call = _entrant(robot, dossier, request.call)
    return Checked(dossier, call, _ruling_value(robot, dossier, request, call))


def read_moment(written: str, rules: Rules | None, default_time: time = time()) -> datetime:
    """`2019-12-19 22:00`, `19.12.2019 22:00` or ISO 8601. With no zone it is the contest's local time."""
    text = as_iso(written)
    try:
        is_date = len(text) <= len("2019-12-19")
        moment = datetime.combine(date.fromisoformat(text), default_time) if is_date else datetime.fromisoformat(text)
    except ValueError:
        moment = None
    if moment is None or not 1970 < moment.year < 3000:
        raise UserError("desk.bad_time", value=written)
    return moment.replace(tzinfo=moment.tzinfo or (local_zone(rules.schedule) if rules else UTC)).astimezone(UTC)


def _report(robot: Robot, request: Request, report_id: int) -> Checked:
    if not (row := reports.get(robot.store, report_id)):
        raise UserError("desk.no_report", number=report_id)
    dossier = dossiers.by_id(robot, row.stage_id)
    if earlier := next((d for d in dossier.decided("accept", "reject") if d.target == report_id), None):
        raise UserError("desk.already_decided", decision=earlier.id)
    if request.kind == "accept" and row.status == "accepted":
        raise UserError("desk.already_accepted", number=report_id)
    return Checked(dossier, row.call)


def _message(robot: Robot, request: Request, message_id: int) -> Checked:
    if not (message := messages.get(robot.store, message_id)):
        raise UserError("desk.no_message", number=message_id)
    if request.kind == "dismiss":
        if message.state in ("new", "done", "ignored", "dismissed"):
            raise UserError("desk.nothing_to_dismiss", number=message_id)
        return Checked(None, value=message.state)
    dossier = dossiers.begin(robot, request.contest, request.day)
    for row in reports.of_message(robot.store, message_id) if message.state == "done" else ():
        if row.status in STANDING and row.stage_id != dossier.id:  # it would count in both
            raise UserError("desk.counts_elsewhere", report=row.id, stage=dossiers.by_id(robot, row.stage_id).title)
    return Checked(dossier, value=message.state)


def _protest(robot: Robot, protest_id: int) -> Checked:
    protest = decisions.protest(robot.store, protest_id)
    if not protest or protest not in decisions.open_protests(robot.store, protest.stage_id):
        raise UserError("desk.no_protest", number=protest_id)
    return Checked(dossiers.by_id(robot, protest.stage_id), protest.call)


def _undo(robot: Robot, decision_id: int) -> Checked:
    decision = decisions.get(robot.store, decision_id)
    if not decision or decision not in decisions.in_force(decisions.of_stage(robot.store, decision.stage_id)):
        raise UserError("desk.no_decision", number=decision_id)
    return Checked(dossiers.by_id(robot, decision.stage_id) if decision.stage_id else None, decision.call)


def _deadline(dossier: Dossier, written: str) -> datetime:
    deadline = read_moment(written, dossier.rules, time(23, 59, 59))
    if deadline <= dossier.stage.deadline:
        raise UserError("desk.not_later", deadline=both_times(dossier.rules, dossier.stage.deadline))
    return deadline


def _current_rules(robot: Robot, dossier: Dossier) -> str:
    contest = robot.contest(dossier.contest.name)
    if fault := robot.rulebook.faults.get(contest.name):
        raise fault
    if not dossier.row.final_at or not stage_on(contest.rules, dossier.stage.day):
        raise UserError("desk.rules_not_applicable", day=dossier.stage.day)
    return contest.text


def _call(written: str) -> str:
    if not is_call(call := latin(written.strip())) and not is_observer_call(call):
        raise UserError("desk.bad_call", value=written)
    return call


def _entrant(robot: Robot, dossier: Dossier, written: str) -> str:
    calls = {row.call for row in reports.of_stage(robot.store, dossier.id) if row.status in STANDING}
    calls |= {decision.call for decision in dossier.decided("same_call")}
    if (call := latin(written.strip())) not in calls:
        raise UserError("desk.no_entry", call=written, stage=dossier.title)
    return call


def _ruling_value(robot: Robot, dossier: Dossier, request: Request, call: str) -> str:
    value = request.value.strip()
    match request.kind:
        case "group":
            groups = [group.name for group in dossier.rules.groups]
            return _one_of(value, {latin(name): name for name in groups}, groups)
        case "subject":
            names = {latin(name): s.code for s in subjects().values() for name in (s.code, s.name_ru, s.name_en)}
            return _one_of(value, names, sorted(subjects()))
        case "locator" if not re.fullmatch(r"[A-R]{2}[0-9]{2}[A-X]{2}", latin(value)):
            raise UserError("desk.bad_locator", value=value)
        case "locator":
            return latin(value)
        case "name" if not value:
            raise UserError("desk.no_name")
        case "name":
            return " ".join(value.split())
        case "same_call" if _call(value) == call:
            raise UserError("desk.same_spelling", call=call)
        case "same_call":
            return _call(value)
        case "clock" if not re.fullmatch(r"[+-]?[0-9]{1,7}", value) or abs(int(value)) > _LONGEST_SHIFT:
            raise UserError("desk.bad_minutes", value=value)
        case "clock":
            return f"{int(value):+}"
        case "credit" | "strike":
            return _line_number(robot, dossier, call, value)
    return ""


def _one_of(value: str, spellings: dict[str, str], shown: list[str]) -> str:
    if latin(value) not in spellings:
        raise UserError("desk.not_one_of", value=value, choices=shown)
    return spellings[latin(value)]


def _line_number(robot: Robot, dossier: Dossier, call: str, value: str) -> str:
    """Only after judging, since until then a new report may renumber the lines."""
    results = stages.load_results(robot.store, dossier.id, detail=True) if dossier.row.announced_at else None
    if not results:
        raise UserError("desk.not_judged", stage=dossier.title)
    count = sum(len(entry.lines) for entry in results.entries if entry.call == call)
    if not re.fullmatch(r"[0-9]{1,7}", value) or not 1 <= int(value) <= count:
        raise UserError("desk.no_line", call=call, value=value, count=count)
    return str(int(value))
