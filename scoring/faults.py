"""Faults that a log shows by itself: in time, band, mode, group and band changes. They cost only its owner."""

from functools import cache

from config.bands import read_frequency
from config.rules import Rules
from config.rules.values import Verdict
from config.texts import Text
from parsers.records import Qso
from scoring.logs import Log
from scoring.tours import Tours


class Faults:
    def __init__(self, rules: Rules, tours: Tours) -> None:
        self.rules = rules
        modes = rules.schedule.tour_modes or ("",)
        self._mode_at = {minute: modes[tour % len(modes)] for minute, tour in tours.items()}
        self._band_fault = cache(self._find_band_fault)

    def of(self, log: Log) -> dict[int, Verdict]:
        """The first fault of each claimed line that has one."""
        faults: dict[int, Verdict] = {}
        mode_at: dict[int | None, str] = self._mode_at if log.timed else {None: ""}
        call, band_fault = log.call, self._band_fault
        bands, modes = (log.group.bands, log.group.modes) if log.group else ((), ())
        for index, qso in enumerate(log.qsos[: log.claimed]):
            if qso.kind == "unreadable" or qso.call == call:
                faults[index] = "invalid"
            elif (tour_mode := mode_at.get(qso.minute)) is None:
                faults[index] = "out_of_time"
            elif band_fault(qso.band, qso.mode, qso.khz, tour_mode):
                faults[index] = "out_of_band"
            elif (bands and qso.band not in bands) or (modes and qso.mode and qso.mode not in modes):
                faults[index] = "out_of_group"
        for index in self._past_band_changes(log):
            faults.setdefault(index, "band_changes")
        return faults

    def band_fault(self, qso: Qso) -> Text | None:
        """What makes a line `out_of_band`."""
        return self._band_fault(qso.band, qso.mode, qso.khz, self._mode_at.get(qso.minute, ""))

    def _find_band_fault(self, band: str, mode: str, khz: float | None, tour_mode: str) -> Text | None:
        allowed = self.rules.qsos
        if band not in allowed.bands:
            return Text("lines.wrong_band", band=band, bands=allowed.bands)
        if mode and allowed.modes and mode not in allowed.modes:
            return Text("lines.wrong_mode", mode=mode, modes=list(dict.fromkeys(allowed.modes)))
        if mode and tour_mode and mode != tour_mode:
            return Text("lines.wrong_tour_mode", mode=mode, wanted=tour_mode)
        if khz is None:
            return None
        if any(segment.from_khz <= khz < segment.below_khz for segment in allowed.forbidden):
            return Text("lines.forbidden_frequency", khz=khz)
        segments = [segment for segment in allowed.allowed if band_at(segment.from_khz) == band]
        if segments and not any(segment.from_khz <= khz < segment.below_khz for segment in segments):
            return Text("lines.outside_segments", khz=khz)
        return None

    def _past_band_changes(self, log: Log) -> list[int]:
        """The line that makes one change too many, and all after it."""
        if not log.group or (limit := log.group.max_band_changes) is None or not log.timed:
            return []
        qsos, changes = log.qsos, 0
        order = [
            at for at in log.in_time_order() if at < log.claimed and qsos[at].band and qsos[at].minute in self._mode_at
        ]
        for position in range(1, len(order)):
            changes += qsos[order[position]].band != qsos[order[position - 1]].band
            if changes > limit:
                return order[position:]
        return []


def band_at(khz: float) -> str | None:
    found = read_frequency(f"{khz:.3f} kHz")
    return found[0] if found else None
