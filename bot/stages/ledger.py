"""Which of a call's reports stand. Statuses follow from arrival times, ownership and decisions, in any order."""

from collections.abc import Iterator
from datetime import datetime
from itertools import groupby

from bot.robot import Robot
from bot.stages.dossier import Dossier
from bot.store import decisions, reports
from bot.store.reports import ReportRow
from bot.views import ReportStatus


def settle_call(robot: Robot, dossier: Dossier, call: str) -> list[ReportRow]:
    """Brings the statuses of one call's reports up to date, and returns the reports."""
    rows = reports.of_call(robot.store, dossier.id, call)
    _settle(robot, dossier, rows)
    return rows


def settle_stage(robot: Robot, dossier: Dossier) -> None:
    with robot.store.transaction():
        rows = sorted(reports.of_stage(robot.store, dossier.id), key=lambda row: row.call)
        for _, of_call in groupby(rows, key=lambda row: row.call):
            _settle(robot, dossier, list(of_call))


def is_tardy(dossier: Dossier, row: ReportRow) -> bool:
    """Whether it missed the deadline for ranking, and no judge has excused that."""
    return row.received_at > dossier.stage.deadline and all(d.target != row.id for d in dossier.decided("accept"))


def _settle(robot: Robot, dossier: Dossier, rows: list[ReportRow]) -> None:
    statuses = _statuses(dossier, rows)
    for row in rows:
        if (status := statuses.get(row.id, "superseded")) != row.status:
            row.status = status
            robot.store.update("reports", row.id, status=status)


def _statuses(dossier: Dossier, rows: list[ReportRow]) -> dict[int, ReportStatus]:
    """Of rows in order of arrival. Those left out are superseded."""
    accepted = {decision.target: decision.made_at for decision in dossier.decided("accept")}
    rejected = {decision.target for decision in dossier.decided("reject")}
    undone = decisions.undone(dossier.history)
    rows = [row for row in rows if row.id not in rejected and row.assigned_by not in undone]
    held = {row.id for row in rows if row.held and row.id not in accepted}
    tardy = {row.id for row in rows if is_tardy(dossier, row)}
    any_timely = any(row.id not in tardy and row.id not in held for row in rows)

    late = {row.id for row in rows if row.id in tardy and (any_timely or row.received_at > dossier.stage.last_deadline)}
    statuses: dict[int, ReportStatus] = dict.fromkeys(late, "late")
    rows = [row for row in rows if row.id not in late]
    latest = {(row.sender or row.id, row.part): row.id for row in rows}
    statuses |= dict.fromkeys(held.intersection(latest.values()), "held")

    contenders = _by_precedence(dossier, [row for row in rows if row.id not in held], accepted)
    for row in _standing(contenders):
        statuses[row.id] = "checklog" if row.checklog or row.id in tardy else "accepted"
    return statuses


def _by_precedence(dossier: Dossier, rows: list[ReportRow], accepted: dict[int | None, datetime]) -> list[ReportRow]:
    """A report that a judge accepted counts as arriving with his decision, or as first where the first wins."""
    if dossier.rules.reports.keep == "first":
        return sorted(rows, key=lambda row: row.id not in accepted)

    def arrival(row: ReportRow) -> tuple[datetime, bool, int]:
        return max(row.received_at, accepted.get(row.id, row.received_at)), row.id in accepted, row.id

    return sorted(rows, key=arrival, reverse=True)


def _standing(rows: list[ReportRow]) -> Iterator[ReportRow]:
    """One whole report, or else one file for each band."""
    parts: set[str] = set()
    for row in rows:
        if not row.part:
            if not parts:
                yield row
            return
        if row.part not in parts:
            parts.add(row.part)
            yield row
