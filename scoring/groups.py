"""Which group a log enters: by its header, never by its lines."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from config.rules import Rules
from config.rules.entries import Group, HeaderMatch, name_key
from parsers.records import Report
from scoring.category import Category, read_category
from scoring.people import operators_of
from scoring.whereabouts import Whereabouts

# Every Cabrillo header has some of these, so a group that is called so is not thereby chosen over a closer match.
_COMMON_WORDS = {"SINGLEOP", "MULTIOP", "SINGLE", "MULTI", "ALL", "HIGH", "LOW", "QRP", "CW", "SSB", "FM", "MIXED"}


def choose_group(rules: Rules, report: Report, place: Whereabouts) -> tuple[Group | None, bool]:
    """The group, and whether it is only the most fitting guess. None for an observer where they have no group."""
    groups = [group for group in rules.groups if group.observers == report.observer]
    if len(groups) < 2:
        return (groups[0] if groups else None), False
    named = _named_in_header(groups, report)
    if named and (report.group or _COMMON_WORDS.isdisjoint(named.name_keys)):
        return named, False
    stated = read_category(report.header)
    category = replace(stated, operator=stated.operator or ("multi" if len(operators_of(report)) > 1 else "single"))
    if matching := [group for group in groups if any(all(_holds(match, category, place)) for match in group.when)]:
        best = max(matching, key=lambda group: group.priority)
        return best, not stated.operator and any(match.operator for match in best.when)
    if named:
        return named, False
    return max(groups, key=lambda group: _fitness(group, category, place)), True


def group_named(groups: Sequence[Group], written: str) -> Group | None:
    """The one group that `written` names, by itself or as a word of a longer text."""
    for names in _readings(written):
        found = [group for group in groups if not names.isdisjoint(group.name_keys)]
        if len(found) == 1:
            return found[0]
    return None


def _named_in_header(groups: Sequence[Group], report: Report) -> Group | None:
    tags = sorted(tag for tag in report.header if tag.startswith("CATEGORY"))
    values = filter(None, [report.group, *(report.header[tag] for tag in tags)])
    named = [group for value in values if (group := group_named(groups, value))]
    return min(named, key=lambda group: not _COMMON_WORDS.isdisjoint(group.name_keys), default=None)


@lru_cache(maxsize=1024)
def _readings(written: str) -> tuple[set[str], set[str]]:
    """The text as one name, then its words, with `A - 1` and `SINGLE OP` as one word each."""
    tight = re.sub(r"(?<=\w) ?[-–—] ?(?=[0-9]\b)| (?=OP\b)", "-", written.upper())
    return {name_key(written)}, set(map(name_key, re.split(r"[\s,;.:()]+", tight)))


def _holds(match: HeaderMatch, category: Category, place: Whereabouts) -> list[bool]:
    """The outcome of each condition that `match` sets."""
    conditions = (
        (match.operator, match.operator == category.operator),
        (match.bands, set(match.bands) == category.bands),
        (match.mode, match.mode == category.mode),
        (match.power, category.power in match.power),
        (match.districts, place.district in match.districts),
        (match.outside_subjects, place.subject is not None and place.subject not in match.outside_subjects),
    )
    return [holds for is_set, holds in conditions if is_set]


def _fitness(group: Group, category: Category, place: Whereabouts) -> tuple[bool, int, int, int]:
    """The right number of operators, then the fewest unmet conditions, then the least limits on bands and modes.

    Last comes the shortest name, since `SO` is the general case of `SO-QRP`.
    """
    operator_fits = not group.when or any(match.operator in (None, category.operator) for match in group.when)
    unmet = min((_holds(match, category, place).count(False) for match in group.when), default=0)
    return operator_fits, -unmet, -bool(group.bands) - bool(group.modes), -len(group.name)
