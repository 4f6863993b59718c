"""Keys of a rule file that are each valid but contradict one another, so that something would quietly never count."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from config.rules.conflicts.entries import entry_conflicts
from config.rules.conflicts.points import points_conflicts
from config.rules.conflicts.qsos import qso_conflicts
from config.rules.conflicts.timing import timing_conflicts
from config.schema.faults import Fault

if TYPE_CHECKING:
    from config.rules import Rules


def find_conflicts(rules: "Rules") -> Iterator[Fault]:
    yield from timing_conflicts(rules.schedule, rules.deadlines)
    yield from entry_conflicts(rules)
    yield from qso_conflicts(rules)
    yield from points_conflicts(rules)
