"""Enters a placed report in its stage: whose call it is, and what it replaces."""

from dataclasses import dataclass

from bot.intake.codes import new_code
from bot.intake.envelope import Envelope
from bot.intake.routing import Placement
from bot.robot import Robot
from bot.stages import dossier as dossiers
from bot.stages import ledger
from bot.stages.dossier import Dossier
from bot.stages.judging import part_of
from bot.store import messages, reports, stages
from bot.store.reports import STANDING, ReportRow
from parsers.records import Report
from scoring.review import Review, review


@dataclass(frozen=True, slots=True)
class Admitted:
    dossier: Dossier
    row: ReportRow
    review: Review
    replaced: list[ReportRow]  # reports that stood before this one and no longer do
    others: list[ReportRow]  # the call's other reports that stand now


def admit(robot: Robot, envelope: Envelope, placement: Placement) -> Admitted:
    assert placement.stage is not None
    store, report = robot.store, placement.report
    dossier = dossiers.begin(robot, placement.contest.name, placement.stage.day)
    earlier = reports.of_call(store, dossier.id, report.call)
    reviewed = review(dossier.rules, dossier.stage, report)
    code, held = _ownership(envelope, earlier)
    report_id = _record(robot, envelope, dossier, report, reviewed, code=code, held=held)
    if not held:
        _release_copies(robot, earlier, report.text)
    rows = {row.id: row for row in ledger.settle_call(robot, dossier, report.call)}
    row = rows.pop(report_id)
    stages.touch(store, dossier.id, stale=row.status != "late")
    _settle_doubts(robot, envelope, row)
    replaced = [old for old in earlier if old.status in STANDING and rows[old.id].status not in STANDING]
    return Admitted(dossier, row, reviewed, replaced, [other for other in rows.values() if other.status in STANDING])


def release_held(robot: Robot, envelope: Envelope) -> list[ReportRow]:
    """Lets through the sender's held reports whose owner's code he has now quoted."""
    released = []
    for row in reports.latest_from(robot.store, envelope.sender, envelope.received_at, 20):
        standing = [r for r in reports.of_call(robot.store, row.stage_id, row.call) if r.status in STANDING]
        if row.status == "held" and (code := next((r.code for r in standing if r.code in envelope.codes), None)):
            robot.store.update("reports", row.id, held=False, code=code)
            ledger.settle_call(robot, dossiers.by_id(robot, row.stage_id), row.call)
            stages.touch(robot.store, row.stage_id, stale=True)
            released.append(row)
    return released


def _record(
    robot: Robot, envelope: Envelope, dossier: Dossier, report: Report, reviewed: Review, *, code: str, held: bool
) -> int:
    """The ledger gives it its status afterwards."""
    store, message = robot.store, envelope.message
    report_id = store.add(
        "reports",
        stage_id=dossier.id,
        message_id=message.id,
        call=report.call,
        group_name=reviewed.group,
        format=report.format,
        part=part_of(report),
        source=report.source,
        received_at=envelope.received_at,
        kind=message.kind,
        sender=envelope.sender,
        contact=envelope.contact,
        via=message.channel,
        code=code,
        held=held,
        checklog=reviewed.checklog,
        paper=message.paper,
        assigned_by=message.assigned_by,
        qsos=reviewed.claimed_qsos,
        bands=" ".join(reviewed.by_band),
        claimed_score=reviewed.claimed_score,
        status="superseded",
    )
    store.insert("report_texts", report_id=report_id, text=report.text)
    return report_id


def _ownership(envelope: Envelope, earlier: list[ReportRow]) -> tuple[str, bool]:
    """The report's code, and whether it is held. A stranger never learns the owner's code."""
    own = [
        row.code
        for row in earlier
        if row.code in envelope.codes
        or row.message_id == envelope.message.id
        or (envelope.sender and row.sender == envelope.sender)
    ]
    standing = [row.code for row in earlier if row.status in STANDING]
    rightful = standing if envelope.trusted else [code for code in standing if code in own]
    if rightful:
        return rightful[-1], False
    return own[-1] if own else new_code(), bool(standing)


def _release_copies(robot: Robot, earlier: list[ReportRow], text: str) -> None:
    """Once the owner has sent the very report that is held, the judge has nothing left to decide."""
    for row in earlier:
        if row.status == "held" and reports.text_of(robot.store, row.id).split() == text.split():
            robot.store.update("reports", row.id, held=False)


def _settle_doubts(robot: Robot, envelope: Envelope, row: ReportRow) -> None:
    """A report that was sent again in time, and has found its place, need not wait for the judge any more."""
    for message in messages.unplaced_from(robot.store, envelope.sender) if row.status in STANDING else ():
        if message.calls == row.call:
            robot.store.update("messages", message.id, state="done")
