"""Taking the new mail of a mailbox, folder by folder, by UID."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from hashlib import sha256

from pydantic import BaseModel

from bot.channels.attempts import Attempts
from bot.channels.base import ChannelError, File, Inbox, Incoming
from bot.channels.imap import INBOX, Imap
from parsers.limits import MAX_MESSAGE_BYTES, MIB

_BATCH_MAILS = 200
_BATCH_BYTES = 4 * MIB
_QUIET_RETRIES = timedelta(hours=1)


class _Failed(Attempts):
    reported: bool = False  # as unreadable; `since` is then the time of the last try


class _Cursor(BaseModel):
    validity: int
    history_to: int  # the newest UID when we first saw the folder; up to it, the horizon applies
    backlog: bool  # that was our first sight of the whole mailbox
    last: int = 0  # every UID up to this is stored, unwanted, or in `failed`
    failed: dict[int, _Failed] = {}


def scan_mailbox(imap: Imap, inbox: Inbox, account: str, folders: Sequence[str]) -> None:
    """Reads every folder that it can, and then raises the first failure."""
    if inbox.cursor(account) is None:
        _note_backlog(imap, inbox, account, folders)
    failures = []
    for folder in folders:
        if not imap.alive:
            imap.reconnect()
        try:
            _FolderScan(imap, inbox, account, folder).run()
        except ChannelError as error:
            failures.append(error)
    if failures:
        raise failures[0]


def _note_backlog(imap: Imap, inbox: Inbox, account: str, folders: Sequence[str]) -> None:
    """Marks where the old mail ends in all folders at once, so that an interrupted first scan resumes as it began."""
    cursors = {account: inbox.now.isoformat()}
    for folder in folders:
        try:
            cursors[f"{account}/{folder}"] = _new_cursor(imap, imap.open(folder), backlog=True).model_dump_json()
        except ChannelError:
            if not imap.alive or folder == INBOX:  # another folder's refusal is reported by its scan
                raise
    inbox.store([], cursors)


def _new_cursor(imap: Imap, validity: int, *, backlog: bool) -> _Cursor:
    return _Cursor(validity=validity, history_to=max(imap.uids_after(0), default=0), backlog=backlog)


class _FolderScan:
    def __init__(self, imap: Imap, inbox: Inbox, account: str, folder: str) -> None:
        self._imap = imap
        self._inbox = inbox
        self._folder = folder
        self._name = f"{account}/{folder}"
        validity = imap.open(folder)
        if (saved := inbox.cursor(self._name)) and (cursor := _Cursor.model_validate_json(saved)).validity == validity:
            self._cursor = cursor
        else:
            self._cursor = _new_cursor(imap, validity, backlog=False)
            self._store([])

    def run(self) -> None:
        uids = self._imap.uids_after(self._cursor.last)
        for start in range(0, len(uids), _BATCH_MAILS):
            self._take_new(uids[start : start + _BATCH_MAILS])
        # The least tried go first, so that a mail which breaks the connection cannot starve the others.
        failed = self._cursor.failed
        errors = [error for uid in sorted(failed, key=lambda uid: failed[uid].count) if (error := self._retry(uid))]
        if errors:
            raise errors[0]

    def _take_new(self, uids: Sequence[int]) -> None:
        try:
            for last, mails in self._download(uids):
                self._cursor.last = last
                self._store(mails)
        except ChannelError:
            # Any of them may be the cause, so each is tried alone.
            self._cursor.failed |= {uid: _Failed(since=self._inbox.now) for uid in uids if uid > self._cursor.last}
            self._cursor.last = uids[-1]
            self._store([])
            if not self._imap.alive:
                raise

    def _retry(self, uid: int) -> ChannelError | None:
        failed, now = self._cursor.failed[uid], self._inbox.now
        if failed.reported and abs(now - failed.since) < _QUIET_RETRIES:
            return None
        try:
            mails = [mail for _, batch in self._download([uid]) for mail in batch]
        except ChannelError as error:
            if failed.give_up(now) or failed.reported:
                self._report(uid, failed)
                return None
            self._store([])
            if not self._imap.alive:
                raise
            return error
        del self._cursor.failed[uid]
        self._store(mails)
        return None

    def _report(self, uid: int, failed: _Failed) -> None:
        """Stores, once, what can be had of the mail. It is still tried now and then, since the server keeps it."""
        self._reopen()
        mails = [] if failed.reported else [self._unreadable(uid, failed.since)]
        failed.reported, failed.since = True, self._inbox.now
        self._store(mails)
        self._reopen()

    def _reopen(self) -> None:
        if not self._imap.alive:
            self._imap.reconnect()
            if self._imap.open(self._folder) != self._cursor.validity:
                raise self._imap.fault("UIDVALIDITY has changed")

    def _download(self, uids: Sequence[int]) -> Iterator[tuple[int, list[Incoming]]]:
        """Batches of the wanted mails, each with the UID up to which all is then done. Deleted mails are left out."""
        facts = self._imap.fetch(uids, "INTERNALDATE", "RFC822.SIZE")
        times = {uid: self._arrival(fact) for uid, fact in facts.items()}
        horizon = self._inbox.horizon
        wanted = [uid for uid in facts if uid > self._cursor.history_to or times[uid] >= horizon]
        sizes = {uid: int(facts[uid].get(b"RFC822.SIZE") or 0) for uid in wanted}
        for batch in _batches(sizes):
            too_big = sizes[batch[0]] > MAX_MESSAGE_BYTES
            contents = self._contents(batch, "HEADER" if too_big else "")
            mails = [self._mail(uid, times[uid], contents[uid], "too_big" if too_big else "") for uid in batch]
            yield (uids[-1] if batch[-1] == wanted[-1] else batch[-1]), mails
        if not wanted:
            yield uids[-1], []

    def _contents(self, uids: Sequence[int], section: str) -> dict[int, bytes]:
        answer = self._imap.fetch(uids, f"BODY.PEEK[{section}]")
        contents = {}
        for uid in uids:
            if not isinstance(content := answer.get(uid, {}).get(f"BODY[{section}]".encode()), bytes):
                raise self._imap.fault(f"no content for UID {uid}")
            contents[uid] = content
        return contents

    def _unreadable(self, uid: int, arrival: datetime) -> Incoming:
        header = b""
        with suppress(ChannelError):
            arrival = self._arrival(self._imap.fetch([uid], "INTERNALDATE").get(uid, {}))
            header = self._contents([uid], "HEADER")[uid]
        return self._mail(uid, arrival, header, "unreadable")

    def _mail(self, uid: int, arrival: datetime, content: bytes, fault: str) -> Incoming:
        # The key is the bytes alone. Each real delivery has its own Received lines, so a mail sent twice makes two
        # keys; equal bytes are one delivery, moved or copied, and not every server keeps INTERNALDATE across that.
        key = sha256(content).hexdigest() if content else f"{self._name}/{self._cursor.validity}/{uid}"
        backlog = self._cursor.backlog and uid <= self._cursor.history_to
        return Incoming(key, arrival, files=(File("message.eml", content),), fault=fault, backlog=backlog)

    def _arrival(self, fact: Mapping[bytes, object]) -> datetime:
        stamp = fact.get(b"INTERNALDATE")
        return stamp.astimezone(UTC) if isinstance(stamp, datetime) else self._inbox.now

    def _store(self, mails: Sequence[Incoming]) -> None:
        self._inbox.store(mails, {self._name: self._cursor.model_dump_json()})


def _batches(sizes: Mapping[int, int]) -> Iterator[list[int]]:
    """Runs of UIDs within `_BATCH_BYTES`. A larger mail comes alone."""
    batch: list[int] = []
    total = 0
    for uid, size in sizes.items():
        if batch and total + size > _BATCH_BYTES:
            yield batch
            batch, total = [], 0
        batch.append(uid)
        total += size
    if batch:
        yield batch
