"""Minutes and tours, and the scopes that repeats and multipliers are counted in."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from datetime import UTC, datetime, timedelta

from config.calendar import Stage
from config.rules.values import Scope
from parsers.records import Qso

Tours = Mapping[int | None, int]  # the tour, from 0, of every minute of the stage

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MINUTE = timedelta(minutes=1)


def minute_of(moment: datetime) -> int:
    return (moment - _EPOCH) // _MINUTE


def moment_of(minute: int | None) -> datetime | None:
    try:
        return None if minute is None else _EPOCH + minute * _MINUTE
    except OverflowError:
        return None


def tours_of(stage: Stage) -> Tours:
    return {
        minute: tour
        for tour, (start, end) in enumerate(stage.tours)
        for minute in range(minute_of(start), minute_of(end))
    }


def scope_columns(qsos: Sequence[Qso], scopes: Iterable[Scope], tours: Tours) -> list[Sequence[Hashable]]:
    """For each scope but the stage, its value on every line."""
    columns: list[Sequence[Hashable]] = []
    for scope in scopes:
        if scope == "tour":
            columns.append(list(map(tours.get, [qso.minute for qso in qsos])))
        elif scope == "band":
            columns.append([qso.band for qso in qsos])
        elif scope == "mode":
            columns.append([qso.mode for qso in qsos])
    return columns
