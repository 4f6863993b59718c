"""WhatsApp or MAX on an ordinary number, through the GREEN-API gateway's queue."""

import logging
import math
import re
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from bot.channels.base import ChannelError, File, Inbox, Outgoing
from bot.channels.collector import Collector, understood
from bot.channels.compose import media_type
from bot.channels.failures import Failures
from bot.channels.green_messages import chat_id, read_entry, read_notification
from bot.channels.parts import Parts
from bot.channels.web_channel import WebChannel
from bot.channels.web_client import Json, Refusal, T, long_poll, token_from
from config.channel_settings import GreenApi
from config.texts import Text

_log = logging.getLogger(__name__)

_SERVICE = "GREEN-API"
_LONGEST_TEXT = {"whatsapp": 20_000, "max": 4_000}
_SHORTEST_POLL, _LONGEST_POLL = 5, 60  # the gateway's own bounds, in seconds
_SAFE_GAP = timedelta(hours=12)  # after a longer one the queue may have dropped something, and the journal is read
_MARGIN = timedelta(minutes=10)
_ABOUT_INSTANCE = re.compile(r"instance|webhook", re.IGNORECASE)


class GreenApiChannel(WebChannel):
    keeps = timedelta(hours=24)

    def __init__(self, settings: GreenApi) -> None:
        self._settings = settings
        self._token = token_from(settings.token_env)
        self._failures = Failures(self._token, proxy=settings.proxy)
        super().__init__(_SERVICE, settings, self._failures, _explain)
        self._parts = Parts(_LONGEST_TEXT[settings.messenger])
        self.name = f"green_api:{settings.instance}"
        self.kind = settings.messenger

    def poll(self, inbox: Inbox) -> None:
        """The gateway holds even the last, empty request for five seconds; each message is stored before that."""
        collector = Collector(inbox, self._download)
        self._drain(inbox, collector)
        if inbox.cursor("state") not in (None, "authorized"):  # an unlinked number's queue is merely empty
            self._check_state()
            inbox.store([], {"state": "authorized"})
        self._catch_up(inbox, collector)
        collector.finish()

    def wait(self, seconds: float) -> bool:
        held = min(max(math.ceil(seconds), _SHORTEST_POLL), _LONGEST_POLL)
        return long_poll(partial(self._next_notification, held), min(held, seconds))

    def send(self, message: Outgoing) -> None:
        chat = {"chatId": chat_id(message.to)}
        for part, quoted in self._parts.unsent(message):
            if isinstance(part, File):
                upload = self._url("sendFileByUpload", self._settings.media_url)
                file = (part.name, part.content, media_type(part))
                self._post(upload, data=chat | {"fileName": part.name}, files={"file": file})
            else:
                self._send_text(chat | {"message": part}, quoted)

    def check(self) -> list[Text]:
        try:
            self._check_state()
            own = self._get(dict, "getSettings")
        finally:
            self.close()
        if own.get("webhookUrl") or own.get("incomingWebhook") != "yes":
            raise ChannelError(Text("channels.hint_green_settings"))
        return [Text("channels.green_works", instance=self._settings.instance)]

    def _drain(self, inbox: Inbox, collector: Collector) -> None:
        previous = None
        while notification := self._next_notification(_SHORTEST_POLL):
            if (receipt := notification.get("receiptId")) in (None, previous):
                raise self._receiving.garbled(f"receiptId {receipt}")
            body, previous = notification.get("body"), receipt
            if isinstance(body, dict) and body.get("typeWebhook") == "stateInstanceChanged":
                inbox.store([], {"state": str(body.get("stateInstance"))})
            collector.take(understood(partial(read_notification, kind=self.kind), body, inbox.now))
            self._receiving.call(object, "DELETE", f"{self._url('deleteNotification')}/{receipt}")

    def _catch_up(self, inbox: Inbox, collector: Collector) -> None:
        now, saved = inbox.now, inbox.cursor("drained")
        since = datetime.fromisoformat(saved) - _MARGIN if saved else inbox.horizon
        if not saved or now - since > _SAFE_GAP:
            for entry in self._journal(now - since):
                draft = understood(partial(read_entry, kind=self.kind), entry, now)
                if draft and draft.message.received_at >= since:
                    collector.take(replace(draft, message=replace(draft.message, backlog=not saved)))
        if not saved or not since < now < since + 2 * _MARGIN:  # spares an idle poll its write
            inbox.store([], {"drained": now.isoformat()})

    def _journal(self, period: timedelta) -> list[Json]:
        """Oldest first."""
        try:
            minutes = max(math.ceil(period / timedelta(minutes=1)), 1)
            return self._get(list, "lastIncomingMessages", params={"minutes": minutes})[::-1]
        except Refusal as error:
            if error.status not in (400, 403, 404):  # the queue has just worked, so these will not pass
                raise
            _log.warning("%s has no journal to catch up from: %s", self.name, error)
            return []

    def _next_notification(self, held: int) -> Json:
        return self._get(dict, "receiveNotification", params={"receiveTimeout": held}, held_seconds=held)

    def _check_state(self) -> None:
        if (state := self._get(dict, "getStateInstance").get("stateInstance")) != "authorized":
            raise ChannelError(self._failures.text(_SERVICE, state, Text("channels.hint_green_state")))

    def _download(self, file: Json) -> bytes:
        if file["url"]:
            with suppress(ChannelError):  # the link may have expired
                return self._receiving.download(file["url"])
        message = {"chatId": file["chatId"], "idMessage": file["idMessage"]}
        fresh = self._receiving.call(dict, "POST", self._url("downloadFile"), json=message)
        if not fresh.get("downloadUrl"):
            raise self._receiving.garbled(fresh)
        return self._receiving.download(fresh["downloadUrl"])

    def _send_text(self, body: Json, quoted: str) -> None:
        if quoted:
            try:
                return self._post(self._url("sendMessage"), json=body | {"quotedMessageId": quoted})
            except ChannelError as error:
                if not error.permanent:  # a refusal may be about the quoted message alone
                    raise
        return self._post(self._url("sendMessage"), json=body)

    def _post(self, url: str, **request: Any) -> None:
        if "idMessage" not in (answer := self._sending.call(dict, "POST", url, **request)):
            raise self._sending.garbled(answer)

    def _get(self, shape: type[T], method: str, **request: Any) -> T:
        return self._receiving.call(shape, "GET", self._url(method), **request)

    def _url(self, method: str, host: str | None = None) -> str:
        return f"{host or self._settings.api_url}/waInstance{self._settings.instance}/{method}/{self._token}"


def _explain(status: int, words: str) -> tuple[Text, bool] | None:
    if status == 466:
        return Text("channels.hint_green_plan"), False
    if status in (401, 403, 404):
        return Text("channels.hint_green_token"), False
    if status == 400 and (about := _ABOUT_INSTANCE.search(words)):
        hooked = about[0].lower() == "webhook"
        return Text("channels.hint_green_settings") if hooked else Text("channels.hint_green_state"), False
    return (Text("channels.hint_refused"), True) if status in (400, 413) else None
