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
    rows = reports_in(message)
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
    store = current_robot().store
    message_id = store.value("SELECT id FROM messages WHERE channel = 'web' AND key = ?", key)
    return messages.get(store, message_id) if message_id else None


def code_on(key: str) -> str:
    """The code that this receipt itself shows, if it shows one alone."""
    message = find(key)
    codes = {row.code for row in reports_in(message) if row.code in message.answer} if message else set()
    return codes.pop() if len(codes) == 1 else ""


def reports_in(message: Message) -> list[ReportRow]:
    return current_robot().store.all(reports.ReportRow, "SELECT * FROM reports WHERE message_id = ?", message.id)


def _answer(message: Message) -> str:
    return message.answer or current_robot().say("receipt.kept", message=message.id)
