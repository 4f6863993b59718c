"""Who takes part where only local stations, and those who worked one, are admitted."""

from collections.abc import Mapping

from config.calls import base_call, latin
from config.roster import town_key
from config.rules import Rules
from config.rules.entries import Admission
from scoring.crosscheck import CrossChecked, excused
from scoring.faults import Faults
from scoring.logs import Log


def admit(rules: Rules, checked: CrossChecked, faults: Faults, roster: Mapping[str, str] | None) -> None:
    """Fills in `checked.barred` and each station's `admitted`."""
    if not rules.admission:
        return
    stations = checked.stations
    local = _local_calls(rules.admission, stations, roster)
    # An entrant who mistyped a local's call shows whom he worked only by the local's line.
    vouched_for = {
        stations[call].partner(index)
        for call in local
        for index, ruling in stations[call].line_rulings.items()
        if ruling.kind == "credit"
    }
    for call, log in stations.items():
        log.admitted = call in local or (
            not log.place.foreign and (call in vouched_for or not local.isdisjoint(_worked(rules, faults, log)))
        )
    checked.barred = {call for call, log in stations.items() if not log.admitted}


def _local_calls(admission: Admission, stations: Mapping[str, Log], roster: Mapping[str, str] | None) -> set[str]:
    if not roster or not admission.towns:
        return {call for call, log in stations.items() if log.place.subject in admission.subjects}
    towns = {town_key(town) for town in admission.towns}
    listed = {base_call(latin(call.strip())) for call, town in roster.items() if town_key(town) in towns}
    return {call for call in stations if base_call(call) in listed}


def _worked(rules: Rules, faults: Faults, log: Log) -> set[str]:
    """The partners of the lines that are confirmed and have no fault, or that a judge credited."""
    faulty, ruled = faults.of(log), log.line_rulings
    good = {at for at in range(log.claimed) if at not in faulty and excused(rules, log.paired[at], 0) == "ok"}
    credited = {index for index, ruling in ruled.items() if ruling.kind == "credit"}
    return {log.partner(index) for index in good.difference(ruled) | credited}
