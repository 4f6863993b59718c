"""Conflicts in what a rule file says of bands, modes, frequencies, the exchange and its checking."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from config.bands import band_at
from config.rules.contacts import Qsos
from config.rules.entries import Group
from config.rules.outcome import Points
from config.schema.faults import Fault
from config.schema.syntax import KeyPath
from config.texts import Text

if TYPE_CHECKING:
    from config.rules import Rules


def qso_conflicts(rules: Rules) -> Iterator[Fault]:
    yield from _bands_and_modes(rules)
    yield from _frequencies(rules.qsos)
    yield from _exchange(rules)
    yield from _idle_keys(rules)
    if set(rules.reports.formats) == {"call_list"}:
        yield from _beyond_call_lists(rules)


def _bands_and_modes(rules: Rules) -> Iterator[Fault]:
    bands, modes = rules.qsos.bands, rules.qsos.modes
    yield from _strangers(("schedule", "tour_modes"), rules.schedule.tour_modes, modes, "qsos.modes")
    tables: dict[str, Sequence[Group | Points]] = {"groups": rules.groups, "points": rules.points}
    for table, rows in tables.items():
        for index, row in enumerate(rows):
            yield from _strangers((table, index, "bands"), row.bands, bands, "qsos.bands")
            yield from _strangers((table, index, "modes"), row.modes, modes, "qsos.modes")


def _strangers(path: KeyPath, values: tuple[str, ...], known: tuple[str, ...], key: str) -> Iterator[Fault]:
    if strangers := [value for value in values if known and value not in known]:
        yield Fault(path, Text("conflicts.not_of_contest", values=strangers, key=key))


def _frequencies(qsos: Qsos) -> Iterator[Fault]:
    for key, segments in (("allowed_segments", qsos.allowed_segments), ("forbidden_segments", qsos.forbidden_segments)):
        for index, segment in enumerate(segments):
            yield from _strangers(("qsos", key, index, "modes"), segment.modes, qsos.modes, "qsos.modes")
            if segment.below_khz <= segment.from_khz:
                yield Fault(("qsos", key, index, "below_khz"), Text("config.bound_gt", limit=segment.from_khz))
            elif band_at(segment.from_khz) not in qsos.bands:
                yield Fault(("qsos", key, index), Text("conflicts.off_bands", khz=segment.from_khz))
    for index, khz in enumerate(qsos.channels_khz):
        if band_at(khz) not in qsos.bands:
            yield Fault(("qsos", "channels_khz", index), Text("conflicts.off_bands", khz=khz))


def _exchange(rules: Rules) -> Iterator[Fault]:
    exchange = rules.qsos.exchange
    has_serial = any(field.kind == "serial" for field in exchange)
    for index, field in enumerate(exchange):
        if field.first != "zero" and field.kind != "previous_serial":
            yield Fault(("qsos", "exchange", index, "first"), Text("conflicts.needs", key='kind = "previous_serial"'))
        if field.kind == "previous_serial" and not has_serial:
            yield Fault(("qsos", "exchange", index), Text("conflicts.no_serial"))
    if rules.disqualification.max_serial_slips_percent is not None and not has_serial:
        yield Fault(("disqualification", "max_serial_slips_percent"), Text("conflicts.no_serial"))
    if rules.qsos.serials != "through" and not has_serial:
        yield Fault(("qsos", "serials"), Text("conflicts.no_serial"))
    names = [field.name or field.kind for field in exchange]
    for table, rows in (("multipliers", rules.multipliers), ("bonuses", rules.bonuses)):
        for index, row in enumerate(rows):
            if row.of == "exchange" and names.count(row.field) != 1:
                yield Fault((table, index, "field"), Text("conflicts.no_such_field", names=names or "—"))
            elif row.of != "exchange" and row.field:
                yield Fault((table, index, "field"), Text("conflicts.needs", key='of = "exchange"'))


def _idle_keys(rules: Rules) -> Iterator[Fault]:
    repeats, crosscheck = rules.repeats, rules.crosscheck
    if repeats.other_call_ends_gap and not repeats.gap_minutes:
        yield Fault(("repeats", "other_call_ends_gap"), Text("conflicts.needs", key="gap_minutes"))
    for key in ("own_error_percent", "no_log_percent", "no_log_mentions"):
        if getattr(crosscheck, key) and not crosscheck.enabled:
            yield Fault(("crosscheck", key), Text("conflicts.needs", key="enabled = true"))


def _beyond_call_lists(rules: Rules) -> Iterator[Fault]:
    """A list of calls has no times, no modes and no exchange."""
    needs: dict[KeyPath, object] = {
        ("repeats", "gap_minutes"): rules.repeats.gap_minutes,
        ("repeats", "once_per"): {"tour", "mode"}.intersection(rules.repeats.once_per),
        **{("points", index, "modes"): row.modes for index, row in enumerate(rules.points)},
        **{("multipliers", index, "of"): row.of == "exchange" for index, row in enumerate(rules.multipliers)},
        **{("bonuses", index, "of"): row.of == "exchange" for index, row in enumerate(rules.bonuses)},
    }
    return (Fault(path, Text("conflicts.beyond_call_list")) for path, needed in needs.items() if needed)
