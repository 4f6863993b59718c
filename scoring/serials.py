"""Slips in the serial numbers that a log sent."""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from config.rules import Rules
from parsers.records import Qso
from scoring.exchange import position_of, value_at
from scoring.logs import Log

_LONGEST_LAST_SKIP = 9  # a highest number further than this from the next is a slip of the hand, not so many skips


@dataclass(frozen=True, slots=True)
class Slips:
    count: int = 0  # skipped, repeated and mistyped numbers
    first: Qso | None = None  # the line at which the numbering first goes wrong


def serial_slips(rules: Rules, log: Log) -> Slips:
    position = position_of(rules, "serial")
    if position is None or log.report.observer or not log.timed:
        return Slips()
    runs: dict[str, list[Qso]] = {"": log.report.qsos}
    if rules.qsos.serials == "per_band":
        runs = defaultdict(list)
        for qso in log.report.qsos:
            runs[qso.band].append(qso)
    elif log.report.format == "edi":
        runs = {"": [log.qsos[index] for index in log.in_time_order()]}
    found = [slips for run in runs.values() if (slips := _slips(run, position)).count]
    return Slips(sum(slips.count for slips in found), found[0].first) if found else Slips()


def _slips(qsos: list[Qso], position: int) -> Slips:
    with suppress(IndexError):
        if [qso.sent[position] for qso in qsos] == _numerals(len(qsos).bit_length())[: len(qsos)]:
            return Slips()
    numbers = [_number(value_at(qso.sent, position)) for qso in qsos]
    claimed = [qso.kind == "qso" for qso in qsos]
    mistyped = {at for at in _mistyped(numbers) if claimed[at]}
    sent = Counter(number for at, number in enumerate(numbers) if claimed[at] and at not in mistyped)
    highest = max(sent, default=0)
    # A mistyped number stands for one of those missing, and so does an unreadable or X-QSO line with a number not used.
    spare = [number for at, number in enumerate(numbers) if not claimed[at] and number not in sent and number < highest]
    skipped = highest - len(sent) - len(mistyped) - len(spare)
    first = next((qso for at, qso in enumerate(qsos) if claimed[at] and numbers[at] != at + 1), None)
    return Slips(len(mistyped) + max(skipped, 0) + sent.total() - len(sent), first)


@cache
def _numerals(bits: int) -> list[str]:
    return [str(number) for number in range(1, 2**bits)]


def _number(written: str) -> int:
    return int(written) if written.isdecimal() and len(written) < 10 else 0


def _mistyped(numbers: list[int]) -> set[int]:
    """The positions of no number at all, of a wrong one between two right ones, and of lone ones far above the rest."""
    present = set(numbers)
    found = {at for at, number in enumerate(numbers) if not number}
    for at, (before, after) in enumerate(zip([0, *numbers], numbers[1:], strict=False)):
        if after == before + 2 and before + 1 not in present and (before or not at):
            found.add(at)
    ordered = [0, *sorted(present)]
    while len(ordered) > 1 and ordered[-1] - ordered[-2] > _LONGEST_LAST_SKIP + 1:
        ordered.pop()
    return found | {at for at, number in enumerate(numbers) if number > ordered[-1]}
