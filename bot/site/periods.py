"""The standings of a month or a year."""

from dataclasses import dataclass
from datetime import date
from itertools import groupby

from babel import Locale

from bot.documents.exports import period_json
from bot.site.downloads import Downloads, json_file
from bot.site.draft import Draft, Files
from bot.site.pages import Pages
from bot.site.paths import event_folder, period_path, stage_path
from bot.site.privacy import public
from bot.views import ContestView, PeriodView
from config.texts import Language
from scoring.results import Number


@dataclass(frozen=True, slots=True)
class _Column:
    """A stage of a month, or a month of a year."""

    title: str
    path: str | None
    days: list[date]

    def total(self, scores: dict[date, Number]) -> Number | None:
        taken = [scores[day] for day in self.days if day in scores]
        return sum(taken) if taken else None


def add_period(draft: Draft, pages: Pages, downloads: Downloads, view: ContestView, period: PeriodView) -> None:
    contest, name = view.contest, period.results.period
    winners = [row.entry for row in period.results.entries] if period.final else []
    diplomas = downloads.diplomas(contest, name, winners)
    columns = (_stages if "-" in name else _months)(view, period.results.days, pages.language)
    path = period_path(contest.name, name)

    def make() -> Files:
        results = public(period.results)
        state = "final" if period.final else "preliminary"
        yield f"{event_folder(contest.name, name)}/results.json", json_file(period_json(results, state))
        yield pages.render(
            path,
            "period.html",
            contest=contest,
            period=name,
            final=period.final,
            entries=[row.entry for row in results.entries],
            scores={(row.entry.call, row.entry.group): row.scores for row in results.entries},
            columns=columns,
            diplomas=diplomas,
        )

    draft.part(path, (pages.look, contest.text, period, columns, diplomas), make)


def _stages(view: ContestView, days: list[date], language: Language) -> list[_Column]:
    links = {stage.stage.day: stage_path(view.contest.name, stage.stage.day) for stage in view.stages}
    return [_Column(f"{day:%d.%m}" if language == "ru" else f"{day:%m-%d}", links.get(day), [day]) for day in days]


def _months(view: ContestView, days: list[date], language: Language) -> list[_Column]:
    links = {period.results.period: period_path(view.contest.name, period.results.period) for period in view.periods}
    names = Locale(language).months["stand-alone"]["abbreviated"]
    return [
        _Column(names[first.month], links.get(f"{first:%Y-%m}"), list(month))
        for first, month in groupby(sorted(days), lambda day: day.replace(day=1))
    ]
