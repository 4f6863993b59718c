"""Gaps and dead rows in the points table, found by trying every kind of QSO that its rows tell apart."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from config.bands import MODES
from config.rules.outcome import Points
from config.schema.faults import Fault
from config.texts import Text

if TYPE_CHECKING:
    from config.rules import Rules

_UNNAMED = "?"  # a Russian subject that no row names


class _Sample(NamedTuple):
    band: str
    mode: str
    km: int
    subject: str | None  # the partner's; None abroad
    partner: str


def points_conflicts(rules: Rules) -> Iterator[Fault]:
    yield from _locators(rules)
    winners = {
        sample: next((index for index, row in enumerate(rules.points) if _fits(row, sample)), None)
        for sample in _samples(rules)
    }
    if gaps := [sample for sample, winner in winners.items() if winner is None]:
        yield Fault(("points",), Text("conflicts.points_gap", qso=_described(gaps[0], rules.points)))
    reached = set(winners.values())
    for index, row in enumerate(rules.points):
        if index not in reached:
            yield Fault(("points", index), Text("conflicts.points_unreachable"))
        elif not row.model_fields_set & {"points", "per_km"}:
            yield Fault(("points", index), Text("conflicts.points_unstated"))


def _locators(rules: Rules) -> Iterator[Fault]:
    in_exchange = any(field.kind == "locator" for field in rules.qsos.exchange)
    if in_exchange or rules.reports.location == "locator" or "edi" in rules.reports.formats:
        return
    for index, row in enumerate(rules.points):
        if row.by_distance:
            yield Fault(("points", index), Text("conflicts.no_locators"))
    for table, things in (("multipliers", rules.multipliers), ("bonuses", rules.bonuses)):
        for index, thing in enumerate(things):
            if thing.of == "square":
                yield Fault((table, index, "of"), Text("conflicts.no_locators"))


def _samples(rules: Rules) -> Iterator[_Sample]:
    rows = rules.points
    distances = sorted({0, *(km for row in rows for km in (row.from_km, row.below_km) if km)})
    named = sorted({code for row in rows for code in (*row.partner_subjects, *row.partner_outside_subjects)})
    relations = ("same_subject", "other_subject", "other_country")
    partners: list[tuple[str | None, str]] = [*product([*named, _UNNAMED], relations), (None, "other_country")]
    for band, mode, km, (subject, partner) in product(rules.qsos.bands, rules.qsos.modes or MODES, distances, partners):
        yield _Sample(band, mode, km, subject, partner)


def _fits(row: Points, qso: _Sample) -> bool:
    relations = {None, qso.partner}
    if qso.partner != "other_country":
        relations.add("same_country")
    elif qso.subject:
        relations.add("other_subject")  # a Russian partner of a foreign entrant
    return (
        (not row.bands or qso.band in row.bands)
        and (not row.modes or qso.mode in row.modes)
        and (row.from_km or 0) <= qso.km < (row.below_km or qso.km + 1)
        and (not row.partner_subjects or qso.subject in row.partner_subjects)
        and (not row.partner_outside_subjects or qso.subject not in (None, *row.partner_outside_subjects))
        and row.partner in relations
    )


def _described(qso: _Sample, rows: tuple[Points, ...]) -> list[Text]:
    """The QSO, by only those of its traits that some row asks about."""
    traits = [Text("conflicts.on_band", band=qso.band)]
    if any(row.modes for row in rows):
        traits.append(Text("conflicts.in_mode", mode=qso.mode))
    if any(row.from_km or row.below_km for row in rows):
        traits.append(Text("conflicts.at_km", km=qso.km))
    if any(row.partner for row in rows) or qso.subject is None:
        traits.append(Text(f"explain.partner_{qso.partner}"))
    elif any(row.partner_subjects or row.partner_outside_subjects for row in rows):
        named = Text("explain.with_subjects", subjects=qso.subject)
        traits.append(Text("conflicts.with_unnamed") if qso.subject == _UNNAMED else named)
    return traits
