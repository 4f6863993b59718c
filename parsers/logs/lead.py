"""The first fields of a QSO line (frequency, mode, date, time), where typing split or joined them."""

import re

from config.bands import read_frequency, read_mode
from config.calls import is_call, latin
from parsers.logs.cells import fields_of
from parsers.spelling import plain

_CLEAN = re.compile(r"QSO: +[0-9]+ +[A-Z]{2} +[-0-9]{10} +[0-9]{4} +[A-Z]*[0-9][ /0-9A-Z]+")
_UNITS = {latin(unit) for unit in ("KHZ", "MHZ", "GHZ", "G", "M", "CM", "КГЦ", "МГЦ", "ГГЦ")}
_WITH_MODE = re.compile(r"([0-9.,]+)([^\W\d]{2,3})")
_WITH_TIME = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})[T_]?([0-9]{2}:?[0-9]{2}.*)")
_DIAL = re.compile(r"([0-9]{3})\.?([0-9]{3})\.?[0-9]{2,3}")  # as a radio shows it, or in hertz
_ZONES = ("UTC", "UT", "GMT", "Z")


def words_of(line: str) -> list[str]:
    """A line's words in `latin`, with one for each of its first fields."""
    if _CLEAN.fullmatch(line) and read_frequency((words := line.split())[1]) and read_mode(words[2]):
        return words
    return _mended(fields_of(plain(line)))


def _mended(written: list[str]) -> list[str]:
    tag, frequency, *rest = [*written, ""] if len(written) == 1 else written
    if rest and latin(rest[0]) in _UNITS:
        frequency += rest.pop(0)
    elif len(rest) > 1 and re.fullmatch(r"[0-9]{3}", rest[0]) and read_mode(rest[1]):
        frequency += f".{rest.pop(0)}"
    if not read_frequency(frequency):
        if read_frequency(f"{frequency}M"):
            frequency += "M"
        elif dial := _DIAL.fullmatch(frequency):
            frequency = f"{dial[1]}.{dial[2]}"
        elif (glued := _WITH_MODE.fullmatch(frequency)) and read_mode(glued[2]):
            frequency, rest = glued[1], [glued[2], *rest]
    rest = [latin(word) for word in rest]
    if len(rest) > 1 and (moment := _WITH_TIME.fullmatch(rest[1])):
        rest[1:2] = moment.groups()
    if len(rest) > 4 and len(rest[2]) == len(rest[3]) == 2 and is_call(rest[4]):
        rest[2:4] = [rest[2] + rest[3]]
    if len(rest) > 3 and rest[3] in _ZONES:
        del rest[3]
    # `latin` would spoil «МГц».
    return [latin(tag), latin(frequency) if read_frequency(latin(frequency)) else frequency, *rest]
