"""Turning whatever a library raises into a `ChannelError` that holds no secret."""

import logging
import re
import ssl
from base64 import b64encode
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from urllib.parse import quote, quote_plus, unquote, urlsplit

from bot.channels.base import ChannelError
from config.texts import Text

_LONGEST_QUOTE = 400


class Failures:
    """Words one channel's failures, and knows the secrets that they must not show."""

    def __init__(self, *secrets: str, user: str = "", proxy: str | None = None) -> None:
        logins = [(user, secret) for secret in secrets]
        if proxy and (parts := urlsplit(proxy)).password:
            logins.append((unquote(parts.username or ""), unquote(parts.password)))
        spellings = {spelling for login in logins for spelling in _spellings(*login)}
        self.secrets = tuple(sorted(spellings, key=len, reverse=True))
        # These libraries log addresses with tokens in them, and servers' answers that may repeat them.
        for library in ("httpx", "httpcore", "telegram", "imapclient"):
            logging.getLogger(library).setLevel(logging.CRITICAL + 1)

    def quote(self, said: object) -> str:
        """A server's or a library's words on one line, with the secrets blanked."""
        words = said.decode("utf-8", "replace") if isinstance(said, bytes) else str(said) or type(said).__name__
        words = re.sub("|".join(map(re.escape, self.secrets)), "***", words, flags=re.IGNORECASE)
        return " ".join(words.split())[:_LONGEST_QUOTE]

    def text(self, service: str, said: object, hint: Text) -> Text:
        return Text("channels.failed", service=service, words=self.quote(said).rstrip("."), hint=hint)

    @contextmanager
    def caught(self, service: str, explain: Callable[[Exception], ChannelError | None] | None = None) -> Iterator[None]:
        """Lets only a `ChannelError` out, cut loose from the exceptions behind it. Keep the store outside it."""
        try:
            yield
        except Exception as error:  # noqa: BLE001 - on a garbled answer the libraries raise anything at all
            failure = error if isinstance(error, ChannelError) else explain(error) if explain else None
            failure = failure or ChannelError(self.text(service, error, _network_hint(error)))
            try:
                raise failure from None
            finally:
                failure.__context__ = None


def _spellings(user: str, secret: str) -> set[str]:
    """As it stands in a URL, in a quoted string, and in the logins of HTTP and SMTP."""
    logins = (secret, f"{user}:{secret}", f"\0{user}\0{secret}")
    return {
        secret,
        quote(secret, safe=""),
        quote_plus(secret),
        secret.replace("\\", "\\\\").replace('"', '\\"'),
        repr(secret.encode())[2:-1],
        *(b64encode(login.encode()).decode() for login in logins),
        *re.findall(r"^[0-9]+:(.{16,})", secret),  # the secret half of a Telegram token
    }


def _network_hint(error: BaseException) -> Text:
    causes: list[BaseException] = [error]
    while (cause := causes[-1].__cause__ or causes[-1].__context__) and cause not in causes:
        causes.append(cause)
    if any(isinstance(cause, ssl.SSLCertVerificationError) for cause in causes):
        return Text("channels.hint_certificate")
    if any(isinstance(cause, TimeoutError) for cause in causes):
        return Text("channels.hint_timeout")
    if any(isinstance(cause, ssl.SSLError) for cause in causes):
        return Text("channels.hint_tls")
    return Text("channels.hint_network")
