"""The outbox. A letter is queued in the transaction of its cause, and its key makes that happen once."""

import secrets
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from bot.channels.base import File, Outgoing
from bot.store.database import Store

# In the order in which they leave when a daily cap makes them queue.
Purpose = Literal["receipt", "answer", "alert", "list", "reminder", "result", "award"]


@dataclass(frozen=True, slots=True)
class Letter:
    purpose: Purpose
    subject: str
    text: str
    short_text: str = ""
    files: tuple[File, ...] = ()
    reply_to: str = ""
    references: tuple[str, ...] = ()
    thread: str = ""  # shared by the answers in one exchange of mail
    expires_at: datetime | None = None


@dataclass(frozen=True, slots=True)
class Queued:
    id: int
    purpose: Purpose
    address: str
    via: str  # the channel to prefer, of several of the address's kind
    subject: str
    queued_at: datetime
    expires_at: datetime | None
    attempts: int
    retry_at: datetime | None
    error: str


def queue(store: Store, key: str, address: str, letter: Letter, now: datetime, via: str = "") -> None:
    with store.transaction():
        letter_id = store.insert(
            "letters",
            key=key,
            uid=secrets.token_hex(12),
            purpose=letter.purpose,
            address=address,
            via=via,
            subject=letter.subject,
            text=letter.text,
            short_text=letter.short_text,
            reply_to=letter.reply_to,
            refs=" ".join(letter.references),
            thread=letter.thread,
            queued_at=now,
            expires_at=letter.expires_at,
        )
        for file in letter.files if letter_id else ():
            store.add("letter_files", letter_id=letter_id, name=file.name, content=file.content)


def is_queued(store: Store, key: str) -> bool:
    return bool(store.value("SELECT 1 FROM letters WHERE key = ?", key))


def in_state(store: Store, state: Literal["waiting", "failed"]) -> list[Queued]:
    columns = ", ".join(Queued.__slots__)
    return store.all(Queued, f"SELECT {columns} FROM letters WHERE state = ? ORDER BY id", state)


def outgoing(store: Store, letter_id: int) -> Outgoing:
    files = store.all(File, "SELECT name, content FROM letter_files WHERE letter_id = ? ORDER BY rowid", letter_id)
    sql = 'SELECT uid AS id, address AS "to", subject, text, short_text, reply_to, refs FROM letters WHERE id = ?'
    columns: dict[str, Any] = store.all(dict, sql, letter_id)[0]
    references = tuple(columns.pop("refs").split())
    return Outgoing(**columns, references=references, files=tuple(files))


def thread_of(store: Store, message_ids: tuple[str, ...]) -> str | None:
    """The thread of the newest letter of ours among these Message-IDs; None if none is ours."""
    for message_id in reversed(message_ids[-20:]):
        uid = message_id.strip("<>").partition("@")[0]
        if thread := store.value("SELECT iif(thread = '', uid, thread) FROM letters WHERE uid = ?", uid):
            return str(thread)
    return None


def count_queued(store: Store, purpose: Purpose, since: datetime, until: datetime, address: str | None = None) -> int:
    sql = """SELECT count(*) FROM letters
        WHERE purpose = ? AND queued_at BETWEEN ? AND ? AND address = coalesce(?, address)"""
    return int(store.value(sql, purpose, since, until, address))


def count_in_thread(store: Store, thread: str, since: datetime) -> int:
    return int(store.value("SELECT count(*) FROM letters WHERE thread = ? AND queued_at >= ?", thread, since))


def count_sent(store: Store, channel: str, since: datetime, until: datetime) -> int:
    sql = "SELECT count(*) FROM letters WHERE sent_by = ? AND sent_at > ? AND sent_at <= ?"
    return int(store.value(sql, channel, since, until))
