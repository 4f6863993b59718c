"""SMS through a phone that runs SMS Gateway for Android, polled in its local mode."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from bot.channels.addresses import id_of, phone_digits
from bot.channels.base import ChannelError, Inbox, Incoming, Outgoing
from bot.channels.collector import Draft, clean, understood
from bot.channels.failures import Failures
from bot.channels.parts import split_text
from bot.channels.web_channel import WebChannel
from bot.channels.web_client import Json
from config.channel_settings import Sms
from config.settings import secret
from config.texts import Text

_SERVICE = "SMS Gateway"
_PAGE = 500
_OVERLAP = timedelta(hours=24)  # an SMS that waited for the phone can appear with a time behind newer ones
_PART = 67  # Cyrillic letters in each part of a long SMS


class SmsChannel(WebChannel):
    name = kind = "sms"

    def __init__(self, settings: Sms) -> None:
        password = secret(settings.password_env)
        failures = Failures(password, user=settings.user, proxy=settings.proxy)
        self._settings = settings
        self._login = (settings.user, password)
        super().__init__(_SERVICE, settings, failures, _explain)
        self.daily_cap = settings.daily_cap or None

    def poll(self, inbox: Inbox) -> None:
        now, saved = inbox.now, inbox.cursor("from")
        since = next_since = datetime.fromisoformat(saved) if saved else inbox.horizon
        for page in self._pages(since):
            read = [draft.message for row in page if (draft := understood(_read, row, now))]
            if messages := [replace(sms, backlog=not saved) for sms in read if sms.received_at >= since]:
                inbox.store(messages)
                # The phone's clock may run ahead, and so may ours.
                newest = max((sms.received_at for sms in messages if not sms.fault), default=since)
                next_since = max(next_since, min(newest, now) - _OVERLAP)
        if not saved or next_since != since:  # only after the last page, whichever way the pages are sorted
            inbox.store([], {"from": next_since.isoformat()})

    def send(self, message: Outgoing) -> None:
        if not (digits := phone_digits(id_of(message.to))):
            raise ChannelError(Text("channels.bad_recipient", address=message.to), permanent=True)
        text = message.short_text or _cut(message.text, _PART * self._settings.max_parts)
        body = {"textMessage": {"text": text}, "phoneNumbers": [f"+{digits}"]}
        self._sending.call(object, "POST", f"{self._settings.api_url}/message", json=body, auth=self._login)

    def check(self) -> list[Text]:
        try:
            self._page({"limit": 1})
        finally:
            self.close()
        return [Text("channels.sms_works")]

    def _pages(self, since: datetime) -> Iterator[list[Json]]:
        start, previous = f"{since.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}", None
        offset = 0
        # Until an empty page, not a short one: the app may have a lower limit of its own.
        while (page := self._page({"from": start, "limit": _PAGE, "offset": offset})) and page != previous:
            yield page
            offset, previous = offset + len(page), page

    def _page(self, query: Json) -> list[Json]:
        url = f"{self._settings.api_url}/inbox"
        return self._receiving.call(list, "GET", url, params={"type": "SMS", **query}, auth=self._login)


def _read(row: Json) -> Draft:
    digits = phone_digits(origin := clean(row["sender"]))
    sender = f"sms:+{digits}" if digits else f"sms:{origin}"
    arrival = datetime.fromisoformat(row["createdAt"]).astimezone(UTC)
    # The app derives the id from the text, so it alone would merge equal messages.
    key = f"{sender}:{arrival.isoformat()}:{row['id']}"
    # An answer to a short code may cost money, and a name cannot be answered at all.
    return Draft(Incoming(key, arrival, sender, chat=sender if digits else "", text=clean(row["contentPreview"])))


def _cut(text: str, limit: int) -> str:
    pieces = split_text(text.strip(), limit - 1)
    return "".join(pieces[:1]) + ("…" if len(pieces) > 1 else "")


def _explain(status: int, words: str) -> tuple[Text, bool] | None:
    if status in (401, 403, 404):
        return Text("channels.hint_sms_login"), False
    return (Text("channels.hint_refused"), True) if status == 400 else None
