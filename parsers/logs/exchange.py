"""One side's exchange: the words of a log fitted to the fields of a contest."""

import re
from collections.abc import Sequence
from functools import lru_cache
from operator import getitem

from config.calls import latin
from config.rules import Rules
from parsers.logs.memo import Memo

Words = tuple[str, ...]

_WORD = r"[\w/+.-]{1,16}"
# For each kind of field: a whole value, and the start of a word in which the next field is glued to it.
_SHAPES = {
    "rst": (r"([1-5][0-9N][0-9NASM]?)\+?|([+-][0-9]{1,2})", r"[1-5][1-9]9?(?=[0-9]{3}|[A-Z]{2})"),
    "age": (r"([0-9]{1,2})", r"[0-9]{2}(?=[0-9]{3})|[6-9](?=[0-9]{3}$)"),
    "serial": (r"([0-9]{1,5})", r"[0-9]{3}(?=[0-9]{3}$)|[0-9]{1,4}(?=[A-Z]{2})"),
    # Five digits beside an age are the age and the serial together.
    "short_serial": (r"([0-9]{1,4})", r"[0-9]{1,4}(?=[A-Z]{2})"),
    "serial_or_square": (
        r"([0-9]{1,5})|(?:[A-R]{2})?([0-9]{2}[A-X]{2})",
        r"(?:[A-R]{2})?[0-9]{2}[A-X]{2}(?=[0-9])|[0-9]{3}(?=[0-9]{3}$)",
    ),
    "locator": (r"([A-R]{2}[0-9]{2}(?:[A-X]{2})?)(?:(?<=[A-X])[0-9]{2})?", r"[A-R]{2}[0-9]{2}[A-X]{2}(?=[0-9]{3})"),
    "number": (r"([0-9]{1,9})", r"[0-9]{1,9}(?=[A-Z]{2})"),
    "text": (f"({_WORD})", r"[A-Z]{1,8}(?=[0-9]{3})"),
    # A column of a log that is read without rules.
    "unknown": (f"({_WORD})", r"[0-9]{2}(?=[0-9]{3,4}$)"),
}
# After RST these may begin with any digit, so `59914` could be cut in two places.
_NO_FIXED_WIDTH = ("number", "text")
_SEPARATORS = re.compile(r"[/,;-]")


class _Field:
    def __init__(self, kind: str) -> None:
        self.kind = kind
        self._whole, self.glued = (re.compile(pattern) for pattern in _SHAPES[kind])
        self.values = Memo(self._read)

    def _read(self, word: str) -> str | None:
        if not (match := self._whole.fullmatch(latin(word))):
            return None
        value = match[match.lastindex or 0]
        if self.kind == "rst":
            return value.replace("N", "9")
        return (value.lstrip("0") or "0") if value.isdigit() else value


_FIELDS = {kind: _Field(kind) for kind in _SHAPES}


class Exchange:
    """`values[words]` is one value for each field, or None if the words do not fit."""

    def __init__(self, kinds: Words) -> None:
        self.kinds = kinds
        self._fields = [_FIELDS[kind] for kind in kinds]
        self._columns = [field.values for field in self._fields]
        self.values = Memo(self._read)

    def _read(self, words: Words) -> Words | None:
        if len(words) == len(self._columns):
            values = tuple(map(getitem, self._columns, words))
            if None not in values:
                return values  # type: ignore[return-value]  # mypy does not narrow a tuple by `in`
        if not words or len(words) > len(self._columns) + 1:
            return None
        parts = [part for word in words for part in _SEPARATORS.split(latin(word)) if part]
        if (fitted := _fit(self._fields, parts)) or "rst" in self.kinds:
            return fitted
        with_stray_rs = _fit([_FIELDS["rst"], *self._fields], parts)
        return with_stray_rs[1:] if with_stray_rs and with_stray_rs[0][0] in "345" else None


@lru_cache(maxsize=16)
def exchange_of(kinds: Words) -> Exchange:
    return Exchange(kinds)


def kinds_in(rules: Rules) -> Words:
    """The shape of each field of the rules' exchange."""
    fields = rules.qsos.exchange
    serial = "short_serial" if any(field.kind == "age" for field in fields) else "serial"
    previous = {"zero": serial, "locator": "serial_or_square"}
    return tuple(
        {"serial": serial, "previous_serial": previous[field.first]}.get(field.kind, field.kind) for field in fields
    )


def read_value(kind: str, word: str) -> str | None:
    return _FIELDS[kind].values[word]


def _fit(fields: Sequence[_Field], words: Sequence[str]) -> Words | None:
    """The values of words among which some are glued together."""
    left = list(reversed(words))
    values = []
    for index, field in enumerate(fields):
        if not left:
            return None
        word = left.pop()
        following = fields[index + 1 :]
        if len(left) < len(following) and (start := field.glued.match(word)):
            word, rest = start[0], word[start.end() :]
            if following[0].kind in _NO_FIXED_WIDTH and word.isdigit() and rest[0].isdigit():
                return None
            left.append(rest)
        if (value := field.values[word]) is None:
            return None
        values.append(value)
    return None if left else tuple(values)
