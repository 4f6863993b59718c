"""The walk through one log: each line's verdict and points, and the claimed and final sums."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import compress

from config.rules import Rules
from config.rules.values import Verdict
from scoring.faults import Faults
from scoring.logs import COUNTED, Log
from scoring.observers import Observation, Observations
from scoring.points import Tariff
from scoring.repeats import Repeat, Repeats
from scoring.totals import Total, Totals
from scoring.tours import Tours
from scoring.whereabouts import Atlas

MISCOPIED: frozenset[Verdict] = frozenset({"busted_exchange", "busted_call"})


@dataclass(slots=True)
class Sheet:
    verdicts: list[Verdict]
    points: list[float]
    total: Total
    claimed: Total  # if every partner confirmed it
    repeats: dict[int, Repeat] = field(default_factory=dict)
    observations: dict[int, Observation] = field(default_factory=dict)


class Scorer:
    """Scores the logs of one stage."""

    def __init__(self, rules: Rules, tours: Tours, logs: Mapping[str, Log]) -> None:
        self.rules, self.tours = rules, tours
        atlas = Atlas(rules)
        atlas.update((call, log.place) for call, log in logs.items())
        self.faults = Faults(rules, tours)
        self.tariff = Tariff(rules, atlas)
        self._totals = Totals(rules, tours, atlas, self.tariff)
        self._observations = Observations(rules, tours, {call: log for call, log in logs.items() if log.confirms})

    def sheet(self, log: Log, confirmations: list[Verdict] | None = None) -> Sheet:
        """`confirmations` are the cross-check's verdicts. Without them a station's log is taken on trust."""
        faults = self.faults.of(log)
        for index, ruling in log.line_rulings.items():
            if ruling.kind == "strike":
                faults[index] = "struck"
            else:
                faults.pop(index, None)
        penalty = sum(each.percent for each, _ in log.penalties)
        if log.report.observer:
            return self._observers_sheet(log, faults, penalty, on_trust=confirmations is None)
        return self._stations_sheet(log, faults, penalty, confirmations)

    def _stations_sheet(
        self, log: Log, faults: dict[int, Verdict], penalty: float, confirmations: list[Verdict] | None
    ) -> Sheet:
        worked = log.qsos[: log.claimed]
        for index in log.meant:
            if index < log.claimed:
                worked[index] = log.worked(index)
        worth, columns = self.tariff.points(log, worked), self._totals.columns(worked)
        repeats = Repeats(self.rules, self.tours, log, faults)

        hoped: list[Verdict] = ["ok"] * log.claimed
        found = _settle(log, hoped, faults, repeats)
        counted = list(map(COUNTED.__contains__, hoped))
        claimed = self._totals.total(sum(compress(worth, counted)), columns, counted, penalty)
        verdicts = hoped if confirmations is None else list(confirmations)
        if confirmations is not None:
            found = _settle(log, verdicts, faults, repeats)
            counted = list(map(COUNTED.__contains__, verdicts))
        points = self._earned(log, verdicts, worth, repeats)
        return Sheet(verdicts, points, self._totals.total(sum(points), columns, counted, penalty), claimed, found)

    def _earned(self, log: Log, verdicts: list[Verdict], worth: list[float], repeats: Repeats) -> list[float]:
        options = self.rules.crosscheck
        points = [value if verdict == "ok" else 0 for value, verdict in zip(worth, verdicts, strict=True)]
        if options.no_log_percent:
            for index in log.loose:
                if index < log.claimed and verdicts[index] == "ok_no_log":
                    points[index] = worth[index] * options.no_log_percent / 100
        if options.own_error_percent and log.admitted:
            # A slot pays once: to the QSO that counts, or else to the first miscopied one.
            unpaid = repeats.made_again(verdicts).union(repeats.find(verdicts, COUNTED | MISCOPIED))
            for index in log.loose:
                if index < log.claimed and verdicts[index] in MISCOPIED and index not in unpaid:
                    points[index] = worth[index] * options.own_error_percent / 100
        return points

    def _observers_sheet(self, log: Log, faults: dict[int, Verdict], penalty: float, *, on_trust: bool) -> Sheet:
        hoped = self._observations.judge(log, faults, on_trust=True)
        found = hoped if on_trust else self._observations.judge(log, faults, on_trust=False)
        return Sheet(
            verdicts=[faults.get(index) or found[index].verdict for index in range(log.claimed)],
            points=[found[index].points if index in found else 0 for index in range(log.claimed)],
            total=self._observers_total(found, penalty),
            claimed=self._observers_total(hoped, penalty),
            observations=found,
        )

    def _observers_total(self, found: Mapping[int, Observation], penalty: float) -> Total:
        heard = [side.heard for each in found.values() for side in each.sides if side.finding == "right"]
        points = sum(each.points for each in found.values())
        return self._totals.total(points, self._totals.columns(heard), [True] * len(heard), penalty)


def _settle(log: Log, verdicts: list[Verdict], faults: Mapping[int, Verdict], repeats: Repeats) -> dict[int, Repeat]:
    """Put the judges' rulings, the log's own faults and its repeats before the `verdicts` of pairing."""
    for index in log.line_rulings:
        verdicts[index] = "ok"
    for index, fault in faults.items():
        verdicts[index] = fault
    found = repeats.find(verdicts)
    for index, (verdict, _) in found.items():
        verdicts[index] = verdict
    return found
