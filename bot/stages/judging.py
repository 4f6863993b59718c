"""Judging a stage from its stored reports, rules and decisions."""

import json
from typing import cast, get_args

from bot.robot import Robot
from bot.stages.dossier import Dossier
from bot.stages.ledger import is_tardy
from bot.store import reports
from bot.store.reports import STANDING, ReportRow
from config.subjects import subject_of_call
from parsers.reading import read_document
from parsers.records import Document, Report
from scoring.decisions import Ruling, RulingKind, Submission
from scoring.judging import judge
from scoring.results import StageResults


def part_of(report: Report) -> str:
    """What a report replaces: its band if it is one band's file, else everything."""
    if report.format != "edi":
        return ""
    return next((qso.band for qso in report.qsos if qso.band), None) or report.header.get("CATEGORY-BAND", "")


def submissions(robot: Robot, dossier: Dossier) -> list[Submission]:
    """The standing reports, read again by the stage's rules. Organizers are told of any that no longer reads."""
    found = []
    for row in reports.of_stage(robot.store, dossier.id):
        if row.status not in STANDING:
            continue
        if report := _read_again(robot, dossier, row):
            found.append(Submission(report, checklog=is_tardy(dossier, row), paper=bool(row.paper)))
        else:
            text = robot.say("alert.no_longer_reads", call=row.call, stage=dossier.title, message=row.message_id)
            robot.alert(f"no-longer-reads:{row.id}", text)
    return found


def judge_stage(robot: Robot, dossier: Dossier) -> StageResults:
    standing = submissions(robot, dossier)
    rulings = [
        Ruling(cast(RulingKind, decision.kind), decision.call, decision.value, decision.why)
        for decision in dossier.decided(*get_args(RulingKind))
    ]
    roster = _roster_of(dossier, [submission.report.call for submission in standing])
    return judge(dossier.contest, dossier.stage, standing, roster=roster, rulings=rulings, language=robot.language)


def _roster_of(dossier: Dossier, calls: list[str]) -> dict[str, str] | None:
    """The roster file with the judges' edits. With no file, an edit concerns its own call and no other."""
    stored = json.loads(dossier.row.roster or "{}")
    edits = stored.get("edits", {}) | {decision.call: decision.value for decision in dossier.decided("roster")}
    roster: dict[str, str] | None = stored.get("file")
    admission = dossier.rules.admission
    if not edits or not admission or not admission.towns:
        return roster
    if roster is None:
        subjects = {call: dossier.rules.call_subjects.get(call) or subject_of_call(call) for call in calls}
        roster = {call: admission.towns[0] for call in calls if subjects[call] in admission.subjects}
    return roster | dict(edits)


def _read_again(robot: Robot, dossier: Dossier, row: ReportRow) -> Report | None:
    document = Document(row.source, reports.text_of(robot.store, row.id))
    reading = read_document(document, dossier.rules, known_group=lambda call: row.group_name)
    return next((r for r in reversed(reading.reports) if (r.call, part_of(r)) == (row.call, row.part)), None)
