"""Reminders: to a station that has not reported, and to organizers before the protocol is due."""

from datetime import timedelta

from bot.robot import Robot
from bot.stages import dossier as dossiers
from bot.stages import waits
from bot.stages.dossier import Dossier
from bot.stages.judging import submissions
from bot.stages.wording import both_times, bulleted, paragraphs
from bot.store import messages, reports
from bot.store.letters import Letter
from config.calendar import local_zone
from config.explain import how_to_report
from scoring.mentions import missing_calls

_FRESH = timedelta(minutes=10)


def set_wanted(robot: Robot, address: str, wanted: bool) -> None:
    robot.store.set_fact(f"no-reminders:{address}", None if wanted else robot.now)


def remind_entrants(robot: Robot, dossier: Dossier) -> None:
    """Once a stage, to each station that others name, that has sent nothing, and that we know how to reach."""
    store, stage = robot.store, dossier.stage
    since = max(stage.end, stage.deadline - timedelta(hours=robot.settings.reminder_hours))
    if not since <= robot.now < stage.deadline or dossier.row.reminded_revision == dossier.row.revision:
        return
    if messages.any_unread(store, robot.now):
        return  # his report may be among them
    unheard = {channel.name for channel in waits.undrained_for_reports(robot, dossier, robot.now - _FRESH)}
    missing = missing_calls(submission.report for submission in submissions(robot, dossier))
    contacts = [
        contact
        for call in missing
        if not reports.of_call(store, dossier.id, call)
        and (contact := reports.contact_of(store, call))
        and not store.fact(f"no-reminders:{contact.contact}")
    ]
    if any(contact.via in unheard for contact in contacts):
        return
    with store.transaction():
        for contact in contacts:
            letter = _reminder(robot, dossier, contact.call)
            robot.send(f"reminder:{dossier.id}:{contact.call}", contact.contact, letter, contact.via)
        store.update("stages", dossier.id, reminded_revision=dossier.row.revision)


def remind_of_protocols(robot: Robot) -> None:
    for stage_id in robot.store.column("SELECT id FROM stages WHERE protocol_reminder_at <= ?", robot.now):
        dossier = dossiers.by_id(robot, stage_id)
        due = dossier.stage.protocol_due
        with robot.store.transaction():
            robot.store.update("stages", stage_id, protocol_reminder_at=None)
            if due and (robot.now <= due or dossier.row.state != "final"):
                robot.tell_organizers(f"protocol-due:{stage_id}", _protocol_reminder(robot, dossier))


def _reminder(robot: Robot, dossier: Dossier, call: str) -> Letter:
    deadline = both_times(dossier.rules, dossier.stage.deadline)
    text = paragraphs(
        robot.say("stage.reminder", call=call, stage=dossier.title, deadline=deadline),
        "\n".join(how_to_report(dossier.rules, robot.language)),
        robot.say("stage.reminder_stop"),
    )
    local = dossier.stage.deadline.astimezone(local_zone(dossier.rules.schedule))
    short = robot.say("stage.reminder_short", call=call, deadline=local)
    subject = robot.say("stage.reminder_subject", stage=dossier.title)
    return Letter("reminder", subject, text, short, expires_at=dossier.stage.deadline)


def _protocol_reminder(robot: Robot, dossier: Dossier) -> Letter:
    assert dossier.stage.protocol_due is not None
    subject = robot.say("stage.protocol_due", stage=dossier.title, day=dossier.stage.protocol_due.date())
    text = paragraphs(
        subject,
        bulleted(robot, "stage.waits", waits.obstacles(robot, dossier)),
        robot.say("stage.protocol_command", contest=dossier.contest.name, day=dossier.stage.day.isoformat()),
    )
    return Letter("list", subject, text, subject)
