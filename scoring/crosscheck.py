"""What the other logs say of each line."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from config.rules import Rules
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


def cross_check(rules: Rules, logs: Mapping[str, Log], progress: Callable[[float], None]) -> CrossChecked:
    """Fills in each station's `paired`, `mates`, `loose` and `meant`."""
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
    return checked


def confirmations(rules: Rules, checked: CrossChecked, log: Log) -> list[Verdict]:
    """The verdict of each claimed line if its own log has no fault."""
    verdicts = log.paired[: log.claimed]
    for index in log.loose:
        if index < log.claimed:
            verdicts[index] = excused(rules, verdicts[index], checked.mentions[log.qsos[index].call])
    if checked.barred:
        for index, verdict in enumerate(verdicts):
            if verdict in COUNTED and (not log.admitted or log.qsos[index].call in checked.barred):
                verdicts[index] = "not_admitted"
    return verdicts


def excused(rules: Rules, verdict: Verdict, mentions: int) -> Verdict:
    options = rules.crosscheck
    if verdict == "no_log":
        return "ok_no_log" if options.no_log_percent and mentions >= (options.no_log_mentions or 0) else verdict
    if verdict in ("partner_busted_exchange", "partner_busted_call") and options.error_costs == "copier":
        return "ok"
    return verdict
