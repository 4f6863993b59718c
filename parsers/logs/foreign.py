"""Logs in formats that no contest here takes, recognised so that their senders can be told."""

import re

from config.calls import is_call, latin
from config.texts import Text

_ADIF = re.compile(r"<(?:call|qso_date|adif_ver):[0-9]|<eo[hr]>", re.I)
_WHEN = re.compile(r"\b(?:[0-2]?[0-9]:[0-5][0-9]|[0-2][0-9][0-5][0-9]|[0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{2,4})\b")
_WORD = re.compile(r"[A-Z0-9/]+")
_SAMPLE = 200  # lines


def foreign_format(text: str) -> Text | None:
    """What the text is, if it is ADIF or a table of QSOs with delimiters."""
    if _ADIF.search(text):
        return Text("parsers.adif")
    rows = _timed_rows(text)
    for delimiter in ";,\t|":
        widths = [row.count(delimiter) for row in rows if delimiter != "," or row.count(", ") < 3]
        if any(width >= 3 and widths.count(width) >= 2 for width in set(widths)):
            return Text("parsers.table")
    return None


def is_table(text: str) -> bool:
    """Whether it has rows of times and calls in any shape."""
    return len(_timed_rows(text)) >= 3


def _timed_rows(text: str) -> list[str]:
    rows = (line[:300] for line in text.split("\n", _SAMPLE)[:_SAMPLE])
    return [row for row in rows if _WHEN.search(row) and any(map(is_call, _WORD.findall(latin(row))))]
