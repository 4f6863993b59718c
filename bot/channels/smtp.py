"""Sending mail over one SMTP connection for a whole batch."""

import re
import smtplib
import socket
from contextlib import suppress
from datetime import timedelta

from bot.channels.base import ChannelError
from bot.channels.compose import wire_address
from bot.channels.failures import Failures
from bot.channels.mail_route import Route
from config.texts import Text

PORTS = {"tls": 465, "starttls": 587, "none": 25}

_RECIPIENT = re.compile(r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~.-]+@[A-Za-z0-9.-]+")
# Providers refuse a busy sender with the same codes as a bad recipient, so only their words tell the two apart.
_RATE_BLOCK = re.compile(
    rb"\brate|too many (?:messages|mails|e-?mails|connections)|(?:daily|hourly|sending|sender|day)\b.*(?:limit|quota)"
    rb"|(?<!size )limit (?:is )?exceeded|\b5\.4\.5\b|suspicion of spam|try again later",
    re.IGNORECASE,
)
_ABOUT_ONE_MAIL = re.compile(rb"\b5\.(?:1\.[0-6]|2\.[1-3]|3\.4)\b")  # no such address, a full mailbox, the size
_NOT_LOGGED_IN = re.compile(rb"authenticat\w+ (?:is )?required|not authenticated|relay\w* (?:access )?denied", re.I)
_BLOCK_PAUSE = timedelta(hours=1)  # retries prolong a block


class Smtp:
    def __init__(self, route: Route, sender: str, user: str, password: str, failures: Failures) -> None:
        self.route = route
        self._service = f"SMTP {route}"
        self._sender = wire_address(sender)
        self._login = (user, password)
        self._failures = failures
        self._client: smtplib.SMTP | None = None

    def send(self, to: str, mail: bytes) -> None:
        if not _RECIPIENT.fullmatch(recipient := wire_address(to)):
            raise ChannelError(Text("channels.bad_recipient", address=to), permanent=True)
        with self._failures.caught(self._service, self._explain):
            client = self._begin()
            code, words = client.rcpt(recipient)
            if code in (250, 251):
                code, words = client.data(mail)
            if code != 250:
                raise smtplib.SMTPDataError(code, words)

    def check(self) -> None:
        """Logs in and names the sender, which is as far as one can go without sending."""
        with self._failures.caught(self._service, self._explain):
            self._begin()
        self.quit()

    def quit(self) -> None:
        if self._client:
            with suppress(OSError):
                self._client.quit()
        self._drop()

    def _begin(self) -> smtplib.SMTP:
        """A connection on which the sender is accepted. A kept one may have been closed, or have had its fill."""
        if self._client:
            with suppress(smtplib.SMTPServerDisconnected):
                if self._client.mail(self._sender)[0] == 250:
                    return self._client
            self._drop()
        client = self._client = _Client(self.route, self._sender.rpartition("@")[2])
        client.ehlo_or_helo_if_needed()
        if self.route.starttls:
            client.starttls(context=self.route.tls())
            client.ehlo()
        if client.has_extn("auth"):  # a relay on the same machine asks for none
            client.login(*self._login)
        code, words = client.mail(self._sender)
        if code != 250:
            raise smtplib.SMTPSenderRefused(code, words, self._sender)
        return client

    def _drop(self) -> None:
        client, self._client = self._client, None
        if client:
            with suppress(OSError):
                client.close()

    def _explain(self, error: Exception) -> ChannelError | None:
        if not (isinstance(error, smtplib.SMTPDataError) and self._reset()):
            self._drop()
        if not isinstance(error, smtplib.SMTPResponseException):
            return None
        code = error.smtp_code
        words = error.smtp_error if isinstance(error.smtp_error, bytes) else error.smtp_error.encode()
        permanent, pause = False, None
        if _RATE_BLOCK.search(words) and not _ABOUT_ONE_MAIL.search(words):
            hint, pause = Text("channels.hint_mail_rate"), _BLOCK_PAUSE if code >= 500 else None
        elif code < 500:
            hint = Text("channels.hint_server")
        elif isinstance(error, smtplib.SMTPAuthenticationError) or code == 530 or _NOT_LOGGED_IN.search(words):
            hint = Text("channels.hint_mail_login")
        elif isinstance(error, smtplib.SMTPDataError):
            hint, permanent = Text("channels.hint_refused"), True
        else:
            hint = Text("channels.hint_mail_sender")
        text = self._failures.text(self._service, b"%d %s" % (code, words), hint)
        return ChannelError(text, permanent=permanent, retry_after=pause)

    def _reset(self) -> bool:
        with suppress(OSError):
            return self._client is not None and self._client.rset()[0] == 250
        return False


class _Client(smtplib.SMTP):
    def __init__(self, route: Route, domain: str) -> None:
        self._route = route
        # Without a name of ours smtplib asks DNS for this machine's, with no timeout.
        super().__init__(route.host, route.port, local_hostname=domain, timeout=route.timeout)

    def _get_socket(self, host: str, port: int, timeout: float) -> socket.socket:
        return self._route.connect()
