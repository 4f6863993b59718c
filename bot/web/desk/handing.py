"""A report that the judge took by air, by phone or on paper."""

from collections.abc import Sequence

from flask import Blueprint, Response, request, url_for

from bot.channels.base import File
from bot.desk.requests import read_moment
from bot.intake.handing import hand_in
from bot.store import reports
from bot.web import parcels
from bot.web.desk import places
from bot.web.pages import arrival, current_robot, go_to, page
from config.errors import UserError

routes = Blueprint("handing", __name__, url_prefix="/desk/submit")

_FIELDS = ("stage", "text", "at", "paper")


@routes.get("")
def form() -> Response:
    return _form(dict.fromkeys(_FIELDS, "") | {"stage": request.args.get("stage", "")})


@routes.post("")
def take() -> Response:
    files, typed = parcels.posted_files(), parcels.typed(*_FIELDS)
    try:
        return _take(typed, files)
    except UserError as error:
        return _form(typed, files, error)


def _take(typed: dict[str, str], files: list[File]) -> Response:
    robot = current_robot()
    parcels.require_report(typed["text"], files)
    place = places.chosen(robot, typed["stage"])
    received_at = read_moment(typed["at"], place.contest.rules) if typed["at"].strip() else arrival()
    if received_at > arrival():
        raise UserError("cli.in_the_future", at=received_at)
    message = hand_in(
        robot,
        "submit",
        typed["text"],
        files,
        contest=place.contest.name,
        day=place.stage.day,
        received_at=received_at,
        paper=bool(typed["paper"]),
        key=parcels.key_of(typed, files=files),
    )
    if message.state == "refused" and not reports.of_message(robot.store, message.id):
        raise UserError("web.not_entered", answer=message.answer)
    return go_to(url_for("messages.show", number=message.id))


def _form(typed: dict[str, str], files: Sequence[File] = (), error: UserError | None = None) -> Response:
    stages, kept = places.choices(current_robot()), parcels.carried(files)
    return page("desk/submit.html", typed=typed, stages=stages, kept=kept, token=parcels.form_token(), error=error)
