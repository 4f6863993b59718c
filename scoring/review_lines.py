"""What a report's own lines show under a contest's rules. All are warnings: each line is kept, and confirms."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from config.bands import band_at
from config.calendar import Stage
from config.rules import Rules
from config.texts import Text
from parsers.records import Problem, Qso
from scoring.advice import is_moving
from scoring.clocks import guess_clock
from scoring.exchange import position_of, value_at
from scoring.logs import Log
from scoring.own_faults import own_fault, periods_of
from scoring.people import oldest_age
from scoring.serials import serial_slips
from scoring.sheets import Scorer, Sheet
from scoring.status import exceeds
from scoring.wording import line_numbers

_MOST_ALIKE = 5  # more lines than this with one fault get one message


def line_problems(scorer: Scorer, stage: Stage | None, year: int | None, log: Log, sheet: Sheet) -> Iterator[Problem]:
    rules = scorer.rules
    readable = [qso for qso in log.qsos[: log.claimed] if qso.kind == "qso"]
    yield from _faults(scorer, stage, log, sheet)
    yield from _off_channels(rules, readable)
    if rules.qsos.warn_moving:
        moving = [qso for qso in readable if is_moving(qso.call)]
        yield from _gathered([(qso, Text("review.moving", call=qso.call)) for qso in moving])
    if log.confirms and log.timed:
        yield from _serials(rules, log)
        yield from _chain(rules, log)
        yield from _sent_locator(rules, log, readable)
        yield from _sent_age(rules, year, log, readable)


def _warning(qso: Qso, message: Text) -> Problem:
    return Problem("warning", qso.line, message, qso.text)


def _gathered(found: Sequence[tuple[Qso, Text]], most: int = _MOST_ALIKE) -> list[Problem]:
    """One warning for each line, or for too many lines the first one's, naming the others."""
    if len(found) <= most:
        return [_warning(qso, message) for qso, message in found]
    others = line_numbers([qso for qso, _ in found[1:]])
    return [_warning(found[0][0], Text("review.and_others", message=found[0][1], count=len(found) - 1, lines=others))]


def _faults(scorer: Scorer, stage: Stage | None, log: Log, sheet: Sheet) -> Iterator[Problem]:
    alike: defaultdict[str, list[tuple[Qso, Text]]] = defaultdict(list)
    outside = []
    for index, (qso, verdict) in enumerate(zip(log.qsos, sheet.verdicts, strict=False)):
        if verdict == "out_of_time":
            outside.append(qso)
        elif verdict == "dupe" and log.report.observer:
            alike[verdict].append((qso, Text("review.repeated_observation")))
        elif qso.kind == "qso" and (fault := own_fault(scorer, stage, log, sheet, index)):
            alike[fault.key].append((qso, Text(f"review.mend_{verdict}", fault=fault)))
    for key, found in alike.items():
        yield from _gathered(found, 1 if key == "lines.band_changes" else _MOST_ALIKE)
    if outside and stage:
        guess = guess_clock(scorer.rules, stage, scorer.tours, log, outside) or Text("review.check_times")
        key = "review.out_of_time" if len(outside) > 1 else "review.one_out_of_time"
        lines, periods = line_numbers(outside), periods_of(stage)
        yield _warning(outside[0], Text(key, count=len(outside), lines=lines, periods=periods, guess=guess))


def _off_channels(rules: Rules, qsos: Sequence[Qso]) -> list[Problem]:
    channels = defaultdict(list)
    for khz in rules.qsos.channels_khz:
        channels[band_at(khz)].append(khz)
    strays = [qso for qso in qsos if qso.khz and qso.band in channels and qso.khz not in channels[qso.band]]
    return _gathered([(qso, Text("review.off_channel", khz=qso.khz, channels=channels[qso.band])) for qso in strays])


def _serials(rules: Rules, log: Log) -> Iterator[Problem]:
    if log.report.format == "edi" and rules.qsos.serials == "through":
        return  # the other numbers are in the other bands' files
    slips, limit = serial_slips(rules, log), rules.disqualification.max_serial_slips_percent
    if not slips.count:
        return
    if limit is None or log.checklog:
        message = Text("review.serials", slips=slips.count)
    else:
        key = "review.serials_over_limit" if exceeds(slips.count, limit, log) else "review.serials_within_limit"
        message = Text(key, slips=slips.count, lines=log.claimed, percent=limit)
    yield _warning(slips.first, message) if slips.first else Problem("warning", None, message)


def _chain(rules: Rules, log: Log) -> list[Problem]:
    """Each line must pass on the serial received in the line before, and the first one its opening value."""
    link, serial = position_of(rules, "previous_serial"), position_of(rules, "serial")
    qsos = [log.qsos[index] for index in log.in_time_order()]
    if link is None or not qsos:
        return []
    broken = []
    for before, qso in pairwise(qsos):
        sent, received = value_at(qso.sent, link), value_at(before.received, serial)
        if sent and received and sent != received:
            broken.append((qso, Text("review.broken_chain", sent=sent, received=received, line=before.line)))
    by_locator = rules.qsos.exchange[link].first == "locator"
    sent, opening = value_at(qsos[0].sent, link), (log.place.locator or "")[2:] if by_locator else "000"
    if not sent or len(opening) < 3 or sent.lstrip("0") == opening.lstrip("0"):
        return _gathered(broken)
    key = "review.first_locator" if by_locator else "review.first_link"
    return [_warning(qsos[0], Text(key, sent=sent, locator=log.place.locator)), *_gathered(broken)]


def _sent_locator(rules: Rules, log: Log, qsos: Sequence[Qso]) -> list[Problem]:
    position, locator = position_of(rules, "locator"), log.place.locator
    if position is None or not locator:
        return []
    sent = [(qso, value_at(qso.sent, position)) for qso in qsos]
    wrong = [(qso, value) for qso, value in sent if not locator.startswith(value[:6])]
    return _gathered([(qso, Text("review.sent_locator", sent=value, locator=locator)) for qso, value in wrong], 1)


def _sent_age(rules: Rules, year: int | None, log: Log, qsos: Sequence[Qso]) -> list[Problem]:
    position, age = position_of(rules, "age"), oldest_age(log.report, year) if year else None
    if position is None or age is None:
        return []
    sent = [(qso, value_at(qso.sent, position)) for qso in qsos]
    return _gathered([(qso, Text("review.age", sent=value, age=age)) for qso, value in sent if value != str(age)], 1)
