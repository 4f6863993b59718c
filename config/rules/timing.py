"""When a contest runs, and by when things are due."""

from datetime import date, time
from typing import Annotated, Literal

from pydantic import Field

from config.rules.values import Count, Mode, Positive
from config.schema import Section

Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]


class Period(Section):
    """An unbroken time on the air. A last minute earlier than the start falls on the next day."""

    day: Count = 0  # days after the stage's date
    start: time
    last_minute: time


class Repeat(Section):
    weekday: Weekday
    weeks: tuple[Annotated[int, Field(ge=-1, le=5)], ...] = ()  # of the month, -1 the last; none means every week
    months: tuple[Annotated[int, Field(ge=1, le=12)], ...] = ()
    since: date
    until: date | None = None


class Schedule(Section):
    timezone: str = "UTC"  # the entrants' local time: Asia/Yekaterinburg or UTC+5
    clock: Literal["utc", "local"] = "utc"  # how this file writes its dates and times
    dates: tuple[date, ...] = ()
    repeat: Repeat | None = None
    cancelled: tuple[date, ...] = ()
    periods: Annotated[tuple[Period, ...], Field(min_length=1)]
    tour_minutes: Positive | None = None  # without it each period is one tour
    tour_modes: tuple[Mode, ...] = ()  # the one mode of each tour, in order, repeated as needed


class Deadline(Section):
    """So many days after the stage ends: at the time `at` on that day, or else to the minute."""

    days: Count
    at: time | None = None


class Deadlines(Section):
    reports: Deadline
    checklogs: Deadline | None = None
    protocol: Deadline | None = None
    protest_days: Count = 0  # from the preliminary results
    entry_notice_days: Count | None = None  # notices are taken until so many days before the start
