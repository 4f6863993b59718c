"""What is wrong with a file, in words that a judge can act on."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from functools import reduce
from typing import Any, NamedTuple

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from config.schema.shapes import key_paths
from config.schema.syntax import KeyLines, KeyPath, fold
from config.texts import Text

_MOST_LISTED = 40
# By the first word of pydantic's name for the error.
_WANTED = {
    "int": "whole", "float": "number", "finite": "number", "string": "text", "bool": "yes_no", "date": "date",
    "time": "time", "tuple": "list", "list": "list", "model": "table", "dict": "table",
}  # fmt: skip
_BOUNDS = ("ge", "gt", "le", "lt")


class Fault(NamedTuple):
    path: KeyPath
    text: Text


class Refused(ValueError):
    """A validator's `UserError` on its way through pydantic."""

    def __init__(self, text: Text) -> None:
        super().__init__(text.key)
        self.text = text


def nearest(written: str, words: Iterable[str], cutoff: float = 0.6) -> str | None:
    folded = {fold(word): word for word in words}
    return next((folded[word] for word in get_close_matches(fold(written), folded, 1, cutoff)), None)


def faults_of(error: ValidationError, schema: type[BaseModel], table: dict[str, Any]) -> list[Fault]:
    found = [(_path(details, table), details) for details in error.errors(include_url=False)]
    keys = list(key_paths(schema))
    meant = {path: _meant_key(path, keys) for path, details in found if details["type"] == "extra_forbidden"}
    faults: dict[KeyPath, Text] = {}
    for path, details in found:
        if path in meant:
            faults[path] = _unknown_key(path, meant[path], keys)
        elif _is_echo(path, details, meant.values()):
            continue
        elif path not in faults:
            faults[path] = _complaint(details)
        elif details["type"] == "literal_error":  # the other side of a union
            faults[path] = Text("config.or_word", fault=faults[path], allowed=_allowed(details))
    return [Fault(path, text) for path, text in faults.items()]


def listing(faults: list[Fault], toml: str) -> Text:
    """The faults one under another, in the order of the file."""
    lines = KeyLines(toml)
    places = {(fault.path, fault.text.render("en")): fault for fault in faults}.values()
    ordered = sorted(((lines.find(fault.path), fault) for fault in places), key=lambda pair: pair[0] or 0)
    rows = [_row(line, fault) for line, fault in ordered[:_MOST_LISTED]]
    if len(ordered) > _MOST_LISTED:
        rows.append(Text("config.more_faults", count=len(ordered) - _MOST_LISTED))
    return reduce(lambda above, below: Text("config.two_rows", above=above, below=below), rows)


def _is_echo(path: KeyPath, details: ErrorDetails, meant: Iterable[tuple[str, ...] | None]) -> bool:
    """A misspelt key is not also missing, nor is a list of bad items also empty."""
    if details["type"] == "missing":
        return _names(path) in meant
    return details["type"] == "too_short" and bool(details["input"]) and details["ctx"]["actual_length"] == 0


def _row(line: int | None, fault: Fault) -> Text:
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in fault.path).removeprefix(".")
    if line:
        return Text("config.fault_on_line", line=line, key=key, fault=fault.text)
    return Text("config.fault_at_key", key=key, fault=fault.text) if key else Text("config.fault", fault=fault.text)


def _path(details: ErrorDetails, value: Any) -> KeyPath:
    """The error's place, without the names that pydantic gives to the sides of a union."""
    path: list[str | int] = []
    for part in details["loc"]:
        if (isinstance(value, dict) and part in value) or (isinstance(value, list) and part in range(len(value))):
            value = value[part]  # type: ignore[index]
            path.append(part)
    return (*path, details["loc"][-1]) if details["type"] == "missing" else tuple(path)


def _names(path: KeyPath) -> tuple[str, ...]:
    return tuple(part for part in path if isinstance(part, str))


def _siblings(path: KeyPath, keys: list[tuple[str, ...]]) -> list[str]:
    return [key[-1] for key in keys if key[:-1] == _names(path)[:-1]]


def _meant_key(path: KeyPath, keys: list[tuple[str, ...]]) -> tuple[str, ...] | None:
    """The nearest valid key: in the same table, unless another table has a much nearer one."""
    table, written = _names(path)[:-1], _names(path)[-1]
    siblings = _siblings(path, keys)
    longer = [key for key in siblings if key.startswith(fold(written) + "_")]
    if len(longer) == 1:
        return (*table, longer[0])
    tables = {key[:-1] for key in keys}
    movable = [key for key in keys if key not in tables or key[-1] == fold(written)]
    for here, elsewhere in ((0.9, 1.0), (0.75, 0.8), (0.55, 0.7)):
        if key := nearest(written, siblings, here):
            return (*table, key)
        if key := nearest(written, (key[-1] for key in movable), elsewhere):
            return min(
                (path for path in movable if path[-1] == key), key=lambda path: (path[:1] != table[:1], len(path))
            )
    return None


def _unknown_key(path: KeyPath, meant: tuple[str, ...] | None, keys: list[tuple[str, ...]]) -> Text:
    if meant is None:
        return Text("config.unknown_key", allowed=_siblings(path, keys))
    if meant[:-1] == _names(path)[:-1]:
        return Text("config.misspelt_key", nearest=meant[-1])
    if len(meant) == 1:
        return Text("config.key_belongs_on_top", nearest=meant[0])
    if len(tables := [".".join(key[:-1]) for key in keys if key[-1] == meant[-1] and key[:-1]]) > 1:
        return Text("config.key_belongs_in_one_of", nearest=meant[-1], tables=tables)
    return Text("config.key_belongs_elsewhere", nearest=meant[-1], table=".".join(meant[:-1]))


def _allowed(details: ErrorDetails) -> list[str]:
    return [word.strip("'") for word in re.split(", | or ", details["ctx"]["expected"])]


def _complaint(details: ErrorDetails) -> Text:
    # Only enumerated values are quoted back: anything else in settings may be a secret.
    kind, context = details["type"], details.get("ctx", {})
    if isinstance(context.get("error"), Refused):
        text: Text = context["error"].text
        return text
    if kind == "missing":
        return Text("config.missing_key")
    if kind == "literal_error":
        return Text("config.not_allowed", written=str(details["input"])[:40], allowed=_allowed(details))
    if kind.endswith("too_short"):
        least = context["min_length"]
        return Text("config.empty") if least == 1 else Text("config.too_short", limit=least)
    if kind.endswith("too_long"):
        return Text("config.too_long", limit=context["max_length"])
    if bound := next((name for name in _BOUNDS if name in context), None):
        return Text(f"config.bound_{bound}", limit=context[bound])
    wanted = "other" if kind == "string_pattern_mismatch" else _WANTED.get(kind.partition("_")[0], "other")
    return Text(f"config.want_{wanted}")
