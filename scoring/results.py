"""Results as they are stored and shown, with every reason already in words.

They are kept in the database as JSON: a new field needs a default, and a changed one needs a migration.
"""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal

from config.rules.outcome import AwardKind
from config.rules.values import Verdict

Status = Literal["ranked", "unranked", "checklog", "disqualified", "no_log"]
Number = int | float  # an int whenever it is whole


@dataclass(frozen=True, slots=True)
class Line:
    number: int  # its place among the entry's lines, from 1
    line: int  # in the report; free text has several QSOs on a line
    text: str
    call: str
    band: str
    verdict: Verdict
    points: Number
    reason: str  # why these points, or whose error it was
    partner_text: str | None = None
    other: str | None = None  # the second station that an observer heard
    time: datetime | None = None
    locator: str | None = None  # the partner's, in a distance contest
    km: int | None = None


@dataclass(frozen=True, slots=True)
class PartnerLoss:
    """A QSO that a partner lost through this entrant."""

    call: str
    text: str  # the partner's line
    own_text: str | None
    reason: str


@dataclass(frozen=True, slots=True)
class Person:
    name: str
    birth_year: int | None = None  # never published
    rank: str = ""
    licence_category: int | None = None


@dataclass(frozen=True, slots=True)
class Prize:
    kind: AwardKind
    place: int | None = None  # the place that it is given for, if any
    title: str = ""  # what else it is for
    club: str = ""  # the club or subject, and the coach, where the rules have the diploma name them
    coach: str = ""


@dataclass(slots=True)
class Entry:
    call: str
    status: Status
    group: str | None = None
    zone: str | None = None
    place: int | None = None
    claimed_qsos: int | None = None
    counted_qsos: int | None = None
    points: Number | None = None
    multiplier: int | None = None
    score: Number | None = None  # None only for `no_log`
    claimed_score: Number | None = None  # what the log would score if every partner confirmed it
    name: str = ""
    operators: list[Person] = field(default_factory=list)
    coach: str = ""
    club: str = ""
    subject: str | None = None  # its code
    foreign: bool = False
    locator: str | None = None
    wins_prizes: bool = True
    status_reason: str = ""  # why it is not ranked, or has no place
    notes: list[str] = field(default_factory=list)  # the sum, multipliers, bonuses, penalties; no year of birth or age
    advice: list[str] = field(default_factory=list)  # guesses, which change nothing until a judge decides
    prizes: list[Prize] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)  # these and `partner_losses` are empty without detail
    partner_losses: list[PartnerLoss] = field(default_factory=list)


@dataclass(slots=True)
class StageResults:
    contest: str
    day: date
    # By the rules' order of groups, then of zones; in a table the ranked come first, best first. `no_log` come last.
    entries: list[Entry]


@dataclass(slots=True)
class PeriodEntry:
    """An entrant's month or year in one group."""

    entry: Entry  # the sums, the place and the prizes; no lines
    scores: dict[date, Number]  # by stage


@dataclass(slots=True)
class PeriodResults:
    contest: str
    period: str  # "2019-12" or "2019"
    days: list[date]
    entries: list[PeriodEntry]
