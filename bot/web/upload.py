"""The upload page: check a report without storing it, or send it."""

from collections.abc import Sequence

from flask import Blueprint, Response, request, url_for

from bot.channels.base import File
from bot.intake.handing import Preview, hand_in, preview_upload
from bot.stages import dossier as dossiers
from bot.web import limits, parcels, receipts
from bot.web.pages import arrival, client, current_robot, field, go_to, limiter, page
from config.calendar import Stage, next_stages
from config.errors import UserError
from config.explain import how_to_report
from config.rules import Contest
from parsers.limits import MAX_MESSAGE_BYTES, MIB

routes = Blueprint("upload", __name__)


@routes.get("/")
def form() -> Response:
    """The link on a receipt fills in its code."""
    code = receipts.code_on(request.args.get("replace", ""))
    return _form({"text": "", "contest": "", "code": code})


@routes.post("/")
def take() -> Response:
    with parcels.reading:
        files, typed = parcels.posted_files(), parcels.typed("text", "contest", "code")
        try:
            return _take(typed, files)
        except UserError as error:
            return _form(typed, files, error=error)


def _take(typed: dict[str, str], files: list[File]) -> Response:
    robot, address = current_robot(), client()
    limiter().spend(arrival(), (limits.FORMS, address, 1))
    parcels.require_report(typed["text"], files)
    contest, code = typed["contest"], parcels.real_code(robot, typed["code"])
    if contest and contest not in robot.contests:
        raise UserError("web.no_such_contest")
    text = f"{typed['text']}\n{code}" if code else typed["text"]  # last, so that the lines keep their numbers
    if field("action") != "send":
        return _form(typed, files, preview=preview_upload(robot, text, files, contest))
    key, size = parcels.key_of(text, contest, files=files), parcels.size_of(text, files)
    if not receipts.find(key):
        charges = (limits.REPORTS, address, 1), (limits.BYTES, address, size), (limits.BYTES_OF_ALL, "", size)
        limiter().spend(arrival(), *(charges if size > limits.USUAL_BYTES else charges[:1]))
    hand_in(robot, "web", text, files, contest=contest, received_at=arrival(), key=key)
    return go_to(url_for("receipts.show", key=key))


def _form(
    typed: dict[str, str], files: Sequence[File] = (), preview: Preview | None = None, error: UserError | None = None
) -> Response:
    robot = current_robot()
    contests = [contest for contest in robot.contests.values() if "web" in contest.rules.reports.channels]
    calendar = [(contest, *_stages(contest), how_to_report(contest.rules, robot.language)) for contest in contests]
    return page(
        "upload.html",
        typed=typed,
        kept=parcels.carried(files),
        token=parcels.form_token(),
        preview=preview,
        error=error,
        calendar=sorted(calendar, key=lambda each: each[1] is None),
        contests=[(contest.name, contest.rules.title) for contest in contests],
        limit=MAX_MESSAGE_BYTES // MIB,
    )


def _stages(contest: Contest) -> tuple[Stage | None, Stage | None]:
    """The stage that takes reports now, and the next one."""
    taking = dossiers.taking_reports(current_robot(), contest, arrival())
    return taking, next(iter(next_stages(contest.rules, arrival(), 1)), None)
