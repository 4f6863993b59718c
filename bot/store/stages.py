"""Stages that have had a report, a notice or a decision, and their results."""

from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cache

from pydantic import TypeAdapter

from bot.store.database import Store
from bot.views import StageState
from scoring.results import StageResults


@dataclass(slots=True)
class StageRow:
    id: int
    contest: str
    day: date
    rules: str  # a copy of the rule file, which follows the file until the stage is first final
    roster: str | None  # likewise, as JSON
    state: StageState
    revision: int
    stale: bool  # the results do not yet reflect the reports, rules and decisions
    announced_at: datetime | None  # when results first went out; protests count from here
    final_at: datetime | None
    protocol_reminder_at: datetime | None
    listed_at: datetime | None  # with `listed_revision`, the last list that organizers got
    listed_revision: int | None
    reminded_revision: int | None


def get(store: Store, stage_id: int) -> StageRow:
    [row] = store.all(StageRow, "SELECT * FROM stages WHERE id = ?", stage_id)
    return row


def find(store: Store, contest: str, day: date) -> StageRow | None:
    return store.one(StageRow, "SELECT * FROM stages WHERE contest = ? AND day = ?", contest, day)


def of_contest(store: Store, contest: str) -> list[StageRow]:
    return store.all(StageRow, "SELECT * FROM stages WHERE contest = ? ORDER BY day", contest)


def contest_names(store: Store) -> list[str]:
    return store.column("SELECT DISTINCT contest FROM stages ORDER BY contest")


def unfinished(store: Store) -> list[StageRow]:
    return store.all(StageRow, "SELECT * FROM stages WHERE state != 'final' OR stale ORDER BY day")


def touch(store: Store, stage_id: int, *, stale: bool = False) -> None:
    """Notes a change that the site must show, and with `stale` one that may change the results."""
    store.write("UPDATE stages SET revision = revision + 1, stale = stale OR ? WHERE id = ?", stale, stage_id)


def save_results(store: Store, stage_id: int, results: StageResults) -> None:
    summary = replace(results, entries=[replace(entry, lines=[], partner_losses=[]) for entry in results.entries])
    texts = (_adapter().dump_json(form).decode() for form in (summary, results))
    store.write("INSERT OR REPLACE INTO results VALUES (?, ?, ?)", stage_id, *texts)


def load_results(store: Store, stage_id: int, *, detail: bool = False) -> StageResults | None:
    text = store.value(f"SELECT {'detail' if detail else 'summary'} FROM results WHERE stage_id = ?", stage_id)
    return _adapter().validate_json(text) if text else None


@cache
def _adapter() -> TypeAdapter[StageResults]:
    return TypeAdapter(StageResults)
