"""Reports handed in directly, at the upload page or by the organizer, whose answer is wanted on the spot."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

from bot.channels.base import File, Incoming
from bot.intake import receipt
from bot.intake.codes import take_codes
from bot.intake.queue import read_message
from bot.intake.routing import Placement, route
from bot.intake.taking import why_not_taken
from bot.robot import Robot
from bot.stages import dossier as dossiers
from bot.stages.wording import paragraphs
from bot.store import messages, reports
from bot.store.messages import Message
from parsers.unpacking import unpack
from scoring.review import review


@dataclass(frozen=True, slots=True)
class Preview:
    reports: list[str]  # what is understood of each report that can be handed in, and what is wrong with it
    refusals: list[str]
    warnings: list[str]  # of reports that would be held


def hand_in(
    robot: Robot,
    kind: Literal["web", "submit"],
    text: str,
    files: Sequence[File] = (),
    *,
    contest: str = "",
    day: date | None = None,
    received_at: datetime | None = None,
    paper: bool = False,
    key: str = "",
) -> Message:
    """Stores the message, reads it, and returns it with its `answer`. The same `key` again returns the same message."""
    if day:
        dossiers.find(robot, contest, day)  # raises if there is no such stage
    elif contest:
        contest = robot.contest(contest).name
    key = key or secrets.token_hex(16)
    incoming = Incoming(key, received_at or robot.now, text=text, files=tuple(files), for_robot=True)
    messages.add(robot.store, kind, kind, incoming, robot.now, contest=contest, day=day, paper=paper)
    message_id = robot.store.value("SELECT id FROM messages WHERE channel = ? AND key = ?", kind, key)
    with robot.store.transaction():
        read_message(robot, message_id)
    message = messages.get(robot.store, message_id)
    assert message is not None
    message.answer = message.answer or robot.say("receipt.kept", message=message.id)
    return message


def preview_upload(robot: Robot, text: str, files: Sequence[File], contest: str = "") -> Preview:
    """What the robot makes of an upload, with nothing stored."""
    parcel = unpack(text, [(file.name, file.content) for file in files])
    codes = take_codes(robot.store, parcel)
    routing = route(robot, parcel, robot.now, contest=contest)
    preview = Preview([], [], [])
    for placement in routing.placed:
        if reason := why_not_taken(robot, placement, "web"):
            preview.refusals.append(reason)
        else:
            preview.reports.append(_described(robot, placement))
            preview.warnings.extend(filter(None, [_needs_code(robot, placement, codes)]))
    for options in routing.doubts:
        titles = [placement.contest.rules.title for placement in options]
        preview.refusals.append(robot.say("receipt.choose_contest", call=options[0].report.call, titles=titles))
    if refused := [each for each in routing.refused if each.attempted or not (routing.placed or routing.doubts)]:
        preview.refusals.append(receipt.refusal_lines(refused, robot.language))
    return preview


def _needs_code(robot: Robot, placement: Placement, codes: set[str]) -> str | None:
    """Tells no more than the published list of reports received does."""
    assert placement.stage is not None
    dossier, call = dossiers.find(robot, placement.contest.name, placement.stage.day), placement.report.call
    earlier = reports.of_call(robot.store, dossier.id, call) if dossier else []
    standing = {row.code for row in earlier if row.status in reports.STANDING}
    return robot.say("web.needs_code", call=call) if standing and standing.isdisjoint(codes) else None


def _described(robot: Robot, placement: Placement) -> str:
    rules, stage, report = placement.contest.rules, placement.stage, placement.report
    assert stage is not None
    text = receipt.preview(rules, stage, report.call, review(rules, stage, report), robot.language)
    missed = receipt.deadline(rules, stage, robot.now).render(robot.language) if robot.now > stage.deadline else None
    return paragraphs(missed, text)
