"""What the other logs say of each line."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from config.calls import base_call, latin
from config.roster import town_key
from config.rules import Rules
from config.rules.entries import Admission
from config.rules.values import Verdict
from scoring.logs import COUNTED, Log
from scoring.near_calls import NearCall, pair_busted_calls
from scoring.pairing import pair_clean_lines, pair_other_lines


@dataclass(slots=True)
class CrossChecked:
    stations: Mapping[str, Log]  # the logs that confirm
    mentions: Counter[str] = field(default_factory=Counter)  # in how many of them each call with no log stands
    typos: list[NearCall] = field(default_factory=list)  # guesses about lists of calls
    barred: set[str] = field(default_factory=set)  # the calls that are not admitted


def cross_check(
    rules: Rules, logs: Mapping[str, Log], roster: Mapping[str, str] | None, progress: Callable[[float], None]
) -> CrossChecked:
    """Fills in each station's `paired`, `mates`, `loose`, `meant` and `admitted`."""
    stations = {call: log for call, log in logs.items() if log.confirms}
    checked = CrossChecked(stations)
    if rules.crosscheck.enabled:
        pair_clean_lines(rules, stations, progress)
        pair_other_lines(rules, stations)
        checked.typos = pair_busted_calls(rules, stations)
        for log in stations.values():
            absent = (log.qsos[index] for index in log.loose if log.paired[index] == "no_log")
            checked.mentions.update({qso.call for qso in absent if qso.kind != "unreadable"})
    else:
        for log in stations.values():
            log.paired = ["ok"] * len(log.qsos)
    if rules.admission:
        checked.barred = _not_admitted(rules, rules.admission, stations, roster)
        for call in checked.barred:
            stations[call].admitted = False
    return checked


def confirmations(rules: Rules, checked: CrossChecked, log: Log) -> list[Verdict]:
    """The verdict of each claimed line if its own log has no fault."""
    verdicts = log.paired[: log.claimed]
    for index in log.loose:
        if index < log.claimed:
            verdicts[index] = _excused(rules, verdicts[index], checked.mentions[log.qsos[index].call])
    if checked.barred:
        for index, verdict in enumerate(verdicts):
            if verdict in COUNTED and (not log.admitted or log.qsos[index].call in checked.barred):
                verdicts[index] = "not_admitted"
    return verdicts


def _excused(rules: Rules, verdict: Verdict, mentions: int) -> Verdict:
    options = rules.crosscheck
    if verdict == "no_log":
        return "ok_no_log" if options.no_log_percent and mentions >= (options.no_log_mentions or 0) else verdict
    if verdict in ("partner_busted_exchange", "partner_busted_call") and options.error_costs == "copier":
        return "ok"
    return verdict


def _not_admitted(
    rules: Rules, admission: Admission, stations: Mapping[str, Log], roster: Mapping[str, str] | None
) -> set[str]:
    if roster and admission.towns:
        towns = {town_key(town) for town in admission.towns}
        listed = {base_call(latin(call.strip())) for call, town in roster.items() if town_key(town) in towns}
        local = {call for call in stations if base_call(call) in listed}
    else:
        local = {call for call, log in stations.items() if log.place.subject in admission.subjects}

    def worked_a_local(log: Log) -> bool:
        lines = zip(log.qsos, log.paired, strict=True)
        return any(qso.call in local and _excused(rules, verdict, 0) == "ok" for qso, verdict in lines)

    return {
        call for call, log in stations.items() if call not in local and (log.place.foreign or not worked_a_local(log))
    }
