"""Entry notices, which some contests ask for before the start."""

from bot.intake.answering import answer
from bot.intake.envelope import Envelope
from bot.intake.outcome import Outcome
from bot.robot import Robot
from bot.stages import dossier as dossiers
from bot.stages.wording import both_times, stage_title
from bot.store import stages
from config.calendar import Stage, next_stages, open_stages
from config.rules import Contest
from parsers.phrases import entry_notice, has_marker


def take_notice(robot: Robot, envelope: Envelope) -> Outcome | None:
    asking = [c for c in robot.contests.values() if c.rules.deadlines.entry_notice_days is not None]
    if not asking or not (call := entry_notice(envelope.subject_and_words)):
        return None
    if not (found := _stage_meant(envelope, asking)):
        return None
    contest, stage = found
    title = stage_title(contest.rules, stage)
    assert stage.notices_due is not None
    if envelope.received_at > stage.notices_due:
        text = robot.say(
            "receipt.notice_late", call=call, stage=title, due=both_times(contest.rules, stage.notices_due)
        )
        answer(robot, envelope, text, purpose="receipt")
        return Outcome("refused", text)
    dossier = dossiers.begin(robot, contest.name, stage.day)
    robot.store.insert("entry_notices", stage_id=dossier.id, call=call, received_at=envelope.received_at)
    stages.touch(robot.store, dossier.id)
    text = robot.say("receipt.notice_taken", call=call, stage=title, start=both_times(contest.rules, stage.start))
    answer(robot, envelope, text, purpose="receipt")
    robot.alert(f"notice:{dossier.id}:{call}", robot.say("alert.notice", call=call, stage=title))
    return Outcome("done")


def _stage_meant(envelope: Envelope, contests: list[Contest]) -> tuple[Contest, Stage] | None:
    """The nearest stage ahead, or else one that has begun, preferring a contest whose marker the message bears."""
    moment, text = envelope.received_at, envelope.subject_and_words
    options = [
        (contest, stage)
        for contest in contests
        for stage in (next_stages(contest.rules, moment, 1) or open_stages(contest.rules, moment))
    ]
    return min(options, key=lambda o: (not has_marker(text, o[0].rules.reports.markers), o[1].start), default=None)
