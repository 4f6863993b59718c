"""Turning a template into a page of the site."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import cache, partial
from importlib.resources import files

from bot.documents import words
from bot.documents.columns import column_name
from bot.site import paths
from bot.site.draft import digest
from bot.site.rendering import environment
from config.calendar import Span, local_zone
from config.rules import Contest
from config.texts import Language, written
from scoring.logs import COUNTED
from scoring.results import Entry

_IN_WORDS: tuple[Callable[..., object], ...] = (
    column_name,
    words.channel_name,
    words.period_name,
    words.prize_name,
    words.report_status_name,
    words.state_name,
    words.status_name,
    words.subject_name,
    words.table_title,
    words.tables,
    words.verdict_name,
)


class Pages:
    def __init__(self, language: Language, club: str) -> None:
        self.language: Language = language
        self.look = digest(language, club, _templates())  # what every page depends on
        self._environment = environment(language, "bot.site")
        self._environment.globals.update(club=club, paths=paths, COUNTED=COUNTED, local_zone=local_zone, utc=_utc)
        self._environment.globals.update(names=_names, on_air=self._on_air)
        self._environment.globals.update({name.__name__: partial(name, language=language) for name in _IN_WORDS})

    def render(self, path: str, template: str, /, **values: object) -> tuple[str, bytes]:
        """The page with its path. A template starts every link with `root`."""
        page = self._environment.get_template(template).render(root="../" * path.count("/"), **values)
        return path, page.encode("utf-8", "replace")

    def _on_air(self, period: Span, contest: Contest) -> list[str]:
        """In local time and in UTC, up to the last minute as regulations write it."""
        start, last = period[0], period[1] - timedelta(minutes=1)
        spans = []
        for zone in (local_zone(contest.rules.schedule), UTC):
            day, first, offset = written(start.astimezone(zone), self.language).split()
            last_day, last_time, _ = written(last.astimezone(zone), self.language).split()
            until = f"–{last_time}" if last_day == day else f" – {last_day} {last_time}"
            spans.append(f"{day} {first}{until} {offset}")
        return spans


def _utc(moment: datetime) -> datetime:
    return moment.astimezone(UTC)


def _names(entry: Entry) -> str:
    return ", ".join(person.name for person in entry.operators if person.name) or entry.name


@cache
def _templates() -> str:
    """Pages kept from before an upgrade must not meet a stylesheet that was written for other markup."""
    sources = [*files("bot.site").joinpath("templates").iterdir(), files("config.texts").joinpath("site.toml")]
    return digest(sorted(source.read_bytes() for source in sources))
