"""The receipt of an upload or a protest. Its address is the only key to it."""

from flask import Blueprint, Response, abort

from bot.stages import dossier as dossiers
from bot.stages.viewing import describe
from bot.store import messages, reports
from bot.store.decisions import Protest
from bot.store.messages import Message
from bot.store.reports import ReportRow
from bot.web.pages import current_robot, page

routes = Blueprint("receipts", __name__)


@routes.get("/receipt/<key>")
def show(key: str) -> Response:
    """An upload has no address to write to, so the page also tells what has become of it since."""
    robot, message = current_robot(), find(key) or abort(404)
    rows = reports.of_message(robot.store, message.id)
    protests = robot.store.all(Protest, "SELECT * FROM protests WHERE message_id = ?", message.id)
    about: list[tuple[ReportRow | Protest, tuple[str, ...]]] = [(row, ("accept", "reject")) for row in rows]
    about += [(protest, ("uphold", "decline")) for protest in protests]
    stage_of = {each.stage_id: dossiers.by_id(robot, each.stage_id) for each, _ in about}
    decided = [d for each, kinds in about for d in stage_of[each.stage_id].decided(*kinds) if d.target == each.id]
    return page(
        "receipt.html",
        message=message,
        answer=_answer(message),
        reports=rows,
        protests=protests,
        stages=list(stage_of.values()),
        decisions=[(describe(robot, decision), decision) for decision in decided],
        code=code_on(key),
        now=robot.now,
    )


@routes.get("/receipt/<key>/receipt.txt")
def save(key: str) -> Response:
    message = find(key) or abort(404)
    content = f"{_answer(message)}\n".encode("utf-8-sig")  # without the mark, phones guess the encoding
    disposition = f"attachment; filename=receipt-{message.id}.txt"
    return Response(content, mimetype="text/plain", headers={"Content-Disposition": disposition})


def find(key: str) -> Message | None:
    return messages.with_key(current_robot().store, "web", key)


def code_on(key: str) -> str:
    """The code that this receipt itself shows, if it shows one alone."""
    if not (message := find(key)):
        return ""
    codes = {row.code for row in reports.of_message(current_robot().store, message.id) if row.code in message.answer}
    return codes.pop() if len(codes) == 1 else ""


def _answer(message: Message) -> str:
    return message.answer or current_robot().say("receipt.kept", message=message.id)
