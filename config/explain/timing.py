"""The schedule, the deadlines and the coming stages in words."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta, tzinfo

from config.calendar import Stage, latest_stage, local_zone, next_stages, open_stages
from config.explain.words import all_of, mode_names, noted
from config.rules import Rules
from config.rules.timing import FIRST_DAY, Deadline, Recurring, Schedule
from config.texts import Text

_STAGES_SHOWN = 3
_MINUTE = timedelta(minutes=1)


def dates_and_hours(schedule: Schedule) -> Iterator[Text]:
    if schedule.recurring:
        yield from _recurrence(schedule.recurring)
    if schedule.dates:
        yield Text("explain.extra_dates" if schedule.recurring else "explain.dates", dates=sorted(schedule.dates))
    if schedule.cancelled:
        yield Text("explain.cancelled", dates=sorted(schedule.cancelled))
    several_days = any(period.day for period in schedule.periods)
    periods = [
        noted(
            Text("explain.period", start=_clock(period.start), last=_clock(period.last_minute)),
            [Text("explain.period_day", day=period.day + 1)] if several_days else [],
        )
        for period in schedule.periods
    ]
    yield Text("explain.periods", periods=all_of(periods), clock=Text(f"explain.clock_{schedule.clock}"))
    yield Text("explain.timezone", zone=schedule.timezone)
    if minutes := schedule.tour_minutes:
        spans = (period.span(FIRST_DAY) for period in schedule.periods)
        count = sum(len(range(0, (end - start) // _MINUTE, minutes)) for start, end in spans)
        yield Text("explain.tours", count=count, minutes=minutes)
    elif len(schedule.periods) > 1:
        yield Text("explain.period_is_tour")
    if schedule.tour_modes:
        yield Text("explain.tour_modes", modes=[mode_names([mode]) for mode in schedule.tour_modes])


def deadlines(rules: Rules) -> Iterator[Text]:
    due, clock = rules.deadlines, Text(f"explain.clock_{rules.schedule.clock}")
    if due.entry_notice_days is not None:
        yield Text("explain.notices", days=due.entry_notice_days)
    yield Text("explain.reports_due", when=_deadline(due.reports, clock))
    if due.checklogs:
        yield Text("explain.checklogs_due", when=_deadline(due.checklogs, clock))
    if due.protest_days:
        yield Text("explain.protests", days=due.protest_days)
    if due.protocol:
        yield Text("explain.protocol_due", when=_deadline(due.protocol, clock))


def coming_stages(rules: Rules, now: datetime) -> Iterator[Text]:
    """Those that still take reports and the next few, or else the last one."""
    stages = [*open_stages(rules, now), *next_stages(rules, now, _STAGES_SHOWN)]
    if not stages and (last := latest_stage(rules, now)):
        yield Text("explain.none_ahead")
        stages = [last]
    for stage in stages:
        yield _stage(stage, local_zone(rules.schedule))


def _recurrence(recurring: Recurring) -> Iterator[Text]:
    weekday = Text(f"explain.weekday_{recurring.weekday}")
    weeks = all_of([Text(f"explain.week_{'last' if week < 0 else week}") for week in recurring.weeks])
    yield Text(
        "explain.monthly" if recurring.weeks else "explain.weekly", weekday=weekday, weeks=weeks, since=recurring.since
    )
    if recurring.months:
        yield Text("explain.months", months=all_of([Text(f"explain.month_{month}") for month in recurring.months]))
    if recurring.until:
        yield Text("explain.until", until=recurring.until)


def _clock(moment: time) -> str:
    return moment.isoformat("seconds" if moment.second else "minutes")


def _deadline(deadline: Deadline, clock: Text) -> Text:
    if deadline.at is None:
        return Text("explain.within_days", days=deadline.days)
    if not deadline.days:
        return Text("explain.on_last_day", at=_clock(deadline.at), clock=clock)
    return Text("explain.on_day_after", days=deadline.days, at=_clock(deadline.at), clock=clock)


def _stage(stage: Stage, zone: tzinfo) -> Text:
    def both(moment: datetime) -> object:
        local = moment.astimezone(zone)
        return noted(local, [moment] if local.utcoffset() else [])

    dues = {
        "notices": stage.notices_due,
        "reports": stage.deadline,
        "checklogs": stage.last_deadline if stage.last_deadline != stage.deadline else None,
        "protocol": stage.protocol_due,
    }
    deadlines = [Text(f"explain.by_{name}", moment=both(moment)) for name, moment in dues.items() if moment]
    return Text("explain.stage", start=both(stage.start), last=both(stage.end - _MINUTE), deadlines=deadlines)
