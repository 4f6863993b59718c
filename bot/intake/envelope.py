"""A stored message, opened: who sent it, when it counts as arriving, and what it says."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from bot.intake.codes import take_codes
from bot.robot import Robot
from bot.store import letters, messages
from bot.store.messages import Message
from parsers.phrases import own_words
from parsers.records import MailHeaders, Parcel
from parsers.unpacking import unpack

_ORGANIZERS_OWN = ("inbox", "submit")


@dataclass
class Envelope:
    message: Message
    parcel: Parcel
    codes: set[str]
    sender: str  # "" for an upload, and for a plain file in inbox/
    answer_to: str  # "" where no answer can or may go
    received_at: datetime
    trusted: bool  # the organizer's own: it may replace any report, by any channel
    thread: str | None  # of our letter that it replies to

    @property
    def mail(self) -> MailHeaders:
        return self.parcel.mail or MailHeaders()

    @property
    def contact(self) -> str:
        """Where later letters to the sender go. Nowhere, if this message could not be answered."""
        return self.sender if self.answer_to else ""

    @property
    def in_group(self) -> bool:
        return bool(self.message.sender and self.message.chat and self.message.chat != self.message.sender)

    @cached_property
    def words(self) -> str:
        """What the sender typed, without quotes and signatures."""
        return "\n".join(own_words(doc.text) for doc in self.parcel.documents if doc.origin == "body").strip()

    @property
    def subject_and_words(self) -> str:
        """The subject of a reply to us is left out, since it is our own."""
        return f"{'' if self.thread else self.mail.subject}\n{self.words}".strip()


def open_message(robot: Robot, message: Message) -> Envelope:
    parcel = unpack(message.text, [(file.name, file.content) for file in messages.files(robot.store, message.id)])
    sender, answer_to, received_at = message.sender, message.chat, message.received_at
    trusted = message.kind in _ORGANIZERS_OWN
    if message.kind not in ("email", "inbox"):
        parcel.mail = None  # a mail sent as a file says nothing of who sent the file
    elif parcel.mail and parcel.mail.sender:
        sender = answer_to = parcel.mail.sender
    if message.forwarded_from and message.sender in robot.organizers:
        sender = message.forwarded_from if ":" in message.forwarded_from else ""
        trusted, received_at = True, message.forwarded_at or received_at
    thread = letters.thread_of(robot.store, parcel.mail.references) if parcel.mail else None
    return Envelope(message, parcel, take_codes(robot.store, parcel), sender, answer_to, received_at, trusted, thread)
