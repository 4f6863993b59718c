"""Short replies to our own questions: which contest, which group, the owner's code, no more reminders."""

import re
from dataclasses import replace

from bot.intake.admission import release_held
from bot.intake.answering import answer
from bot.intake.codes import has_code
from bot.intake.envelope import Envelope, open_message
from bot.intake.outcome import Outcome
from bot.intake.routing import route
from bot.intake.taking import take_reports
from bot.robot import Robot
from bot.stages import reminders
from bot.store import messages, reports
from bot.store.messages import Message
from config.rules import Contest
from parsers.phrases import has_marker
from parsers.spelling import skeleton

_PLEASE = r"\W*(?:(?:пожалуйста|спасибо|please|thanks)\W*)?"
_STOP = re.compile(rf"{_PLEASE}(?:стоп|stop|не напомина(?:ть|йте)|отписаться|unsubscribe){_PLEASE}", re.IGNORECASE)
_RESUME = re.compile(rf"{_PLEASE}(?:напомина(?:ть|йте)|remind){_PLEASE}", re.IGNORECASE)
_GROUP_WORD = re.compile(r"^\W*(?:группа|group)\b", re.IGNORECASE)


def take_reply(robot: Robot, envelope: Envelope) -> Outcome | None:
    if not envelope.sender:
        return None
    done = _names_contest(robot, envelope) or _quotes_code(robot, envelope) or _sets_reminders(robot, envelope)
    return Outcome("done") if done else _names_group(robot, envelope)


def _opening_lines(envelope: Envelope) -> list[str]:
    """A greeting may come before the word that matters."""
    return [line[:100] for line in (envelope.words or envelope.subject_and_words).split("\n", 4) if line.strip()][:2]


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


def _names_group(robot: Robot, envelope: Envelope) -> Outcome | None:
    """The group alone completes a report that was refused for want of one, and it keeps its arrival time."""
    said = {skeleton(_GROUP_WORD.sub("", line)) for line in _opening_lines(envelope)}

    def named(contest: Contest, call: str = "") -> str | None:
        groups = contest.rules.groups
        return next((g.name for g in groups if any(skeleton(name) in said for name in (g.name, *g.aliases))), None)

    asked = _unmended(robot, envelope) if any(map(named, robot.contests.values())) else None
    if not asked:
        return None
    routing = route(robot, open_message(robot, asked).parcel, asked.received_at, known_group=named)
    if not routing.placed or routing.doubts:
        return None
    robot.store.update("messages", asked.id, state="done")
    return take_reports(robot, replace(envelope, received_at=asked.received_at), routing)


def _unmended(robot: Robot, envelope: Envelope) -> Message | None:
    """The message that we last told this sender to mend, unless he has reported since."""
    asked = messages.last_refused_from(robot.store, envelope.sender)
    latest = reports.latest_from(robot.store, envelope.sender, envelope.received_at, 1)
    return asked if asked and asked.answer and all(row.message_id < asked.id for row in latest) else None


def _quotes_code(robot: Robot, envelope: Envelope) -> bool:
    if not envelope.codes and not has_code(envelope.words):
        return False
    if released := release_held(robot, envelope):
        answer(robot, envelope, robot.say("receipt.released", calls=[row.call for row in released]), purpose="receipt")
        return True
    latest = reports.latest_from(robot.store, envelope.sender, envelope.received_at, 1)
    if mistaken := [row.call for row in latest if row.status == "held" and has_code(envelope.words)]:
        answer(robot, envelope, robot.say("receipt.wrong_code", call=mistaken[0]))
    return bool(mistaken)


def _sets_reminders(robot: Robot, envelope: Envelope) -> bool:
    lines = [] if envelope.in_group else _opening_lines(envelope)
    stop, resume = any(map(_STOP.fullmatch, lines)), any(map(_RESUME.fullmatch, lines))
    if not (stop or resume) or not reports.latest_from(robot.store, envelope.sender, envelope.received_at, 1):
        return False
    reminders.set_wanted(robot, envelope.sender, wanted=not stop)
    answer(robot, envelope, robot.say("chat.reminders_off" if stop else "chat.reminders_on"))
    return True
