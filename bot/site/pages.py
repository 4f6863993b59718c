"""Turning a template into a page of the site."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import cache, lru_cache, partial
from importlib.resources import files

from bot.documents import words
from bot.documents.columns import column_name
from bot.site import paths
from bot.site.draft import digest
from bot.site.rendering import environment
from config.calendar import local_zone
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
        self.environment = environment(language, "bot.site")
        self.environment.globals.update(club=club, paths=paths, COUNTED=COUNTED, utc=_utc)
        self.environment.globals.update(names=_names, clocks=self._clocks)
        self.environment.globals.update({name.__name__: partial(name, language=language) for name in _IN_WORDS})

    def render(self, path: str, template: str, /, **values: object) -> tuple[str, bytes]:
        """The page with its path. A template starts every link with `root`."""
        page = self.environment.get_template(template).render(root="../" * path.count("/"), **values)
        return path, page.encode("utf-8", "replace")

    def _clocks(self, contest: Contest, start: datetime, end: datetime | None = None) -> tuple[str, str, str]:
        """A moment or a span as its local day, its local time, and its time in UTC if that differs.

        A span is written up to its last minute, as regulations write it.
        """
        readings = []
        for zone in (local_zone(contest.rules.schedule), UTC):
            day, time, offset = written(start.astimezone(zone), self.language).split()
            if end:
                last_day, last, _ = written((end - timedelta(minutes=1)).astimezone(zone), self.language).split()
                time += f"–{last}" if last_day == day else f" – {last_day} {last}"
            readings.append((day, f"{time} {offset}"))
        (day, time), (utc_day, utc_time) = readings
        return day, time, "" if time == utc_time else utc_time if day == utc_day else f"{utc_day} {utc_time}"


@lru_cache(maxsize=2)
def pages_for(language: Language, club: str) -> Pages:
    """Kept between builds, since compiling the templates takes longer than a small build."""
    return Pages(language, club)


def _utc(moment: datetime) -> datetime:
    return moment.astimezone(UTC)


def _names(entry: Entry) -> str:
    return ", ".join(person.name for person in entry.operators if person.name) or entry.name


@cache
def _templates() -> str:
    """Pages kept from before an upgrade must not meet a stylesheet that was written for other markup."""
    sources = [*files("bot.site").joinpath("templates").iterdir(), files("config.texts").joinpath("site.toml")]
    return digest(sorted(source.read_bytes() for source in sources))
