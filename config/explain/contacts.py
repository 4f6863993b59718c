"""What makes a QSO count, in words."""

from collections.abc import Iterator

from config.explain.words import all_of, mode_names, noted, stated, within
from config.rules import Rules
from config.rules.contacts import ExchangeField, Qsos, Repeats, Segment
from config.texts import Text


def qsos(qsos: Qsos) -> Iterator[Text]:
    yield Text("explain.bands", bands=all_of(qsos.bands))
    numbered = any(field.kind == "serial" for field in qsos.exchange)
    yield from stated(
        (qsos.modes, Text("explain.modes", modes=all_of(mode_names(qsos.modes)))),
        (qsos.allowed_segments, Text("explain.allowed", segments=_segments(qsos.allowed_segments))),
        (qsos.forbidden_segments, Text("explain.forbidden", segments=_segments(qsos.forbidden_segments))),
        (qsos.channels_khz, Text("explain.channels_khz", channels=qsos.channels_khz)),
        (qsos.exchange, Text("explain.exchange", fields=[_field(field) for field in qsos.exchange])),
        (numbered, Text(f"explain.serials_{qsos.serials}")),
        (qsos.warn_moving, Text("explain.moving")),
    )


def repeats(repeats: Repeats) -> Iterator[Text]:
    if repeats.once_per:
        yield Text("explain.once", scope=within(repeats.once_per))
    elif not repeats.gap_minutes:
        yield Text("explain.any_repeats")
    if repeats.gap_minutes:
        apart = set(repeats.gap_per) - {"stage"}
        scope = Text("explain.gap_apart", scope=within(repeats.gap_per)) if apart else Text("explain.gap_anywhere")
        yield Text("explain.gap", minutes=repeats.gap_minutes, scope=scope)
        if repeats.other_call_ends_gap:
            yield Text("explain.gap_ends")


def crosscheck(rules: Rules) -> Iterator[Text]:
    check = rules.crosscheck
    if not check.enabled:
        yield Text("explain.on_trust")
        return
    if set(rules.reports.formats) == {"call_list"}:
        yield Text("explain.listed_by_both")
    else:
        yield Text("explain.tolerance", minutes=check.tolerance_minutes)
        yield Text(f"explain.error_costs_{check.error_costs}")
    if check.own_error_percent:
        yield Text("explain.own_error", percent=check.own_error_percent)
    if check.no_log_mentions:
        yield Text("explain.mentions", count=check.no_log_mentions)
    if not check.no_log_percent:
        yield Text("explain.no_log_lost")
    else:
        key = "explain.no_log_mentioned" if check.no_log_mentions else "explain.no_log_share"
        yield Text(key, percent=check.no_log_percent)


def observers(rules: Rules) -> Iterator[Text]:
    if not any(group.observers for group in rules.groups):
        return
    observers = rules.observers
    yield Text("explain.observations", two=observers.two_sided_points, one=observers.one_sided_points)
    yield Text(f"explain.scores_once_{observers.scores_once}")
    if observers.max_unscored_per_tour is not None:
        yield Text("explain.max_unscored", count=observers.max_unscored_per_tour)


def _segments(segments: tuple[Segment, ...]) -> list[Text]:
    return [
        Text(
            "explain.mode_segment" if segment.modes else "explain.segment",
            low=segment.from_khz,
            high=segment.below_khz,
            modes=all_of(mode_names(segment.modes)),
        )
        for segment in segments
    ]


def _field(field: ExchangeField) -> object:
    notes = stated(
        (field.name, Text("explain.quoted", words=field.name)),
        (field.kind == "previous_serial", Text(f"explain.first_{field.first}")),
        (not field.checked, Text("explain.unchecked")),
    )
    return noted(Text(f"explain.field_{field.kind}"), notes)
