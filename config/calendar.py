"""A contest's stages: their days, tours and deadlines, all in UTC."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, tzinfo
from itertools import islice, takewhile

from config.errors import UserError
from config.rules import Contest, Rules
from config.rules.timing import FIRST_DAY, LAST_DAY, Schedule, read_zone

_DAY = timedelta(days=1)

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
    return read_zone(schedule.timezone)


def stages_between(rules: Rules, first: date, last: date) -> list[Stage]:
    """The stages named by a day from `first` to `last`, in order."""
    return list(takewhile(lambda stage: stage.day <= last, _stages_from(rules, first)))


def stage_on(rules: Rules, day: date) -> Stage | None:
    return next(iter(stages_between(rules, day, day)), None)


def latest_stage(rules: Rules, now: datetime) -> Stage | None:
    """The last stage that has started by `now`."""
    today = _near(now.date())
    for first in (today - 31 * _DAY, FIRST_DAY):
        stages = (_stage(rules, day) for day in reversed(list(rules.schedule.days(first, today + 2 * _DAY))))
        if stage := next((stage for stage in stages if stage.start <= now), None):
            return stage
    return None


def open_stages(rules: Rules, now: datetime) -> list[Stage]:
    """The stages that have started by `now` and whose last deadline has not passed."""
    days = (rules.deadlines.checklogs or rules.deadlines.reports).days + rules.schedule.periods[-1].day + 4
    started = takewhile(lambda stage: stage.start <= now, _stages_from(rules, _near(now.date()) - days * _DAY))
    return [stage for stage in started if now <= stage.last_deadline]


def next_stages(rules: Rules, now: datetime, count: int) -> list[Stage]:
    """Up to `count` stages that start after `now`."""
    return list(islice((stage for stage in _stages_from(rules, _near(now.date()) - _DAY) if stage.start > now), count))


def choose_stage(contest: Contest, day: date | None) -> Stage:
    """The stage that a person named, or the contest's only one."""
    rules = contest.rules
    if day is None:
        first, *others = islice(_stages_from(rules, date.min), 2)
        if others:
            raise UserError("config.stage_needed", contest=contest.name, example=first.day.isoformat())
        return first
    if stage := stage_on(rules, day):
        return stage
    moment = datetime(day.year, day.month, day.day, tzinfo=UTC)
    nearest = [s.day.isoformat() for s in (latest_stage(rules, moment), *next_stages(rules, moment, 1)) if s]
    raise UserError("config.no_such_stage", contest=contest.name, day=day.isoformat(), nearest=nearest)


def _near(day: date) -> date:
    """Any day that a person may type, brought near enough to the stages for arithmetic not to overflow."""
    return min(max(day, FIRST_DAY), LAST_DAY)


def _stages_from(rules: Rules, first: date) -> Iterator[Stage]:
    # The file's date for a stage is not its UTC date when the clock is local or the first period has a `day`.
    days = rules.schedule.days(_near(first) - (rules.schedule.periods[0].day + 1) * _DAY)
    return (stage for day in days if (stage := _stage(rules, day)).day >= first)


def _stage(rules: Rules, day: date) -> Stage:
    schedule, deadlines = rules.schedule, rules.deadlines
    clock = local_zone(schedule) if schedule.clock == "local" else UTC
    periods = tuple(period.span(day, clock) for period in schedule.periods)
    start, end = periods[0][0], periods[-1][1]
    notice_days = deadlines.entry_notice_days
    return Stage(
        day=start.date(),
        periods=periods,
        tours=tuple(tour for period in periods for tour in _tours(period, schedule.tour_minutes)),
        deadline=deadlines.reports.after(end, clock),
        last_deadline=(deadlines.checklogs or deadlines.reports).after(end, clock),
        protocol_due=deadlines.protocol.after(end, clock) if deadlines.protocol else None,
        notices_due=None if notice_days is None else start - notice_days * _DAY,
    )


def _tours(period: Span, minutes: int | None) -> Iterator[Span]:
    start, end = period
    length = timedelta(minutes=minutes) if minutes else end - start
    while start < end:
        yield start, min(start + length, end)
        start += length
