"""Faults that a log shows by itself: in time, band, mode, group and band changes. They cost only its owner."""

from config.bands import BANDS, MODES, band_at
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
        # By mode, the frequencies already found to be allowed.
        self._good_khz: dict[str, set[float | None]] = {mode: {None} for mode in ("", *MODES)}

    def of(self, log: Log) -> dict[int, Verdict]:
        """The first fault of each claimed line that has one."""
        faults: dict[int, Verdict] = {}
        call, modes_at, group = log.call, self._modes_at, log.group
        bands = set(self._rules.qsos.bands).intersection((group and group.bands) or BANDS)
        modes = {"", *((group and group.modes) or MODES)}
        good_khz = {mode: good if mode in modes else set() for mode, good in self._good_khz.items()}
        for index, qso in enumerate(log.qsos[: log.claimed]):
            if (
                qso.mode in modes_at.get(qso.minute, ())
                and qso.band in bands
                and qso.khz in good_khz[qso.mode]
                and qso.kind == "qso"
                and qso.call != call
            ):
                continue  # the short way, which nearly every line takes
            if fault := self._first_fault(log, qso):
                faults[index] = fault
            elif qso.band not in bands or qso.mode not in modes:
                faults[index] = "out_of_group"
            else:
                good_khz[qso.mode].add(qso.khz)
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
        return None if khz is None else self._frequency_fault(band, mode, khz)

    def _frequency_fault(self, band: str, mode: str, khz: float) -> Text | None:
        """A line that states no mode has the benefit of the doubt."""
        for segment in self._rules.qsos.forbidden_segments:
            if khz in segment and mode in (segment.modes or [mode]):
                return Text(
                    "lines.forbidden_for_mode" if segment.modes else "lines.forbidden_frequency", khz=khz, mode=mode
                )
        on_band = [segment for segment in self._rules.qsos.allowed_segments if band_at(segment.from_khz) == band]
        segments = [segment for segment in on_band if not mode or mode in (segment.modes or [mode])]
        if not segments or any(khz in segment for segment in segments):
            return None
        by_mode = any(khz in segment for segment in on_band)
        return Text("lines.forbidden_for_mode" if by_mode else "lines.outside_segments", khz=khz, mode=mode)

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
