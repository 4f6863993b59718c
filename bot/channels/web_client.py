"""Calls to a service over HTTP, bounded in time and size."""

import json
import ssl
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from functools import cache
from typing import Any, TypeVar

import httpx

from bot.channels.base import ChannelError
from bot.channels.failures import Failures
from config.channel_settings import Connection
from config.errors import UserError
from config.settings import secret
from config.texts import Text
from parsers.limits import MAX_MESSAGE_BYTES

T = TypeVar("T")
Json = dict[str, Any]
# From a refusal's status and words: the hint at its cause, and whether it is final for this one message.
Explain = Callable[[int, str], tuple[Text, bool] | None]

SLOWEST_BYTES_PER_SECOND = 20_000  # a transfer gets the timeout, and as long again as its size takes at this rate
_USUAL_PAUSE_SECONDS = 5


class TooBig(Exception):
    """A file is above the limit on a message's size."""


class Refusal(ChannelError):
    """An answer with a status of failure."""

    status = 0
    words = ""  # with no secret in them


class WebClient:
    """Raises `ChannelError`. Connects on first use, and again after `close`."""

    def __init__(self, service: str, settings: Connection, failures: Failures, explain: Explain | None = None) -> None:
        self._service = service
        self._settings = settings
        self._failures = failures
        self._explain = explain
        self._client: httpx.Client | None = None
        self._lock = threading.Lock()

    def call(self, shape: type[T], method: str, url: str, *, held_seconds: float = 0, **request: Any) -> T:
        """The answer's JSON, an empty `shape` if there is none. `held_seconds` is how long a long poll may take."""
        body = self._read(method, url, self._settings.timeout + held_seconds, **request)
        if body is not None:
            with suppress(ValueError, RecursionError):
                if isinstance(answer := json.loads(body.strip() or b"null") or shape(), shape):
                    return answer
        raise self.garbled(body or b"")

    def download(self, url: str, headers: dict[str, str] | None = None) -> bytes:
        """Also raises `TooBig`. A redirect to another host is followed without `Authorization`."""
        if (body := self._read("GET", url, self._settings.timeout, headers=headers, follow_redirects=True)) is None:
            raise TooBig
        return body

    def garbled(self, answer: object) -> ChannelError:
        return ChannelError(self._failures.text(self._service, answer, Text("channels.hint_garbled")))

    def close(self) -> None:
        client, self._client = self._client, None
        if client:
            client.close()

    def _read(self, method: str, url: str, seconds: float, **request: Any) -> bytes | None:
        """None stands for an answer that is too long."""
        end = time.monotonic() + seconds
        body = bytearray()
        with self._failures.caught(self._service), self._open().stream(method, url, timeout=seconds, **request) as got:
            if int(got.headers.get("Content-Length", 0)) > MAX_MESSAGE_BYTES:
                return None
            for chunk in got.iter_bytes():
                body += chunk
                if len(body) > MAX_MESSAGE_BYTES:
                    return None
                if time.monotonic() > end + len(body) / SLOWEST_BYTES_PER_SECOND:
                    raise TimeoutError("timed out")
            if not got.is_success:
                raise self._refusal(got, body.decode("utf-8", "replace"))
        return bytes(body)

    def _open(self) -> httpx.Client:
        with self._lock:
            self._client = self._client or httpx.Client(proxy=self._settings.proxy, **client_options())
            return self._client

    def _refusal(self, response: httpx.Response, words: str) -> Refusal:
        status, pause = response.status_code, None
        usual = Text("channels.hint_server") if status >= 500 else Text("channels.hint_garbled")
        hint, permanent = (self._explain(status, words) if self._explain else None) or (usual, False)
        if status == 429:
            asked = response.headers.get("Retry-After", "")
            pause = timedelta(seconds=int(asked[:5]) if asked.isdecimal() else _USUAL_PAUSE_SECONDS)
            hint, permanent = Text("channels.hint_rate"), False
        text = self._failures.text(self._service, f"HTTP {status} {words.strip() or response.reason_phrase}", hint)
        refusal = Refusal(text, permanent=permanent, retry_after=pause)
        refusal.status, refusal.words = status, self._failures.quote(words)
        return refusal


@cache
def client_options() -> dict[str, Any]:
    """Proxies of the environment are ignored: a channel goes only where its own settings say."""
    trusted: ssl.SSLContext = httpx.create_ssl_context(trust_env=False)
    trusted.load_default_certs()
    return {"trust_env": False, "verify": trusted}


def token_from(variable: str) -> str:
    """A secret that goes into a URL or a header, where a stray character would change the request."""
    token = secret(variable)
    if not all("!" <= character <= "~" and character not in "/?#%\\\"'<>" for character in token):
        raise UserError("channels.bad_secret", variable=variable)
    return token


def long_poll(ask: Callable[[], object], seconds: float) -> bool:
    """`Channel.wait` by a request that the service holds. One that it does not hold must not make a busy loop."""
    start = time.monotonic()
    try:
        return bool(ask()) or time.monotonic() - start >= seconds / 2
    except ChannelError:
        return False  # the next poll says what is wrong
