"""An observer's lines, checked against the logs of the two stations that he heard."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from config.rules import Rules
from config.rules.values import Verdict
from parsers.records import Qso
from scoring.exchange import checked_part
from scoring.logs import Log
from scoring.tours import Tours

Finding = Literal["right", "not_copied", "repeated", "too_often", "wrong", "not_in_log", "no_log"]
_MOST_TRIED = 50  # QSOs of one pair on one band within the tolerance


@dataclass(slots=True)
class Side:
    heard: Qso  # as if the observer had worked this station: its call, and its number as `received`
    finding: Finding
    shown: Qso | None = None  # the station's own line


@dataclass(slots=True)
class Observation:
    verdict: Verdict
    points: int
    sides: list[Side]


class Observations:
    def __init__(self, rules: Rules, tours: Tours, stations: Mapping[str, Log]) -> None:
        self._rules, self._tours, self._stations = rules, tours, stations
        self._checked = checked_part(rules)
        self._indexes: dict[str, dict[tuple[str, str], list[Qso]]] = {}

    def judge(self, log: Log, faults: Mapping[int, Verdict], *, on_trust: bool) -> dict[int, Observation]:
        """Every claimed line that has no fault of its own."""
        found = {}
        scored: set[Hashable] = set()
        pointless: Counter[Hashable] = Counter()
        for index in log.in_time_order():
            if index < log.claimed and index not in faults:
                qso, credited = log.qsos[index], index in log.line_rulings
                heard = replace(qso, received=qso.sent), replace(qso, call=qso.other, other=qso.call)
                sides = [self._side(each, on_trust or credited) for each in heard]
                if not credited:
                    self._strike_repeats(sides, scored, pointless)
                scored.update(self._slot(side.heard) for side in sides if side.finding == "right")
                found[index] = self._outcome(sides)
        return found

    def _side(self, heard: Qso, on_trust: bool) -> Side:
        if not heard.received and self._rules.qsos.exchange:
            return Side(heard, "not_copied")
        if on_trust:
            return Side(heard, "right")
        if heard.call not in self._stations:
            return Side(heard, "no_log")
        lines = self._lines_near(heard)
        for line in lines:
            if self._checked(line.sent) == self._checked(heard.received):
                return Side(heard, "right", line)
        return Side(heard, "wrong", lines[0]) if lines else Side(heard, "not_in_log")

    def _lines_near(self, heard: Qso) -> list[Qso]:
        if heard.call not in self._indexes:
            index = self._indexes[heard.call] = defaultdict(list)
            for qso in sorted(self._stations[heard.call].qsos, key=_minute):
                index[qso.call, qso.band].append(qso)
        lines = self._indexes[heard.call].get((heard.other, heard.band), [])
        tolerance = self._rules.crosscheck.tolerance_minutes
        first = bisect_left(lines, _minute(heard) - tolerance, key=_minute)
        return [line for line in lines[first : first + _MOST_TRIED] if _minute(line) <= _minute(heard) + tolerance]

    def _slot(self, heard: Qso) -> Hashable:
        by_pair = self._rules.observers.scores_once == "pair"
        return (
            self._tours.get(heard.minute),
            heard.band,
            frozenset((heard.call, heard.other)) if by_pair else heard.call,
        )

    def _strike_repeats(self, sides: list[Side], scored: set[Hashable], pointless: Counter[Hashable]) -> None:
        for side in sides:
            if side.finding == "right" and self._slot(side.heard) in scored:
                side.finding = "repeated"
        good = [side for side in sides if side.finding == "right"]
        if len(good) == 1 and (limit := self._rules.observers.max_unscored_per_tour) is not None:
            key = (self._tours.get(good[0].heard.minute), good[0].heard.other)
            pointless[key] += 1
            if pointless[key] > limit:
                good[0].finding = "too_often"

    def _outcome(self, sides: list[Side]) -> Observation:
        findings, points = [side.finding for side in sides], self._rules.observers
        if good := findings.count("right"):
            return Observation("ok", points.two_sided_points if good == 2 else points.one_sided_points, sides)
        if "repeated" in findings or "too_often" in findings:
            return Observation("dupe", 0, sides)
        if "wrong" in findings or set(findings) == {"not_copied"}:
            return Observation("busted_exchange", 0, sides)
        return Observation("not_in_log" if "not_in_log" in findings else "no_log", 0, sides)


def _minute(qso: Qso) -> int:
    return qso.minute or 0
