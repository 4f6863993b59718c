"""Who gets which diploma, medal, cup, plaque or certificate."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Literal

from config.rules import Rules
from config.rules.outcome import Award
from config.subjects import subjects
from config.texts import Language
from scoring.results import Entry, Prize


def give_prizes(
    rules: Rules,
    entries: list[Entry],
    period: Literal["stage", "month", "year"],
    language: Language,
    stages: Mapping[str, int] | None = None,
) -> None:
    """Fill `prizes` of entries that already have their places. `stages` is how many stages each call took part in.

    An entry that may win no prize keeps its place, so its prize passes to nobody.
    """
    for entry in entries:
        entry.prizes = []
    given: set[tuple[object, ...]] = set()
    for award in rules.awards:
        if award.period != period:
            continue
        for entry, place in _winners(award, entries, stages):
            # Over a period a call may stand in two groups: it can be placed in both, but takes part only once.
            identity = (entry.call, award.kind, award.title, place, entry.group if place else None)
            if entry.wins_prizes and identity not in given:
                given.add(identity)
                entry.prizes.append(_prize(award, entry, place, language))


def _winners(
    award: Award, entries: list[Entry], stages: Mapping[str, int] | None
) -> Iterator[tuple[Entry, int | None]]:
    """Each entry that earns the award, with the place that it is given for."""
    sizes = Counter((entry.group, entry.zone) for entry in entries if entry.status == "ranked")
    eligible = [
        entry
        for entry in entries
        if _is_addressed(award, entry)
        and _is_placed(award, entry, sizes[entry.group, entry.zone])
        and (1 if stages is None else stages.get(entry.call, 0)) >= (award.min_stages or 0)
    ]
    if award.best:
        return _best(eligible, award.best)
    for_place = award.places or award.from_place or not award.title
    return ((entry, entry.place if for_place else None) for entry in eligible)


def _is_addressed(award: Award, entry: Entry) -> bool:
    categories = {operator.licence_category for operator in entry.operators}
    return (
        (entry.status == "ranked" if award.to == "ranked" else entry.foreign and entry.status != "no_log")
        and (not award.groups or entry.group in award.groups)
        and (not award.outside_subjects or entry.subject not in (None, *award.outside_subjects))
        and (award.licence_category is None or categories == {award.licence_category})
    )


def _is_placed(award: Award, entry: Entry, table_size: int) -> bool:
    return (
        (not award.places or entry.place in award.places)
        and (award.from_place is None or (entry.place or 0) >= award.from_place)
        and max(table_size, 1) >= award.min_group_size  # the default of one also lets in a lone unranked foreigner
    )


def _best(entries: list[Entry], count: int) -> Iterator[tuple[Entry, int]]:
    """The best scores with their places among themselves. Equal scores share a place, the last one too."""
    scores = sorted((entry.score or 0 for entry in entries), reverse=True)[:count]
    for entry in entries:
        if (score := entry.score or 0) in scores:
            yield entry, scores.index(score) + 1


def _prize(award: Award, entry: Entry, place: int | None, language: Language) -> Prize:
    subject = subjects().get(entry.subject or "")
    club = entry.club or (subject.name(language) if subject else "")
    return Prize(
        kind=award.kind,
        place=place,
        title=award.title,
        club=club if award.show_club else "",
        coach=entry.coach if award.show_coach else "",
    )
