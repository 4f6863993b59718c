"""A contest's rule file. docs/rule-files.md explains every key."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from pydantic import Field, ValidationInfo, field_validator

from config.errors import UserError
from config.rules.conflicts import find_conflicts
from config.rules.contacts import CrossCheck, Observers, Qsos, Repeats
from config.rules.entries import Admission, Group, Ranking, Reports, Zone, name_key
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
from config.rules.values import Call, Name, Subject
from config.schema import Section, parse_toml, read_file
from config.schema.faults import Fault

SHIPPED = Path(__file__).parent.parent / "contests"


class Rules(Section):
    title: Name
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
    call_subjects: dict[Call, Subject] = Field(default_factory=dict)  # calls that the prefix table gets wrong
    standings: Standings = Field(default_factory=Standings)
    awards: tuple[Award, ...] = ()
    protocol: Protocol = Field(default_factory=Protocol)

    @field_validator("awards")
    @classmethod
    def _spell_groups_as_named(cls, awards: tuple[Award, ...], info: ValidationInfo) -> tuple[Award, ...]:
        groups = info.data.get("groups", ())
        names = {key: group.name for group in groups for key in group.name_keys}
        return tuple(
            award.model_copy(update={"groups": tuple(names.get(name_key(name), name) for name in award.groups)})
            for award in awards
        )

    def conflicts(self) -> Iterator[Fault]:
        return find_conflicts(self)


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
    name = name_or_path.lower()
    path = SHIPPED / f"{name}.toml" if name in shipped_names() else folder / name_or_path
    if not os.path.isfile(path):  # noqa: PTH113 - `Path.is_file` raises on a name that is too long
        raise UserError("config.unknown_contest", name=name_or_path, shipped=shipped_names())
    text = read_file(path)
    return Contest(path.stem, text, parse_toml(Rules, text, str(path)))
