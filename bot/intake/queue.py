"""Reads the stored messages in order of arrival. One that raises is parked, and the rest go on."""

import logging
import sqlite3
from collections.abc import Callable
from dataclasses import asdict
from time import monotonic

from bot.intake.answering import sender_words
from bot.intake.envelope import Envelope, open_message
from bot.intake.outcome import Outcome
from bot.intake.sorting import sort
from bot.robot import Robot
from bot.store import messages
from bot.store.messages import Message

_BATCH = 50  # messages to a disk flush
_BATCH_SECONDS = 0.5  # the write lock is not held for much longer
_MAX_ATTEMPTS = 5  # a message that has taken the process down so often is parked unread

log = logging.getLogger(__name__)


def read_new(robot: Robot, after_batch: Callable[[], None] = lambda: None) -> None:
    if not robot.rulebook.incomplete:
        messages.resume_deferred(robot.store)
    while batch := messages.in_state(robot.store, "new", _BATCH):
        _read_batch(robot, batch)
        after_batch()


def read_again(robot: Robot, *, refused: bool) -> tuple[int, int]:
    """Reads the parked messages anew, and if asked those from which nothing was taken. Returns how many, and how
    many of them still gave no report."""
    sql = """SELECT id FROM messages WHERE (state = 'parked' OR ? AND state = 'refused')
        AND id NOT IN (SELECT message_id FROM reports)"""
    left = 0
    for message_id in (ids := robot.store.column(sql, refused)):
        with robot.store.transaction():
            robot.store.update("messages", message_id, state="new")
            read_message(robot, message_id)
        left += robot.store.value("SELECT state IN ('parked', 'refused') FROM messages WHERE id = ?", message_id)
    return len(ids), left


def read_message(robot: Robot, message_id: int) -> None:
    """Within a transaction, which also holds all that the message causes."""
    message = messages.get(robot.store, message_id)
    if not message or message.state != "new":
        return  # another thread or command was quicker
    try:
        with robot.store.transaction():
            envelope = open_message(robot, message)
            _record(robot, envelope, sort(robot, envelope))
    except sqlite3.OperationalError:
        raise  # a full disk or a locked database is not the message's fault
    except Exception as error:
        log.exception(robot.say("alert.parked", message=message.id, error=repr(error)))
        _park(robot, message, repr(error))


def _read_batch(robot: Robot, batch: list[Message]) -> None:
    """Attempts are counted beforehand, and after a crash messages go one by one, so that the culprit shows."""
    store = robot.store
    if batch[0].attempts:
        batch = batch[:1]
    with store.transaction(durable=False):
        for message in batch:
            store.update("messages", message.id, attempts=message.attempts + 1)
    started = monotonic()
    with store.transaction():
        for message in batch:
            if message.attempts >= _MAX_ATTEMPTS:
                _park(robot, message, robot.say("alert.crashes"))
            elif message is batch[0] or monotonic() - started < _BATCH_SECONDS:
                read_message(robot, message.id)
            else:
                store.update("messages", message.id, attempts=message.attempts)


def _record(robot: Robot, envelope: Envelope, outcome: Outcome) -> None:
    message = envelope.message
    if message.assigned_by and outcome.state == "done":  # should that be reversed, the message waits as it did before
        outcome = Outcome("done", message.note, message.candidates, message.calls)
    sender = message.sender or envelope.sender
    name = message.sender_name or envelope.mail.sender_name
    subject = envelope.mail.subject or " ".join(message.text[:100].split())
    robot.store.update(
        "messages", message.id, **asdict(outcome), sender=sender, sender_name=name, subject=subject[:200], attempts=0
    )
    who = sender_words(robot, envelope)
    if outcome.state == "unplaced" or (outcome.state == "refused" and message.kind not in ("web", "submit")):
        text = robot.say(f"alert.message_{outcome.state}", message=message.id, sender=who, note=outcome.note)
        once = message.id if outcome.state == "unplaced" else f"{sender or message.id}:{robot.now.date()}"
        robot.alert(f"{outcome.state}:{once}", text)
    elif outcome.state == "bounce" and not any(address in outcome.note.lower() for address in robot.organizers):
        robot.alert(f"bounce:{message.id}", robot.say("alert.bounce", note=outcome.note))


def _park(robot: Robot, message: Message, why: str) -> None:
    robot.store.update("messages", message.id, state="parked", note=why[:1000], attempts=0)
    robot.alert(f"parked:{message.id}", robot.say("alert.parked", message=message.id, error=why[:1000]))
