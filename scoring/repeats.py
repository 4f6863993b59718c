"""Repeats: a second QSO in a slot that is taken, or too soon after the last one."""

from collections import Counter
from collections.abc import Container, Hashable, Iterable, Sequence
from itertools import compress

from config.rules import Rules
from config.rules.values import Scope, Verdict
from scoring.logs import COUNTED, Log
from scoring.tours import Tours, scope_columns

Repeat = tuple[Verdict, int]  # `dupe` or `too_soon`, and the counted line that makes it so


class Repeats:
    """Walks only the lines of one log that share a call and a scope with another, since no others can repeat."""

    def __init__(self, rules: Rules, tours: Tours, log: Log, faulty: Container[int]) -> None:
        self._rules, self._tours, self._log = rules.repeats, tours, log
        self._gap = self._rules.gap_minutes if log.timed else 0
        self._lines = [index for index in self._suspects() if index not in faulty]
        self._lines.sort(key=lambda index: log.qsos[index].minute or 0)
        self._slots = self._keys(self._lines, self._rules.once_per) if self._rules.once_per else self._lines
        self._gaps = self._keys(self._lines, self._rules.gap_per) if self._gap else self._lines
        if self._gap and self._lines and self._rules.other_call_ends_gap:
            runs = self._runs()
            self._gaps = [(key, runs[index]) for key, index in zip(self._gaps, self._lines, strict=True)]

    def find(self, verdicts: Sequence[Verdict], holding: Container[Verdict] = COUNTED) -> dict[int, Repeat]:
        """The repeats, given what each line would otherwise get. A line that a judge credited is never one."""
        found: dict[int, Repeat] = {}
        taken: dict[Hashable, int] = {}
        latest: dict[Hashable, int] = {}
        qsos, ruled = self._log.qsos, self._log.line_rulings
        for index, slot, gap in zip(self._lines, self._slots, self._gaps, strict=True):
            if slot in taken and index not in ruled:
                found[index] = ("dupe", taken[slot])
            elif (
                (last := latest.get(gap)) is not None
                and (qsos[index].minute or 0) - (qsos[last].minute or 0) < self._gap
                and index not in ruled
            ):
                found[index] = ("too_soon", last)
            elif verdicts[index] in holding:
                taken[slot] = latest[gap] = index
        return found

    def made_again(self, verdicts: Sequence[Verdict]) -> set[int]:
        """The lines that do not count in a slot where another does."""
        lines = list(zip(self._lines, self._slots, strict=True))
        taken = {slot for index, slot in lines if verdicts[index] in COUNTED}
        return {index for index, slot in lines if slot in taken and verdicts[index] not in COUNTED}

    def _suspects(self) -> list[int]:
        limits = [set(self._rules.once_per)] if self._rules.once_per else []
        limits += [set(self._rules.gap_per)] if self._gap else []
        if not limits:
            return []
        # Calls alone are the quicker to count, and leave few lines for the keys.
        lines = _repeated(range(self._log.claimed), [qso.call for qso in self._log.qsos[: self._log.claimed]])
        return _repeated(lines, self._keys(lines, set.intersection(*limits)))

    def _keys(self, lines: list[int], scopes: Iterable[Scope]) -> Sequence[Hashable]:
        qsos = [self._log.qsos[index] for index in lines]
        return list(zip([qso.call for qso in qsos], *scope_columns(qsos, scopes, self._tours), strict=True))

    def _runs(self) -> dict[int, int]:
        """Numbers the unbroken runs of lines with one station."""
        runs, run, previous = {}, 0, ""
        for index in self._log.in_time_order():
            if (call := self._log.qsos[index].call) not in ("", previous, self._log.call):
                run, previous = run + 1, call
            runs[index] = run
        return runs


def _repeated(lines: Iterable[int], keys: Sequence[Hashable]) -> list[int]:
    repeated = {key for key, count in Counter(keys).items() if count > 1}
    return list(compress(lines, map(repeated.__contains__, keys)))
