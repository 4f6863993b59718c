"""Stations that were on the air, to judge by the reports of others."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from config.calls import base_call
from parsers.records import Report


def missing_calls(reports: Iterable[Report]) -> dict[str, int]:
    """Calls that sent nothing, with the number of entrants who name each, the most named first."""
    named: defaultdict[str, set[str]] = defaultdict(set)
    for report in reports:
        readable = [qso for qso in report.qsos if qso.kind != "unreadable"]
        named[report.call].update((qso.call for qso in readable), (qso.other for qso in readable))
    senders = {base_call(call) for call in named}
    counts = Counter(call for calls in named.values() for call in calls if call and base_call(call) not in senders)
    return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))
