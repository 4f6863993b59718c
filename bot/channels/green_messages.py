"""What a GREEN-API notification or journal entry says."""

import re
from dataclasses import replace

from bot.channels.addresses import id_of
from bot.channels.base import Incoming
from bot.channels.collector import Draft, clean, moment
from bot.channels.web_client import Json

_TEXT = {"textMessage", "extendedTextMessage", "quotedMessage", "editedMessage"}
_MEDIA = {"imageMessage", "videoMessage", "audioMessage"}
_FAILED = {"failed", "noAccount", "notInGroup"}
_LOST = re.compile(r"\{\{SWE[0-9]+\}\}")
_PERSON = "@c.us"


def read_notification(body: Json, kind: str) -> Draft | None:
    if body["typeWebhook"] == "outgoingMessageStatus":
        return _read_status(body, kind)
    if body["typeWebhook"] != "incomingMessageReceived":
        return None
    data, sender = body["messageData"], body["senderData"]
    # The journal has the same fields, but flat.
    entry = {**body, **sender, "senderId": sender.get("sender"), **data}
    for part in ("textMessageData", "extendedTextMessageData", "fileMessageData"):
        entry |= data.get(part) or {}
    return read_entry(entry, kind)


def read_entry(entry: Json, kind: str) -> Draft | None:
    """None for what cannot be a report: a reaction, a sticker, a deletion, a status update."""
    form, chat = entry.get("typeMessage"), entry["chatId"]
    if form not in {*_TEXT, *_MEDIA, "documentMessage"} or chat.endswith("@broadcast"):
        return None
    edit = entry.get("editedMessageData") or {}
    texts = (edit.get("textMessage"), edit.get("caption"), *map(entry.get, ("textMessage", "text", "caption")))
    text = clean(next(filter(None, texts), None) or (entry.get("extendedTextMessage") or {}).get("text"))
    lost = bool(_LOST.fullmatch(text.strip())) or (form in _TEXT and not text)
    # The gateway may later deliver, under the same id, a message that it could not read at first.
    variant = ":lost" if lost else f":{entry['timestamp']}" if form == "editedMessage" else ""
    message = Incoming(
        key=f"{chat}:{entry['idMessage']}{variant}",
        received_at=moment(entry["timestamp"]),
        sender=_address(entry.get("senderId") or chat, kind),
        sender_name=clean(entry.get("senderName")),
        chat=_address(chat, kind),
        ref=clean(edit.get("stanzaId") or entry["idMessage"]),
        text=text,
        fault="media" if form in _MEDIA else "",
        forwarded_from="unknown" if entry.get("isForwarded") else "",
    )
    if lost:
        return Draft(replace(message, text="", fault="unreadable"))
    if form != "documentMessage":
        return Draft(message)
    file = {"url": entry.get("downloadUrl"), "chatId": chat, "idMessage": entry["idMessage"]}
    return Draft(message, file, clean(entry.get("fileName")))


def chat_id(address: str) -> str:
    chat = id_of(address)
    return chat + _PERSON if address.startswith("whatsapp:") and chat.isdecimal() else chat


def _address(chat: str, kind: str) -> str:
    return f"{kind}:{chat.removesuffix(_PERSON) if kind == 'whatsapp' else chat}"


def _read_status(body: Json, kind: str) -> Draft | None:
    if body.get("status") not in _FAILED or body.get("sendByApi") is False:  # the phone's owner sends messages too
        return None
    person = _address(body["chatId"], kind)
    words = clean(f"{body['status']} {body.get('description') or ''}").strip()
    key = f"{body['chatId']}:{body.get('idMessage') or body['timestamp']}:failed"
    return Draft(Incoming(key, moment(body["timestamp"]), sender=person, chat=person, text=words, fault="undelivered"))
