"""A log's sum: points and bonuses, times multipliers, less penalties."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import compress

from config.calls import base_call
from config.countries import country_of_call
from config.rules import Rules
from config.rules.outcome import Multiplier
from parsers.records import Qso
from scoring.exchange import position_of, value_at
from scoring.points import Tariff, tidy
from scoring.results import Number
from scoring.tours import Tours, scope_columns
from scoring.whereabouts import Atlas

# A subject, a call or the like; where it counts per tour, band or mode, a tuple of it and those. None is nothing.
Thing = Hashable
Column = Sequence[Thing]


@dataclass(frozen=True, slots=True)
class Total:
    qso_points: Number
    points: Number  # with the bonuses
    multiplier: int | None
    before_penalty: Number
    score: Number
    things: Sequence[set[Thing]] = ()  # what each of the rules' multipliers, then each of its bonuses, counted


class Totals:
    def __init__(self, rules: Rules, tours: Tours, atlas: Atlas, tariff: Tariff) -> None:
        self._rules, self._tours, self._tariff = rules, tours, tariff
        self._by_call = {
            "call": base_call,
            "subject": cache(lambda call: atlas[call].subject),
            "country": cache(_country_name),
            "foreign_country": cache(lambda call: _country_name(call) if atlas[call].foreign else None),
        }

    def columns(self, qsos: Sequence[Qso]) -> list[Column]:
        """What every line brings to each multiplier and bonus. The claimed and the final sum share them."""
        calls = [qso.call for qso in qsos]
        columns = []
        for each in (*self._rules.multipliers, *self._rules.bonuses):
            column = self._values(each, qsos, calls)
            if scopes := scope_columns(qsos, each.per, self._tours):
                column = [thing if thing[0] else None for thing in zip(column, *scopes, strict=True)]
            columns.append(column)
        return columns

    def total(self, qso_points: float, columns: list[Column], counted: Sequence[bool], penalty: float) -> Total:
        things = [set(filter(None, compress(column, counted))) for column in columns]
        multipliers, bonuses = things[: len(self._rules.multipliers)], things[len(self._rules.multipliers) :]
        earned = sum(bonus.points * len(found) for bonus, found in zip(self._rules.bonuses, bonuses, strict=True))
        points = tidy(qso_points + earned)
        multiplier = sum(map(len, multipliers)) if multipliers else None
        before = tidy(points if multiplier is None else points * multiplier)
        return Total(tidy(qso_points), points, multiplier, before, tidy(before * max(100 - penalty, 0) / 100), things)

    def _values(self, multiplier: Multiplier, qsos: Sequence[Qso], calls: list[str]) -> Column:
        if multiplier.of == "exchange":
            position = position_of(self._rules, multiplier.field)
            return [value_at(qso.received, position) for qso in qsos]
        if multiplier.of == "square":
            return [(self._tariff.partner_locator(qso) or "")[:4] for qso in qsos]
        return list(map(self._by_call[multiplier.of], calls))


def _country_name(call: str) -> str | None:
    country = country_of_call(call)
    return country.name if country else None
