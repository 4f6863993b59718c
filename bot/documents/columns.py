"""The columns of results and receipts, which every export and the protocol choose from."""

from collections.abc import Sequence
from datetime import UTC

from bot.documents.words import channel_name, report_status_name, status_name, subject_name
from bot.views import ReceiptRow
from config.texts import Language, Text, written
from scoring.results import Entry, Number

Cell = str | Number | None
Cells = dict[str, Cell]  # by column


def column_name(column: str, language: Language) -> str:
    return Text(f"documents.column_{column}").render(language)


def one_line(text: str) -> str:
    """Without line breaks and unprintable characters, which would break a row or pass for a new one."""
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())


def cell_text(cell: Cell, language: Language) -> str:
    return "" if cell is None else one_line(written(cell, language))


def entry_cells(entry: Entry, language: Language) -> Cells:
    """All that is public of an entry."""
    return {
        "group": entry.group,
        "zone": entry.zone,
        "place": entry.place,
        "call": entry.call,
        "name": ", ".join(person.name for person in entry.operators if person.name) or entry.name,
        "subject": subject_name(entry.subject, language),
        "claimed_qsos": entry.claimed_qsos,
        "counted_qsos": entry.counted_qsos,
        "points": entry.points,
        "multiplier": entry.multiplier,
        "score": entry.score,
        "coach": entry.coach,
        "status": status_name(entry.status, language),
        "remark": entry.status_reason,
    }


def receipt_cells(row: ReceiptRow, language: Language) -> Cells:
    return {
        "call": row.call,
        "group": row.group,
        "received_at": f"{row.received_at.astimezone(UTC):%Y-%m-%d %H:%M:%S}",
        "channel": channel_name(row.channel, language),
        "qsos": row.qsos,
        "claimed_score": row.claimed_score,
        "status": report_status_name(row.status, language),
    }


def filled(columns: Sequence[str], rows: Sequence[Cells]) -> list[str]:
    """Those of the columns in which some row has a value."""
    return [column for column in columns if any(row.get(column) not in (None, "") for row in rows)]
