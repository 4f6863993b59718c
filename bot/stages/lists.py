"""The list of reports received, for organizers: daily while it changes, and at each deadline."""

from datetime import datetime

from bot.documents.plain import receipts_text
from bot.robot import Robot
from bot.stages import waits
from bot.stages.dossier import Dossier
from bot.stages.judging import submissions
from bot.stages.viewing import receipt_rows
from bot.stages.wording import both_times, paragraphs
from bot.store import messages, reports
from bot.store.letters import Letter
from bot.store.reports import STANDING
from config.calendar import local_zone
from scoring.mentions import missing_calls

_MOST_MISSING = 200


def send_due_lists(robot: Robot, dossier: Dossier) -> None:
    row, stage = dossier.row, dossier.stage
    if not robot.organizers:
        return
    if stage.notices_due and robot.now > stage.notices_due and (notices := _notices(robot, dossier)):
        subject = robot.say("stage.notices_subject", stage=dossier.title)
        robot.tell_organizers(f"notices:{row.id}", Letter("list", subject, paragraphs(subject, notices)))
    passed = [deadline for deadline in (stage.deadline, stage.last_deadline) if deadline < robot.now]
    if passed and not (row.listed_at and row.listed_at > passed[-1]):
        if _all_in(robot, dossier, passed[-1]):
            _send(robot, dossier, "stage.list_closing_subject")
    elif robot.now <= stage.last_deadline and row.listed_revision != row.revision and _new_day(robot, dossier):
        _send(robot, dossier, "stage.list_subject")


def list_text(robot: Robot, dossier: Dossier) -> str:
    missing = missing_calls(submission.report for submission in submissions(robot, dossier))
    most_named = sorted(missing, key=lambda call: (-missing[call], call))[:_MOST_MISSING]
    return paragraphs(
        robot.say("stage.list_deadline", deadline=both_times(dossier.rules, dossier.stage.deadline)),
        receipts_text(dossier.rules, receipt_rows(robot, dossier), robot.language),
        robot.say("stage.list_missing", calls=[f"{call} ({missing[call]})" for call in most_named])
        if missing
        else None,
        _notices(robot, dossier),
    )


def entry_notices(robot: Robot, dossier: Dossier) -> list[str]:
    return robot.store.column("SELECT call FROM entry_notices WHERE stage_id = ? ORDER BY call", dossier.id)


def _notices(robot: Robot, dossier: Dossier) -> str | None:
    calls = entry_notices(robot, dossier)
    return robot.say("stage.list_notices", calls=calls) if calls else None


def _all_in(robot: Robot, dossier: Dossier, deadline: datetime) -> bool:
    down = waits.undrained_for_reports(robot, dossier, deadline)
    return all(waits.given_up_on(robot, c, deadline) for c in down) and not messages.any_unread(robot.store, deadline)


def _new_day(robot: Robot, dossier: Dossier) -> bool:
    zone, listed_at = local_zone(dossier.rules.schedule), dossier.row.listed_at
    return listed_at is None or listed_at.astimezone(zone).date() != robot.now.astimezone(zone).date()


def _send(robot: Robot, dossier: Dossier, subject_key: str) -> None:
    count = reports.count(robot.store, dossier.id, *STANDING)
    if not count:
        return
    subject = robot.say(subject_key, stage=dossier.title, count=count)
    letter = Letter("list", subject, paragraphs(subject, list_text(robot, dossier)), subject)
    with robot.store.transaction():
        robot.tell_organizers(f"list:{dossier.id}:{robot.now.isoformat()}", letter)
        robot.store.update("stages", dossier.id, listed_at=robot.now, listed_revision=dossier.row.revision)
