"""A text cut into Ermak or Cabrillo logs, each a header and QSO lines, however a mail program re-wrapped them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, count, islice

from config.bands import read_mode
from config.calls import latin
from parsers.logs.cells import without_cells
from parsers.logs.tags import KNOWN, KNOWN_TAG, read_tag
from parsers.spelling import plain

MAX_LINES = 100_000  # in one text; the busiest stations log a fifth of that
MAX_LINE_LENGTH = 2_000
MAX_LOGS = 100  # in one text

_NEXT_TAG = re.compile(
    rf"(?<=\s)(?=(?:{KNOWN}):)|(?<=[\s\w])(?<!\bX)(?=END-OF-LOG|(?:X-)?QS[OО]:\s{{0,20}}(?:[0-9]|$))"
)
_ROW_NUMBER = re.compile(r"[0-9]{1,4}[.)]?\s")
_COMMENT = ("#", "//")
_QSO_START = re.compile(r"\s*[0-9][0-9.,]{0,10}\w{0,3}\s+(\w{2,5})\s+[0-9]{1,4}[-./]?[0-9]{1,2}[-./]?[0-9]{2,4}\s")
_FAREWELL = re.compile(r"73\b|-")
_OPENING = ("START-OF-LOG", "CONTEST", "CALLSIGN")
_RUNNING_TEXT = ("OPERATORS", "ADDRESS", "SOAPBOX", "NAME", "CLUB")
_MAX_TAIL = 12  # lines that one wrapped line can take
# Python shares only the numbers up to 256, and millions of QSOs would each hold their own.
_LINE_NUMBERS = tuple(range(1, 10_000))


@dataclass(slots=True)
class Tag:
    line: int
    name: str
    value: str


@dataclass(slots=True)
class Sheet:
    first_line: int = 1
    tags: list[Tag] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)  # each begins with `QSO:` or `X-QSO:`
    numbers: list[int] = field(default_factory=list)  # of `lines`
    tails: dict[int, list[tuple[int, str]]] = field(default_factory=dict)  # lines that may end `lines[index]`
    strays: list[tuple[int, str]] = field(default_factory=list)  # lines inside the log that have no tag
    opened: set[str] = field(default_factory=set)  # which of the tags that begin a log it has
    ended: bool = False

    def joined(self, index: int) -> str:
        return " ".join([self.lines[index], *(text for _, text in self.tails.get(index, ()))])

    def is_log(self) -> bool:
        """A letter's signature may have `Callsign:` and `Name:`, and is none."""
        return (
            any(_QSO_START.match(plain(self.joined(index)).partition(":")[2]) for index in range(len(self.lines)))
            or ("START-OF-LOG" in self.opened and len(self.tags) + len(self.lines) > 1)
            or ("CALLSIGN" in self.opened and bool(self.lines or "CONTEST" in self.opened))
        )


class TooMany(Exception):
    """The text holds more logs or more QSO lines than the limits allow."""


def cut_sheets(lines: Sequence[str]) -> list[Sheet]:
    cutter = _Cutter()
    sheet = cutter.sheets[-1]
    for number, line in zip(chain(_LINE_NUMBERS, count(len(_LINE_NUMBERS) + 1)), lines, strict=False):
        if line.rfind(":") == 3 and line.startswith("QSO: ") and len(line) <= MAX_LINE_LENGTH:
            sheet.lines.append(line.rstrip())
            sheet.numbers.append(number)
        elif line:
            for piece in _pieces(line):
                cutter.take(number, piece)
            sheet = cutter.sheets[-1]
    return [sheet for sheet in cutter.sheets if sheet.is_log()]


def _pieces(line: str) -> Iterator[str]:
    """Lines that were flowed into one paragraph, apart again."""
    start = 0
    flowed = line.count(":") > 1 or not line[:1].isupper() or " " in line.partition(":")[0]
    if flowed and not line.startswith(_COMMENT):
        for match in islice(_NEXT_TAG.finditer(line), MAX_LINES + 1):
            if not (line.startswith("SOAPBOX", start) and _is_talk_of_qso(line[match.start() : match.start() + 40])):
                yield line[start : match.start()]
                start = match.start()
    yield line[start:]


def _is_talk_of_qso(text: str) -> bool:
    """As in `Best QSO: 600 km`."""
    words = text.split()
    return words[0] == "QSO:" and len(words) > 2 and not any(map(read_mode, words[2:4]))


class _Cutter:
    def __init__(self) -> None:
        self.sheets = [Sheet()]
        self._taken = 0
        self._tag_end = 0  # the line on which the last tag's value ends so far

    def take(self, number: int, written: str) -> None:
        self._taken += 1
        if self._taken > MAX_LINES:
            raise TooMany
        if not (text := without_cells(plain(written[: 2 * MAX_LINE_LENGTH]).strip())):
            return
        sheet = self.sheets[-1]
        name, value = read_tag(text, in_header=bool(sheet.opened) and not sheet.lines)
        if not name and (row := _ROW_NUMBER.match(text)) and _is_qso(text[row.end() :]) and not self._awaits_fields():
            name, value = "QSO", text[row.end() :]
        if text.startswith(_COMMENT):
            sheet.strays.append((number, text))
        elif name in ("QSO", "X-QSO"):
            self._add_qso(number, f"{name}: {value}")
        elif KNOWN_TAG.fullmatch(name):
            self._add_tag(Tag(number, name, value[:MAX_LINE_LENGTH]))
        elif _is_qso(value) and not name.startswith(("X-", "QTC")) and not self._awaits_fields():
            self._add_qso(number, f"QSO: {value}")
        elif sheet.ended:
            return
        elif name and sheet.tags:
            sheet.tags.append(Tag(number, name, value[:MAX_LINE_LENGTH]))
        else:
            self._add_untagged(number, text)

    def _awaits_fields(self) -> bool:
        """Whether the last line was wrapped just after `QSO:`."""
        sheet = self.sheets[-1]
        return bool(sheet.lines) and sheet.lines[-1].endswith("QSO:") and len(sheet.lines) - 1 not in sheet.tails

    def _add_qso(self, number: int, line: str) -> None:
        self.sheets[-1].lines.append(line.rstrip())
        self.sheets[-1].numbers.append(number)

    def _add_tag(self, tag: Tag) -> None:
        sheet = self.sheets[-1]
        if tag.name in _OPENING:
            if sheet.ended or (sheet.lines and (tag.name in sheet.opened or tag.name == "START-OF-LOG")):
                if len(self.sheets) == MAX_LOGS:
                    raise TooMany
                self.sheets.append(sheet := Sheet(tag.line))
            sheet.opened.add(tag.name)
        if tag.name == "END-OF-LOG":
            sheet.ended = True
        elif not sheet.ended:
            sheet.tags.append(tag)
            self._tag_end = tag.line

    def _add_untagged(self, number: int, text: str) -> None:
        sheet = self.sheets[-1]
        tag = sheet.tags[-1] if sheet.tags else None
        if sheet.lines and (tag is None or tag.line <= sheet.numbers[-1]):
            if number - sheet.numbers[-1] <= _MAX_TAIL and _is_tail(text):
                sheet.tails.setdefault(len(sheet.lines) - 1, []).append((number, text))
                return
        elif tag and number - self._tag_end <= 2 and (tag.name in _RUNNING_TEXT or not tag.value) and not _is_row(text):
            tag.value = f"{tag.value} {text}".strip()[:MAX_LINE_LENGTH]
            self._tag_end = number
            return
        if tag or sheet.lines:
            sheet.strays.append((number, text))


def _is_qso(text: str) -> bool:
    start = _QSO_START.match(text)
    return start is not None and read_mode(start[1]) is not None


def _is_tail(text: str) -> bool:
    words = latin(text).split()
    fields = all(
        any(map(str.isdigit, word)) or (word.isascii() and len(word) <= 4) or read_mode(word) for word in words
    )
    return fields and not _FAREWELL.match(text)


def _is_row(text: str) -> bool:
    """Whether it is more like a QSO than the end of a name or an address."""
    words = text.split()
    if ", " in text:
        return False
    return len(words) > 4 and 3 * sum(any(map(str.isdigit, word)) for word in words) > 2 * len(words)
