"""A message as it came, for the judge's eyes."""

import re
from dataclasses import dataclass

from bot.channels.base import File
from bot.documents.words import channel_name
from bot.robot import Robot
from bot.store import messages
from bot.store.messages import Message
from config.errors import UserError
from parsers.unpacking import unpack


@dataclass(frozen=True, slots=True)
class Original:
    message: Message
    heading: str
    texts: list[tuple[str, str]]  # each text in it by name, then the robot's note and answer
    files: list[File]  # byte for byte, under names that are safe to save


def original(robot: Robot, message_id: int) -> Original:
    if not (message := messages.get(robot.store, min(message_id, 2**62))):
        raise UserError("desk.no_message", number=message_id)
    files = messages.files(robot.store, message.id)
    parcel = unpack(message.text, [(file.name, file.content) for file in files])
    texts = [
        (each.name if each.origin == "file" else robot.say(f"desk.part_{each.origin}"), each.text)
        for each in parcel.documents
    ]
    texts += [(refusal.source, refusal.reason.render(robot.language)) for refusal in parcel.refused]
    texts += [
        (robot.say(key), text) for key, text in (("desk.note", message.note), ("desk.answer", message.answer)) if text
    ]
    heading = robot.say(
        "desk.original",
        number=message.id,
        channel=channel_name(message.kind, robot.language),
        at=message.received_at,
        sender=f"{message.sender_name} {message.sender}".strip() or "—",
    )
    safe = [
        File(f"{message.id}-{number}-{re.sub(r'[^A-Za-z0-9А-Яа-яЁё.-]', '_', file.name)[-80:]}", file.content)
        for number, file in enumerate(files, 1)
    ]
    return Original(message, heading, texts, safe)
