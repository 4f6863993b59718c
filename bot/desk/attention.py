"""What needs the judge now."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Literal, get_args

from bot.documents.words import channel_name
from bot.robot import Robot
from bot.running.health import troubles
from bot.stages import dossier as dossiers
from bot.stages import waits
from bot.store import decisions, letters, messages, reports, stages

_RECENT = timedelta(days=30)  # what holds up no results leaves the list by itself after this long

Topic = Literal[
    "trouble", "protest", "held", "unplaced", "parked", "waiting", "late", "refused", "advice", "bounce", "unsent"
]  # fmt: skip


@dataclass(frozen=True, slots=True)
class Item:
    topic: Topic
    text: str
    target: int | None = None  # the report, message or protest, as a decision names it
    message_id: int | None = None
    contest: str = ""
    day: date | None = None
    call: str = ""
    at: datetime | None = None


def attention(robot: Robot) -> list[Item]:
    """The most pressing first."""
    order = get_args(Topic)
    items = [
        *(Item("trouble", text) for text in troubles(robot)),
        *_reports(robot),
        *_messages(robot),
        *_stages(robot),
        *_unsent(robot),
    ]
    return sorted(items, key=lambda item: order.index(item.topic))


def _reports(robot: Robot) -> Iterator[Item]:
    for status in ("held", "late"):
        for row in reports.with_status(robot.store, status):
            if status == "held" or row.received_at > robot.now - _RECENT:
                dossier = dossiers.by_id(robot, row.stage_id)
                sender = row.sender or channel_name(row.kind, robot.language)
                text = robot.say("desk.report_item", call=row.call, stage=dossier.title, sender=sender)
                place = (dossier.contest.name, dossier.stage.day, row.call)
                yield Item(status, text, row.id, row.message_id, *place, at=row.received_at)


def _messages(robot: Robot) -> Iterator[Item]:
    for state in ("unplaced", "parked", "refused", "bounce"):
        for message in messages.in_state(robot.store, state):
            if state in ("unplaced", "parked") or message.received_at > robot.now - _RECENT:
                sender = message.sender or channel_name(message.kind, robot.language)
                text = robot.say("desk.message_item", sender=sender, note=message.note)
                yield Item(state, text, message.id, message.id, at=message.received_at)


def _stages(robot: Robot) -> Iterator[Item]:
    sql = "SELECT id FROM stages WHERE state != 'final' OR announced_at > ? ORDER BY day"
    for stage_id in robot.store.column(sql, robot.now - _RECENT):
        dossier = dossiers.by_id(robot, stage_id)
        name, day = dossier.contest.name, dossier.stage.day
        for protest in decisions.open_protests(robot.store, stage_id):
            text = robot.say("desk.protest_item", call=protest.call, stage=dossier.title, text=protest.text)
            yield Item("protest", text, protest.id, protest.message_id, name, day, protest.call, protest.received_at)
        if dossier.row.state in ("closed", "preliminary") and (obstacles := waits.obstacles(robot, dossier)):
            text = robot.say("desk.waiting_item", stage=dossier.title, obstacles=obstacles)
            yield Item("waiting", text, contest=name, day=day)
        results = stages.load_results(robot.store, stage_id) if dossier.row.announced_at else None
        for entry in results.entries if results else ():
            for advice in entry.advice:
                text = robot.say("desk.advice_item", call=entry.call, stage=dossier.title, advice=advice)
                yield Item("advice", text, contest=name, day=day, call=entry.call)


def _unsent(robot: Robot) -> Iterator[Item]:
    for letter in letters.in_state(robot.store, "failed"):
        if letter.queued_at > robot.now - _RECENT:
            text = robot.say("desk.unsent_item", address=letter.address, subject=letter.subject, error=letter.error)
            yield Item("unsent", text, at=letter.queued_at)
