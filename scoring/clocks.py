"""Guessing, from one log alone, why its lines fall outside the contest."""

from collections import Counter
from collections.abc import Sequence
from datetime import timedelta

from config.calendar import Stage, local_zone
from config.rules import Rules
from config.texts import Text
from parsers.records import Qso
from scoring.logs import Log
from scoring.tours import Tours, minute_of, moment_of
from scoring.wording import offset

_DAY = 24 * 60


def guess_clock(rules: Rules, stage: Stage, tours: Tours, log: Log, outside: Sequence[Qso]) -> Text | None:
    """Local time, a wrong date or a whole number of hours, if that explains the lines that are `outside`."""
    minutes = [qso.minute for qso in log.qsos if qso.minute is not None]
    strays = [qso.minute for qso in outside if qso.minute is not None]
    if not strays:
        return None

    def fits(shift: int, lines: list[int]) -> bool:
        """One line in ten may be out of time for a reason of its own."""
        return 10 * sum(minute + shift in tours for minute in lines) >= 9 * len(lines)

    def explains(shift: int) -> bool:
        return any(minute + shift in tours for minute in strays) and fits(shift, minutes)

    local = -((stage.start.astimezone(local_zone(rules.schedule)).utcoffset() or timedelta()) // timedelta(minutes=1))
    if local and explains(local):
        return Text("advice.local_time", offset=offset(local))
    start = minute_of(stage.start) // _DAY
    days = Counter(minute // _DAY for minute in strays).most_common(1)[0][0]
    for day in range(start, minute_of(stage.end) // _DAY + 1):
        if day != days and fits((day - days) * _DAY, strays):
            wrong, right = moment_of(days * _DAY), moment_of(day * _DAY)
            return Text("advice.wrong_date", wrong=wrong.date() if wrong else "?", right=right.date() if right else "?")
    if 2 * len(strays) >= len(minutes) > 1:
        for hours in sorted(range(-14, 15), key=abs):
            if explains(hours * 60):
                return Text("advice.whole_hours", offset=offset(hours * 60))
    return None
