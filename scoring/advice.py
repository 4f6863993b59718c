"""Guesses at what went wrong. They strike and credit nothing: a judge may settle each by a ruling."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from config.calendar import Stage
from config.calls import base_call
from config.rules import Rules
from config.rules.entries import Group
from config.texts import Text
from scoring.clocks import guess_clock
from scoring.crosscheck import CrossChecked
from scoring.exchange import position_of, value_at
from scoring.logs import Log
from scoring.people import missing_details, operators_of
from scoring.sheets import Scorer, Sheet
from scoring.whereabouts import zone_of
from scoring.wording import line_numbers, offset

Advice = tuple[str, Text]  # whose call it is for, and what it says

_SHORTEST_RUN = 3
_MOVING = ("M", "MM", "AM")


def advice_between_logs(checked: CrossChecked, tolerance: int) -> Iterator[Advice]:
    stations = checked.stations
    by_base = {base_call(call): call for call in stations}
    respelled = {call: by_base[base_call(call)] for call in checked.mentions if base_call(call) in by_base}
    for log in stations.values():
        yield from _clock_offset(stations, log, tolerance)
        yield from _wrong_band(stations, log)
        yield from _suffixes(log, respelled)
    yield from _other_band_listed(stations)
    for typo in checked.typos:
        qso = stations[typo.call].qsos[typo.line]
        if qso.call not in respelled:
            text = Text("advice.typo", call=typo.call, written=qso.call, meant=typo.meant, band=qso.band)
            yield from ((typo.call, text), (typo.meant, text))


def advice_from_own_log(scorer: Scorer, stage: Stage, log: Log, sheet: Sheet) -> Iterator[Text]:
    if "out_of_time" in sheet.verdicts:
        outside = [qso for qso, verdict in zip(log.qsos, sheet.verdicts, strict=False) if verdict == "out_of_time"]
        if guess := guess_clock(scorer.rules, stage, scorer.tours, log, outside):
            yield Text("advice.out_of_time", lines=line_numbers(outside), guess=guess)
    if log.group and log.group_guessed:
        yield Text("advice.group_guessed", group=log.group.name)
    if scorer.tariff.by_distance and not log.place.locator and log.confirms:
        yield Text("advice.no_locator")
    if scorer.rules.qsos.warn_moving and is_moving(log.call):
        yield Text("advice.moving", call=log.call)
    if log.group and not log.checklog:
        yield from _eligibility(scorer.rules, log.group, log)


def _eligibility(rules: Rules, group: Group, log: Log) -> Iterator[Text]:
    """Signs that an entry is ranked where it should not be."""
    if rules.zones and zone_of(rules, log.place) is None:
        yield Text("advice.no_zone")
    if log.report.format not in ("ermak", "edi"):
        return
    count = max(len(operators_of(log.report)), 1)
    if not group.min_operators <= count <= (group.max_operators or count):
        yield Text("advice.operators", group=group.name, count=count)
    if (limit := rules.ranking.max_age) and log.confirms and missing_details(log.report, ["birth_year"]):
        position = position_of(rules, "age")
        ages = [value_at(qso.sent, position) for qso in log.qsos]
        if 2 * sum(age.isdecimal() and float(age) > limit for age in ages) > len(ages):
            yield Text("advice.age")


def is_moving(call: str) -> bool:
    return any(suffix in _MOVING for suffix in call.split("/")[1:])


def _clock_offset(stations: Mapping[str, Log], log: Log, tolerance: int) -> Iterator[Advice]:
    shifts = []
    for index in log.loose:
        if log.paired[index] == "time_mismatch":
            ours, theirs = log.qsos[index].minute, stations[log.partner(index)].qsos[log.mates[index]].minute
            if ours is not None and theirs is not None:
                shifts.append((theirs - ours, index))
    if not shifts:
        return
    shifts.sort()
    minutes = [shift for shift, _ in shifts]
    windows = ((bisect_left(minutes, at - tolerance), bisect_right(minutes, at + tolerance)) for at in minutes)
    first, last = max(windows, key=lambda window: window[1] - window[0])
    if _is_systematic(log, run := [index for _, index in shifts[first:last]]):
        shift = minutes[(first + last) // 2]
        lines = line_numbers([log.qsos[index] for index in run])
        yield log.call, Text("advice.clock", offset=offset(shift), count=len(run), lines=lines, shift=shift)
        yield from _to_partners(log, run, Text("advice.partners_clock", call=log.call, offset=offset(shift)))


def _wrong_band(stations: Mapping[str, Log], log: Log) -> Iterator[Advice]:
    runs = defaultdict(list)
    for index in log.loose:
        if log.paired[index] == "band_mismatch" and log.qsos[index].band:
            runs[log.qsos[index].band, stations[log.partner(index)].qsos[log.mates[index]].band].append(index)
    for (written, meant), run in runs.items():
        if meant and _is_systematic(log, run):
            lines = line_numbers([log.qsos[index] for index in run])
            yield log.call, Text("advice.band", written=written, meant=meant, count=len(run), lines=lines)
            yield from _to_partners(log, run, Text("advice.partners_band", call=log.call, written=written, meant=meant))


def _is_systematic(log: Log, run: Sequence[int]) -> bool:
    """The same difference with several partners, on most of the lines of a stretch, is this log's own."""
    if len(run) < min(_SHORTEST_RUN, log.claimed) or len({log.partner(index) for index in run}) < 2:
        return False
    return log.paired[min(run) : max(run)].count("ok") < len(run)


def _to_partners(log: Log, run: Sequence[int], text: Text) -> Iterator[Advice]:
    return ((partner, text) for partner in sorted({log.partner(index) for index in run}))


def _suffixes(log: Log, respelled: Mapping[str, str]) -> Iterator[Advice]:
    if respelled:
        for written in sorted({log.qsos[index].call for index in log.loose}.intersection(respelled)):
            text = Text("advice.suffix", call=log.call, written=written, signed=respelled[written])
            yield from ((call, text) for call in {log.call, respelled[written]})


def _other_band_listed(stations: Mapping[str, Log]) -> Iterator[Advice]:
    """Lists of calls are paired band by band, so there a wrong band shows only as two lines left alone."""
    listed = {call: _unconfirmed(log) for call, log in stations.items() if not log.timed}
    for call, bands in listed.items():
        for partner, band in bands.items():
            if partner != call and (theirs := listed.get(partner, {}).get(call)):
                yield call, Text("advice.other_band", partner=partner, ours=band, theirs=theirs)


def _unconfirmed(log: Log) -> dict[str, str]:
    """The band on which each call is listed in vain. A call that is merely listed twice is not."""
    confirmed = {(qso.call, qso.band) for qso, verdict in zip(log.qsos, log.paired, strict=True) if verdict == "ok"}
    lines = (log.qsos[index] for index in log.loose if log.paired[index] == "not_in_log")
    return {qso.call: qso.band for qso in lines if (qso.call, qso.band) not in confirmed}
