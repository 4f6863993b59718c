"""A table's keys and values as people write them, put the way that its schema has them."""

import re
from datetime import date, datetime, time
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from config.schema.faults import Fault
from config.schema.shapes import choices, is_list, is_table, keys_of
from config.schema.syntax import KeyPath, fold
from config.texts import Text

_YES_NO = {"да": True, "нет": False}


def respell(value: Any, annotation: Any, faults: list[Fault], path: KeyPath = ()) -> Any:
    """`value` made ready for validation. What pydantic would misread rather than refuse is added to `faults`."""
    kinds = choices(annotation)
    lists = [kind for kind in kinds if is_list(kind)]
    if lists and (isinstance(value, list) or len(kinds) == 1):
        items = value if isinstance(value, list) else [] if value == "" else [value]
        return [respell(item, get_args(lists[0])[0], faults, (*path, index)) for index, item in enumerate(items)]
    if isinstance(value, list) and len(value) == 1:
        value = value[0]
    if not isinstance(value, dict):
        return _scalar(value, kinds, faults, path)
    for kind in kinds:
        if is_table(kind):
            return _table(value, kind, faults, path)
        if get_origin(kind) is dict:
            return {key: respell(item, get_args(kind)[1], faults, (*path, key)) for key, item in value.items()}
    return value


def _table(written: dict[str, Any], schema: type[BaseModel], faults: list[Fault], path: KeyPath) -> dict[str, Any]:
    known = keys_of(schema)
    table = {}
    for spelling, value in written.items():
        key = fold(spelling) if fold(spelling) in known else spelling
        if key in table:
            faults.append(Fault((*path, key), Text("config.syntax_twice")))
        table[key] = respell(value, known[key], faults, (*path, key)) if key in known else value
    return table


def _scalar(value: Any, kinds: list[Any], faults: list[Fault], path: KeyPath) -> Any:
    if isinstance(value, str):
        return _from_text(value, kinds)
    if isinstance(value, bool) and kinds in ([int], [float]):
        faults.append(Fault(path, Text("config.want_number")))
    elif kinds == [date] and (isinstance(value, datetime) or not isinstance(value, date)):
        faults.append(Fault(path, Text("config.want_date")))
    elif kinds == [time] and not isinstance(value, time):
        faults.append(Fault(path, Text("config.want_time")))
    return str(value) if kinds == [str] and type(value) is int else value


def _from_text(value: str, kinds: list[Any]) -> object:
    text = value.strip()
    words = {fold(str(word)): word for kind in kinds if get_origin(kind) is Literal for word in get_args(kind)}
    if fold(text) in words:
        return words[fold(text)]
    if kinds == [date] and (day := re.fullmatch(r"([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{4})", text)):
        return f"{day[3]}-{day[2]:0>2}-{day[1]:0>2}"
    if kinds == [time] and (clock := re.fullmatch(r"([0-9]{1,2})[.:]([0-9]{2}(?::[0-9]{2})?)", text)):
        return f"{clock[1]:0>2}:{clock[2]}"
    if kinds == [float] and not re.fullmatch(r"[1-9][0-9]*,[0-9]{3}", text):  # "7,040" may mean thousands
        return text.replace(",", ".")
    if kinds == [bool]:
        return _YES_NO.get(text.lower(), text)
    return text
