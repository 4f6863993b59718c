"""What the small bar charts show. figures.html draws them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from bot.views import StageView
from config.bands import BANDS
from config.calendar import Stage
from config.texts import Language, Text, written
from scoring.logs import COUNTED
from scoring.results import Entry, Line

_MAX_BARS = 24
_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 240, 720, 1440)


@dataclass(frozen=True, slots=True)
class Bar:
    label: str
    counted: int
    lost: int = 0

    @property
    def total(self) -> int:
        return self.counted + self.lost


@dataclass(frozen=True, slots=True)
class Chart:
    title: Text
    bars: list[Bar]


def stage_chart(view: StageView, entries: Sequence[Entry], language: Language) -> Chart | None:
    """QSOs by time; by band where reports have no times; by entrant where they are bare claims."""
    lines = [line for entry in entries for line in entry.lines]
    if any(line.time for line in lines):
        chart = _by_time(view.stage, lines)
    else:
        chart = _by_band(lines, language) if lines else _by_entrant(entries)
    return chart if any(bar.total for bar in chart.bars) else None


def entrants_chart(stages: Sequence[StageView], language: Language) -> Chart | None:
    bars = [
        Bar(written(view.stage.day, language), sum(entry.status != "no_log" for entry in view.results.entries))
        for view in stages[-_MAX_BARS:]
        if view.results
    ]
    return Chart(Text("site.chart_entrants"), bars) if sum(bar.total > 0 for bar in bars) > 2 else None


def _by_time(stage: Stage, lines: list[Line]) -> Chart:
    on_air = sum((end - start for start, end in stage.periods), timedelta())
    minutes = next((step for step in _MINUTES if on_air <= timedelta(minutes=step * _MAX_BARS)), _MINUTES[-1])
    step = timedelta(minutes=minutes)
    bars: list[Bar] = []
    for start, end in stage.periods:
        counts = Counter(
            ((line.time - start) // step, line.verdict in COUNTED)
            for line in lines
            if line.time and start <= line.time < end
        )
        slots = range(-((start - end) // step))
        bars += [Bar(f"{start + slot * step:%H:%M}", counts[slot, True], counts[slot, False]) for slot in slots]
    return Chart(Text("site.chart_time", minutes=minutes), bars)


def _by_band(lines: list[Line], language: Language) -> Chart:
    counts = Counter((line.band, line.verdict in COUNTED) for line in lines)
    bars = [
        Bar(Text("documents.band", band=band).render(language), counts[band, True], counts[band, False])
        for band in BANDS
    ]
    return Chart(Text("site.chart_bands"), [bar for bar in bars if bar.total])


def _by_entrant(entries: Sequence[Entry]) -> Chart:
    bars = sorted((Bar(entry.call, entry.counted_qsos or 0) for entry in entries), key=lambda bar: -bar.total)
    return Chart(Text("site.chart_calls"), [bar for bar in bars[:_MAX_BARS] if bar.total])
