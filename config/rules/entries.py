"""Who enters, in which group, and what they send."""

import re
from functools import lru_cache
from typing import Annotated, Literal, get_args

from pydantic import Field

from config.calls import latin
from config.rules.values import Band, ChannelKind, Count, District, Format, Mode, Name, Positive, Subject
from config.schema import Section

Detail = Literal["group", "name", "surname", "first_name", "patronymic", "birth_year", "rank", "address", "location"]


@lru_cache(maxsize=1024)
def name_key(name: str) -> str:
    """What is left of a group's name or a contest's tag without letter case, look-alikes and punctuation."""
    return re.sub(r"[\W_]", "", latin(name))


class Reports(Section):
    formats: Annotated[tuple[Format, ...], Field(min_length=1)] = ("ermak",)
    channels: tuple[ChannelKind, ...] = get_args(ChannelKind)  # the organizer's own inbox/ and submit always work
    markers: tuple[Name, ...] = ()  # words in a subject or a text that point to this contest
    contest_tags: tuple[Name, ...] = ()  # CONTEST values; a year at the end of a log's tag is ignored
    example: str = ""  # shown wherever an entrant is told how to report
    keep: Literal["last", "first"] = "last"
    warn_missing: tuple[Detail, ...] = ()  # a gap in these is a warning
    location: Literal["subject", "locator"] = "subject"  # what LOCATION holds
    subject_from: Literal["location", "call"] = "location"  # "location" falls back to the call
    warn_not_attached: bool = False  # warn of a log in a mail's body, or in a file not named after the call
    paper_wins_prizes: bool = True
    publish_claimed: bool = False


class HeaderMatch(Section):
    """What a log's header must show for a group to apply. Every key given must hold."""

    operator: Literal["single", "multi"] | None = None
    bands: tuple[Band | Literal["all"], ...] = ()  # exactly the bands that the header names
    mode: Mode | Literal["mixed"] | None = None
    power: tuple[Literal["high", "low", "qrp"], ...] = ()
    districts: tuple[District, ...] = ()
    outside_subjects: tuple[Subject, ...] = ()


class Group(Section):
    name: Name
    title: str = ""
    aliases: tuple[Name, ...] = ()
    when: tuple[HeaderMatch, ...] = ()  # any one of them, for a log that does not name its group
    priority: int = 0  # of several groups that match, the highest wins, then the first
    observers: bool = False
    bands: tuple[Band, ...] = ()  # none means all of the contest's
    modes: tuple[Mode, ...] = ()
    min_operators: Positive = 1  # another number of operators is a warning
    max_operators: Positive | None = None
    max_band_changes: Count | None = None
    qualifying: bool = False  # for sports ranks; marked in the protocol

    @property
    def name_keys(self) -> list[str]:
        return [name_key(name) for name in (self.name, *self.aliases)]


class Zone(Section):
    name: Name
    title: str = ""
    districts: tuple[District, ...] = ()
    subjects: tuple[Subject, ...] = ()
    foreign: bool = False


class Admission(Section):
    """Local stations take part; other Russian stations do once they have a confirmed QSO with a local one."""

    subjects: tuple[Subject, ...]  # with no roster, the calls of these are local
    towns: tuple[Name, ...] = ()  # with a roster, the calls that it puts in these are local


class Ranking(Section):
    subjects: tuple[Subject, ...] = ()  # only these are ranked; none means anyone
    max_age: Positive | None = None
    min_group_size: Positive = 1  # a table with fewer ranked entries gives no places
    tie_break: Literal["none", "confirmed_share"] = "none"
    warn_no_suffix: bool = False  # warn when a station outside its call's district signs no /digit
