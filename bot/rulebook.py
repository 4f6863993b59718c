"""The contests and rosters that the settings name, read again whenever their files change."""

from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from bot.store.database import Store
from config.errors import UserError
from config.roster import read_roster
from config.rules import Contest, load_contest, parse_contest, shipped_names
from config.settings import Settings, contest_name

stored_contest = lru_cache(maxsize=64)(parse_contest)


@dataclass(slots=True)
class Rulebook:
    stamps: tuple[object, ...]
    contests: dict[str, Contest] = field(default_factory=dict)
    rosters: dict[str, dict[str, str]] = field(default_factory=dict)
    faults: dict[str, UserError] = field(default_factory=dict)  # by contest: its rule file or roster is broken

    @property
    def incomplete(self) -> bool:
        """Whether some contest has no usable rules at all, not even an earlier version of them."""
        return not self.faults.keys() <= self.contests.keys()


def own_files(settings: Settings) -> list[str]:
    """The rule files and rosters that the organizer keeps."""
    return [*(entry for entry in settings.contests if entry not in shipped_names()), *settings.rosters.values()]


def file_stamps(home: Path, settings: Settings) -> tuple[object, ...]:
    paths = (home / name for name in own_files(settings))
    return tuple((path.stat().st_mtime_ns, path.stat().st_size) if path.exists() else None for path in paths)


def read_rulebook(home: Path, settings: Settings, store: Store) -> Rulebook:
    """A broken file stops no other contest, and its own contest goes on by the file's last good version."""
    book = Rulebook(file_stamps(home, settings))
    for entry in settings.contests:
        name = contest_name(entry)
        last_good = store.fact(f"rules:{name}")
        try:
            contest = book.contests[name] = load_contest(entry, home)
            if contest.text != last_good:
                store.set_fact(f"rules:{name}", contest.text)
            if name in settings.rosters:
                book.rosters[name] = read_roster(home / settings.rosters[name])
        except UserError as error:
            book.faults[name] = error
            if last_good and name not in book.contests:
                book.contests[name] = stored_contest(name, last_good)
    return book
