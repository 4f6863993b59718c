"""When a contest runs, and by when things are due."""

import re
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from heapq import merge
from itertools import groupby
from typing import Annotated, Literal, get_args
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from pydantic import AfterValidator, Field

from config.errors import UserError
from config.rules.values import Days, Mode, Positive
from config.schema import Section
from config.schema.faults import nearest

# Every stage falls between these, which keeps arithmetic on dates far from overflow.
FIRST_DAY = date(1970, 1, 1)
LAST_DAY = date(2199, 12, 31)

_WEEK = timedelta(days=7)
_OFFSET = re.compile(r"(?:UTC|GMT|(MSK|МСК))(?:([+-])(0?[0-9]|1[0-4])(?::([0-5][0-9]))?)?")


def read_zone(name: str) -> tzinfo:
    """The zone of `Asia/Yekaterinburg`, `UTC+5` or `МСК+2`, in any letter case."""
    if match := _OFFSET.fullmatch(re.sub("[−–—]", "-", name.upper().replace(" ", ""))):
        offset = timedelta(hours=int(match[3] or 0), minutes=int(match[4] or 0))
        return timezone(timedelta(hours=3 if match[1] else 0) + (-offset if match[2] == "-" else offset))
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        known = sorted(available_timezones())  # slow, so only after a miss
    if respelt := nearest(name, known, cutoff=1):
        return ZoneInfo(respelt)
    raise UserError("config.unknown_zone", written=name, example=nearest(name, known) or "Europe/Moscow")


def _zone_name(written: str) -> str:
    zone = read_zone(written)
    return zone.key if isinstance(zone, ZoneInfo) else written.upper()


def _day(day: date) -> date:
    if not FIRST_DAY <= day <= LAST_DAY:
        raise UserError("config.date_range", first=FIRST_DAY.year, last=LAST_DAY.year)
    return day


def _clock_time(moment: time) -> time:
    if moment.tzinfo:
        raise UserError("config.want_time")
    return moment


def _whole_minute(moment: time) -> time:
    return moment.replace(second=0, microsecond=0)  # regulations write a last minute as 21:59:59 too


Day = Annotated[date, AfterValidator(_day)]
Time = Annotated[time, AfterValidator(_clock_time)]
Minute = Annotated[Time, AfterValidator(_whole_minute)]
Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]


class Period(Section):
    """An unbroken time on the air. A last minute earlier than the start falls on the next day."""

    day: Days = 0  # days after the stage's date
    start: Minute
    last_minute: Minute

    def span(self, day: date, clock: tzinfo = UTC) -> tuple[datetime, datetime]:
        """The start and the first moment after the end, in UTC, for the stage of `day`."""
        first_day = day + timedelta(self.day)
        last_day = first_day + timedelta(1 if self.last_minute < self.start else 0)
        end = datetime.combine(last_day, self.last_minute, clock).astimezone(UTC) + timedelta(minutes=1)
        return datetime.combine(first_day, self.start, clock).astimezone(UTC), end


class Recurring(Section):
    weekday: Weekday
    weeks: tuple[Literal[1, 2, 3, 4, 5, -1], ...] = ()  # of the month, -1 the last; none means every week
    months: tuple[Annotated[int, Field(ge=1, le=12)], ...] = ()
    since: Day
    until: Day | None = None

    def days(self, first: date, last: date) -> Iterator[date]:
        day = max(first, self.since)
        day += timedelta((get_args(Weekday).index(self.weekday) - day.weekday()) % 7)
        while day <= min(last, self.until or last):
            weeks = {(day.day + 6) // 7, *([-1] if (day + _WEEK).month != day.month else [])}
            if (not self.weeks or weeks.intersection(self.weeks)) and day.month in (self.months or [day.month]):
                yield day
            day += _WEEK


class Schedule(Section):
    timezone: Annotated[str, AfterValidator(_zone_name)] = "UTC"  # the entrants' local time
    clock: Literal["utc", "local"] = "utc"  # how this file writes its dates and times
    dates: tuple[Day, ...] = ()
    recurring: Recurring | None = None
    cancelled: tuple[Day, ...] = ()
    periods: Annotated[tuple[Period, ...], Field(min_length=1)]
    tour_minutes: Positive | None = None  # without it each period is one tour
    tour_modes: tuple[Mode, ...] = ()  # the one mode of each tour, in order, repeated as needed

    def days(self, first: date = FIRST_DAY, last: date = LAST_DAY) -> Iterator[date]:
        """The dates of the stages from `first` to `last`, by this file's clock, in order."""
        listed = sorted(day for day in self.dates if first <= day <= last)
        repeated = self.recurring.days(first, min(last, LAST_DAY)) if self.recurring and first <= LAST_DAY else ()
        return (day for day, _ in groupby(merge(listed, repeated)) if day not in self.cancelled)


class Deadline(Section):
    """So many days after the stage ends: at the time `at` on that day, or else to the minute."""

    days: Days
    at: Time | None = None

    def after(self, end: datetime, clock: tzinfo = UTC) -> datetime:
        """The deadline in UTC. Days are those of `clock`, so a change to summer time does not move its hour."""
        if self.at is None:
            return (end.astimezone(clock) + timedelta(self.days)).astimezone(UTC) if self.days else end
        last_day = (end - timedelta(seconds=1)).astimezone(clock).date()
        return datetime.combine(last_day + timedelta(self.days), self.at, clock).astimezone(UTC)


class Deadlines(Section):
    reports: Deadline
    checklogs: Deadline | None = None
    protocol: Deadline | None = None
    protest_days: Days = 0  # from the preliminary results
    entry_notice_days: Days | None = None  # notices are taken until so many days before the start
