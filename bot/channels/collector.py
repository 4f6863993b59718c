"""Storing chat messages with their files, so that a bad one neither blocks the others nor is lost."""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from hashlib import sha256
from typing import Any

from pydantic import TypeAdapter

from bot.channels.attempts import Attempts
from bot.channels.base import ChannelError, File, Inbox, Incoming
from bot.channels.web_client import Json, TooBig
from config.texts import Text
from parsers.limits import MAX_MESSAGE_BYTES

SHAPE_ERRORS = (ArithmeticError, AttributeError, LookupError, OSError, TypeError, ValueError)
_CURSOR = "downloads"


@dataclass(frozen=True, slots=True)
class Draft:
    """A message whose file, if it has one, is still with the service."""

    message: Incoming
    file: Json | None = None  # what the adapter needs to download it
    file_name: str = ""
    file_size: int = 0


Download = Callable[[Json], bytes]


def understood(read: Callable[[Any], Draft | None], payload: object, now: datetime) -> Draft | None:
    """What `read` makes of the payload. One of an unforeseen shape is kept whole, for the organizer to see."""
    try:
        return read(payload)
    except SHAPE_ERRORS:
        raw = json.dumps(payload, ensure_ascii=False, sort_keys=True).encode("utf-8", "replace")
        return Draft(Incoming(sha256(raw).hexdigest(), now, files=(File("message.json", raw),), fault="unreadable"))


def completed(draft: Draft, download: Download) -> Incoming:
    """Raises `ChannelError` if the file cannot be had now."""
    if draft.file is None:
        return draft.message
    try:
        if draft.file_size > MAX_MESSAGE_BYTES:
            raise TooBig
        return replace(draft.message, files=(File(draft.file_name or "file", download(draft.file)),))
    except TooBig:
        return replace(draft.message, fault="too_big")


def clean(value: object) -> str:
    """A JSON value as text that a database takes: JSON can carry half of a surrogate pair."""
    return "" if value is None else str(value).encode("utf-8", "replace").decode()


def moment(seconds: str | int) -> datetime:
    return datetime.fromtimestamp(int(seconds), UTC)


class _Postponed(Attempts):
    draft: Draft


_POSTPONED = TypeAdapter(dict[str, _Postponed])


class Collector:
    """Serves one poll. A message whose file fails waits in a cursor, so the service may be told that we have it."""

    def __init__(self, inbox: Inbox, download: Download) -> None:
        self._inbox = inbox
        self._download = download
        self._postponed = _POSTPONED.validate_json(inbox.cursor(_CURSOR) or "{}")
        self._seen = set(self._postponed)

    def take(self, draft: Draft | None) -> None:
        if draft is None or draft.message.key in self._seen:
            return
        self._seen.add(draft.message.key)
        try:
            message = completed(draft, self._download)
        except ChannelError:
            self._postponed[draft.message.key] = _Postponed(since=self._inbox.now, draft=draft)
            self._save()
        else:
            self._inbox.store([message])

    def finish(self) -> None:
        """Tries the postponed files. Raises `ChannelError` while any is left, since the channel is not drained."""
        errors = [error for waiting in list(self._postponed.values()) if (error := self._retry(waiting))]
        if errors:
            raise ChannelError(Text("channels.not_downloaded", cause=errors[0].text), retry_after=errors[0].retry_after)

    def _retry(self, waiting: _Postponed) -> ChannelError | None:
        try:
            message = completed(waiting.draft, self._download)
        except ChannelError as error:
            if not waiting.give_up(self._inbox.now):
                self._save()
                return error
            message = replace(waiting.draft.message, fault="unreadable")
        del self._postponed[message.key]
        self._save(message)
        return None

    def _save(self, *messages: Incoming) -> None:
        self._inbox.store(messages, {_CURSOR: _POSTPONED.dump_json(self._postponed).decode()})
