"""What people read, in Russian and English.

Each TOML file here holds one area's phrases, and the key `receipt.late` names table `[late]` of `receipt.toml`.
Phrases are `str.format` patterns. `{count:связь|связи|связей}` writes a number with the right form of its noun.
"""

import tomllib
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from functools import cache
from importlib.resources import files
from string import Formatter
from typing import Literal

Language = Literal["ru", "en"]


class Text:
    """A phrase with its values, put into words only once the reader's language is known."""

    __slots__ = ("key", "values")

    def __init__(self, key: str, /, **values: object) -> None:
        self.key = key
        self.values = values

    def render(self, language: Language) -> str:
        pieces = _pieces(self.key, language)
        return "".join(
            [words + _field(self.values[name], spec, language) if name else words for words, name, spec in pieces]
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and (self.key, self.values) == (other.key, other.values)

    def __hash__(self) -> int:
        return hash(self.key)

    def __repr__(self) -> str:
        return f"Text({self.key!r}, {self.values!r})"


def written(value: object, language: Language) -> str:
    """A value as it stands in a phrase: a nested text, a list, a date, a time with its zone, or a number."""
    match value:
        case str() | int():
            return str(value)
        case Text():
            return value.render(language)
        case list() | tuple():
            return ", ".join(written(item, language) for item in value)
        case datetime():
            clock = f"{value:%H:%M:%S}" if value.second else f"{value:%H:%M}"
            return f"{written(value.date(), language)} {clock} {_zone(value.utcoffset() or timedelta())}"
        case date():
            return f"{value:%d.%m.%Y}" if language == "ru" else value.isoformat()
        case float():
            number = f"{value:.3f}".rstrip("0").rstrip(".")
            return number.replace(".", ",") if language == "ru" else number
    return str(value)


def _zone(offset: timedelta) -> str:
    hours, minutes = divmod(abs(offset) // timedelta(minutes=1), 60)
    if not offset:
        return "UTC"
    return f"UTC{'-' if offset < timedelta() else '+'}{hours}" + (f":{minutes:02}" if minutes else "")


@cache
def _phrases(area: str) -> Mapping[str, Mapping[str, str]]:
    return tomllib.loads(files(__name__).joinpath(f"{area}.toml").read_text(encoding="utf-8"))


@cache
def _pieces(key: str, language: Language) -> list[tuple[str, str | None, str]]:
    """A phrase as its fixed words, each with the name and the format of the value that follows them."""
    area, name = key.split(".", 1)
    return [(words, field, spec or "") for words, field, spec, _ in Formatter().parse(_phrases(area)[name][language])]


def _field(value: object, spec: str, language: Language) -> str:
    if "|" in spec and isinstance(value, int | float):
        return f"{written(value, language)} {spec.split('|')[_plural_form(value, language)]}"
    return format(value, spec) if spec else written(value, language)


def _plural_form(count: float, language: Language) -> int:
    """Babel knows this too, but its tables would stay in the robot's memory for good, 5 MiB of them."""
    if language == "en" or count != int(count):  # 1,5 очка
        return int(abs(count) != 1)
    tens, ones = divmod(abs(int(count)) % 100, 10)
    return 2 if tens == 1 or not 1 <= ones <= 4 else int(ones > 1)
