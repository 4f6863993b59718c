"""Decides what a message is. People share the mailbox, so whatever is not meant for the robot gets no answer."""

import re
from dataclasses import replace

from bot.intake import receipt
from bot.intake.answering import answer
from bot.intake.commands import help_text, obey_command
from bot.intake.envelope import Envelope
from bot.intake.notices import take_notice
from bot.intake.outcome import Outcome
from bot.intake.protests import take_protest
from bot.intake.replies import take_reply
from bot.intake.routing import Placement, Routing
from bot.intake.taking import find_reports, take_reports
from bot.robot import DAY, Robot
from bot.stages.announcing import paragraphs
from bot.stages.dossier import both_times
from bot.store import letters, messages, reports
from config.calendar import open_stages
from config.explain import how_to_report
from parsers.limits import MAX_MESSAGE_BYTES
from parsers.phrases import calls_in

MAX_MESSAGES_FROM_A_SENDER = 200  # in 24 hours; a club's secretary may send for every member

_ABOUT_A_REPORT = re.compile(r"\b(?:отч[её]т|лог|log|report)\b", re.IGNORECASE)


def sort(robot: Robot, envelope: Envelope) -> Outcome:
    message = envelope.message
    if message.fault == "undelivered" or envelope.mail.bounce is not None:
        return _bounce(robot, envelope)
    if envelope.mail.automatic:
        return Outcome("ignored")
    if _is_old(robot, envelope):
        return _old(robot, envelope)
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
        return _from_ourselves(robot, envelope) or take_reports(robot, envelope, routing)
    return take_notice(robot, envelope) or take_reply(robot, envelope) or _no_report(robot, envelope, routing)


def _bounce(robot: Robot, envelope: Envelope) -> Outcome:
    mail = envelope.mail
    if mail.bounced_ids and not letters.thread_of(robot.store, mail.bounced_ids):
        return Outcome("ignored")  # of a letter that a person sent from this mailbox
    if envelope.message.backlog:
        return Outcome("ignored")
    return Outcome("bounce", mail.bounce or f"{envelope.sender}: {envelope.message.text}")


def _is_old(robot: Robot, envelope: Envelope) -> bool:
    """Whether it was in the mailbox at the first start, and came before any stage that was open then."""
    message = envelope.message
    if not message.backlog or message.assigned_by:
        return False
    starts = (stage.start for c in robot.contests.values() for stage in open_stages(c.rules, message.stored_at))
    return message.received_at < min([message.stored_at, *starts])


def _old(robot: Robot, envelope: Envelope) -> Outcome:
    """Old mail is never answered. Its reports are taken only if the organizer asked to import them."""
    silent = replace(envelope, answer_to="")
    since = robot.store.moment("import-since")
    routing = find_reports(robot, silent) if since and since <= envelope.received_at else Routing()
    if routing.placed or routing.doubts:
        return take_reports(robot, silent, routing)
    return take_notice(robot, silent) or Outcome("ignored")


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


def _no_report(robot: Robot, envelope: Envelope, routing: Routing) -> Outcome:
    message = envelope.message
    attempted = [refusal for refusal in routing.refused if refusal.attempted]
    if not attempted and not _meant_as_report(robot, envelope, routing):
        is_new_here = not reports.latest_from(robot.store, envelope.sender, envelope.received_at, 1)
        if message.for_robot and (is_new_here or "?" in message.text or message.text.startswith("/")):
            answer(robot, envelope, help_text(robot, envelope))
        return Outcome("ignored")
    if message.fault:
        reasons = robot.say(f"receipt.fault_{message.fault}", limit=MAX_MESSAGE_BYTES // 2**20)
    else:
        reasons = receipt.refusal_lines(attempted or envelope.parcel.refused or routing.refused, robot.language)
    headline = robot.say("receipt.unreadable")
    advice = _advice(robot, envelope, routing, reasons)
    short = f"{headline} {attempted[0].reason.render(robot.language) if attempted else reasons}"
    answer(robot, envelope, paragraphs(headline, reasons, *advice), short=short)
    return Outcome("refused", reasons)


def _meant_as_report(robot: Robot, envelope: Envelope, routing: Routing) -> bool:
    message, text = envelope.message, envelope.subject_and_words
    if envelope.trusted or message.assigned_by or message.kind == "web":
        return True
    has_files = bool(message.fault or envelope.parcel.refused) or any(
        document.origin == "file" for document in envelope.parcel.documents
    )
    if envelope.in_group:
        return has_files and routing.marked
    if message.for_robot:
        return has_files or bool(calls_in(text[:2000])) or routing.marked
    if message.fault == "unreadable":  # the service lost the text, so it may have been anything
        return any(open_stages(contest.rules, envelope.received_at) for contest in robot.contests.values())
    if envelope.thread:
        return has_files and bool(_ABOUT_A_REPORT.search(text) or not text)
    subject = envelope.mail.subject or text.partition("\n")[0][:200]
    named_like_one = bool(calls_in(subject)) and (len(subject.split()) == 1 or bool(_ABOUT_A_REPORT.search(subject)))
    return (routing.marked and (has_files or bool(_ABOUT_A_REPORT.search(subject)))) or (has_files and named_like_one)


def _advice(robot: Robot, envelope: Envelope, routing: Routing, reasons: str) -> list[str]:
    if not routing.likeliest:
        return []
    rules = routing.likeliest.rules
    shown = bool(rules.reports.example) and rules.reports.example in reasons
    advice = [] if shown else ["\n".join(how_to_report(rules, robot.language))]
    for stage in open_stages(rules, envelope.received_at)[-1:]:
        advice.append(robot.say("receipt.deadline", deadline=both_times(rules, stage.deadline)))
    return advice
