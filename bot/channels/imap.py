"""One read-only IMAP connection. All that leans on the insides of imapclient and imaplib is here."""

import imaplib
import socket
import time
from collections.abc import Sequence
from contextlib import AbstractContextManager, suppress
from typing import Any

from imapclient import IMAPClient
from imapclient.exceptions import LoginError

from bot.channels.base import ChannelError
from bot.channels.failures import Failures
from bot.channels.mail_route import Route
from config.texts import Text

PORTS = {"tls": 993, "starttls": 143, "none": 143}
INBOX = "INBOX"

_SPAM_FLAGS = {b"\\junk", b"\\spam"}
_SPAM_NAMES = {"spam", "junk", "junk e-mail", "junk email", "bulk mail", "спам", "нежелательная почта"}
_OWN_FLAGS = {b"\\sent", b"\\drafts", b"\\trash"}
_OWN_NAMES = {"sent", "drafts", "trash", "отправленные", "черновики", "корзина", "удаленные", "удалённые"}
_EMPTY_FLAGS = {b"\\noselect", b"\\nonexistent"}

# The answer to SEARCH is one line, and the default limit is reached by a folder of 150,000 mails.
imaplib._MAXLINE = 20_000_000  # type: ignore[attr-defined]


class Imap:
    """Its methods raise only `ChannelError`. After one, `alive` says whether the connection can still be used."""

    def __init__(self, route: Route, user: str, password: str, failures: Failures) -> None:
        self._service = f"IMAP {route}"
        self._failures = failures
        self._route = route
        self._login = (user, password)
        self._client: Any = None
        self._empty = False
        self.alive = False

    def reconnect(self) -> None:
        self.close()
        try:
            with self._caught():
                self._client = _Client(self._route)
                if self._route.starttls:
                    self._client.starttls(self._route.tls())
                self._client.login(*self._login)
        except ChannelError:
            self.close()
            raise
        self.alive = True

    def folders(self) -> tuple[list[str], list[str]]:
        """All the folders, and those besides the inbox into which the provider itself sorts new mail."""
        with self._caught():
            listed = self._client.list_folders()
            return [name for _, _, name in listed], [folder[2] for folder in listed if _gets_mail(*folder)]

    def open(self, folder: str) -> int:
        """Selects the folder and returns its UIDVALIDITY."""
        with self._caught():
            answer = self._client.select_folder(folder, readonly=True)
            self._client.pop_arrivals()
            self._empty = not answer[b"EXISTS"]
            return int(answer.get(b"UIDVALIDITY", 0))

    def uids_after(self, last: int) -> list[int]:
        """Yandex and Mail.ru refuse searches by date, and `n:*` gives the newest mail even when it is below n."""
        with self._caught():
            found = [] if self._empty else self._client.search(["UID", f"{last + 1}:*"])
            return sorted(uid for uid in found if uid > last)

    def fetch(self, uids: Sequence[int], *items: str) -> dict[int, dict[bytes, Any]]:
        with self._caught():
            return dict(self._client.fetch(uids, items))

    def can_idle(self) -> bool:
        with self._caught():
            return bool(self._client.has_capability("IDLE"))

    def idle(self, seconds: float) -> None:
        """Returns when the open folder has had mail since it was opened, or after `seconds`."""
        with self._caught():
            self._client.noop()  # not every server announces, on IDLE, what came before it
            if not self._client.pop_arrivals():
                self._client.idle_until_mail(seconds)

    def fault(self, words: str) -> ChannelError:
        return ChannelError(self._failures.text(self._service, words, Text("channels.hint_server")))

    def close(self) -> None:
        """Hangs up with no LOGOUT, whose answer a dead server would make us wait for."""
        self.alive = False
        client, self._client = self._client, None
        if client:
            with suppress(OSError):
                client.socket().shutdown(socket.SHUT_RDWR)
            with suppress(OSError):
                client.shutdown()

    def _caught(self) -> AbstractContextManager[None]:
        return self._failures.caught(self._service, self._explain)

    def _explain(self, error: Exception) -> ChannelError | None:
        if isinstance(error, LoginError) and not isinstance(error.__context__, imaplib.IMAP4.abort):
            words = str(error).removeprefix("b'").removesuffix("'")
            return ChannelError(self._failures.text(self._service, words, Text("channels.hint_mail_login")))
        if type(error) is imaplib.IMAP4.error:  # a plain NO or BAD
            return ChannelError(self._failures.text(self._service, error, Text("channels.hint_server")))
        self.alive = False
        return None


def _gets_mail(flags: Sequence[bytes], separator: bytes | None, name: str) -> bool:
    marks = {flag.lower() for flag in flags}
    leaf = name.rpartition((separator or b"/").decode())[2].lower()
    if marks & (_EMPTY_FLAGS | _OWN_FLAGS) or leaf in _OWN_NAMES:
        return False
    return bool(marks & _SPAM_FLAGS) or leaf in _SPAM_NAMES or name.upper().startswith(f"{INBOX}/")


class _Wire(imaplib.IMAP4):
    def __init__(self, route: Route) -> None:
        self._route = route
        super().__init__(route.host, route.port)

    def _create_socket(self, timeout: float | None) -> socket.socket:
        return self._route.connect()


class _Client(IMAPClient):  # type: ignore[misc]
    def __init__(self, route: Route) -> None:
        self._route = route
        super().__init__(route.host, route.port, ssl=False, timeout=route.timeout)  # the route does the TLS
        self.normalise_times = False
        self._imap.debug = 0

    def _create_IMAP4(self) -> imaplib.IMAP4:
        return _Wire(self._route)

    def pop_arrivals(self) -> bool:
        """Whether new mail has been announced since the last call. A server may do so in any answer."""
        return bool(self._imap.untagged_responses.pop("EXISTS", None))

    def idle_until_mail(self, seconds: float) -> None:
        # Unlike `idle` and `idle_check`, this sees mail announced just before the "+" or in one packet with it.
        self._idle_tag = self._imap._command("IDLE")
        while self._imap._get_response() is not None:
            if refusal := self._imap.tagged_commands[self._idle_tag]:
                raise imaplib.IMAP4.error(refusal)
        end = time.monotonic() + seconds
        news = self.idle_check(0)
        while not self.pop_arrivals() and not any(b"EXISTS" in line for line in news):
            # Nothing at all comes back when the time is up or the connection is closed.
            if (left := end - time.monotonic()) <= 0 or not (news := self.idle_check(left)):
                break
        self.idle_done()

    def _poll_socket(self, sock: socket.socket, timeout: float | None = None) -> object:
        return timeout == 0 or super()._poll_socket(sock, timeout)

    def _select_poll_socket(self, sock: socket.socket, timeout: float | None = None) -> object:
        return timeout == 0 or super()._select_poll_socket(sock, timeout)
