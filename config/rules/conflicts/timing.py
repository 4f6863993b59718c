"""Conflicts among a rule file's dates, periods and deadlines."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import islice, pairwise

from config.rules.timing import LAST_DAY, Deadlines, Schedule
from config.schema.faults import Fault
from config.texts import Text

_ANY_DAY = date(2000, 1, 1)  # times are compared on the file's own clock, where every day is alike
_STAGES_COMPARED = 60


def timing_conflicts(schedule: Schedule, deadlines: Deadlines) -> Iterator[Fault]:
    spans = [period.span(_ANY_DAY) for period in schedule.periods]
    end = max(end for _, end in spans)
    yield from _dates(schedule, end - min(start for start, _ in spans))
    yield from _periods(spans, schedule.tour_minutes)
    yield from _deadlines(deadlines, end)


def _dates(schedule: Schedule, length: timedelta) -> Iterator[Fault]:
    recurring = schedule.recurring
    days = list(islice(schedule.days(), _STAGES_COMPARED + len(schedule.dates)))
    if recurring and not any(recurring.days(recurring.since, LAST_DAY)):
        yield Fault(("schedule", "recurring"), Text("conflicts.repeat_never"))
    elif not days:
        yield Fault(("schedule", "dates"), Text("conflicts.no_stage"))
    for index, day in enumerate(schedule.cancelled):
        # Dates left over from before the first stage do no harm, and a new edition need not clear them.
        if days and day > days[0] and day not in schedule.dates and not (recurring and any(recurring.days(day, day))):
            yield Fault(("schedule", "cancelled", index), Text("conflicts.nothing_to_cancel", day=day))
    if overlap := next(((one, other) for one, other in pairwise(days) if other - one < length), None):
        yield Fault(("schedule", "dates"), Text("conflicts.stages_overlap", days=overlap))


def _periods(spans: list[tuple[datetime, datetime]], tour_minutes: int | None) -> Iterator[Fault]:
    for index, (start, end) in enumerate(spans):
        path = ("schedule", "periods", index)
        if index and start < spans[index - 1][1]:
            yield Fault(path, Text("conflicts.periods_out_of_order"))
        if tour_minutes and (end - start) // timedelta(minutes=1) % tour_minutes == 1:
            yield Fault(
                (*path, "last_minute"), Text("conflicts.minute_tour", time=f"{end - timedelta(minutes=2):%H:%M}")
            )


def _deadlines(deadlines: Deadlines, end: datetime) -> Iterator[Fault]:
    last = deadlines.reports.after(end)
    if last < end - timedelta(minutes=1):
        yield Fault(("deadlines", "reports"), Text("conflicts.deadline_before_end"))
    for key, deadline in (("checklogs", deadlines.checklogs), ("protocol", deadlines.protocol)):
        if deadline and deadline.after(end) < last:
            yield Fault(("deadlines", key), Text("conflicts.deadline_before_reports"))
        elif deadline:
            last = deadline.after(end)
