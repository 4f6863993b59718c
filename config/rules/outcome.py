"""How counted QSOs become a score, a standing and an award."""

from typing import Annotated, Literal

from pydantic import Field

from config.rules.entries import Detail
from config.rules.values import Band, Count, FieldName, Mode, Name, Percent, Positive, Scope, Subject, Verdict
from config.schema import Section

AwardKind = Literal["diploma", "certificate", "medal", "cup", "plaque"]


class Points(Section):
    """A row of the points table. The first row whose conditions all hold gives `points + per_km × km`."""

    bands: tuple[Band, ...] = ()
    modes: tuple[Mode, ...] = ()
    partner_subjects: tuple[Subject, ...] = ()
    partner_outside_subjects: tuple[Subject, ...] = ()  # a Russian subject other than these
    partner: Literal["same_subject", "other_subject", "same_country", "other_country"] | None = None
    from_km: Count | None = None
    below_km: Positive | None = None
    points: Annotated[float, Field(ge=0)] = 0
    per_km: Annotated[float, Field(ge=0)] = 0

    @property
    def by_distance(self) -> bool:
        return bool(self.per_km or self.from_km or self.below_km)


class Distance(Section):
    km_per_degree: Annotated[float, Field(gt=0)] = 111.2
    rounding: Literal["down", "down_plus_one"] = "down"


class Multiplier(Section):
    """Things counted once each. `foreign_country` is a DXCC country other than Russia; `square` is like KO85."""

    of: Literal["call", "subject", "country", "foreign_country", "square", "exchange"]
    field: FieldName = ""  # the exchange field's name
    per: tuple[Scope, ...] = ("stage",)


class Bonus(Multiplier):
    """Points added for each new thing, before the multiplier."""

    points: Positive


class Penalty(Section):
    percent: Percent
    missing: Annotated[tuple[Detail, ...], Field(min_length=1)]  # any of these, for any operator


class Disqualification(Section):
    max_lost_percent: Percent | None = None
    not_lost: tuple[Verdict, ...] = ("no_log", "dupe", "too_soon", "band_changes")
    max_serial_slips_percent: Percent | None = None


class Standings(Section):
    periods: tuple[Literal["month", "year"], ...] = ()
    by: Literal["score", "participation"] = "score"


class Award(Section):
    """Goes to every entry for which all the given conditions hold."""

    kind: AwardKind
    title: str = ""  # what it is for, when that is not a place
    period: Literal["stage", "month", "year"] = "stage"
    to: Literal["ranked", "foreign"] = "ranked"  # "foreign": every foreigner who sent a log, ranked or not
    groups: tuple[str, ...] = ()
    places: tuple[Positive, ...] = ()
    from_place: Positive | None = None
    min_group_size: Positive = 1
    outside_subjects: tuple[Subject, ...] = ()  # entrants from a Russian subject other than these
    licence_category: Positive | None = None
    best: Positive | None = None  # only so many best scores, across zones, of those who meet the other conditions
    min_stages: Positive | None = None
    show_club: bool = False  # the club, or else the subject
    show_coach: bool = False


class Judge(Section):
    role: Name
    name: str = ""


class Protocol(Section):
    organizer: str = ""
    discipline: str = ""
    venue: str = ""
    judges: tuple[Judge, ...] = ()
