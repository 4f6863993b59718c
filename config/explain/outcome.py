"""The score, penalties and awards in words."""

from collections.abc import Iterator

from config.explain.words import all_of, any_of, detail_names, mode_names, noted, stated, subject_names, within
from config.rules import Rules
from config.rules.outcome import Award, Multiplier, Points
from config.texts import Language, Text


def event(rules: Rules) -> list[Text]:
    protocol = rules.protocol
    judges = [noted(judge.role, [judge.name] if judge.name else []) for judge in protocol.judges]
    return stated(
        (True, Text("explain.title", title=rules.title)),
        (protocol.organizer, Text("explain.organizer", organizer=protocol.organizer)),
        (protocol.discipline, Text("explain.discipline", discipline=protocol.discipline)),
        (protocol.venue, Text("explain.venue", venue=protocol.venue)),
        (judges, Text("explain.judges", judges=judges)),
    )


def score(rules: Rules, language: Language) -> Iterator[Text]:
    for row in rules.points:
        yield _points(row, len(rules.points) == 1, language)
    if len(rules.points) > 1:
        yield Text("explain.first_row_wins")
    if any(row.by_distance for row in rules.points):
        rounding = Text(f"explain.rounding_{rules.distance.rounding}")
        yield Text("explain.distance", km=rules.distance.km_per_degree, rounding=rounding)
    for bonus in rules.bonuses:
        yield Text("explain.bonus", points=bonus.points, thing=_thing(bonus), scope=within(bonus.per))
    for multiplier in rules.multipliers:
        yield Text("explain.multiplier", thing=_thing(multiplier), scope=within(multiplier.per))
    yield Text("explain.product" if rules.multipliers else "explain.sum")


def penalties(rules: Rules) -> Iterator[Text]:
    for penalty in rules.penalties:
        yield Text("explain.penalty", percent=penalty.percent, details=any_of(detail_names(penalty.missing)))
    limits = rules.disqualification
    if limits.max_lost_percent is not None:
        yield Text("explain.lost_limit", percent=limits.max_lost_percent)
        if limits.not_lost:
            yield Text("explain.not_lost", verdicts=[Text(f"explain.verdict_{name}") for name in limits.not_lost])
    if limits.max_serial_slips_percent is not None:
        yield Text("explain.serial_limit", percent=limits.max_serial_slips_percent)


def awards(rules: Rules, language: Language) -> Iterator[Text]:
    for award in rules.awards:
        title = stated((award.title, Text("explain.quoted", words=award.title)))
        named = stated((award.show_club, Text("explain.show_club")), (award.show_coach, Text("explain.show_coach")))
        yield Text(
            "explain.award",
            prize=noted(Text(f"explain.kind_{award.kind}"), [*title, *named]),
            period=Text(f"explain.for_{award.period}"),
            winners=[Text(f"explain.to_{award.to}"), *_award_conditions(award, language)],
        )


def _points(row: Points, alone: bool, language: Language) -> Text:
    outside = subject_names(row.partner_outside_subjects, language)
    conditions = stated(
        (row.bands, Text("explain.on_bands", bands=any_of(row.bands))),
        (row.modes, Text("explain.in_modes", modes=any_of(mode_names(row.modes)))),
        (row.partner_subjects, Text("explain.with_subjects", subjects=subject_names(row.partner_subjects, language))),
        (outside, Text("explain.with_outside_subjects", subjects=outside)),
        (row.partner, Text(f"explain.partner_{row.partner}")),
        (row.from_km, Text("explain.from_km", km=row.from_km)),
        (row.below_km, Text("explain.below_km", km=row.below_km)),
    )
    worth = all_of(
        stated(
            (row.points or not row.per_km, Text("explain.points", points=row.points)),
            (row.per_km, Text("explain.per_km", points=row.per_km)),
        )
    )
    if conditions:
        return Text("explain.qso_worth", conditions=conditions, worth=worth)
    return Text("explain.each_qso_worth" if alone else "explain.other_qso_worth", worth=worth)


def _thing(multiplier: Multiplier) -> object:
    field = stated((multiplier.field, Text("explain.quoted", words=multiplier.field)))
    return noted(Text(f"explain.each_{multiplier.of}"), field)


def _award_conditions(award: Award, language: Language) -> list[Text]:
    outside = subject_names(award.outside_subjects, language)
    return stated(
        (award.groups, Text("explain.of_groups", groups=any_of(award.groups))),
        (award.places, Text("explain.places", places=any_of(award.places))),
        (award.from_place, Text("explain.from_place", place=award.from_place)),
        (outside, Text("explain.outside_subjects", subjects=outside)),
        (award.licence_category, Text("explain.licence", category=award.licence_category)),
        (award.min_stages, Text("explain.min_stages", count=award.min_stages)),
        (award.min_group_size > 1, Text("explain.min_group_size", count=award.min_group_size)),
        (award.best, Text("explain.best", count=award.best)),
    )
