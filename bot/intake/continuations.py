"""A report that came in several chat messages."""

from datetime import date, timedelta

from bot.intake.envelope import Envelope
from bot.robot import Robot
from bot.stages import dossier as dossiers
from bot.store import messages, reports
from bot.store.reports import ReportRow
from parsers.reading import is_continuation, join_continuation
from parsers.records import Document, Parcel

_CONTINUES_WITHIN = timedelta(minutes=30)
_MOST_EDITS = 10


def continued(robot: Robot, envelope: Envelope) -> tuple[Parcel, str, date] | None:
    """A message that goes on from the sender's last report, joined to it, with that report's contest and stage."""
    text = envelope.message.text
    if not text or not (row := _report_before(robot, envelope)):
        return None
    dossier = dossiers.by_id(robot, row.stage_id)
    earlier = reports.text_of(robot.store, row.id)
    if row.format == "call_list" and is_continuation(text, dossier.rules):
        whole = join_continuation(earlier, text)
    elif row.format == "ermak" and _is_rest_of_log(earlier.upper(), text.upper()):
        whole = f"{earlier.rstrip()}\n{text}"
    else:
        return None
    return Parcel([Document(row.source, whole, "body")]), dossier.contest.name, dossier.stage.day


def _report_before(robot: Robot, envelope: Envelope) -> ReportRow | None:
    """An edit takes the place of its message's earlier wording, however long ago that was written."""
    message, since = envelope.message, envelope.received_at - _CONTINUES_WITHIN
    for row in reports.latest_from(robot.store, envelope.sender, envelope.received_at, _MOST_EDITS):
        source = messages.get(robot.store, row.message_id) if message.ref else None
        if not source or (source.chat, source.ref) != (message.chat, message.ref):
            return row if row.received_at >= since else None
        since = row.received_at - _CONTINUES_WITHIN
    return None


def _is_rest_of_log(earlier: str, text: str) -> bool:
    """Chat programs cut a long pasted log into several messages."""
    goes_on = "QSO:" in text or "END-OF-LOG" in text
    return goes_on and "END-OF-LOG" not in earlier and "START-OF-LOG" not in text and "CALLSIGN:" not in text
