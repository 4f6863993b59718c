"""A page for each call, with its history."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial

from bot.site.draft import Draft, Files, digest
from bot.site.pages import Pages
from bot.site.paths import CALLS_PATH, call_path
from bot.site.privacy import public
from bot.site.stages import stage_version
from bot.views import ContestView
from scoring.results import Entry


@dataclass(frozen=True, slots=True)
class _Start:
    when: date | str  # a stage's day, or a period
    entry: Entry
    final: bool
    version: str


@dataclass(slots=True)
class _History:
    """A call in one contest, newest first."""

    name: str
    title: str
    stages: list[_Start] = field(default_factory=list)
    periods: list[_Start] = field(default_factory=list)


def add_calls(draft: Draft, pages: Pages, contests: Sequence[ContestView]) -> None:
    calls: dict[str, list[_History]] = defaultdict(list)
    for view in contests:
        for call, history in _histories(view).items():
            calls[call].append(history)
    for call, histories in calls.items():
        versions = [(h.name, h.title, [start.version for start in (*h.stages, *h.periods)]) for h in histories]
        draft.part(call_path(call), (pages.look, versions), partial(_call_page, pages, call, histories))
    counts = {call: sum(len(history.stages) for history in calls[call]) for call in sorted(calls)}
    draft.put(*pages.render(CALLS_PATH, "calls.html", counts=counts))


def _histories(view: ContestView) -> dict[str, _History]:
    histories: dict[str, _History] = defaultdict(lambda: _History(view.contest.name, view.contest.rules.title))
    for stage in reversed(view.stages):
        version = f"{stage.stage.day} {stage_version(stage)}"
        for entry in stage.results.entries if stage.results else []:
            if entry.status != "no_log":
                histories[entry.call].stages.append(_Start(stage.stage.day, entry, stage.state == "final", version))
    for period in sorted(view.periods, key=lambda period: f"{period.results.period}~", reverse=True):  # a year first
        for entry in (row.entry for row in period.results.entries):
            version = digest(period.results.period, period.final, entry.group, entry.place, entry.score, entry.prizes)
            histories[entry.call].periods.append(_Start(period.results.period, entry, period.final, version))
    return histories


def _call_page(pages: Pages, call: str, histories: list[_History]) -> Files:
    starts = sorted((start for h in histories for start in h.stages), key=lambda start: str(start.when), reverse=True)
    named = next((start.entry for start in starts if start.entry.name or start.entry.operators), None)
    latest = public(named)
    yield pages.render(call_path(call), "call.html", call=call, histories=histories, starts=starts, latest=latest)
