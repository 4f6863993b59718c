"""Short replies to our own questions: which contest, the owner's code, no more reminders."""

import re

from bot.intake.admission import release_held
from bot.intake.answering import answer
from bot.intake.envelope import Envelope
from bot.intake.outcome import Outcome
from bot.robot import Robot
from bot.stages import reminders
from bot.store import messages
from parsers.phrases import has_marker

_STOP = re.compile(r"\W*(?:стоп|stop|не напоминать)\W*", re.IGNORECASE)
_RESUME = re.compile(r"\W*(?:напоминать|remind)\W*", re.IGNORECASE)


def take_reply(robot: Robot, envelope: Envelope) -> Outcome | None:
    if not envelope.sender:
        return None
    done = _names_contest(robot, envelope) or _quotes_code(robot, envelope) or _sets_reminders(robot, envelope)
    return Outcome("done") if done else None


def _names_contest(robot: Robot, envelope: Envelope) -> bool:
    """The report is read again with its first arrival time, and its receipt is the answer."""
    first_line = envelope.words.partition("\n")[0].strip(" .)")
    for message in reversed(messages.unplaced_from(robot.store, envelope.sender)):
        named = [
            name
            for number, name in enumerate(message.candidates.splitlines(), 1)
            if (contest := robot.contests.get(name))
            and (
                first_line == str(number)
                or has_marker(envelope.words, (name, contest.rules.title, *contest.rules.reports.markers))
            )
        ]
        if len(named) == 1:
            robot.store.update("messages", message.id, contest=named[0], state="new")
            return True
    return False


def _quotes_code(robot: Robot, envelope: Envelope) -> bool:
    released = release_held(robot, envelope) if envelope.codes else []
    if released:
        answer(robot, envelope, robot.say("receipt.released", calls=[row.call for row in released]), purpose="receipt")
    return bool(released)


def _sets_reminders(robot: Robot, envelope: Envelope) -> bool:
    first_line = envelope.subject_and_words.partition("\n")[0] if not envelope.words else envelope.words.split("\n")[0]
    stop, resume = _STOP.fullmatch(first_line[:100]), _RESUME.fullmatch(first_line[:100])
    if not (stop or resume) or not robot.store.value("SELECT 1 FROM reports WHERE sender = ?", envelope.sender):
        return False
    reminders.set_wanted(robot, envelope.sender, wanted=not stop)
    answer(robot, envelope, robot.say("chat.reminders_off" if stop else "chat.reminders_on"))
    return True
