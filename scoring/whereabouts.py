"""Where a station is: its subject, country, zone and square."""

from dataclasses import dataclass

from config.calls import base_call
from config.countries import country_of_call
from config.locators import read_locator
from config.rules import Rules
from config.subjects import district_of_suffix, subject_of_call, subject_of_location, subjects
from parsers.records import Report
from scoring.exchange import position_of


@dataclass(frozen=True, slots=True)
class Whereabouts:
    subject: str | None = None
    district: str | None = None
    foreign: bool = False
    locator: str | None = None


class Atlas(dict[str, Whereabouts]):
    """Whereabouts by call. Those of a station that sent no log come from its call alone."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules

    def __missing__(self, call: str) -> Whereabouts:
        self[call] = locate(self.rules, call)
        return self[call]


def locate(rules: Rules, call: str, subject: str | None = None, locator: str | None = None) -> Whereabouts:
    """`subject` is one known better than from the call."""
    if subject:
        return Whereabouts(subject, subjects()[subject].district, locator=locator)
    by_call = rules.call_subjects.get(call) or rules.call_subjects.get(base_call(call))
    if not by_call and is_foreign(call):
        return Whereabouts(foreign=True, locator=locator)
    by_call = by_call or subject_of_call(call)
    district = district_of_suffix(call) or (subjects()[by_call].district if by_call else None)
    return Whereabouts(by_call, district, locator=locator)


def is_foreign(call: str) -> bool:
    if "/" not in call and subject_of_call(call):
        return False  # spares most Russian contests the loading of the country table
    country = country_of_call(call)
    return country is not None and not country.in_russia


def stated_subject(rules: Rules, report: Report) -> str | None:
    """The subject in LOCATION, where the rules go by it. Abroad, `MA` or `BR` means some other place."""
    if rules.reports.subject_from == "call" or is_foreign(report.call):
        return None
    location = report.header.get("LOCATION", "")
    grid = report.header.get("GRID-LOCATOR", "")
    is_square = rules.reports.location == "locator" or grid.upper().startswith(location.upper())
    return None if is_square and read_locator(location) else subject_of_location(location)


def stated_locator(rules: Rules, report: Report) -> str | None:
    """The fullest locator in the header, or else the one that the log's first line sends."""
    location = report.header.get("LOCATION", "")
    if rules.reports.location == "subject" and subject_of_location(location):
        location = ""  # a district such as MA01 has the shape of a square
    written = [location, report.header.get("GRID-LOCATOR", "")]
    if (position := position_of(rules, "locator")) is not None:
        written.append(next((qso.sent[position] for qso in report.qsos if len(qso.sent) > position), ""))
    return max(filter(None, map(read_locator, filter(None, written))), key=len, default=None)


def zone_of(rules: Rules, place: Whereabouts) -> str | None:
    """A zone that lists the subject comes before one that lists its whole district."""
    in_own_district = place.subject is not None and subjects()[place.subject].district == place.district
    zones = [zone for zone in rules.zones if in_own_district and place.subject in zone.subjects]
    zones += [zone for zone in rules.zones if place.district in zone.districts or (zone.foreign and place.foreign)]
    return zones[0].name if zones else None
