"""Made-up contests of any size with planted errors, for property tests and benchmarks.

The contest goes in rounds. In each, station `i` works station `(offset - i) % logs`, so that any one log can be
written without holding the others.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from config.subjects import subjects

CONTEST = "srr-jr-region"  # the shipped rules that the logs are written for
ENCODINGS = ("cp1251", "utf-8", "cp1251", "utf-8-sig", "koi8-r", "cp866")
# Each error with the verdict of the one who makes it, then of his partner.
ERRORS = {
    "exchange": ("busted_exchange", "partner_busted_exchange"),
    "call": ("busted_call", "partner_busted_call"),
    "omission": ("no_log", "not_in_log"),
    "time": ("time_mismatch", "time_mismatch"),
    "band": ("band_mismatch", "band_mismatch"),
    "mode": ("out_of_band", "mode_mismatch"),
    "segment": ("out_of_band", "ok"),
    "date": ("out_of_time", "time_mismatch"),
}

_MINUTES = 120
_REST = 40  # minutes before two stations meet again, so that no planted error can make a repeat of it
_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXY"  # Z is kept for miscopied calls
_CLOCK = [f"{13 + minute // 60}{minute % 60:02}" for minute in range(_MINUTES)]
_HEADER = """START-OF-LOG: 3.0
CONTEST: SRR-JR-REGION
CALLSIGN: {call}
LOCATION: {subject}
CATEGORY-OPERATOR: SINGLE-OP
CATEGORY-BAND: ALL
CATEGORY-MODE: SSB
NAME: Иванов Пётр Сергеевич
CLUB: Станция юных техников
OPERATORS: Иванов, Пётр, Сергеевич, {born}, 2, {call}, 3
"""


@dataclass(frozen=True)
class GeneratedLog:
    call: str
    text: str
    encoding: str
    lines: int
    expected: dict[int, str]  # the verdict of every QSO that is not `ok`, by its number from 1


@dataclass(frozen=True)
class _Station:
    call: str
    subject: str
    age: int
    first_round: int


@dataclass(frozen=True)
class _Round:
    minute: int
    offset: int
    khz: int
    errors: dict[int, str]  # by the station that makes it
    repeat: bool = False  # of the round before, so that its QSOs are dupes


def generate(logs: int, lines: int, seed: int = 0, error_rate: float = 0.02) -> Iterator[GeneratedLog]:
    """So many logs of about `lines` QSOs each, one at a time. About `error_rate` of the lines hold an error."""
    if logs < lines // 2 + 2:
        raise ValueError(f"{lines} QSOs a log need at least {lines // 2 + 2} logs")
    rng = random.Random(seed)
    stations = _stations(rng, logs, lines // 10)
    rounds = _rounds(rng, logs, lines + lines // 20, error_rate)
    absent = [f"UB{prefix}{letter}" for each in subjects().values() for prefix in each.prefixes for letter in "AB"]
    for number, station in enumerate(stations):
        qsos = list(_qsos(number, stations, rounds, absent))
        header = _HEADER.format(call=station.call, subject=station.subject, born=2019 - station.age)
        text = header + "".join(line for line, _ in qsos) + "END-OF-LOG:\n"
        expected = {at: verdict for at, (_, verdict) in enumerate(qsos, 1) if verdict != "ok"}
        yield GeneratedLog(station.call, text, ENCODINGS[number % len(ENCODINGS)], len(qsos), expected)


def write_contest(folder: Path, logs: int, lines: int, seed: int = 0) -> dict[str, tuple[int, int]]:
    """Write `CALL.cbr` files in mixed encodings. Returns each call's claimed QSOs, and how many must count."""
    folder.mkdir(parents=True, exist_ok=True)
    counts = {}
    for log in generate(logs, lines, seed):
        (folder / f"{log.call}.cbr").write_bytes(log.text.encode(log.encoding))
        counts[log.call] = (log.lines, log.lines - len(log.expected))
    return counts


def _stations(rng, count, latest_start):
    places = [(each.code, prefix) for each in subjects().values() for prefix in each.prefixes]
    suffixes = ["".join(pair) for pair in product(_LETTERS, repeat=2)]
    stations = []
    for pick in rng.sample(range(len(places) * len(suffixes)), count):
        (subject, prefix), suffix = places[pick % len(places)], suffixes[pick // len(places)]
        call = f"{rng.choice(('R', 'RN', 'RV', 'RW'))}{prefix}{suffix}"
        stations.append(_Station(call, subject, rng.randint(12, 19), rng.randint(0, latest_start)))
    return stations


def _rounds(rng, logs, count, error_rate):
    rounds, last_met = [], {}
    for number in range(count):
        minute = number * _MINUTES // count
        if number == count * 5 // 8 and rounds and rounds[-1].minute // 30 == minute // 30:
            rounds[-1].errors.clear()
            rounds.append(_Round(minute, rounds[-1].offset, rounds[-1].khz, {}, repeat=True))
        else:
            while minute - last_met.get(offset := rng.randrange(logs), -_REST) < _REST:
                pass
            khz = rng.choice((3600, 7060)) + rng.randrange(1, 50)
            rounds.append(_Round(minute, offset, khz, _errors(rng, logs, offset, error_rate)))
        last_met[rounds[-1].offset] = minute
    return rounds


def _errors(rng, logs, offset, error_rate):
    errors = {}
    for station in rng.sample(range(logs), int(logs * error_rate + rng.random())):
        if (offset - station) % logs not in errors:
            errors[station] = rng.choice(list(ERRORS))
    return errors


def _qsos(number, stations, rounds, absent):
    own = stations[number]
    for at in range(own.first_round, len(rounds)):
        turn = rounds[at]
        other = (turn.offset - number) % len(stations)
        partner = stations[other]
        error, call, age, serial = turn.errors.get(number), partner.call, partner.age, at - partner.first_round + 1
        if other == number or serial < 1 or error == "omission":
            error, call, age, serial, verdict = None, absent[(number * 7 + at) % len(absent)], 11, at + 1, "no_log"
        elif error:
            verdict = ERRORS[error][0]
        elif other in turn.errors:
            verdict = ERRORS[turn.errors[other]][1]
        else:
            verdict = "dupe" if turn.repeat and serial > 1 and at > own.first_round else "ok"
        khz, mode, day, minute = turn.khz, "PH", 16, turn.minute
        match error:
            case None:
                pass
            case "exchange":
                serial += 1
            case "call":
                call = call[:-1] + "Z"
            case "time":
                minute += 5 if minute < _MINUTES // 2 else -5
            case "band":
                khz = 7100 if khz < 7000 else 3620
            case "mode":
                mode = "CW"
            case "segment":
                khz = 7050 if khz > 7000 else khz
                verdict = verdict if khz == 7050 else "ok"
            case "date":
                day -= 1
        sent = f"{own.age}{at - own.first_round + 1:03}"
        yield (
            f"QSO: {khz:5} {mode} 2019-02-{day} {_CLOCK[minute]} {own.call:10} {sent} {call:10} {age}{serial:03}\n",
            verdict,
        )
