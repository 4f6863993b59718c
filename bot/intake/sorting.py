"""Decides what a message is. People share the mailbox, so whatever is not meant for the robot gets no answer."""

from bot.intake import backlog
from bot.intake.answering import answer
from bot.intake.commands import obey_command
from bot.intake.envelope import Envelope
from bot.intake.no_report import answer_no_report
from bot.intake.notices import take_notice
from bot.intake.outcome import Outcome
from bot.intake.protests import take_protest
from bot.intake.replies import take_reply
from bot.intake.routing import Placement
from bot.intake.taking import find_reports, take_reports
from bot.robot import DAY, Robot
from bot.store import letters, messages

MAX_MESSAGES_FROM_A_SENDER = 200  # in 24 hours; a club's secretary may send for every member


def sort(robot: Robot, envelope: Envelope) -> Outcome:
    message = envelope.message
    if message.fault == "undelivered" or envelope.mail.bounce is not None:
        return _bounce(robot, envelope)
    if envelope.mail.automatic:
        return Outcome("ignored")
    if backlog.is_old(robot, envelope):
        return backlog.take_old(robot, envelope)
    if outcome := _flood(robot, envelope) or obey_command(robot, envelope):
        return outcome
    if not message.assigned_by and (outcome := take_protest(robot, envelope)):
        return outcome
    routing = find_reports(robot, envelope)
    if robot.rulebook.incomplete and not any(map(_is_sure, routing.placed)):
        return Outcome("deferred")
    if envelope.thread:
        routing.placed = [placement for placement in routing.placed if not _is_example(placement)]
    if routing.placed or routing.doubts:
        if backlog.is_for_closed_stage(envelope, routing):
            return backlog.take_old(robot, envelope)
        return _from_ourselves(robot, envelope) or take_reports(robot, envelope, routing)
    return take_notice(robot, envelope) or take_reply(robot, envelope) or answer_no_report(robot, envelope, routing)


def _bounce(robot: Robot, envelope: Envelope) -> Outcome:
    mail = envelope.mail
    if mail.bounced_ids and not letters.thread_of(robot.store, mail.bounced_ids):
        return Outcome("ignored")  # of a letter that a person sent from this mailbox
    if envelope.message.backlog:
        return Outcome("ignored")
    return Outcome("bounce", mail.bounce or f"{envelope.sender}: {envelope.message.text}")


def _flood(robot: Robot, envelope: Envelope) -> Outcome | None:
    if envelope.trusted or envelope.message.assigned_by or not envelope.sender:
        return None
    count = messages.count_from(robot.store, envelope.sender, envelope.received_at - DAY, envelope.received_at)
    if count < MAX_MESSAGES_FROM_A_SENDER:
        return None
    routing = find_reports(robot, envelope)
    if not routing.placed and not routing.doubts:
        return Outcome("ignored")
    text = robot.say("receipt.too_many", limit=MAX_MESSAGES_FROM_A_SENDER)
    answer(robot, envelope, text)
    return Outcome("refused", text)


def _is_sure(placement: Placement) -> bool:
    """Whether a report would stay here even if another contest's rules could be read too."""
    return bool(placement.signs) or (placement.is_open and not placement.report.header)


def _is_example(placement: Placement) -> bool:
    """A responder may send our own words back, with the example of a report in them."""
    example = " ".join(placement.contest.rules.reports.example.split())
    report = placement.report
    return bool(example) and example.startswith(report.call) and example in " ".join(report.text.split())


def _from_ourselves(robot: Robot, envelope: Envelope) -> Outcome | None:
    """Mail from the robot's own address is never answered, and anyone can forge it, so the judge decides."""
    email, message = robot.settings.email, envelope.message
    if email and message.kind == "email" and envelope.sender == email.address.lower() and not message.assigned_by:
        return Outcome("refused", robot.say("alert.own_address"))
    return None
