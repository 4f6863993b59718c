"""Reports. Each keeps its own text, which is read again at judging; only `status` and ownership ever change."""

from dataclasses import dataclass
from datetime import datetime

from bot.store.database import Store
from bot.views import ReportStatus
from scoring.results import Number

STANDING = ("accepted", "checklog")


@dataclass(slots=True)
class ReportRow:
    id: int
    stage_id: int
    message_id: int
    call: str
    group_name: str | None
    format: str
    part: str  # the band of an EDI file; "" for a whole report
    source: str
    received_at: datetime
    kind: str  # of the channel
    sender: str
    contact: str  # where personal letters go, if anywhere
    via: str  # the channel that reaches the contact
    code: str  # shared by the reports that rightly replace one another
    held: bool  # it came from someone who was not the call's owner
    checklog: bool  # by its own header
    paper: bool
    assigned_by: int | None
    qsos: int | None
    bands: str
    claimed_score: Number | None
    status: ReportStatus


def get(store: Store, report_id: int) -> ReportRow | None:
    return store.one(ReportRow, "SELECT * FROM reports WHERE id = ?", report_id)


def text_of(store: Store, report_id: int) -> str:
    return str(store.value("SELECT text FROM report_texts WHERE report_id = ?", report_id))


def of_stage(store: Store, stage_id: int) -> list[ReportRow]:
    return store.all(ReportRow, "SELECT * FROM reports WHERE stage_id = ? ORDER BY received_at, id", stage_id)


def of_message(store: Store, message_id: int) -> list[ReportRow]:
    return store.all(ReportRow, "SELECT * FROM reports WHERE message_id = ? ORDER BY id", message_id)


def of_call(store: Store, stage_id: int, call: str) -> list[ReportRow]:
    sql = "SELECT * FROM reports WHERE stage_id = ? AND call = ? ORDER BY received_at, id"
    return store.all(ReportRow, sql, stage_id, call)


def with_status(store: Store, status: ReportStatus) -> list[ReportRow]:
    return store.all(ReportRow, "SELECT * FROM reports WHERE status = ? ORDER BY received_at, id", status)


def count(store: Store, stage_id: int, *statuses: str) -> int:
    sql = "SELECT count(*) FROM reports WHERE status = ? AND stage_id = ?"
    return sum(store.value(sql, status, stage_id) for status in statuses)


def latest_from(store: Store, sender: str, until: datetime, limit: int) -> list[ReportRow]:
    """Newest first."""
    sql = "SELECT * FROM reports WHERE sender = ? AND received_at <= ? ORDER BY received_at DESC, id DESC LIMIT ?"
    return store.all(ReportRow, sql, sender, until, limit) if sender else []


def with_code(store: Store, code: str) -> ReportRow | None:
    return store.one(ReportRow, "SELECT * FROM reports WHERE code = ? ORDER BY id DESC", code)


def latest_of_call(store: Store, call: str) -> list[ReportRow]:
    return store.all(ReportRow, "SELECT * FROM reports WHERE call = ? ORDER BY received_at DESC LIMIT 20", call)


def contact_of(store: Store, call: str, stage_id: int | None = None) -> ReportRow | None:
    """The newest report that tells how to reach the call's owner, in one stage or in any."""
    sql = """
        SELECT * FROM reports WHERE call = ?1 AND contact != '' AND stage_id = coalesce(?2, stage_id)
        AND code IN (SELECT code FROM reports WHERE call = ?1 AND +status IN ('accepted', 'checklog'))
        ORDER BY received_at DESC, id DESC"""
    return store.one(ReportRow, sql, call, stage_id)
