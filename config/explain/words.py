"""The pieces that the sentences of an explanation share."""

from collections.abc import Iterable, Sequence

from config.rules.entries import Detail
from config.rules.values import Scope
from config.subjects import subjects
from config.texts import Language, Text


def all_of(items: Sequence[object]) -> object:
    """`a, b and c`."""
    return Text("explain.and", first=items[:-1], last=items[-1]) if len(items) > 1 else items


def any_of(items: Sequence[object]) -> object:
    """`a, b or c`."""
    return Text("explain.or", first=items[:-1], last=items[-1]) if len(items) > 1 else items


def noted(subject: object, notes: Sequence[object]) -> object:
    """`subject (note, note)`."""
    return Text("explain.noted", subject=subject, notes=notes) if notes else subject


def stated(*phrases: tuple[object, Text]) -> list[Text]:
    """The phrases whose keys are set."""
    return [phrase for value, phrase in phrases if value]


def subject_names(codes: Iterable[str], language: Language) -> list[str]:
    return [subjects()[code].name(language) for code in codes]


def mode_names(modes: Iterable[str]) -> list[Text]:
    return [Text(f"explain.mode_{mode.lower()}") for mode in dict.fromkeys(modes)]


def detail_names(details: Iterable[Detail]) -> list[Text]:
    return [Text(f"explain.detail_{detail}") for detail in details]


def within(scopes: Iterable[Scope]) -> object:
    """`in each tour and on each band`."""
    narrower = [Text(f"explain.scope_{scope}") for scope in scopes if scope != "stage"]
    return all_of(narrower) if narrower else Text("explain.scope_stage")
