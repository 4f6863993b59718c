"""The header of an Ermak or Cabrillo log."""

import re
from collections.abc import Iterable

from config.calls import is_call, is_observer_call, latin
from config.rules import Rules
from config.texts import Text
from parsers.logs.sheets import Tag
from parsers.records import Problem
from parsers.spelling import excerpt, skeleton

_HINT = re.compile(r"\([^()]{0,20}(?:выб[еи]?р|нужно|указ|укаж|впис|впиш|choose|select)[^()]{0,80}\)", re.I)
_REMARK = re.compile(r"\([^()]{0,100}\)")
_CHOICES = re.compile(r",|\||\bили\b|\bor\b", re.I)
_PLACEHOLDER = re.compile(r"(?:ваш |обратный |почтовый ){1,2}адрес(?: e-?mail)?|ф\.? ?и\.? ?о\.?|название клуба", re.I)
_CODES = ("CALLSIGN", "LOCATION", "GRID-LOCATOR", "CLAIMED-SCORE")
_GROUP_TAGS = ("CATEGORY", "CATEGORY-OPERATOR", "CATEGORY-TRANSMITTER", "CATEGORY-STATION", "CATEGORY-OVERLAY")


def read_header(tags: Iterable[Tag], rules: Rules | None) -> tuple[dict[str, str], list[Problem]]:
    """The values without a template's hints. Choices left unedited stay, for the judging to choose among."""
    values: dict[str, list[str]] = {}
    problems = []
    for tag in tags:
        value = _HINT.sub("", tag.value).strip()
        # Under rules it is the judging that warns of such choices, since it can name the group chosen.
        choices = value != tag.value and _CHOICES.search(value) and not (rules and tag.name.startswith("CATEGORY"))
        if choices or _PLACEHOLDER.fullmatch(value):
            quote = excerpt(f"{tag.name}: {tag.value}")
            problems.append(Problem("warning", tag.line, Text("parsers.template_left", tag=tag.name), quote))
            value = "" if _PLACEHOLDER.fullmatch(value) else value
        if tag.name in _CODES:
            value = _REMARK.sub("", value).strip()
        values.setdefault(tag.name, []).append(value)
    return {name: "\n".join(filter(None, lines)) for name, lines in values.items()}, problems


def header_call(value: str) -> str:
    words = (word.strip(".,;\"'«»<>*") for word in latin(value).split())
    return next((word for word in words if is_call(word) or is_observer_call(word)), "")


def is_observer(header: dict[str, str], call: str, rules: Rules | None) -> bool:
    groups = [group for group in rules.groups if group.observers] if rules else []
    names = {"SWL", *(skeleton(name) for group in groups for name in (group.name, *group.aliases))}
    stated = [header[tag] for tag in _GROUP_TAGS if tag in header and not _CHOICES.search(header[tag])]
    # `latin` would take the preposition «в» for group B, so a word among others must be in capitals.
    words = [word for value in stated for word in (value, *filter(str.isupper, value.split()))]
    return is_observer_call(call) or any(skeleton(word) in names or "SWL" in latin(word) for word in words)
