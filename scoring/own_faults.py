"""In words, the verdicts that a log earns by itself. Receipts and results say the same of them."""

from datetime import timedelta

from config.calendar import Stage
from config.texts import Text
from scoring.logs import Log
from scoring.sheets import Scorer, Sheet
from scoring.wording import time_of

_SCOPES = ("tour", "band", "mode")


def own_fault(scorer: Scorer, stage: Stage | None, log: Log, sheet: Sheet, index: int) -> Text | None:
    """None for a line whose verdict comes from elsewhere."""
    qso, group = log.qsos[index], log.group
    match sheet.verdicts[index]:
        case "invalid":
            return Text("lines.unreadable" if qso.kind == "unreadable" else "lines.own_call")
        case "out_of_time" if stage:
            return Text("lines.out_of_time", time=time_of(qso), periods=periods_of(stage))
        case "out_of_band":
            return scorer.faults.band_fault(qso)
        case "out_of_group" if group and group.bands and qso.band not in group.bands:
            return Text("lines.band_out_of_group", band=qso.band, group=group.name, bands=group.bands)
        case "out_of_group" if group:
            return Text("lines.mode_out_of_group", mode=qso.mode, group=group.name, modes=group.modes)
        case "band_changes" if group:
            return Text("lines.band_changes", group=group.name, limit=group.max_band_changes)
        case "dupe" | "too_soon" if index in sheet.repeats:
            return _repeat(scorer, log, sheet, index)
    return None


def periods_of(stage: Stage) -> list[Text]:
    return [Text("lines.period", start=start, last=end - timedelta(minutes=1)) for start, end in stage.periods]


def _repeat(scorer: Scorer, log: Log, sheet: Sheet, index: int) -> Text:
    verdict, earlier = sheet.repeats[index]
    rules, call, line = scorer.rules.repeats, log.qsos[index].call, log.qsos[earlier].line
    if verdict == "dupe":
        scopes = [Text(f"lines.per_{scope}") for scope in _SCOPES if scope in rules.once_per]
        return Text("lines.dupe", call=call, line=line, scopes=scopes or Text("lines.per_stage"))
    key = "lines.too_soon_or_other_call" if rules.other_call_ends_gap else "lines.too_soon"
    return Text(key, call=call, line=line, minutes=rules.gap_minutes)
