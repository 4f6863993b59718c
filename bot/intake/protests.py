"""Protests: acknowledged and kept for the judge, or refused when out of time."""

import re

from bot.intake.answering import answer, sender_words
from bot.intake.envelope import Envelope
from bot.intake.outcome import Outcome
from bot.robot import Robot
from bot.stages import dossier as dossiers
from bot.stages.dossier import Dossier
from bot.stages.wording import both_times
from bot.store import reports, stages
from bot.store.reports import ReportRow
from parsers.phrases import calls_in

_PROTEST = re.compile(r"\b(?:протест(?:а|ом|ую)?|апелляци[яю]|protest)\b", re.IGNORECASE)
_OPENING_LINES = 3  # a subject and a greeting may come before the word
_LONGEST = 10_000


def take_protest(robot: Robot, envelope: Envelope) -> Outcome | None:
    """None unless the message opens with the word and can be tied to an entrant."""
    text = envelope.subject_and_words
    if not _PROTEST.search("\n".join([line for line in text.splitlines() if line.strip()][:_OPENING_LINES])):
        return None
    if not (found := _protested(robot, envelope)):
        if not envelope.message.for_robot:
            return None
        answer(robot, envelope, robot.say("receipt.protest_unclear"))
        return Outcome("refused", robot.say("alert.protest_unclear"))
    dossier, call = found
    until = dossier.protests_until
    if not dossier.rules.deadlines.protest_days:
        refusal = robot.say("receipt.protest_not_taken", stage=dossier.title)
    elif until and envelope.received_at > until:
        refusal = robot.say("receipt.protest_late", stage=dossier.title, until=both_times(dossier.rules, until))
    else:
        return _file(robot, envelope, dossier, call)
    answer(robot, envelope, refusal, purpose="receipt")
    return Outcome("refused", refusal)


def _file(robot: Robot, envelope: Envelope, dossier: Dossier, call: str) -> Outcome:
    text = envelope.subject_and_words[:_LONGEST]
    number = robot.store.add(
        "protests",
        stage_id=dossier.id,
        message_id=envelope.message.id,
        call=call,
        text=text,
        received_at=envelope.received_at,
        contact=envelope.contact,
        via=envelope.message.channel,
    )
    stages.touch(robot.store, dossier.id, stale=True)
    taken = robot.say("receipt.protest_taken", number=number, call=call, stage=dossier.title)
    answer(robot, envelope, taken, purpose="receipt")
    who = sender_words(robot, envelope)
    alert = robot.say("alert.protest", number=number, call=call, stage=dossier.title, sender=who, text=text)
    robot.alert(f"protest:{number}", alert)
    return Outcome("done")


def _protested(robot: Robot, envelope: Envelope) -> tuple[Dossier, str] | None:
    """The stage and the protester's call: by his code or address, else by the first call that he names."""
    store, message = robot.store, envelope.message
    rows: list[ReportRow] = [row for code in sorted(envelope.codes) if (row := reports.with_code(store, code))]
    named = calls_in(envelope.subject_and_words[:_LONGEST])[:5]
    own = reports.latest_from(store, envelope.sender, envelope.received_at, 50)
    rows += [row for row in own if row.call in named[:1]] + own
    rows += [row for call in named for row in reports.latest_of_call(store, call)]
    stage_of = {stage_id: dossiers.by_id(robot, stage_id) for stage_id in {row.stage_id for row in rows}}
    options = [
        (dossier, row.call)
        for row in rows
        if (dossier := stage_of[row.stage_id]).contest.name == (message.contest or dossier.contest.name)
        and dossier.stage.day == (message.day or dossier.stage.day)
    ]
    return min(options, key=lambda o: (o[0].row.state != "protests", not o[0].row.announced_at), default=None)
