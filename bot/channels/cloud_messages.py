"""What a notification of the WhatsApp Cloud API says."""

import json
from collections.abc import Iterator
from datetime import datetime
from functools import partial

from bot.channels.base import Incoming
from bot.channels.collector import Draft, clean, moment, understood
from bot.channels.web_client import Json

_MEDIA = {"image", "audio", "video", "sticker"}
_LOST = {"unsupported", "unknown"}
_FORWARDED = ("forwarded", "frequently_forwarded")


def read_batch(body: bytes, phone_number_id: str, now: datetime) -> list[Draft]:
    """Every message, and every failure of ours, in one POST."""
    drafts: list[Draft | None] = []

    def read_all(text: str) -> None:
        for value in _changes(json.loads(text), phone_number_id):
            read = partial(_read_message, contacts=value.get("contacts") or [])
            drafts.extend(understood(read, message, now) for message in value.get("messages") or [])
            drafts.extend(understood(_read_status, status, now) for status in value.get("statuses") or [])

    drafts.append(understood(read_all, body.decode("utf-8", "replace"), now))
    return [draft for draft in drafts if draft]


def _changes(batch: Json, phone_number_id: str) -> Iterator[Json]:
    """One application gets the messages of all its numbers."""
    for entry in batch["entry"]:
        for change in entry.get("changes") or []:
            number = change["value"].get("metadata", {}).get("phone_number_id", phone_number_id)
            if change.get("field", "messages") == "messages" and str(number) == phone_number_id:
                yield change["value"]


def _read_message(message: Json, contacts: list[Json]) -> Draft | None:
    edit = message.get("edit") or {}
    content = edit.get("message") or message
    form = content["type"]
    if form not in {"text", "button", "document", *_MEDIA, *_LOST}:
        return None
    part = content.get(form) or {}
    person = message.get("from") or message["from_user_id"]
    profiles = (one.get("profile") or {} for one in contacts if person in (one.get("wa_id"), one.get("user_id")))
    incoming = Incoming(
        key=message["id"],
        received_at=moment(message["timestamp"]),
        sender=f"whatsapp:{person}",
        sender_name=clean(next(profiles, {}).get("name")),
        chat=f"whatsapp:{person}",
        ref=edit.get("original_message_id") or message["id"],
        text=clean(part.get("body") or part.get("caption") or part.get("text")),
        fault="media" if form in _MEDIA else "unreadable" if form in _LOST else "",
        for_robot=True,
        forwarded_from="unknown" if any(map(message.get("context", {}).get, _FORWARDED)) else "",
    )
    return Draft(incoming, {"id": part["id"]}, clean(part.get("filename"))) if form == "document" else Draft(incoming)


def _read_status(status: Json) -> Draft | None:
    if status["status"] != "failed":
        return None
    person = f"whatsapp:{status.get('recipient_id') or status['recipient_user_id']}"
    words = "; ".join(
        f"{error.get('code')} {error.get('title')} {error.get('error_data', {}).get('details', '')}".strip()
        for error in status.get("errors") or []
    )
    key, failed_at = f"{status['id']}:failed", moment(status["timestamp"])
    return Draft(Incoming(key, failed_at, sender=person, chat=person, text=clean(words), fault="undelivered"))
