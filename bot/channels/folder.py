"""The channel that needs no account: files put in inbox/ are messages, and what nothing can send goes to outbox/."""

import hashlib
import os
import re
from pathlib import Path

from bot.channels.addresses import kind_of
from bot.channels.base import Channel, ChannelError, File, Inbox, Incoming, Outgoing
from bot.channels.compose import compose_mail
from config.texts import Text
from parsers.limits import MAX_MESSAGE_BYTES

_NOT_MESSAGES = re.compile(r"^[.~]|^(?:thumbs\.db|desktop\.ini)$|\.(?:part|crdownload|tmp)$", re.IGNORECASE)


class Folder(Channel):
    name = kind = "inbox"
    poll_seconds = 2

    def __init__(self, home: Path, sender: str, *, patient: bool) -> None:
        """A `patient` one takes a file only once it has stayed the same between two polls, as it may be half copied."""
        self._inbox, self._done, self._outbox = home / "inbox", home / "inbox-done", home / "outbox"
        self._sender = sender
        self._patient = patient
        self._seen: set[tuple[int, Path, int]] = set()

    def poll(self, inbox: Inbox) -> None:
        self._inbox.mkdir(exist_ok=True)
        found = {(stat.st_mtime_ns, path, stat.st_size) for path, stat in self._files()}
        ready, self._seen = found & self._seen if self._patient else found, found
        failure = None
        for changed, path, size in sorted(ready):
            try:
                self._take(inbox, path, changed, size)
            except OSError as error:
                failure = error  # a file that another program holds must not keep the others waiting
        if failure:
            raise ChannelError(Text("robot.folder_failed", error=failure))

    def send(self, message: Outgoing) -> None:
        label = _plain_name(message.to.removeprefix("inbox:"))
        if kind_of(message.to) == "email":
            files = [File("eml", compose_mail(message, self._sender))]
        else:
            files = [File("txt", f"{message.text}\n".encode()), *message.files]
        try:
            self._outbox.mkdir(exist_ok=True)
            for file in files:
                (self._outbox / f"{label}.{message.id[:8]}.{_plain_name(file.name)}").write_bytes(file.content)
        except OSError as error:
            raise ChannelError(Text("robot.folder_failed", error=error)) from error

    def check(self) -> list[Text]:
        self._inbox.mkdir(exist_ok=True)
        if not os.access(self._inbox, os.R_OK | os.W_OK):
            raise ChannelError(Text("robot.folder_closed", path=self._inbox))
        return [Text("robot.folder_works", path=self._inbox)]

    def _files(self) -> list[tuple[Path, os.stat_result]]:
        paths = (path for path in self._inbox.rglob("*") if not _NOT_MESSAGES.search(path.name) and path.is_file())
        return [(path, path.stat()) for path in paths]

    def _take(self, inbox: Inbox, path: Path, changed: int, size: int) -> None:
        """The key holds the file's time, so the same text put here again later is a new message."""
        too_big = size > MAX_MESSAGE_BYTES
        content = b"" if too_big else path.read_bytes()
        key = hashlib.sha256(os.fsencode(path.relative_to(self._inbox)) + b"\0%d\0" % changed + content).hexdigest()
        files = () if too_big else (File(path.name, content),)
        fault = "too_big" if too_big else ""
        inbox.store([Incoming(key, inbox.now, chat=f"inbox:{path.name}", files=files, fault=fault, for_robot=True)])
        self._done.mkdir(exist_ok=True)
        kept = self._done / path.name
        path.replace(kept.with_name(f"{key[:8]}-{_plain_name(path.name)}") if kept.exists() else kept)


def _plain_name(name: str) -> str:
    return re.sub(r"[^\w@+.-]", "_", name).lstrip(".")[:80] or "_"
