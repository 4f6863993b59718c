"""The pages that change with the clock: the front page, and each contest's calendar and rules."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.site import paths
from bot.site.charts import entrants_chart
from bot.site.draft import Draft
from bot.site.ical import calendar_file
from bot.site.pages import Pages
from bot.site.privacy import masked
from bot.views import ContestView, StageView
from config.calendar import Stage, latest_stage, next_stages, open_stages, stages_between
from config.explain import explain, how_to_report

_SHOWN_AHEAD = 6
_YEAR = timedelta(days=366)


@dataclass(frozen=True, slots=True)
class _Agenda:
    view: ContestView
    open: list[tuple[Stage, StageView | None]]  # a stage has no view, and no page, until its first report
    coming: list[Stage]
    latest: StageView | None  # of those that take no more reports


@dataclass(frozen=True, slots=True)
class _Year:
    name: str
    periods: list[str]  # the year itself, then its months
    stages: list[StageView]  # newest first


@dataclass(frozen=True, slots=True)
class _Contact:
    kind: str
    address: str = ""  # empty where it is not published
    url: str = ""


def add_contests(
    draft: Draft, pages: Pages, contests: Sequence[ContestView], now: datetime, show_contacts: bool
) -> None:
    agendas = [_agenda(view, now) for view in contests]
    for agenda in agendas:
        _add_contest(draft, pages, agenda, now, show_contacts)
    draft.put(*pages.render(paths.FRONT_PATH, "front.html", agendas=agendas))


def _add_contest(draft: Draft, pages: Pages, agenda: _Agenda, now: datetime, show_contacts: bool) -> None:
    view, contest = agenda.view, agenda.view.contest

    def shown(sentences: list[str]) -> list[str]:
        return sentences if show_contacts else [masked(sentence) for sentence in sentences]

    if dated := _calendar(agenda, now):
        draft.put(paths.calendar_path(contest.name), calendar_file(contest, dated, pages.language))
    sections = [(heading, shown(sentences)) for heading, sentences in explain(contest, now, pages.language)]
    draft.put(*pages.render(paths.rules_path(contest.name), "rules.html", contest=contest, sections=sections))
    kinds = [kind for kind in contest.rules.reports.channels if kind in view.contacts]
    page = pages.render(
        paths.contest_path(contest.name),
        "contest.html",
        contest=contest,
        agenda=agenda,
        years=_years(view),
        has_calendar=bool(dated),
        how=shown(how_to_report(contest.rules, pages.language)),
        contacts=[_contact(kind, view.contacts[kind], show_contacts) for kind in kinds],
        chart=entrants_chart(view.stages, pages.language),
    )
    draft.put(*page)


def _agenda(view: ContestView, now: datetime) -> _Agenda:
    rules, reported = view.contest.rules, {stage.stage.day for stage in view.stages}
    taking: list[tuple[Stage, StageView | None]] = [(s.stage, s) for s in view.stages if s.state == "open"]
    taking += [(stage, None) for stage in open_stages(rules, now) if stage.day not in reported]
    return _Agenda(
        view,
        open=sorted(taking, key=lambda pair: pair[0].day),
        coming=[stage for stage in next_stages(rules, now, _SHOWN_AHEAD) if stage.day not in reported],
        latest=next((stage for stage in reversed(view.stages) if stage.state != "open"), None),
    )


def _years(view: ContestView) -> list[_Year]:
    periods = sorted(period.results.period for period in view.periods)
    names = {period[:4] for period in periods} | {str(stage.stage.day.year) for stage in view.stages}
    return [
        _Year(
            name,
            [period for period in periods if period.startswith(name)],
            [stage for stage in reversed(view.stages) if stage.stage.day.year == int(name)],
        )
        for name in sorted(names, reverse=True)
    ]


def _calendar(agenda: _Agenda, now: datetime) -> list[Stage]:
    """This year's stages and the next's, and the nearest ones however far, with the deadlines that judges set."""
    rules, new_year = agenda.view.contest.rules, now.date().replace(month=1, day=1)
    stages = [latest_stage(rules, now), *stages_between(rules, new_year, new_year + 2 * _YEAR), *agenda.coming]
    by_day = {stage.day: stage for stage in [*stages, *(stage for stage, _ in agenda.open)] if stage}
    by_day |= {view.stage.day: view.stage for view in agenda.view.stages if view.stage.day in by_day}
    return [by_day[day] for day in sorted(by_day)]


def _contact(kind: str, address: str, show_contacts: bool) -> _Contact:
    if kind == "web":
        return _Contact(kind, url=address if re.match(r"https?://", address, re.IGNORECASE) else "")
    if kind == "telegram" and (bot := re.fullmatch(r"(?:@|(?:https://)?t\.me/)?([A-Za-z]\w{3,31})", address)):
        return _Contact(kind, f"@{bot[1]}", f"https://t.me/{bot[1]}")
    if not show_contacts:
        return _Contact(kind)
    return _Contact(kind, address, f"mailto:{address}" if kind == "email" and address else "")
