"""Answers a message in its own thread, within the caps that stop two robots from talking for ever."""

import re
from typing import Literal

from bot.channels.addresses import kind_of
from bot.documents.words import channel_name
from bot.intake.envelope import Envelope
from bot.robot import DAY, Robot
from bot.store import letters
from bot.store.letters import Letter

# Each is for 24 hours. Receipts are capped by the messages that one sender may send, and by thread.
MAX_ANSWERS_TO_AN_ADDRESS = 10
MAX_ANSWERS_TO_A_CHAT = 60  # robots do not write to bots, and people try commands
MAX_ANSWERS_BY_MAIL = 100
MAX_IN_A_THREAD = 20


def answer(
    robot: Robot, envelope: Envelope, text: str, *, short: str = "", purpose: Literal["receipt", "answer"] = "answer"
) -> None:
    """The text is kept with the message in any case, for the upload page and for the judge."""
    message, mail = envelope.message, envelope.mail
    robot.store.update("messages", message.id, answer=text)
    thread = envelope.thread or mail.message_id
    if not envelope.answer_to or _capped(robot, envelope, purpose, thread):
        return
    subject = re.sub(r"^(?:re: *)+", "", mail.subject, flags=re.IGNORECASE).strip()[:200]
    letter = Letter(
        purpose,
        f"Re: {subject}" if subject else text.partition("\n")[0].rstrip(".")[:150],
        text,
        short,
        reply_to=mail.message_id or message.ref,
        references=mail.references[-10:],
        thread=thread,
    )
    robot.send(f"answer:{message.id}:{message.assigned_by}:{text[:300]}", envelope.answer_to, letter, message.channel)


def sender_words(robot: Robot, envelope: Envelope) -> str:
    """Who sent a message, for organizers only."""
    name = envelope.mail.sender_name or envelope.message.sender_name
    known = " ".join(filter(None, [" ".join(name.split())[:80], envelope.sender]))
    return known or channel_name(envelope.message.kind, robot.language)


def _capped(robot: Robot, envelope: Envelope, purpose: str, thread: str) -> bool:
    store, since, now = robot.store, robot.now - DAY, robot.now
    if envelope.trusted:
        return False
    if thread and letters.count_in_thread(store, thread, since) >= MAX_IN_A_THREAD:
        return True
    if purpose == "receipt":
        return False
    to_him = letters.count_queued(store, "answer", since, now, envelope.answer_to)
    if kind_of(envelope.answer_to) != "email":
        return to_him >= (MAX_ANSWERS_TO_A_CHAT if envelope.message.for_robot else MAX_ANSWERS_TO_AN_ADDRESS)
    return (
        to_him >= MAX_ANSWERS_TO_AN_ADDRESS or letters.count_queued(store, "answer", since, now) >= MAX_ANSWERS_BY_MAIL
    )
