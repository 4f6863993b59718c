"""Faults that a log shows by itself: in time, band, mode, group and band changes. They cost only its owner."""

from config.bands import BANDS, MODES, read_frequency
from config.rules import Rules
from config.rules.values import Verdict
from config.texts import Text
from parsers.records import Qso
from scoring.logs import Log
from scoring.tours import Tours


class Faults:
    def __init__(self, rules: Rules, tours: Tours) -> None:
        self._rules = rules
        modes = rules.schedule.tour_modes or ("",)
        self._mode_at = {minute: modes[tour % len(modes)] for minute, tour in tours.items()}
        allowed = {mode: {"", *([mode] if mode else rules.qsos.modes or MODES)} for mode in modes}
        self._modes_at = {minute: allowed[mode] for minute, mode in self._mode_at.items()}
        self._good_khz: set[float | None] = {None}  # those already found to be allowed

    def of(self, log: Log) -> dict[int, Verdict]:
        """The first fault of each claimed line that has one."""
        faults: dict[int, Verdict] = {}
        call, modes_at, good_khz, group = log.call, self._modes_at, self._good_khz, log.group
        bands = set(self._rules.qsos.bands).intersection((group and group.bands) or BANDS)
        modes = {"", *((group and group.modes) or MODES)}
        for index, qso in enumerate(log.qsos[: log.claimed]):
            if (
                qso.mode in modes_at.get(qso.minute, ())
                and qso.mode in modes
                and qso.band in bands
                and qso.khz in good_khz
                and qso.kind == "qso"
                and qso.call != call
            ):
                continue  # the short way, which nearly every line takes
            if fault := self._first_fault(log, qso):
                faults[index] = fault
            elif qso.band not in bands or qso.mode not in modes:
                faults[index] = "out_of_group"
            else:
                good_khz.add(qso.khz)
        for index in self._past_band_changes(log):
            faults.setdefault(index, "band_changes")
        return faults

    def _first_fault(self, log: Log, qso: Qso) -> Verdict | None:
        if qso.kind == "unreadable" or qso.call == log.call:
            return "invalid"
        if log.timed and qso.minute not in self._mode_at:
            return "out_of_time"
        return "out_of_band" if self.band_fault(qso) else None

    def band_fault(self, qso: Qso) -> Text | None:
        """What makes a line `out_of_band`."""
        band, mode, khz, tour_mode = qso.band, qso.mode, qso.khz, self._mode_at.get(qso.minute)
        allowed = self._rules.qsos
        if band not in allowed.bands:
            return Text("lines.wrong_band", band=band, bands=allowed.bands)
        if mode and allowed.modes and mode not in allowed.modes:
            return Text("lines.wrong_mode", mode=mode, modes=list(dict.fromkeys(allowed.modes)))
        if mode and tour_mode and mode != tour_mode:
            return Text("lines.wrong_tour_mode", mode=mode, wanted=tour_mode)
        if khz is None:
            return None
        if any(segment.from_khz <= khz < segment.below_khz for segment in allowed.forbidden_segments):
            return Text("lines.forbidden_frequency", khz=khz)
        segments = [segment for segment in allowed.allowed_segments if band_at(segment.from_khz) == band]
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
