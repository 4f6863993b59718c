"""Messages as they came. A file is only ever handed over as a download."""

from io import BytesIO

from flask import Blueprint, Response, abort, send_file

from bot.desk.originals import Original, original
from bot.stages import dossier as dossiers
from bot.store import decisions, messages, reports
from bot.store.messages import Message
from bot.web.desk import forms, places
from bot.web.pages import current_robot, page

routes = Blueprint("messages", __name__, url_prefix="/desk/messages")

_ON_A_PAGE = 50
_LONGEST_SHOWN = 300_000  # characters of one message; its files are there whole


@routes.get("")
@routes.get("/before/<id:before>")
def latest(before: int = 2**62) -> Response:
    sql = "SELECT * FROM messages WHERE id < ? ORDER BY id DESC LIMIT ?"
    found = current_robot().store.all(Message, sql, before, _ON_A_PAGE + 1)
    return page("desk/messages.html", messages=found[:_ON_A_PAGE], more=len(found) > _ON_A_PAGE)


@routes.get("/<id:number>")
def show(number: int) -> Response:
    robot, shown = current_robot(), _original(number)
    rows = reports.of_message(robot.store, number)
    unstaged = forms.history(robot, decisions.of_stage(robot.store, None))
    return page(
        "desk/message.html",
        original=shown,
        longest=max(1000, _LONGEST_SHOWN // max(1, len(shown.texts))),
        reports=[(row, places.of_dossier(dossiers.by_id(robot, row.stage_id))) for row in rows],
        history=[each for each in unstaged if each.decision.kind == "dismiss" and each.decision.target == number],
    )


@routes.get("/<id:number>/files/<id:index>")
def file(number: int, index: int) -> Response:
    found = dict(enumerate(_original(number).files, 1)).get(index) or abort(404)
    return send_file(BytesIO(found.content), "application/octet-stream", as_attachment=True, download_name=found.name)


def _original(number: int) -> Original:
    robot = current_robot()
    return original(robot, number) if messages.get(robot.store, number) else abort(404)
