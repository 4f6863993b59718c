"""Reports, groups and who is ranked, in words."""

from collections.abc import Iterator

from config.explain.words import all_of, any_of, detail_names, mode_names, noted, stated, subject_names
from config.rules import Rules
from config.rules.entries import Admission, Group, HeaderMatch, Reports, Zone
from config.texts import Language, Text


def contents(reports: Reports) -> Iterator[Text]:
    """What an entrant must know to write his report."""
    for name in reports.formats:
        yield Text(f"explain.format_{name}")
    if reports.warn_not_attached:
        yield Text("explain.attached")
    if reports.location == "locator" or "location" in reports.warn_missing:
        yield Text(f"explain.location_{reports.location}")
    if asked := [detail for detail in reports.warn_missing if detail != "location"]:
        yield Text("explain.asked", details=all_of(detail_names(asked)))


def reports(reports: Reports) -> Iterator[Text]:
    yield from contents(reports)
    channels = [Text(f"explain.channel_{kind}") for kind in reports.channels]
    yield Text("explain.channels", channels=channels) if channels else Text("explain.no_channels")
    yield Text(f"explain.keep_{reports.keep}")
    yield from stated(
        (reports.warn_missing, Text("explain.gaps_warn", details=detail_names(reports.warn_missing))),
        (reports.markers, Text("explain.markers", markers=any_of(_quoted(reports.markers)))),
        (reports.contest_tags, Text("explain.contest_tags", tags=any_of(reports.contest_tags))),
        (not reports.paper_wins_prizes, Text("explain.paper")),
        (reports.publish_claimed, Text("explain.publish_claimed")),
        (reports.example, Text("explain.example", example=reports.example)),
    )


def groups(rules: Rules, language: Language) -> Iterator[Text]:
    for group in rules.groups:
        name = noted(group.name, [group.title] if group.title else [])
        traits = _traits(group)
        yield Text("explain.group_with", name=name, traits=traits) if traits else Text("explain.group", name=name)
        for match in group.when:
            conditions = _conditions(match, language) or [Text("explain.any_header")]
            yield Text("explain.group_when", name=group.name, conditions=conditions)
    if any(group.priority for group in rules.groups):
        order = sorted(rules.groups, key=lambda group: -group.priority)
        yield Text("explain.group_order", groups=[group.name for group in order if group.when])


def ranking(rules: Rules, language: Language) -> Iterator[Text]:
    ranking = rules.ranking
    if rules.admission:
        yield from _admission(rules.admission, language)
    yield from stated(
        (ranking.subjects, Text("explain.ranked_subjects", subjects=subject_names(ranking.subjects, language))),
        (ranking.max_age, Text("explain.max_age", age=ranking.max_age)),
    )
    yield Text(f"explain.subject_from_{rules.reports.subject_from}")
    for call, code in rules.call_subjects.items():
        yield Text("explain.call_subject", call=call, subject=subject_names([code], language))
    if ranking.warn_no_suffix:
        yield Text("explain.no_suffix")
    for zone in rules.zones:
        yield _zone(zone, language)
    if ranking.min_group_size > 1:
        yield Text("explain.places_need", count=ranking.min_group_size)
    yield Text(f"explain.tie_{ranking.tie_break}")
    if periods := [Text(f"explain.for_{period}") for period in rules.standings.periods]:
        yield Text(f"explain.standings_{rules.standings.by}", periods=all_of(periods))


def _quoted(words: tuple[str, ...]) -> list[Text]:
    return [Text("explain.quoted", words=each) for each in words]


def _traits(group: Group) -> list[Text]:
    return stated(
        (group.observers, Text("explain.group_observers")),
        (group.bands, Text("explain.only_bands", bands=all_of(group.bands))),
        (group.modes, Text("explain.only_modes", modes=all_of(mode_names(group.modes)))),
        (group.min_operators > 1, Text("explain.min_operators", count=group.min_operators)),
        (group.max_operators, Text("explain.max_operators", count=group.max_operators)),
        (group.max_band_changes is not None, Text("explain.band_changes", count=group.max_band_changes)),
        (group.qualifying, Text("explain.qualifying")),
        (group.aliases, Text("explain.aliases", names=any_of(group.aliases))),
    )


def _conditions(match: HeaderMatch, language: Language) -> list[Text]:
    outside = subject_names(match.outside_subjects, language)
    bands = Text("explain.all_bands") if "all" in match.bands else Text("explain.mhz", bands=all_of(match.bands))
    return stated(
        (match.operator, Text(f"explain.operator_{match.operator}")),
        (match.bands, bands),
        *((True, name) for name in mode_names([match.mode] if match.mode else [])),
        (match.power, Text("explain.power", power=any_of([power.upper() for power in match.power]))),
        (match.districts, Text("explain.in_districts", districts=any_of(match.districts))),
        (outside, Text("explain.outside_subjects", subjects=outside)),
    )


def _admission(admission: Admission, language: Language) -> Iterator[Text]:
    subjects = subject_names(admission.subjects, language)
    yield Text("explain.admission")
    if admission.towns:
        yield Text("explain.local_towns", towns=admission.towns)
    if subjects:
        yield Text("explain.local_subjects", subjects=subjects)


def _zone(zone: Zone, language: Language) -> Text:
    areas = [*zone.districts, *subject_names(zone.subjects, language), *stated((zone.foreign, Text("explain.abroad")))]
    return Text("explain.zone", name=noted(zone.name, [zone.title] if zone.title else []), areas=areas)
