"""A contest's stages: their days, tours and deadlines, all in UTC."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from typing import get_args
from zoneinfo import ZoneInfo

from config.errors import UserError
from config.rules import Contest, Rules
from config.rules.timing import Deadline, Period, Repeat, Schedule, Weekday

_DAY = timedelta(days=1)
_YEAR = timedelta(days=372)  # long enough to reach a yearly stage from the one before

Span = tuple[datetime, datetime]  # the start, and the first moment after the end


@dataclass(frozen=True, slots=True)
class Stage:
    day: date  # the UTC date of the start, which names the stage
    periods: tuple[Span, ...]
    tours: tuple[Span, ...]
    deadline: datetime  # for ranking, inclusive
    last_deadline: datetime  # for check logs, inclusive; the same where the contest has one deadline
    protocol_due: datetime | None
    notices_due: datetime | None

    @property
    def start(self) -> datetime:
        return self.periods[0][0]

    @property
    def end(self) -> datetime:
        return self.periods[-1][1]


def local_zone(schedule: Schedule) -> tzinfo:
    if match := re.fullmatch(r"UTC(?:([+-])([0-9]{1,2})(?::([0-9]{2}))?)?", schedule.timezone.upper()):
        offset = timedelta(hours=int(match[2] or 0), minutes=int(match[3] or 0))
        return timezone(-offset if match[1] == "-" else offset)
    return ZoneInfo(schedule.timezone)


def stages_between(rules: Rules, first: date, last: date) -> list[Stage]:
    """The stages named by a day from `first` to `last`, in order."""
    stages = (_stage(rules, day) for day in _dates(rules.schedule, first - _DAY, last + _DAY))
    return [stage for stage in stages if first <= stage.day <= last]


def stage_on(rules: Rules, day: date) -> Stage | None:
    return next(iter(stages_between(rules, day, day)), None)


def latest_stage(rules: Rules, now: datetime) -> Stage | None:
    """The last stage that has started by `now`."""
    today = now.astimezone(UTC).date()
    for first in (today - 31 * _DAY, min(_first_date(rules.schedule), today) - _DAY):
        if started := [stage for stage in stages_between(rules, first, today) if stage.start <= now]:
            return started[-1]
    return None


def open_stages(rules: Rules, now: datetime) -> list[Stage]:
    """The stages that have started by `now` and whose last deadline has not passed."""
    today = now.astimezone(UTC).date()
    days = (rules.deadlines.checklogs or rules.deadlines.reports).days + rules.schedule.periods[-1].day + 3
    return [s for s in stages_between(rules, today - days * _DAY, today) if s.start <= now <= s.last_deadline]


def next_stages(rules: Rules, now: datetime, count: int) -> list[Stage]:
    """Up to `count` stages that start after `now`."""
    today = now.astimezone(UTC).date()
    last = max(today, _first_date(rules.schedule), *rules.schedule.dates) + _YEAR
    found: list[Stage] = []
    for day in _dates(rules.schedule, today - _DAY, last):
        if len(found) == count:
            break
        if (stage := _stage(rules, day)).start > now:
            found.append(stage)
    return found


def choose_stage(contest: Contest, day: date | None) -> Stage:
    """The stage that a person named, or the contest's only one."""
    rules, schedule = contest.rules, contest.rules.schedule
    if day is None:
        dates = _dates(schedule, _first_date(schedule), _first_date(schedule) + 100 * _YEAR)
        first = _stage(rules, next(dates))
        if next(dates, None):
            raise UserError("config.stage_needed", contest=contest.name, example=first.day.isoformat())
        return first
    if stage := stage_on(rules, day):
        return stage
    moment = datetime(day.year, day.month, day.day, tzinfo=UTC)
    nearest = [s.day.isoformat() for s in (latest_stage(rules, moment), *next_stages(rules, moment, 1)) if s]
    raise UserError("config.no_such_stage", contest=contest.name, day=day.isoformat(), nearest=nearest)


def _first_date(schedule: Schedule) -> date:
    return min([*schedule.dates, *([schedule.repeat.since] if schedule.repeat else [])])


def _dates(schedule: Schedule, first: date, last: date) -> Iterator[date]:
    days = {day for day in schedule.dates if first <= day <= last}
    if schedule.repeat:
        days.update(_repeated(schedule.repeat, first, last))
    return iter(sorted(days.difference(schedule.cancelled)))


def _repeated(repeat: Repeat, first: date, last: date) -> Iterator[date]:
    day = max(first, repeat.since)
    day += (get_args(Weekday).index(repeat.weekday) - day.weekday()) % 7 * _DAY
    while day <= min(last, repeat.until or last):
        weeks = {(day.day + 6) // 7, *([-1] if (day + 7 * _DAY).month != day.month else [])}
        if (not repeat.weeks or weeks.intersection(repeat.weeks)) and day.month in (repeat.months or [day.month]):
            yield day
        day += 7 * _DAY


def _stage(rules: Rules, day: date) -> Stage:
    schedule, deadlines = rules.schedule, rules.deadlines
    clock = local_zone(schedule) if schedule.clock == "local" else UTC
    periods = tuple(_span(period, day, clock) for period in schedule.periods)
    start, end = periods[0][0], periods[-1][1]
    notice_days = deadlines.entry_notice_days
    return Stage(
        day=start.date(),
        periods=periods,
        tours=tuple(tour for period in periods for tour in _tours(period, schedule.tour_minutes)),
        deadline=_due(deadlines.reports, end, clock),
        last_deadline=_due(deadlines.checklogs or deadlines.reports, end, clock),
        protocol_due=_due(deadlines.protocol, end, clock) if deadlines.protocol else None,
        notices_due=None if notice_days is None else start - notice_days * _DAY,
    )


def _span(period: Period, day: date, clock: tzinfo) -> Span:
    first_day = day + period.day * _DAY
    last_day = first_day + _DAY if period.last_minute < period.start else first_day
    end = datetime.combine(last_day, period.last_minute, clock).astimezone(UTC) + timedelta(minutes=1)
    return datetime.combine(first_day, period.start, clock).astimezone(UTC), end


def _tours(period: Span, minutes: int | None) -> Iterator[Span]:
    start, end = period
    length = timedelta(minutes=minutes) if minutes else end - start
    while start < end:
        yield start, min(start + length, end)
        start += length


def _due(deadline: Deadline, end: datetime, clock: tzinfo) -> datetime:
    if deadline.at is None:
        return end + deadline.days * _DAY
    last_day = (end - timedelta(seconds=1)).astimezone(clock).date()
    return datetime.combine(last_day + deadline.days * _DAY, deadline.at, clock).astimezone(UTC)
