"""Pairing each line with at most one line of the partner's log."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from math import inf

from config.rules import Rules
from config.rules.values import Verdict
from parsers.records import Qso
from scoring.exchange import Exchange, checked_part
from scoring.logs import UNPAIRED, Log
from scoring.nearest import nearest_pairs

# What two lines must share to be paired, made from one of them, the lower call's exchange and the higher call's.
_Key = Callable[[Qso, Exchange, Exchange], Hashable]
_Offer = tuple[Log, int, Qso]  # a line that waits for its partner's log to come up
_TWINS = -1


def pair_clean_lines(rules: Rules, stations: Mapping[str, Log], progress: Callable[[float], None]) -> None:
    """Pair the lines that agree in everything and have no twin, which nearly all do.

    Each log offers its lines to the logs after it and takes up the offers of those before it, so only one log at a
    time needs an index.
    """
    offers: dict[str, list[_Offer]] = {call: [] for call, log in stations.items() if log.timed}
    for done, log in enumerate(stations.values(), 1):
        log.paired = ["ok"] * len(log.qsos)
        log.mates = array("i", [UNPAIRED]) * len(log.qsos)
        if log.timed:
            offered = offers.pop(log.call)
            _take_up(log, _offer(log, offers), offered, rules.crosscheck.tolerance_minutes)
        progress(done / len(stations))


def _offer(log: Log, offers: Mapping[str, list[_Offer]]) -> dict[Hashable, int]:
    """Returns the index of the lines that could not be offered."""
    kept: dict[Hashable, int] = {}
    for index, qso in enumerate(log.qsos):
        if qso.minute is None:
            continue
        if (waiting := offers.get(qso.call)) is not None:
            waiting.append((log, index, qso))
        elif kept.setdefault(key := (qso.call, qso.band, qso.mode, qso.sent, qso.received), index) != index:
            kept[key] = _TWINS
    return kept


def _take_up(log: Log, kept: Mapping[Hashable, int], offered: list[_Offer], tolerance: int) -> None:
    qsos, mates = log.qsos, log.mates
    contested = {}
    for partner, mate, qso in offered:
        if (index := kept.get((partner.call, qso.band, qso.mode, qso.received, qso.sent), _TWINS)) == _TWINS:
            continue
        if mates[index] != UNPAIRED:
            contested[index] = partner
        elif -tolerance <= (qso.minute or 0) - (qsos[index].minute or 0) <= tolerance:
            mates[index], partner.mates[mate] = mate, index
    for index, partner in contested.items():
        partner.mates[mates[index]] = UNPAIRED
        mates[index] = UNPAIRED


def pair_other_lines(rules: Rules, stations: Mapping[str, Log]) -> None:
    """Pair what `pair_clean_lines` left, and give the verdicts of the lines that stay alone."""
    left: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    for call, log in stations.items():
        log.loose = [index for index, mate in enumerate(log.mates) if mate == UNPAIRED]
        for index in log.loose:
            if (partner := log.qsos[index].call) in stations:
                log.paired[index] = "not_in_log"
                left[call, partner].append(index)
            else:
                log.paired[index] = "no_log"
    pairer = _Pairer(rules)
    for (call, partner), lines in left.items():
        if call < partner and (theirs := left.get((partner, call))):
            pairer.pair(stations[call], lines, stations[partner], theirs)


def link(log: Log, index: int, partner: Log, mate: int, verdicts: tuple[Verdict, Verdict]) -> None:
    log.mates[index], partner.mates[mate] = mate, index
    log.paired[index], partner.paired[mate] = verdicts


class _Pairer:
    def __init__(self, rules: Rules) -> None:
        self.checked = checked_part(rules)
        self.tolerance = rules.crosscheck.tolerance_minutes
        self.rounds: tuple[tuple[_Key, float], ...] = (
            (lambda qso, one, other: (qso.band, qso.mode, one, other), self.tolerance),
            (lambda qso, one, other: (one, other), inf),
            (lambda qso, one, other: (qso.band, qso.mode), self.tolerance),
        )

    def pair(self, log: Log, ours: list[int], partner: Log, theirs: list[int]) -> None:
        timed = log.timed and partner.timed
        for key, limit in self.rounds if timed else ((lambda qso, one, other: qso.band, inf),):
            for index, mate in self._matches(log, ours, partner, theirs, key, limit):
                verdicts = self._verdicts(log.qsos[index], partner.qsos[mate]) if timed else ("ok", "ok")
                link(log, index, partner, mate, verdicts)
            ours = [index for index in ours if log.mates[index] == UNPAIRED]
            theirs = [mate for mate in theirs if partner.mates[mate] == UNPAIRED]
            if not ours or not theirs:
                return

    def _matches(
        self, log: Log, ours: list[int], partner: Log, theirs: list[int], key: _Key, limit: float
    ) -> Iterator[tuple[int, int]]:
        alike: dict[Hashable, tuple[list[tuple[int, int]], list[tuple[int, int]]]] = {}
        for index in ours:
            qso = log.qsos[index]
            sides = alike.setdefault(key(qso, self.checked(qso.sent), self.checked(qso.received)), ([], []))
            sides[0].append((qso.minute or 0, index))
        for mate in theirs:
            qso = partner.qsos[mate]
            if found := alike.get(key(qso, self.checked(qso.received), self.checked(qso.sent))):
                found[1].append((qso.minute or 0, mate))
        for one, other in alike.values():
            if len(one) == len(other) == 1:
                if abs(one[0][0] - other[0][0]) <= limit:
                    yield one[0][1], other[0][1]
            elif other:
                yield from nearest_pairs(one, other, limit)

    def _verdicts(self, ours: Qso, theirs: Qso) -> tuple[Verdict, Verdict]:
        if ours.band != theirs.band:
            return "band_mismatch", "band_mismatch"
        if ours.mode != theirs.mode and ours.mode and theirs.mode:
            return "mode_mismatch", "mode_mismatch"
        if ours.minute is None or theirs.minute is None or abs(ours.minute - theirs.minute) > self.tolerance:
            return "time_mismatch", "time_mismatch"
        we_erred, they_erred = self._erred(ours, theirs), self._erred(theirs, ours)
        return _exchange_verdict(we_erred, they_erred), _exchange_verdict(they_erred, we_erred)

    def _erred(self, qso: Qso, other: Qso) -> bool:
        """A sent exchange that cannot be read is the fault of its writer, not of the one who copied it."""
        if not qso.sent:
            return bool(self.checked(other.received))
        return bool(other.sent) and self.checked(qso.received) != self.checked(other.sent)


def _exchange_verdict(erred: bool, partner_erred: bool) -> Verdict:
    if erred:
        return "busted_exchange"
    return "partner_busted_exchange" if partner_erred else "ok"
