"""What a stage is waiting for."""

from datetime import datetime, timedelta

from bot.robot import Robot
from bot.stages.dossier import Dossier
from bot.store import channels, decisions, messages, reports
from bot.store.channels import ChannelRow
from config.texts import Text


def undrained(robot: Robot, moment: datetime, kinds: tuple[str, ...] | None = None) -> list[ChannelRow]:
    """The channels, of these kinds or of any, that may still hold a message from `moment` or before."""
    return [
        channel
        for channel in channels.in_use(robot.store)
        if (kinds is None or channel.kind in kinds) and not (channel.drained_at and channel.drained_at > moment)
    ]


def undrained_for_reports(robot: Robot, dossier: Dossier, moment: datetime) -> list[ChannelRow]:
    return [] if dossier.was_final else undrained(robot, moment, dossier.rules.reports.channels)


def given_up_on(robot: Robot, channel: ChannelRow, deadline: datetime) -> bool:
    """Whether a channel has failed for so long past a deadline that results go out without it."""
    patience = timedelta(hours=robot.settings.channel_wait_hours)
    return channel.failing_at is not None and robot.now >= max(deadline, channel.failing_at) + patience


def obstacles(robot: Robot, dossier: Dossier) -> list[Text]:
    """Everything but the protest period itself that keeps the results from being final."""
    store, stage, name = robot.store, dossier.stage, dossier.contest.name
    down = undrained_for_reports(robot, dossier, stage.last_deadline)
    found = [Text("stage.waits_channel", channel=channel.name) for channel in down]
    if held := reports.count(store, dossier.id, "held"):
        found.append(Text("stage.waits_held", count=held))
    if doubtful := _doubtful_messages(robot, dossier):
        found.append(Text("stage.waits_messages", numbers=doubtful))
    if protests := decisions.open_protests(store, dossier.id):
        found.append(Text("stage.waits_protests", numbers=[protest.id for protest in protests]))
    if dossier.was_final:
        return found
    if name in robot.rulebook.faults:
        found.append(Text("stage.waits_rules"))
    imported_at = store.moment(f"chat-export:{name}")
    if name in robot.settings.chat_exports and not (imported_at and imported_at > stage.last_deadline):
        found.append(Text("stage.waits_export"))
    return found


def _doubtful_messages(robot: Robot, dossier: Dossier) -> list[int]:
    """The messages of the stage's window that may be its reports."""
    return [
        message.id
        for state in ("unplaced", "parked")
        for message in messages.in_state(robot.store, state)
        if dossier.stage.start <= message.received_at <= dossier.stage.last_deadline
        and (state == "parked" or dossier.contest.name in message.candidates.splitlines())
    ]
