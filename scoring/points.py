"""What a QSO is worth by the rules' table of points."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from config.countries import country_of_call
from config.locators import degrees_apart, read_locator
from config.rules import Rules
from config.rules.outcome import Points
from parsers.records import Qso
from scoring.exchange import position_of, value_at
from scoring.logs import Log
from scoring.results import Number
from scoring.whereabouts import Atlas


class Price(NamedTuple):
    points: float
    row: Points | None = None  # the row that applied
    km: int | None = None


def tidy(value: float) -> Number:
    """To two decimals, half up, and an int when whole."""
    hundredths = int(value * 100 + 0.500001)
    return hundredths / 100 if hundredths % 100 else hundredths // 100


class Tariff:
    def __init__(self, rules: Rules, atlas: Atlas) -> None:
        self._rules, self._atlas = rules, atlas
        self._locator_at = position_of(rules, "locator")
        self.by_distance = any(row.by_distance for row in rules.points)
        self._by_partner = any(
            row.partner or row.partner_subjects or row.partner_outside_subjects for row in rules.points
        )
        self._by_country = any(row.partner in ("same_country", "other_country") for row in rules.points)
        self._rows = cache(self._find_rows)
        self._country = cache(self._find_country)

    def points(self, log: Log, qsos: Sequence[Qso]) -> list[float]:
        """What each line would earn if it counted."""
        if self.by_distance or self._by_partner:
            return [self.price(log, qso).points for qso in qsos]
        if not (first := self._rules.points[0]).bands and not first.modes:
            return [first.points] * len(qsos)
        worth = {kind: self.price(log, qso).points for kind, qso in {(q.band, q.mode): q for q in qsos}.items()}
        return [worth[qso.band, qso.mode] for qso in qsos]

    def price(self, log: Log, qso: Qso) -> Price:
        """A row that needs the distance gives nothing for it where a locator is unknown."""
        km = self._km(log.place.locator, self.partner_locator(qso)) if self.by_distance else None
        subject = self._atlas[qso.call].subject if self._by_partner else None
        same_subject = subject is not None and subject == log.place.subject
        same_country = self._by_country and self._country(qso.call) == self._country(log.call)
        for row in self._rows(qso.band, qso.mode, subject, same_subject, same_country):
            if km is None:
                if not row.from_km and not row.below_km:
                    return Price(row.points, row)
            elif (row.from_km or 0) <= km and (row.below_km is None or km < row.below_km):
                return Price(row.points + row.per_km * km, row, km)
        return Price(0, None, km)

    def partner_locator(self, qso: Qso) -> str | None:
        """From his own log, or else as it was copied."""
        if locator := self._atlas[qso.call].locator:
            return locator
        copied = value_at(qso.received, self._locator_at)
        return read_locator(copied) if copied else None

    def _km(self, one: str | None, other: str | None) -> int | None:
        if not one or not other:
            return None
        distance = self._rules.distance
        # Along a meridian the distance can be whole, and must not fall short by a rounding error.
        whole = int(degrees_apart(one, other) * distance.km_per_degree + 1e-7)
        return whole + (distance.rounding == "down_plus_one")

    def _find_rows(
        self, band: str, mode: str, subject: str | None, same_subject: bool, same_country: bool
    ) -> list[Points]:
        relations = {None, "same_country" if same_country else "other_country"}
        if subject:
            relations.add("same_subject" if same_subject else "other_subject")
        return [
            row
            for row in self._rules.points
            if band in (row.bands or [band])
            and mode in (row.modes or [mode])
            and subject in (row.partner_subjects or [subject])
            and (not row.partner_outside_subjects or (subject and subject not in row.partner_outside_subjects))
            and row.partner in relations
        ]

    def _find_country(self, call: str) -> int | None:
        """Russia is one country here, though DXCC makes four of it."""
        country = country_of_call(call) if self._atlas[call].foreign else None
        return country.number if country else None
