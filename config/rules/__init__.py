"""A contest's rule file. docs/rule-files.md explains every key."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from pydantic import Field

from config.errors import UserError
from config.rules.contacts import CrossCheck, Observers, Qsos, Repeats
from config.rules.entries import Admission, Group, Ranking, Reports, Zone
from config.rules.outcome import (
    Award,
    Bonus,
    Disqualification,
    Distance,
    Multiplier,
    Penalty,
    Points,
    Protocol,
    Standings,
)
from config.rules.timing import Deadlines, Schedule
from config.rules.values import Subject
from config.schema import Section, parse_toml, read_file

SHIPPED = Path(__file__).parent.parent / "contests"


class Rules(Section):
    title: str
    schedule: Schedule
    deadlines: Deadlines
    reports: Reports = Field(default_factory=Reports)
    groups: Annotated[tuple[Group, ...], Field(min_length=1)]
    qsos: Qsos
    repeats: Repeats = Field(default_factory=Repeats)
    crosscheck: CrossCheck = Field(default_factory=CrossCheck)
    observers: Observers = Field(default_factory=Observers)
    points: Annotated[tuple[Points, ...], Field(min_length=1)]
    distance: Distance = Field(default_factory=Distance)
    bonuses: tuple[Bonus, ...] = ()
    multipliers: tuple[Multiplier, ...] = ()  # their counts are added together
    penalties: tuple[Penalty, ...] = ()
    disqualification: Disqualification = Field(default_factory=Disqualification)
    admission: Admission | None = None
    ranking: Ranking = Field(default_factory=Ranking)
    zones: tuple[Zone, ...] = ()
    call_subjects: dict[str, Subject] = Field(default_factory=dict)  # calls that the prefix table gets wrong
    standings: Standings = Field(default_factory=Standings)
    awards: tuple[Award, ...] = ()
    protocol: Protocol = Field(default_factory=Protocol)


@dataclass(frozen=True, slots=True)
class Contest:
    name: str  # the file's stem
    text: str  # the file itself, kept so that a stage can be judged again by the same rules
    rules: Rules


def shipped_names() -> list[str]:
    return sorted(path.stem for path in SHIPPED.glob("*.toml"))


def parse_contest(name: str, text: str) -> Contest:
    return Contest(name, text, parse_toml(Rules, text, name))


def load_contest(name_or_path: str, folder: Path = Path()) -> Contest:
    """A shipped contest by its name, or a rule file by its path, which starts from `folder` if it is relative."""
    path = SHIPPED / f"{name_or_path}.toml" if name_or_path in shipped_names() else folder / name_or_path
    if not path.is_file():
        raise UserError("config.unknown_contest", name=name_or_path, shipped=shipped_names())
    text = read_file(path)
    return Contest(path.stem, text, parse_toml(Rules, text, str(path)))
