"""Messages as they arrived, with what became of each."""

from dataclasses import dataclass, fields
from datetime import date, datetime
from typing import Literal

from bot.channels.base import File, Incoming
from bot.store.database import Store

MessageState = Literal[
    "new",
    "done",
    "ignored",  # not meant for the robot
    "deferred",  # waits for a broken rule file to be mended
    "unplaced",  # a report whose contest is in doubt
    "parked",  # reading it raised
    "refused",  # meant as a report, but not taken
    "bounce",
    "dismissed",  # the judge has seen it and wants nothing done
]


@dataclass(slots=True)
class Message:
    id: int
    channel: str
    kind: str
    key: str
    received_at: datetime
    stored_at: datetime  # of a backlog, when the robot first tried to fetch it
    sender: str
    sender_name: str
    chat: str
    ref: str
    text: str
    fault: str
    for_robot: bool
    backlog: bool
    forwarded_from: str
    forwarded_at: datetime | None
    contest: str  # with `day`, where a person said that it belongs
    day: date | None
    paper: bool
    assigned_by: int | None  # the decision that placed it
    state: MessageState
    attempts: int  # readings begun and not finished
    subject: str
    note: str  # why it is in this state, for the judge
    answer: str
    candidates: str  # of an unplaced message: contests, one a line
    calls: str  # and the calls of its reports


def add(store: Store, channel: str, kind: str, incoming: Incoming, now: datetime, **placing: object) -> int | None:
    """The new message's id, or None if it is already stored."""
    columns = {field.name: getattr(incoming, field.name) for field in fields(incoming) if field.name != "files"}
    with store.transaction():
        message_id = store.insert("messages", channel=channel, kind=kind, stored_at=now, **columns, **placing)
        for file in incoming.files if message_id else ():
            store.add("files", message_id=message_id, name=file.name, content=file.content)
    return message_id


def get(store: Store, message_id: int) -> Message | None:
    return store.one(Message, "SELECT * FROM messages WHERE id = ?", message_id)


def with_key(store: Store, channel: str, key: str) -> Message | None:
    return store.one(Message, "SELECT * FROM messages WHERE channel = ? AND key = ?", channel, key)


def files(store: Store, message_id: int) -> list[File]:
    return store.all(File, "SELECT name, content FROM files WHERE message_id = ? ORDER BY rowid", message_id)


def in_state(store: Store, state: MessageState, limit: int = -1) -> list[Message]:
    return store.all(Message, "SELECT * FROM messages WHERE state = ? ORDER BY received_at, id LIMIT ?", state, limit)


def unplaced_from(store: Store, sender: str) -> list[Message]:
    return [message for message in in_state(store, "unplaced") if sender and message.sender == sender]


def last_refused_from(store: Store, sender: str) -> Message | None:
    sql = "SELECT * FROM messages WHERE sender = ? AND +state = 'refused' ORDER BY received_at DESC, id DESC"
    return store.one(Message, sql, sender)


def count_from(store: Store, sender: str, since: datetime, until: datetime) -> int:
    """Counts the messages already read, which alone have their sender filled in for certain."""
    sql = "SELECT count(*) FROM messages WHERE sender = ? AND received_at BETWEEN ? AND ? AND +state != 'new'"
    return int(store.value(sql, sender, since, until))


def any_unread(store: Store, until: datetime) -> bool:
    return bool(store.value("SELECT 1 FROM messages WHERE state = 'new' AND received_at <= ?", until))


def resume_deferred(store: Store) -> None:
    if in_state(store, "deferred", 1):  # every tick asks, and most must not take the write lock
        store.write("UPDATE messages SET state = 'new', attempts = 0 WHERE state = 'deferred'")
