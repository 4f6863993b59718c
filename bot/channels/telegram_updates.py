"""What a Telegram update says."""

import re
from dataclasses import replace
from hashlib import sha256

from bot.channels.base import Incoming
from bot.channels.collector import Draft, clean, moment
from bot.channels.web_client import Json

_MEDIA = ("photo", "voice", "audio", "video", "video_note", "animation", "sticker")
_COMMAND = re.compile(r"(/\w+)@(\w+)")


def read_update(update: Json, bot_name: str) -> Draft | None:
    """None for what is not a person's message to us: a bot's, another bot's command, someone joining."""
    message = update.get("message") or update.get("edited_message")
    if not message or message.get("is_automatic_forward"):
        return None
    # One who writes as a group or a channel has a stand-in bot in "from".
    author = message.get("sender_chat") or message.get("from") or message["chat"]
    text = _for_us(clean(message.get("text") or message.get("caption")), bot_name)
    media, document = any(message.get(kind) for kind in _MEDIA), message.get("document")
    if author.get("is_bot") or text is None or not (text or media or document):
        return None
    incoming = Incoming(
        key=_key(message, text),
        received_at=moment(message.get("edit_date") or message["date"]),
        sender=_address(author),
        sender_name=clean(" ".join(filter(None, map(author.get, ("first_name", "last_name", "title"))))),
        chat=_address(message["chat"]),
        ref=str(message["message_id"]),
        text=text,
        fault="media" if media else "",
        for_robot=message["chat"].get("type") == "private",
    )
    if origin := message.get("forward_origin"):
        original = _address(origin["sender_user"]) if "sender_user" in origin else "unknown"
        incoming = replace(incoming, forwarded_from=original, forwarded_at=moment(origin["date"]))
    if media or not document:
        return Draft(incoming)
    size = int(document.get("file_size") or 0)
    return Draft(incoming, {"id": document["file_id"]}, clean(document.get("file_name")), size)


def _key(message: Json, text: str) -> str:
    """Not `update_id`, which restarts. The date tells apart the numbering of a new bot in the same chat."""
    key = f"{message['chat']['id']}:{message['message_id']}:{message['date']}"
    if not message.get("edit_date"):
        return key
    content = text + clean(message.get("document", {}).get("file_unique_id"))  # two edits may share a second
    return f"{key}:{message['edit_date']}:{sha256(content.encode()).hexdigest()[:12]}"


def _address(person_or_chat: Json) -> str:
    return f"telegram:{person_or_chat['id']}"


def _for_us(text: str, bot_name: str) -> str | None:
    if not (match := _COMMAND.match(text)):
        return text
    return match[1] + text[match.end() :] if match[2].lower() == bot_name.lower() else None
