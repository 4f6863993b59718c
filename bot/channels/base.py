"""The one interface behind which every channel stands. A channel knows nothing of contests."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Protocol

from config.texts import Text


@dataclass(frozen=True, slots=True)
class File:
    name: str  # as the sender gave it: never use it as a path
    content: bytes


@dataclass(frozen=True, slots=True)
class Incoming:
    key: str  # the same for every delivery of this message on this channel; an edit has its own
    received_at: datetime  # the service's time, aware
    sender: str = ""  # the person, as "telegram:1001" or "sms:+79000000001"; mail leaves it to the mail's own header
    sender_name: str = ""
    chat: str = ""  # where the answer goes, in the same form: a group, or else the sender
    ref: str = ""  # the service's id of the message, to quote in the answer
    text: str = ""
    files: tuple[File, ...] = ()  # a mail is one file, "message.eml"
    # Set when the content cannot be had: "too_big", "media" (a photo, a voice message), "unreadable" (the service
    # lost it). "undelivered" is the service saying that a message of ours failed, with its words in `text`.
    fault: str = ""
    for_robot: bool = False  # nobody else reads this chat, so even a stray message gets an answer
    forwarded_from: str = ""  # the author of a forwarded message, or "unknown"
    forwarded_at: datetime | None = None  # when the author sent it
    backlog: bool = False  # it was already in the mailbox when the robot first looked


@dataclass(frozen=True, slots=True)
class Outgoing:
    id: str  # letters and digits, the same on every attempt; mail makes its Message-ID of it
    to: str  # a mail address, or "telegram:1001" and the like
    subject: str  # for mail; in a chat the text stands alone
    text: str
    short_text: str = ""  # for SMS
    reply_to: str = ""  # the `ref` or Message-ID of the message answered
    references: tuple[str, ...] = ()  # the mail thread before it
    files: tuple[File, ...] = ()  # a channel that cannot carry them sends the text alone


class ChannelError(Exception):
    """A service failed. The text holds the service's own words and never a secret."""

    def __init__(self, text: Text, *, permanent: bool = False, retry_after: timedelta | None = None) -> None:
        super().__init__(text.render("en"))
        self.text = text
        self.permanent = permanent  # this one message can never be sent, but others can
        self.retry_after = retry_after  # the service asked for no calls for this long


class Inbox(Protocol):
    """One channel's side of the store."""

    @property
    def now(self) -> datetime: ...

    @property
    def horizon(self) -> datetime:
        """When a channel scans history, at a first start or after losing its cursor, older messages are not wanted."""

    def cursor(self, name: str) -> str | None: ...

    def store(self, messages: Sequence[Incoming], cursors: Mapping[str, str] | None = None) -> None:
        """Commits the messages and cursors together, skipping known keys. Only then may the service be told."""


class Channel(ABC):
    """`poll` and `wait` are called from one thread at a time, and `send` from another. Making one opens nothing."""

    name: str  # unique within a robot: "email", "telegram", "green_api:1100000001"
    kind: str  # what rule files call it, and the prefix of its addresses: "email", "telegram", "whatsapp", "max", "sms"
    poll_seconds: float = 30
    keeps: timedelta | None = None  # how long the service keeps what we have not fetched
    daily_cap: int | None = None  # messages sent in 24 hours
    can_send: bool = True  # False for a mailbox with no SMTP server, whose replies go to a folder
    contact: str = ""  # what entrants write to, where the settings tell it
    secrets: tuple[str, ...] = ()  # every spelling of them, to be blanked in logs

    @abstractmethod
    def poll(self, inbox: Inbox) -> None:
        """Stores everything that has arrived, and returns only when nothing is left. Raises `ChannelError`."""

    def wait(self, seconds: float) -> bool:
        """Blocks until something may have arrived, or for `seconds`. Returns False at once if it cannot."""
        return False

    @abstractmethod
    def send(self, message: Outgoing) -> None:
        """Raises `ChannelError`. May keep its connection for the next message, until `finish_sending`."""

    def finish_sending(self) -> None:  # noqa: B027
        """Closes what `send` opened. Never raises."""

    def close(self) -> None:  # noqa: B027
        """Closes what `poll` and `wait` opened. Never raises."""

    @abstractmethod
    def check(self) -> list[Text]:
        """Tries the service without taking or sending anything, and says what works. Raises `ChannelError`."""
