"""Imports a WhatsApp chat that a judge exported from his own phone."""

import hashlib
import re
from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from bot.channels.base import File, Incoming
from bot.intake.queue import read_new
from bot.robot import Robot
from bot.store import messages, stages
from config.calendar import latest_stage, local_zone
from config.rules import Contest
from parsers.chat_export import ChatMessage, read_chat_export

_CHANNEL = "chat_export"


@dataclass(frozen=True, slots=True)
class Imported:
    new: list[int]  # the ids of the messages
    known: int
    older: int
    since: datetime | None
    edited: list[int]  # those of `new` whose text was changed at some time after the one that the export shows


def import_chat(
    robot: Robot, name: str, raw: bytes, contests: list[Contest], since: datetime | None, day_first: bool | None
) -> Imported:
    """Times in an export have no zone, and are taken to be the first contest's local time."""
    chat = read_chat_export(name, raw, local_zone(contests[0].rules.schedule), day_first=day_first)
    since = since or min(filter(None, (_needed_since(robot, contest) for contest in contests)), default=None)
    wanted = [message for message in chat if not since or message.sent_at >= since]
    only = contests[0].name if len(contests) == 1 else ""
    seen: Counter[str] = Counter()
    new, edited = [], []
    with robot.store.transaction():
        for message in wanted:
            digest = hashlib.sha256(repr((message.author, message.sent_at.timestamp(), message.text)).encode())
            seen[key := digest.hexdigest()] += 1
            incoming = _incoming(message, f"{key}:{seen[key]}")
            if message_id := messages.add(robot.store, _CHANNEL, "whatsapp", incoming, robot.now, contest=only):
                new.append(message_id)
                edited += [message_id] * message.edited
        for contest in contests:
            robot.store.set_fact(f"chat-export:{contest.name}", robot.now)
    read_new(robot)
    return Imported(new, len(wanted) - len(new), len(chat) - len(wanted), since, edited)


def _needed_since(robot: Robot, contest: Contest) -> datetime | None:
    """The start of the latest stage, or of an earlier one that is not final yet."""
    days = [row.day for row in stages.unfinished(robot.store) if row.contest == contest.name]
    moments = [robot.now, *(datetime.combine(day, datetime.max.time(), robot.now.tzinfo) for day in days)]
    stage = latest_stage(contest.rules, min(moments))
    return stage.start if stage else None


def _incoming(message: ChatMessage, key: str) -> Incoming:
    is_phone = re.fullmatch(r"\+[0-9 ()\-‑]{10,}", message.author)
    digits = re.sub(r"[^0-9]", "", message.author)
    return Incoming(
        key,
        message.sent_at,
        sender=f"whatsapp:{digits}" if is_phone else f"export:{message.author}",
        sender_name=message.author,
        text=message.text,
        files=tuple(File(*file) for file in message.files),
        fault="media" if message.media and not message.files else "",
    )
