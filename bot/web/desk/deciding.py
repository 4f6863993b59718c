"""One form for every kind of decision, and the page that shows what came of it."""

import threading

from flask import Blueprint, Response, abort, current_app, g, request, url_for

from bot.desk.deciding import Decided, decide
from bot.desk.requests import Request
from bot.robot import Robot
from bot.stages import dossier as dossiers
from bot.stages.viewing import describe
from bot.store import decisions, messages, reports
from bot.store.decisions import DecisionKind
from bot.web import parcels
from bot.web.desk import forms, places
from bot.web.desk.forms import FORMS
from bot.web.desk.places import Place
from bot.web.pages import current_robot, go_to, page
from config.errors import UserError

routes = Blueprint("deciding", __name__, url_prefix="/desk")

_FIELDS = ("stage", "call", "value", "why")
_REMEMBERED = 200
_one_at_a_time = threading.Lock()


@routes.get("/decide/<kind>")
def form(kind: DecisionKind) -> Response:
    return _form(kind, {name: request.args.get(name, "") for name in _FIELDS})


@routes.post("/decide/<kind>")
def record(kind: DecisionKind) -> Response:
    """The same form sent twice is one decision."""
    typed = parcels.typed(*_FIELDS)
    key, recent = parcels.key_of(kind, _target(), typed), _recent()
    try:
        with _one_at_a_time:
            if key not in recent:
                recent[key] = decide(current_robot(), _request(kind, typed))
            if len(recent) > _REMEMBERED:
                del recent[next(iter(recent))]
            return go_to(url_for(".outcome", number=recent[key].decision.id))
    except UserError as error:
        return _form(kind, typed, error)


@routes.get("/decisions/<id:number>")
def outcome(number: int) -> Response:
    """Whose places moved is known only for decisions made here since the robot started."""
    robot = current_robot()
    decision = decisions.get(robot.store, number) or abort(404)
    moves = next((each.moves for each in list(_recent().values()) if each.decision.id == number), None)
    history = forms.history(robot, decisions.of_stage(robot.store, decision.stage_id))
    return page(
        "desk/outcome.html",
        history=[each for each in history if each.decision.id == number],
        place=_place_of(robot, decision.stage_id),
        moves=moves and [move.text(robot.language) for move in moves],
    )


def _recent() -> dict[str, Decided]:
    recent: dict[str, Decided] = current_app.extensions["decided"]
    return recent


def _target() -> int:
    return min(max(request.args.get("target", 0, int), 0), 2**62)


def _request(kind: DecisionKind, typed: dict[str, str]) -> Request:
    about, who, why = (FORMS.get(kind) or abort(404)).about, g.judge.name, typed["why"]
    target = None if about in ("entry", "stage") else _target()
    if target is not None and kind != "assign":
        return Request(kind, who, why, target=target)
    place = places.chosen(current_robot(), typed["stage"])
    return Request(kind, who, why, place.contest.name, place.stage.day, typed["call"], target, typed["value"])


def _form(kind: DecisionKind, typed: dict[str, str], error: UserError | None = None) -> Response:
    robot, form = current_robot(), FORMS.get(kind) or abort(404)
    place, subject, message_id = _subject(robot, form, typed["stage"])
    return page(
        "desk/decide.html",
        kind=kind,
        form=form,
        typed=typed,
        target=_target() or None,
        place=place,
        subject=forms.line_text(robot, place, typed["call"], typed["value"])
        if kind in ("credit", "strike")
        else subject,
        message_id=message_id,
        stages=places.choices(robot) if kind == "assign" else [],
        choices=forms.choices(robot, kind, place),
        token=parcels.form_token(),
        error=error,
    )


def _subject(robot: Robot, form: forms.Form, stage: str) -> tuple[Place | None, str, int | None]:
    """What the decision is about: its stage, the thing in words, and the message that brought it."""
    store, target = robot.store, _target()
    match form.about:
        case "report":
            row = reports.get(store, target) or abort(404)
            words = robot.say("web.about_report", number=row.id, call=row.call, at=row.received_at)
            return _place_of(robot, row.stage_id), words, row.message_id
        case "protest":
            protest = decisions.protest(store, target) or abort(404)
            words = f"{protest.call}. {forms.origin(robot, protest)}\n\n{protest.text}"
            return _place_of(robot, protest.stage_id), words, protest.message_id
        case "message":
            message = messages.get(store, target) or abort(404)
            return None, message.note or message.subject, message.id
        case "decision":
            decision = decisions.get(store, target) or abort(404)
            return _place_of(robot, decision.stage_id), describe(robot, decision), None
    return places.addressed(robot, stage), "", None


def _place_of(robot: Robot, stage_id: int | None) -> Place | None:
    return places.of_dossier(dossiers.by_id(robot, stage_id)) if stage_id else None
