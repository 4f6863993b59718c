"""The protest form. It words a message that bot/intake/protests.py takes like any other."""

from flask import Blueprint, Response, url_for

from bot.intake.handing import hand_in
from bot.stages import dossier as dossiers
from bot.stages.dossier import Dossier
from bot.store import reports, stages
from bot.web import limits, parcels, receipts
from bot.web.pages import arrival, client, current_robot, go_to, limiter, page
from config.calls import latin
from config.errors import UserError

routes = Blueprint("protest", __name__)

_LONGEST = 5000
_FIELDS = ("stage", "call", "code", "text")


@routes.get("/protest")
def form() -> Response:
    return _form(dict.fromkeys(_FIELDS, ""))


@routes.post("/protest")
def take() -> Response:
    typed = parcels.typed(*_FIELDS)
    try:
        return _take(typed)
    except UserError as error:
        return _form(typed, error)


def _take(typed: dict[str, str]) -> Response:
    robot = current_robot()
    limiter().spend(arrival(), (limits.FORMS, client(), 1))
    dossier, call = _stage(typed["stage"]), latin(typed["call"].strip())
    if not (own := reports.of_call(robot.store, dossier.id, call)):
        raise UserError("web.protest_no_report", call=typed["call"][:30], stage=dossier.title)
    if (code := parcels.real_code(robot, typed["code"])) and code not in {row.code for row in own}:
        raise UserError("web.no_such_code")
    if not 0 < len(typed["text"].strip()) <= _LONGEST:
        raise UserError("web.protest_length", limit=_LONGEST)
    text = f"{robot.say('web.protest')} {call} {code}\n{typed['text'].strip()}"
    key = parcels.key_of(dossier.id, text)
    if not receipts.find(key):
        limiter().spend(arrival(), (limits.PROTESTS, client(), 1))
    hand_in(robot, "web", text, contest=dossier.contest.name, day=dossier.stage.day, received_at=arrival(), key=key)
    return go_to(url_for("receipts.show", key=key))


def _stage(chosen: str) -> Dossier:
    """Also one whose time for protests has run out since the form was opened: intake words that refusal."""
    robot = current_robot()
    if not (stage_id := robot.store.value("SELECT id FROM stages WHERE id = ? AND announced_at NOT NULL", chosen)):
        raise UserError("web.choose_stage")
    return dossiers.by_id(robot, stage_id)


def _form(typed: dict[str, str], error: UserError | None = None) -> Response:
    robot = current_robot()
    unfinished = (dossiers.load(robot, row) for row in stages.unfinished(robot.store))
    taking = [each for each in unfinished if each.protests_until and arrival() <= each.protests_until]
    return page("protest.html", typed=typed, stages=taking, token=parcels.form_token(), limit=_LONGEST, error=error)
