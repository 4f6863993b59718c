"""What every kind of container shares: its members, its refusals, and the allowance that it draws on."""

import re
import time
from dataclasses import dataclass
from io import BytesIO
from typing import IO

from config.errors import UserError
from config.texts import Text
from parsers import limits
from parsers.records import Refusal

_INVISIBLE = re.compile(r"[\s\x00-\x1f\x7f-\x9f\u200b-\u200f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufeff]+")
_LOG_NAME = re.compile(
    r"(?<![a-z0-9])(?:[a-z]{1,2}|[a-z]\d|\d[a-z])\d{1,3}[a-z]{1,4}(?![a-z0-9])"
    r"|(?<![a-zа-я])(?:logs?|cbr|cab|edi|cabrillo|ermak|логи?|ермак|отч[её]ты?)(?![a-zа-я])",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Member:
    """A file, or a file inside another."""

    name: str
    raw: bytes
    charset: str | None = None  # what its mail declared
    is_mail: bool = False  # its wrapping says so


class UnreadableError(UserError):
    """Costs one file or member, and those beside it stand."""


class LimitError(UserError):
    """Past a limit that costs the whole container, not one member."""


class Allowance:
    """What one message may still take. It is shared by all its containers, so nesting multiplies nothing."""

    def __init__(self, packed_bytes: int) -> None:
        earned = limits.FREE_UNPACKED_BYTES + limits.MAX_UNPACKED_RATIO * packed_bytes
        self._bytes_left = self._bytes = min(earned, limits.MAX_UNPACKED_BYTES)
        self._members = 0
        self._deadline = time.monotonic() + limits.MAX_UNPACKING_SECONDS

    def take_bytes(self, count: int) -> None:
        if count > self._bytes_left:
            raise LimitError("unpacking.unpacks_too_big", limit=self._bytes // limits.MIB)
        self._bytes_left -= count

    def read(self, stream: IO[bytes]) -> bytes:
        """All of a stream whose length is not known beforehand."""
        whole = BytesIO()
        while chunk := stream.read(64 * 1024):
            self.take_bytes(len(chunk))
            whole.write(chunk)
        return whole.getvalue()

    def take_member(self) -> None:
        self._members += 1
        check_member_count(self._members)
        self.seconds_left()

    def seconds_left(self) -> float:
        left = self._deadline - time.monotonic()
        if left <= 0:
            raise LimitError("unpacking.too_slow", limit=limits.MAX_UNPACKING_SECONDS)
        return left


def check_member_count(count: int) -> None:
    if count > limits.MAX_MEMBERS:
        raise LimitError("unpacking.too_many_members", limit=limits.MAX_MEMBERS)


def too_big() -> UnreadableError:
    return UnreadableError("unpacking.too_big", limit=limits.MAX_MESSAGE_BYTES // limits.MIB)


def one_line(text: str) -> str:
    """A sender's words made fit to show and to put in a header."""
    return _INVISIBLE.sub(" ", text).strip()


def shown_name(name: str) -> str:
    """Cut from the left, since the end of a path is what tells files apart."""
    name = one_line(name[-4 * limits.MAX_NAME_LENGTH :])
    return name if len(name) <= limits.MAX_NAME_LENGTH else "…" + name[1 - limits.MAX_NAME_LENGTH :]


def failure(name: str, reason: Text, subject: str = "") -> Refusal:
    """The refusal of what could not be looked into, where only its name tells whether it was a report."""
    return Refusal(shown_name(name), reason, attempted=bool(_LOG_NAME.search(f"{shown_name(name)} {subject}")))
