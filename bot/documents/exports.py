"""Results and receipts for other programs: JSON, CSV and a forum's BBCode. All of it may be published."""

import csv
import io
from collections.abc import Sequence
from datetime import UTC
from typing import Any

from bot.documents.columns import Cell, Cells, cell_text, column_name, entry_cells, filled, one_line, receipt_cells
from bot.documents.words import Table, state_name, tables
from bot.views import ReceiptRow, StageView
from config.texts import Language, Text, written
from scoring.results import Entry, Line, PeriodResults, StageResults

Json = dict[str, Any]

_FIGURES = ("claimed_qsos", "counted_qsos", "points", "multiplier", "score")
_CSV_COLUMNS = ("group", "zone", "place", "call", "name", "subject", *_FIGURES, "status", "remark")
_FORUM_COLUMNS = {
    "group": ("place", "call", *_FIGURES, "name"),  # a team's names would push the figures out of sight
    "checklog": ("call", "claimed_qsos", "name"),
    "disqualified": ("call", "remark"),
    "no_log": ("call",),
}
# BBCode has no escape that all forums know, so brackets become their full-width twins.
_NO_TAGS = str.maketrans("[]", "［］")


def results_json(results: StageResults, state: str | None = None, detail: bool = False) -> Json:
    """What `score` and `results` print. The caller fills `refused`."""
    return {
        "contest": results.contest,
        "stage": results.day.isoformat(),
        **_state_json(state),
        "entries": [_entry_json(entry) | (_detail_json(entry) if detail else {}) for entry in results.entries],
        "refused": [],
    }


def period_json(results: PeriodResults, state: str | None) -> Json:
    return {
        "contest": results.contest,
        "stage": None,
        "period": results.period,
        "stages": [day.isoformat() for day in results.days],
        **_state_json(state),
        "entries": [
            _entry_json(row.entry) | {"scores": {day.isoformat(): score for day, score in sorted(row.scores.items())}}
            for row in results.entries
        ],
        "refused": [],
    }


def receipts_json(rows: Sequence[ReceiptRow]) -> Json:
    return {
        "receipts": [
            {
                "call": row.call,
                "status": row.status,
                "channel": row.channel,
                "received_at": f"{row.received_at.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}",
                "qsos": row.qsos,
            }
            for row in rows
        ]
    }


def results_csv(view: StageView, language: Language) -> bytes:
    rows = [entry_cells(entry, language) for table in _tables(view, language) for entry in table.entries]
    return _csv(_CSV_COLUMNS, rows, language)


def receipts_csv(view: StageView, language: Language) -> bytes:
    return _csv(_receipt_columns(view), [receipt_cells(row, language) for row in view.receipts], language)


def results_bbcode(view: StageView, language: Language) -> str:
    parts = [_forum_heading(view, state_name(view.state, language), language)]
    for table in _tables(view, language):
        rows = [entry_cells(entry, language) for entry in table.entries]
        for row, entry in zip(rows, table.entries, strict=True):
            if entry.status == "unranked":
                row["place"] = row["status"]
        parts.append(f"{_bold(table.title)}\n{_forum_table(_FORUM_COLUMNS[table.kind], rows, language)}")
    return "\n\n".join(parts) + "\n"


def receipts_bbcode(view: StageView, language: Language) -> str:
    rows = [receipt_cells(row, language) for row in view.receipts]
    heading = _forum_heading(view, Text("documents.receipts", count=len(rows)).render(language), language)
    return f"{heading}\n\n{_forum_table(_receipt_columns(view), rows, language)}\n" if rows else f"{heading}\n"


def _state_json(state: str | None) -> Json:
    return {"state": "final" if state == "final" else "preliminary"} if state else {}


def _entry_json(entry: Entry) -> Json:
    return {
        "call": entry.call,
        "group": entry.group,
        "zone": entry.zone,
        "status": entry.status,
        "place": entry.place,
        "claimed_qsos": entry.claimed_qsos,
        "counted_qsos": entry.counted_qsos,
        "points": entry.points,
        "multiplier": entry.multiplier,
        "score": entry.score,
        "claimed_score": entry.claimed_score,
        "awards": [{"kind": prize.kind, "place": prize.place, "title": prize.title or None} for prize in entry.prizes],
    }


def _detail_json(entry: Entry) -> Json:
    return {
        "status_reason": entry.status_reason or None,
        "notes": entry.notes,
        "advice": entry.advice,
        "qsos": [_line_json(line) for line in entry.lines],
    }


def _line_json(line: Line) -> Json:
    return {
        "number": line.number,
        "line": line.line,
        "call": line.call,
        **({} if line.other is None else {"other": line.other}),
        "band": line.band,
        "verdict": line.verdict,
        "points": line.points,
        "reason": line.reason,
        "partner_line": line.partner_text,
    }


def _tables(view: StageView, language: Language) -> list[Table]:
    return tables(view.contest.rules, view.results.entries if view.results else [], language)


def _receipt_columns(view: StageView) -> list[str]:
    claimed = ["claimed_score"] if view.contest.rules.reports.publish_claimed else []
    return ["call", "group", "received_at", "channel", "qsos", *claimed, "status"]


def _csv(columns: Sequence[str], rows: Sequence[Cells], language: Language) -> bytes:
    """Excel takes a file for UTF-8 only by its BOM, and splits on semicolons where the decimal mark is a comma."""
    file = io.StringIO()
    writer = csv.writer(file, delimiter=";" if language == "ru" else ",")
    writer.writerow(column_name(column, language) for column in columns)
    writer.writerows([_csv_text(row[column], language) for column in columns] for row in rows)
    return file.getvalue().encode("utf-8-sig")


def _csv_text(cell: Cell, language: Language) -> str:
    text = cell_text(cell, language)
    return f"'{text}" if isinstance(cell, str) and text.startswith(("=", "+", "-", "@")) else text


def _bold(text: str) -> str:
    return f"[b]{one_line(text).translate(_NO_TAGS)}[/b]"


def _forum_heading(view: StageView, subtitle: str, language: Language) -> str:
    return f"{_bold(view.contest.rules.title)}\n{written(view.stage.day, language)}. {subtitle}"


def _forum_table(columns: Sequence[str], rows: Sequence[Cells], language: Language) -> str:
    """Aligned in a code block, which every forum has; many have no table tag."""
    padded = [_padded(column, [row[column] for row in rows], language) for column in filled(columns, rows)]
    body = "\n".join("  ".join(cells).rstrip() for cells in zip(*padded, strict=True))
    return f"[code]\n{body.translate(_NO_TAGS)}\n[/code]"


def _padded(column: str, cells: Sequence[Cell], language: Language) -> list[str]:
    texts = [column_name(column, language), *(cell_text(cell, language) for cell in cells)]
    pad = str.rjust if any(isinstance(cell, int | float) for cell in cells) else str.ljust
    width = max(map(len, texts))
    return [pad(text, width) for text in texts]
