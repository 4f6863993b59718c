"""Who comes before whom: the order of a results table, and its places."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from typing import get_args

from config.rules import Rules
from scoring.results import Entry, Number, Status

_STATUSES: tuple[Status, ...] = get_args(Status)


def give_places(rules: Rules, entries: list[Entry]) -> None:
    """Sort `entries` into the order of `StageResults` and set every place, table by table."""
    groups = [group.name for group in rules.groups]
    zones = [zone.name for zone in rules.zones]
    entries.sort(
        key=lambda entry: (
            entry.status == "no_log",
            _position(entry.group, groups),
            _position(entry.zone, zones),
            _STATUSES.index(entry.status),
            _shortfall(rules, entry),
            entry.call,
        )
    )
    for entry in entries:
        entry.place = None
    for _, table in groupby(entries, key=lambda entry: (entry.group, entry.zone)):
        ranked = [entry for entry in table if entry.status == "ranked"]
        if len(ranked) >= rules.ranking.min_group_size:
            _number(rules, ranked)


def _position(name: str | None, names: Sequence[str]) -> tuple[int, str]:
    return names.index(name) if name in names else len(names), name or ""


def _shortfall(rules: Rules, entry: Entry) -> tuple[Number, Fraction]:
    """Less is better, and equal values share a place."""
    share = Fraction()
    if rules.ranking.tie_break == "confirmed_share" and entry.claimed_qsos:
        share = Fraction(entry.counted_qsos or 0, entry.claimed_qsos)
    return -(entry.score or 0), -share


def _number(rules: Rules, ranked: list[Entry]) -> None:
    places: dict[tuple[Number, Fraction], int] = {}
    for position, entry in enumerate(ranked, 1):
        entry.place = places.setdefault(_shortfall(rules, entry), position)
