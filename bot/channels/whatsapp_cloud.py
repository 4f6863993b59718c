"""WhatsApp through Meta's Cloud API, which posts messages to our webhook."""

import hmac
import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from bot.channels.addresses import id_of
from bot.channels.base import ChannelError, File, Inbox, Incoming, Outgoing
from bot.channels.cloud_messages import read_batch
from bot.channels.collector import Draft, completed
from bot.channels.compose import media_type
from bot.channels.failures import Failures
from bot.channels.parts import Parts, split_text
from bot.channels.web_channel import WebChannel
from bot.channels.web_client import Json, Refusal, TooBig, token_from
from config.channel_settings import WhatsAppCloud
from config.settings import secret
from config.texts import Text
from parsers.limits import MAX_MESSAGE_BYTES

_SERVICE = "WhatsApp Cloud API"
_WINDOW = timedelta(hours=24)
_LAST_RETRIES = timedelta(days=6)  # Meta gives up after seven, and then we would never hear of the message
_LONGEST_TEXT, _LONGEST_PARAMETER = 4096, 900
# Meta answers most failures with HTTP 400, and tells them apart by its own codes.
_NO_OBJECT_CODE, _WINDOW_CODE = 100, 131047
_RATE_CODES = {4, 80007, 130429, 131048, 131056}
_ACCOUNT_CODES = {0, 3, 10, 190, 200, 368, 131005, 131031, 131042, 133010}
_PASSING_CODES = {1, 2, 131000, 131016, 131057, 133004}


class WhatsAppCloudChannel(WebChannel):
    name = "whatsapp_cloud"
    kind = "whatsapp"
    keeps = timedelta(days=7)

    def __init__(self, settings: WhatsAppCloud) -> None:
        token = token_from(settings.token_env)
        self._settings = settings
        self._app_secret = secret(settings.app_secret_env)
        self._verify_token = secret(settings.verify_token_env)
        self._authorization = {"Authorization": f"Bearer {token}"}
        failures = Failures(token, self._app_secret, self._verify_token, proxy=settings.proxy)
        super().__init__(_SERVICE, settings, failures, _explain)
        self._parts = Parts(_LONGEST_TEXT)
        self._inbox: Inbox | None = None

    def attach(self, inbox: Inbox) -> None:
        """Gives `send` the thread-safe store in which `receive` notes when each person last wrote."""
        self._inbox = inbox

    def handshake(self, query: Mapping[str, str]) -> str | None:
        """The challenge to echo, or None for a stranger."""
        known = query.get("hub.mode") == "subscribe" and _same(query.get("hub.verify_token", ""), self._verify_token)
        return query.get("hub.challenge") if known else None

    def receive(self, body: bytes, signature: str, inbox: Inbox) -> bool:
        """False for a bad signature. Raises `ChannelError`, having stored the rest, if a file cannot be had now."""
        if not _same(signature, f"sha256={hmac.new(self._app_secret.encode(), body, 'sha256').hexdigest()}"):
            return False
        self.attach(inbox)
        failures = []
        for draft in read_batch(body, self._settings.phone_number_id, inbox.now):
            try:
                message = self._completed(draft, inbox.now)
            except ChannelError as error:
                failures.append(error)
            else:
                inbox.store([message], _window_cursor(message, inbox))
        if failures:
            raise ChannelError(Text("channels.not_downloaded", cause=failures[0].text))
        return True

    def poll(self, inbox: Inbox) -> None:
        """Meta has nothing to be asked for."""

    def send(self, message: Outgoing) -> None:
        person = id_of(message.to)
        envelope = {"messaging_product": "whatsapp", "to" if person.isdecimal() else "recipient": person}
        if self._window_open(message.to):
            try:
                return self._send_freely(envelope, message)
            except Refusal as error:
                if _code(error.words) != _WINDOW_CODE or not self._settings.template:
                    raise
        if not self._settings.template:
            raise ChannelError(Text("channels.window_closed"), permanent=True)
        self._post("messages", json=envelope | self._template(message))
        return None

    def check(self) -> list[Text]:
        try:
            number = self._get(self._settings.phone_number_id, "display_phone_number")
        finally:
            self.close()
        return [Text("channels.cloud_works", number=number["display_phone_number"])]

    def _completed(self, draft: Draft, now: datetime) -> Incoming:
        try:
            return completed(draft, self._download)
        except ChannelError as error:
            gone = isinstance(error, Refusal) and (error.status in (404, 410) or _code(error.words) == _NO_OBJECT_CODE)
            if now - draft.message.received_at < (timedelta(hours=1) if gone else _LAST_RETRIES):
                raise
            return replace(draft.message, fault="unreadable")

    def _download(self, file: Json) -> bytes:
        media = self._get(file["id"], "url")
        if (size := str(media.get("file_size"))).isdecimal() and int(size) > MAX_MESSAGE_BYTES:
            raise TooBig
        return self._receiving.download(media["url"], self._authorization)

    def _window_open(self, address: str) -> bool:
        if self._inbox and (last := self._inbox.cursor(address)):
            return self._inbox.now - datetime.fromisoformat(last) < _WINDOW
        # Meta may take a text and report its failure only later, so a template is the safer way to a stranger.
        return not (self._inbox and self._settings.template)

    def _send_freely(self, envelope: Json, message: Outgoing) -> None:
        for part, quoted in self._parts.unsent(message):
            content: Json = self._uploaded(part) if isinstance(part, File) else {"type": "text", "text": {"body": part}}
            self._post("messages", json=envelope | content | ({"context": {"message_id": quoted}} if quoted else {}))

    def _uploaded(self, file: File) -> Json:
        form = {"messaging_product": "whatsapp", "type": media_type(file)}
        media = self._post("media", data=form, files={"file": (file.name, file.content, media_type(file))})
        return {"type": "document", "document": {"id": media.get("id"), "filename": file.name}}

    def _template(self, message: Outgoing) -> Json:
        line = " ".join((message.short_text or message.text).split())  # a parameter may hold no line break
        parameters = [{"type": "text", "text": text} for text in split_text(line, _LONGEST_PARAMETER)[:1]]
        template = {
            "name": self._settings.template,
            "language": {"code": self._settings.template_language},
            "components": [{"type": "body", "parameters": parameters}],
        }
        return {"type": "template", "template": template}

    def _get(self, node: str, needed: str) -> Json:
        answer = self._receiving.call(dict, "GET", f"{self._settings.api_url}/{node}", headers=self._authorization)
        if needed not in answer:
            raise self._receiving.garbled(answer)
        return answer

    def _post(self, edge: str, **request: Any) -> Json:
        url = f"{self._settings.api_url}/{self._settings.phone_number_id}/{edge}"
        return self._sending.call(dict, "POST", url, headers=self._authorization, **request)


def _same(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode("utf-8", "replace"), expected.encode())


def _window_cursor(message: Incoming, inbox: Inbox) -> dict[str, str]:
    if not message.for_robot:
        return {}
    return {message.sender: max(message.received_at.isoformat(), inbox.cursor(message.sender) or "")}


def _code(words: str) -> int | None:
    return int(match[1]) if (match := re.search(r'"code"\s*:\s*([0-9]{1,9})', words)) else None


def _explain(status: int, words: str) -> tuple[Text, bool] | None:
    code = _code(words)
    if code == _WINDOW_CODE:
        return Text("channels.window_closed"), True
    if code in _RATE_CODES:
        return Text("channels.hint_rate"), False
    if code in _ACCOUNT_CODES or status in (401, 403):
        return Text("channels.hint_cloud_token"), False
    if code in _PASSING_CODES or status >= 500:
        return Text("channels.hint_server"), False
    if "Object with ID" in words:  # an expired file, or a wrong phone_number_id
        return Text("channels.hint_cloud_token"), False
    return (Text("channels.hint_refused"), True) if code is not None else None
