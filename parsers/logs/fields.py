"""The dates, times and calls of a log's lines."""

import re
from contextlib import suppress
from datetime import date

from config.calls import is_call, is_observer_call, latin
from parsers.logs.memo import Memo

_DATES = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})[-./](?P<month>\d\d?)[-./](?P<day>\d\d?)",
        r"(?P<day>\d\d?)[-./](?P<month>\d\d?)[-./](?P<year>\d{4})",
        r"(?P<month>\d\d?)/(?P<day>\d\d)/(?P<year>\d{4})",
        r"(?P<day>\d\d?)[./](?P<month>\d\d)[./](?P<year>\d\d)",
        r"(?P<year>\d{4}|\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<day>\d\d)(?P<month>\d\d)(?P<year>\d{4})",
    )
]
_MONTHS = {
    latin(name): f".{number:02}."
    for names in ("jan feb mar apr may jun jul aug sep oct nov dec", "янв фев мар апр май июн июл авг сен окт ноя дек")
    for number, name in enumerate(names.split(), 1)
}
_NAMED_MONTH = re.compile(r"[-./]([^\W\d]{3})[-./]")
_TIME = re.compile(r"([01]?[0-9]|2[0-3])[-:.,]?([0-5][0-9])(?:(?::|(?<=[0-9]{4}))[0-5][0-9])?[Zz]?")
_MISTYPED_CALL = re.compile(r"(?=[0-9/]*[A-Z])[A-Z0-9/]{3,20}")
_EPOCH = date(1970, 1, 1)


def read_day(written: str) -> int | None:
    """Days since 1970. The month comes before the day only where the other order gives no date."""
    written = _NAMED_MONTH.sub(lambda month: _MONTHS.get(month[1], "?"), latin(written).rstrip("Г."))
    for pattern in _DATES:
        if match := pattern.fullmatch(written):
            year = int(match["year"]) + (2000 if len(match["year"]) == 2 else 0)
            with suppress(ValueError):
                if 1970 <= year < 2100:
                    return (date(year, int(match["month"]), int(match["day"])) - _EPOCH).days
    return None


def may_be_call(word: str) -> bool:
    """Whether a `latin` word in a call's column can stand there, if only as a miscopied call."""
    return _MISTYPED_CALL.fullmatch(word) is not None or is_observer_call(word)


def _read_minute(written: tuple[str, ...]) -> int | None:
    day, time = read_day(written[0]), _TIME.fullmatch(written[1])
    return None if day is None or not time else day * 1440 + int(time[1]) * 60 + int(time[2])


def _read_call(written: str) -> str | None:
    call = latin(written)
    return call if is_call(call) else None


MINUTES = Memo(_read_minute)  # by (date, time)
CALLS = Memo(_read_call)
