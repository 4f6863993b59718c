"""The organizer's list of calls and their towns, as Excel or Notepad saves it."""

import csv
import re
from pathlib import Path
from typing import NamedTuple

from config.calls import is_call, is_observer_call, latin
from config.decoding import decode
from config.errors import UserError
from config.schema import read_bytes
from config.texts import Text

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # XLSX and ODS; XLS
_DELIMITERS = ";\t,|"
_WRAPPING = "\"'«»“”„ \ufeff\u200b"
_NOT_A_ROW = re.compile(r"\W*sep=|\s*#(?![,;\t|])", re.IGNORECASE)  # Excel's hint, or a comment
_CALL_HEADER = re.compile(r"(?:call ?(?:sign)?s?|station|позывн\w+|(?:радио)?станция)\b")
_TOWN_HEADER = re.compile(r"(?:towns?|city|qth$|place$|location|город\w*|нас\w*\W*пункт|пос[её]лок|место\w+)\b")
_MISTYPED_CALL = re.compile(r"(?=\S*[0-9])(?=\S*[A-Z])\S{3,12}|[RU][A-Z]{3,5}")


class _Row(NamedTuple):
    line: int
    cells: list[str]


class _Columns(NamedTuple):
    call: int
    town: int


def read_roster(path: Path) -> dict[str, str]:
    return parse_roster(read_bytes(path), str(path))


def parse_roster(raw: bytes, source: str) -> dict[str, str]:
    """Each call's town. Rows above the header or the first call are a title; any other bad row is a `UserError`."""
    if raw.startswith(_WORKBOOKS):
        raise UserError("config.roster_workbook", path=source)
    rows = _rows(decode(raw), source)
    start = next((index for index, row in enumerate(rows) if _header(row)), None)
    if start is None:
        start = next((index for index, row in enumerate(rows) if _names_station(row)), len(rows))
    columns = None
    towns: dict[str, str] = {}
    for row in rows[start:]:
        if header := _header(row):
            columns = header
            continue
        call, town = _pair(row, columns or _guess_columns(row, source), source)
        if town_key(towns.setdefault(call, town)) != town_key(town):
            raise UserError("config.roster_twice", path=source, line=row.line, call=call, towns=[towns[call], town])
    if not towns:
        raise UserError("config.roster_empty", path=source)
    return towns


def town_key(town: str) -> str:
    """What two spellings of a town share: `г. Новая  Ляля` and `НОВАЯ ЛЯЛЯ` give the same."""
    words = re.findall(r"\w+", town.casefold().replace("ё", "е"))
    kinds = ("г", "гор", "город", "п", "пос", "поселок", "пгт", "рп", "с", "село", "д", "деревня")
    return latin(" ".join([word for word in words if word not in kinds] or words))


def _rows(text: str, source: str) -> list[_Row]:
    """The rows that hold anything, split by whichever delimiter sets the most calls apart."""
    lines = ["\n" if _NOT_A_ROW.match(line) else line + "\n" for line in text.split("\n")]
    try:
        best = max((_split(lines, delimiter) for delimiter in _DELIMITERS), key=lambda rows: sum(map(_is_split, rows)))
    except csv.Error as error:
        raise UserError("config.roster_empty", path=source) from error
    return [_split_lone_cell(row) for row in best if any(row.cells)]


def _split(lines: list[str], delimiter: str) -> list[_Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        rows = [(reader.line_num, cells) for cells in reader]
    except csv.Error:  # a stray quote must not swallow the rows below it
        alone = (next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in lines)
        rows = list(enumerate(alone, 1))
    return [_Row(line, [" ".join(cell.split()).strip(_WRAPPING) for cell in cells]) for line, cells in rows]


def _is_split(row: _Row) -> bool:
    return len(row.cells) > 1 and (any(map(_call, row.cells)) or _header(row) is not None)


def _split_lone_cell(row: _Row) -> _Row:
    """A row typed with a space, a dash or another delimiter than the rest, or pasted whole into one Excel cell."""
    first, *others = row.cells
    parts = re.split(r"\s*[,;:|—–]\s*|\s+(?:-\s+)?", first, maxsplit=1)
    if any(others) or len(parts) == 1:
        return row
    split = _Row(row.line, parts)
    return split if _call(parts[0]) or (_header(split) and _TOWN_HEADER.fullmatch(parts[1].casefold())) else row


def _call(cell: str) -> str | None:
    call = latin(cell)
    return call if is_call(call) or is_observer_call(call) else None


def _names_station(row: _Row) -> bool:
    return any(_call(cell) or _MISTYPED_CALL.fullmatch(latin(cell)) for cell in row.cells)


def _header(row: _Row) -> _Columns | None:
    names = [cell.casefold().replace("_", " ") for cell in row.cells]
    call = next((index for index, name in enumerate(names) if _CALL_HEADER.match(name)), None)
    town = next((index for index, name in enumerate(names) if _TOWN_HEADER.match(name)), None)
    return None if call is None or town is None else _Columns(call, town)


def _guess_columns(row: _Row, source: str) -> _Columns:
    """With no header, a row holds a call, a town and at most a running number."""
    filled = [index for index, cell in enumerate(row.cells) if cell and not cell.rstrip(".").isdecimal()]
    if len(filled) > 2:
        raise UserError("config.roster_columns", path=source, line=row.line)
    call = next((index for index in filled if _call(row.cells[index])), filled[0] if filled else 0)
    return _Columns(call, next((index for index in filled if index != call), len(row.cells)))


def _pair(row: _Row, columns: _Columns, source: str) -> tuple[str, str]:
    written, town = (row.cells[index] if index < len(row.cells) else "" for index in columns)
    if "\N{REPLACEMENT CHARACTER}" in town:
        raise UserError("config.bad_syntax", path=source, line=row.line, fault=Text("config.syntax_garbled"))
    if not written:
        raise UserError("config.roster_no_call", path=source, line=row.line)
    if not (call := _call(written)):
        raise UserError("config.roster_call", path=source, line=row.line, written=written[:40])
    if not town:
        raise UserError("config.roster_town", path=source, line=row.line, call=call)
    return call, town
