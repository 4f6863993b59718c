"""Messages that were waiting before the robot first looked. Only what an open stage can need is taken up."""

from dataclasses import replace

from bot.intake.envelope import Envelope
from bot.intake.notices import take_notice
from bot.intake.outcome import Outcome
from bot.intake.routing import Routing
from bot.intake.taking import find_reports, take_reports
from bot.robot import Robot
from config.calendar import open_stages


def is_old(robot: Robot, envelope: Envelope) -> bool:
    """Whether it came before any stage that was open at the first look."""
    message = envelope.message
    if not message.backlog or message.assigned_by:
        return False
    starts = (stage.start for c in robot.contests.values() for stage in open_stages(c.rules, message.stored_at))
    return message.received_at < min([message.stored_at, *starts])


def is_for_closed_stage(envelope: Envelope, routing: Routing) -> bool:
    """Of such a stage only the last reports have been fetched, and judging it by them would publish a wrong table."""
    message = envelope.message
    if not message.backlog or message.assigned_by:
        return False
    placements = [*routing.placed, *(placement for options in routing.doubts for placement in options)]
    return all(placement.stage and placement.stage.last_deadline < message.stored_at for placement in placements)


def take_old(robot: Robot, envelope: Envelope) -> Outcome:
    """Old mail is never answered. Its reports are taken only if the organizer asked to import them."""
    silent = replace(envelope, answer_to="")
    since = robot.store.moment("import-since")
    routing = find_reports(robot, silent) if since and since <= envelope.received_at else Routing()
    if routing.placed or routing.doubts:
        return take_reports(robot, silent, routing)
    return take_notice(robot, silent) or Outcome("ignored")
