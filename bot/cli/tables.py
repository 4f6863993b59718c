"""Results and lists as tables in a terminal."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text as Plain

from bot.cli.common import harmless, terminal
from bot.documents.plain import ubn_text
from bot.documents.words import channel_name, report_status_name, status_name, tables
from bot.views import ReceiptRow
from config.calendar import local_zone
from config.rules import Rules
from config.texts import written
from scoring.results import Entry

_WIDTH_IN_A_PIPE = 160


def show_table(title: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """`columns` are keys of config/texts/cli.toml. A column with nothing in it is left out."""
    rows = list(rows)
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    used = [index for index in range(len(columns)) if any(row[index] not in (None, "") for row in rows)]
    for index in used:
        numeric = all(isinstance(row[index], int | float | None) for row in rows)
        table.add_column(
            terminal.say(f"cli.column_{columns[index]}"), justify="right" if numeric else "left", overflow="fold"
        )
    for row in rows:
        table.add_row(*(Plain("" if row[i] is None else harmless(written(row[i], terminal.language))) for i in used))
    console = Console()
    if not console.is_terminal:
        console.width = _WIDTH_IN_A_PIPE
    if title:
        console.print(Plain(harmless(title), style="bold"))
    console.print(table)


def show_results(heading: str, rules: Rules, entries: list[Entry], *, detail: bool = False) -> None:
    terminal.show(f"{heading}\n")
    columns = ("place", "call", "claimed_qsos", "counted_qsos", "points", "multiplier", "score", "status")
    for table in tables(rules, entries, terminal.language):
        show_table(table.title, columns, map(_result_row, table.entries))
    for entry in entries if detail else ():
        terminal.show(f"{ubn_text(rules, entry, terminal.language)}\n")


def show_receipts(heading: str, rules: Rules, rows: Sequence[ReceiptRow]) -> None:
    language, zone = terminal.language, local_zone(rules.schedule)
    cells = [
        (
            row.call,
            row.group,
            report_status_name(row.status, language),
            channel_name(row.channel, language),
            row.received_at.astimezone(zone),
            row.qsos,
        )
        for row in rows
    ]
    show_table(heading, ("call", "group", "status", "channel", "received", "claimed_qsos"), cells)


def _result_row(entry: Entry) -> tuple[object, ...]:
    status = None if entry.status == "ranked" else status_name(entry.status, terminal.language)
    points = entry.points if entry.multiplier is not None or entry.points != entry.score else None
    return (
        entry.place,
        entry.call,
        entry.claimed_qsos,
        entry.counted_qsos,
        points,
        entry.multiplier,
        entry.score,
        status,
    )
