"""The people behind a log, and the details of them that a contest asks for."""

import re
from collections.abc import Iterable
from dataclasses import replace

from config.rules import Rules
from config.rules.entries import Detail
from config.rules.outcome import Penalty
from parsers.records import Operator, Report

_CONTACT = re.compile(r"\S+@\S+|\+?[0-9](?:[ ()-]{0,2}[0-9]){6,}")
_WHOLE_NAME = re.compile(r"[^.]{2}")  # an initial is not a name


def operators_of(report: Report) -> list[Operator]:
    """Without the coach. NAME stands in for a lone operator whom OPERATORS does not name."""
    operators = [operator for operator in report.operators if not operator.coach]
    if len(operators) > 1 or (operators and operators[0].name) or not (name := _stated_name(report)):
        return operators
    return [renamed(operators[0] if operators else Operator(), name.partition(",")[0] if " " in name else name)]


def renamed(operator: Operator, name: str) -> Operator:
    surname, first_name, patronymic, *_ = [*name.replace(",", " ").split(maxsplit=2), "", "", ""]
    return replace(operator, surname=surname, first_name=first_name, patronymic=patronymic)


def name_of(report: Report) -> str:
    names = [operator.name for operator in report.operators if operator.name and not operator.coach]
    return publishable(", ".join(names)) or _stated_name(report)


def coach_of(report: Report) -> str:
    return publishable(", ".join(operator.name for operator in report.operators if operator.coach and operator.name))


def publishable(text: str) -> str:
    """Without the phone or e-mail that people append to a name or a club."""
    return " ".join(_CONTACT.sub("", text).split()).strip(" ,;")


def oldest_age(report: Report, year: int) -> int | None:
    return max(
        (year - each.birth_year for each in report.operators if each.birth_year and not each.coach), default=None
    )


def missing_details(report: Report, details: Iterable[Detail]) -> list[Detail]:
    """Those of `details` that the header, or any one operator, lacks."""
    operators = operators_of(report) or [Operator()]
    return [detail for detail in details if not _has(report, operators, detail)]


def penalties_due(rules: Rules, report: Report) -> list[tuple[Penalty, list[Detail]]]:
    """Each penalty that the log incurs, with the details that it lacks. Free text has no place for any."""
    if report.format not in ("ermak", "edi"):
        return []
    return [(penalty, gaps) for penalty in rules.penalties if (gaps := missing_details(report, penalty.missing))]


def _has(report: Report, operators: list[Operator], detail: Detail) -> bool:
    header = report.header
    match detail:
        case "group":
            return bool(report.group or report.observer or header.get("CATEGORY") or header.get("CATEGORY-OPERATOR"))
        case "name":
            return bool(name_of(report))
        case "address":
            return any(value.strip() for tag, value in header.items() if tag.startswith("ADDRESS"))
        case "location":
            return bool(header.get("LOCATION") or header.get("GRID-LOCATOR"))
        case "birth_year" | "rank":
            return all(getattr(operator, detail) for operator in operators)
    return all(_WHOLE_NAME.match(getattr(operator, detail)) for operator in operators)


def _stated_name(report: Report) -> str:
    """NAME up to its first figure, which starts a year of birth, an age or an address."""
    words = [word for word in publishable(report.header.get("NAME", "")).split() if word != report.call]
    return re.sub(r"\S*[0-9].*", "", " ".join(words)).strip(" ,;(")
