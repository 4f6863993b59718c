"""Tells a log's stage from the dates of its QSOs."""

from collections import Counter
from datetime import date, datetime, timedelta

from config.calendar import Stage, stages_between
from config.rules import Rules
from parsers.records import Report

_EPOCH = date(1970, 1, 1)
_LONGEST_STAGE = timedelta(days=31)


def stage_of_lines(rules: Rules, report: Report, begun_by: datetime) -> Stage | None:
    """The stage on whose days most of the QSOs fall, of those that had begun by a given time."""
    days = Counter(qso.minute // 1440 for qso in report.qsos if qso.minute is not None)
    for number, _ in days.most_common(3):
        if not 0 <= number <= (begun_by.date() - _EPOCH).days:
            continue
        day = _EPOCH + timedelta(days=number)
        for stage in reversed(stages_between(rules, day - _LONGEST_STAGE, day)):
            if stage.start <= begun_by and day <= (stage.end - timedelta(seconds=1)).date():
                return stage
    return None
