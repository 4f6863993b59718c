"""Lines left alone because one side has the other's call a little wrong."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from typing import NamedTuple

from config.calls import base_call
from config.rules import Rules
from scoring.exchange import checked_part
from scoring.logs import UNPAIRED, Log
from scoring.pairing import link

_MOST_EDITS = 2
_MOST_TRIED = 200  # more stations than anyone works in a few minutes; keeps a made-up log from taking quadratic time

# Others' lone lines that name one station, by what its own line must share with them: the minute, call and index.
_Callers = dict[Hashable, list[tuple[int, str, int]]]


class NearCall(NamedTuple):
    """A line of `call` that fits one of `meant` in all but the call. The likeliest sort first."""

    minutes: int
    edits: int
    call: str
    line: int  # by its index, like `mate`
    meant: str
    mate: int


def pair_busted_calls(rules: Rules, stations: Mapping[str, Log]) -> list[NearCall]:
    """Pair them in logs. Lists of calls have no times or numbers to prove it by, so theirs are only returned."""
    guesses: dict[tuple[str, int], NearCall] = {}
    for near in sorted(_near_calls(rules, stations)):
        log, partner = stations[near.call], stations[near.meant]
        if log.mates[near.line] != UNPAIRED or partner.mates[near.mate] != UNPAIRED:
            continue
        if log.timed and partner.timed:
            link(log, near.line, partner, near.mate, ("busted_call", "partner_busted_call"))
            log.meant[near.line] = near.meant
        elif near.edits == 1 or log.paired[near.line] == "no_log":
            guesses.setdefault((near.call, near.line), near)
    return list(guesses.values())


def _near_calls(rules: Rules, stations: Mapping[str, Log]) -> Iterator[NearCall]:
    checked, tolerance = checked_part(rules), rules.crosscheck.tolerance_minutes
    for call, callers in _callers(rules, stations).items():
        log = stations[call]
        for index in log.loose:
            qso = log.qsos[index]
            lines = callers.get((qso.band, qso.mode, checked(qso.sent), checked(qso.received)))
            if not lines or log.mates[index] != UNPAIRED:
                continue
            minute = qso.minute or 0
            first = bisect_left(lines, (minute - tolerance,))
            last = min(bisect_left(lines, (minute + tolerance + 1,)), first + _MOST_TRIED)
            for their_minute, meant, mate in lines[first:last]:
                if 0 < (edits := _edits(qso.call, meant)) <= _MOST_EDITS:
                    yield NearCall(abs(their_minute - minute), edits, call, index, meant, mate)


def _callers(rules: Rules, stations: Mapping[str, Log]) -> dict[str, _Callers]:
    checked = checked_part(rules)
    callers: defaultdict[str, _Callers] = defaultdict(dict)
    for call, log in stations.items():
        for index in log.loose:
            if log.paired[index] == "not_in_log" and (qso := log.qsos[index]).call != call:
                key = (qso.band, qso.mode, checked(qso.received), checked(qso.sent))
                callers[qso.call].setdefault(key, []).append((qso.minute or 0, call, index))
    for by_key in callers.values():
        for lines in by_key.values():
            lines.sort()
    return callers


def _edits(written: str, meant: str) -> int:
    """0 where the calls differ only by /P or the like, which is for a judge to settle."""
    from rapidfuzz.distance import Levenshtein

    return min(Levenshtein.distance(written, meant), Levenshtein.distance(base_call(written), base_call(meant)))
