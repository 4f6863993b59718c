"""Conflicts among a rule file's groups, zones, standings and awards."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from config.calls import latin
from config.rules.entries import name_key
from config.schema.faults import Fault
from config.texts import Text

if TYPE_CHECKING:
    from config.rules import Rules


def entry_conflicts(rules: Rules) -> Iterator[Fault]:
    yield from _groups(rules)
    yield from _zones(rules)
    yield from _awards(rules)
    if rules.observers.model_fields_set and not any(group.observers for group in rules.groups):
        yield Fault(("observers",), Text("conflicts.no_observers"))
    if rules.standings.by != "score" and not rules.standings.periods:
        yield Fault(("standings", "by"), Text("conflicts.needs", key="standings.periods"))
    if rules.admission and not rules.admission.subjects and not rules.admission.towns:
        yield Fault(("admission", "subjects"), Text("config.empty"))


def _groups(rules: Rules) -> Iterator[Fault]:
    owners: dict[str, int] = {}
    for index, group in enumerate(rules.groups):
        for key, names in (("name", [group.name]), ("aliases", group.aliases)):
            for name in names:
                if owners.setdefault(name_key(name), index) != index:
                    yield Fault(("groups", index, key), Text("conflicts.name_taken", name=name))
        if group.max_operators and group.max_operators < group.min_operators:
            yield Fault(("groups", index, "max_operators"), Text("config.bound_ge", limit=group.min_operators))


def _zones(rules: Rules) -> Iterator[Fault]:
    names: dict[str, int] = {}
    owners: dict[str, int] = {}
    for index, zone in enumerate(rules.zones):
        if names.setdefault(latin(zone.name), index) != index:
            yield Fault(("zones", index, "name"), Text("conflicts.name_taken", name=zone.name))
        areas = [*zone.districts, *zone.subjects, *(["foreign"] if zone.foreign else [])]
        if not areas:
            yield Fault(("zones", index), Text("conflicts.empty_zone"))
        if shared := [area for area in areas if owners.setdefault(area, index) != index]:
            yield Fault(("zones", index), Text("conflicts.in_two_zones", areas=shared))


def _awards(rules: Rules) -> Iterator[Fault]:
    groups = [group.name for group in rules.groups]
    for index, award in enumerate(rules.awards):
        path = ("awards", index)
        for name in award.groups:
            if name not in groups:
                yield Fault((*path, "groups"), Text("config.not_allowed", written=name, allowed=groups))
        if award.period not in ("stage", *rules.standings.periods):
            yield Fault((*path, "period"), Text("conflicts.no_standings", period=award.period))
        if award.period == "stage" and award.min_stages:
            yield Fault((*path, "min_stages"), Text("conflicts.stages_need_period"))
        if award.places and award.from_place:
            yield Fault((*path, "from_place"), Text("conflicts.either", key="places"))
        if award.to == "foreign" and award.outside_subjects:
            yield Fault((*path, "outside_subjects"), Text("conflicts.either", key='to = "foreign"'))
        if award.best and not award.title:
            yield Fault((*path, "best"), Text("conflicts.needs", key="title"))
