"""The QSO lines of an Ermak or Cabrillo log: `QSO: frequency mode date time call sent... call received...`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from config.bands import read_frequency, read_mode
from config.calls import base_call, is_call, is_locator, is_observer_call, latin
from config.texts import Text
from parsers.logs.exchange import Words
from parsers.logs.fields import CALLS, MINUTES, may_be_call, read_day
from parsers.logs.layout import TRANSMITTERS, Layout, Sides, cuts, layout_for
from parsers.logs.lead import words_of
from parsers.logs.memo import Memo
from parsers.logs.sheets import MAX_LINE_LENGTH, Sheet
from parsers.records import Problem, Qso
from parsers.spelling import excerpt

_FREQUENCIES = Memo(read_frequency)
_MODES = Memo(read_mode)
# Empty, a ruler, or the columns' headings.
_TEMPLATE_LINE = re.compile(
    r"(?:X-)?QSO:(?:[-_.*= \t]*+|(?=\D*+$).*(?:freq|date|yyyy|call|частот|дата|гггг|позывн).*)", re.I
)
_OWN_CALL = 5  # its column, counting the tag
_MAX_WORDS = 30
_SAMPLE = 15  # lines enough to show a log's layout


class QsoReader:
    """Reads one log's lines, and gathers their problems and the calls that they are signed with."""

    def __init__(self, sheet: Sheet, kinds: Words, observer: str | None) -> None:
        self.problems: list[Problem] = []
        self.signed: dict[str, tuple[int, str]] = {}  # each own call, with the first line that has it
        self._sheet = sheet
        self._observer = observer
        step = max(1, len(sheet.lines) // _SAMPLE)
        sample = [self._words(sheet.joined(index))[_OWN_CALL + 1 :] for index in range(0, len(sheet.lines), step)]
        self._layout: Layout = layout_for(kinds, sample)
        self._points_column = observer is None and _ends_with_points(self._layout, sample)
        self._extras_named = False

    def read(self) -> list[Qso]:
        """A line shaped like the last good one needs only a split and a few look-ups; any other is read with care."""
        sent_values, received_values = self._layout.sent.values, self._layout.received.values
        width, own, at, end = -1, "", 0, 0
        qsos = []
        for number, line in zip(self._sheet.numbers, self._mended_lines(), strict=True):
            words = tuple(line.split())
            if (
                len(words) == width
                and words[5] == own
                and words[0] == "QSO:"
                and (end == width or words[end] in TRANSMITTERS)
                and (frequency := _FREQUENCIES[words[1]])
                and (mode := _MODES[words[2]])
                and (minute := MINUTES[words[3:5]])
                and (sent := sent_values[words[6:at]])
                and (call := CALLS[words[at]])
                and (received := received_values[words[at + 1 : end]])
            ):
                qsos.append(Qso(number, line, call, frequency[0], minute, mode, frequency[1], sent, received))
                continue
            if _TEMPLATE_LINE.fullmatch(line):
                continue
            qso, sides = self._read_line(number, line)
            qsos.append(qso)
            if sides and sides.columns and self._is_model(words, sides.columns[1]):
                width, own = len(words), words[_OWN_CALL]
                at, end = (_OWN_CALL + 1 + column for column in sides.columns)
        return qsos

    def _is_model(self, words: Words, end: int) -> bool:
        """Whether later lines may be read by this one's columns."""
        extra = len(words) - (_OWN_CALL + 1 + end)
        return extra == self._layout.transmitter and latin(words[_OWN_CALL]) in self.signed

    def _mended_lines(self) -> list[str]:
        """With each wrapped line put together again, unless what follows it is no part of it."""
        lines = list(self._sheet.lines)
        for index in self._sheet.tails:
            joined = self._sheet.joined(index)
            if self._sides(self._words(joined)) or not self._sides(self._words(lines[index])):
                lines[index] = joined
            else:
                self._sheet.strays += self._sheet.tails[index]
        return lines

    def _words(self, line: str) -> Words:
        """A line's words in their usual columns; for an observer the first station heard is in the own call's."""
        words = words_of(line[:MAX_LINE_LENGTH])[:_MAX_WORDS]
        if self._observer is not None and len(words) > _OWN_CALL:
            if words[_OWN_CALL] == self._observer or is_observer_call(words[_OWN_CALL]):
                del words[_OWN_CALL]
        elif len(words) > _OWN_CALL and not is_call(words[_OWN_CALL]):
            run_in = [(call, *after) for before, call, after in cuts(words[_OWN_CALL]) if not before]
            words[_OWN_CALL : _OWN_CALL + 1] = run_in[0] if run_in else [words[_OWN_CALL]]
        return tuple(words)

    def _sides(self, words: Words) -> Sides | None:
        rest = words[_OWN_CALL + 1 :]
        return self._layout.read(rest) if self._observer is None else self._layout.read_heard(rest)

    def _exchanges(self, number: int, line: str, words: Words) -> Sides | None:
        """As written, or else without what the contest does not ask for: points, locators, a closing remark."""
        if not self._points_column and (sides := self._sides(words)):
            return sides
        kept = list(words)
        while not any(map(str.isdigit, kept[-1])):
            kept.pop()
        del kept[len(kept) - self._points_column :]
        kept[_OWN_CALL + 1 :] = [word for word in kept[_OWN_CALL + 1 :] if not is_locator(word)]
        if not (sides := self._sides(tuple(kept))):
            return None
        if not self._extras_named:
            self._extras_named = True
            self.problems.append(Problem("warning", number, Text("parsers.extra_fields"), excerpt(line)))
        return replace(sides, columns=None)

    def _read_line(self, number: int, line: str) -> tuple[Qso, Sides | None]:
        words = self._words(line)
        fault = Text("parsers.long_line", limit=MAX_LINE_LENGTH) if len(line) > MAX_LINE_LENGTH else _fault(words)
        if fault or not (sides := self._exchanges(number, line, words)):
            return self._unreadable(number, line, words, fault or self._exchange_fault()), None
        band, khz = _FREQUENCIES[words[1]] or ("", None)
        kind: Literal["qso", "x_qso"] = "qso" if words[0] == "QSO:" else "x_qso"
        call = CALLS[sides.call] or sides.call
        qso = Qso(
            number, line, call, band, MINUTES[words[3:5]], _MODES[words[2]] or "", khz, sides.sent, sides.received
        )
        qso.kind = kind
        if self._observer is None:
            self.signed.setdefault(words[_OWN_CALL], (number, line))
        else:
            qso.call, qso.other = words[_OWN_CALL], call
        if not is_call(call) and not is_observer_call(call):
            self.problems.append(Problem("warning", number, Text("parsers.odd_call", call=call), excerpt(line)))
        return qso, sides

    def _exchange_fault(self) -> Text:
        names = [Text(f"parsers.field_{kind}") for kind in self._layout.sent.kinds]
        if not names or "unknown" in self._layout.sent.kinds:
            return Text("parsers.unlike_other_lines")
        return Text("parsers.bad_exchange" if self._observer is None else "parsers.bad_observation", fields=names)

    def _unreadable(self, number: int, line: str, words: Words, fault: Text) -> Qso:
        """The line with whatever can be read of it. A line that its author crossed out costs nothing."""
        crossed_out = words[0] != "QSO:"
        self.problems.append(Problem("warning" if crossed_out else "error", number, fault, excerpt(line)))
        qso = Qso(number, excerpt(line), "", "", kind="x_qso" if crossed_out else "unreadable")
        qso.band, qso.khz = (len(words) > 1 and _FREQUENCIES[words[1]]) or ("", None)
        qso.mode = next(filter(None, map(read_mode, words[1:3])), "")
        qso.minute = next(filter(None, (MINUTES[words[at : at + 2]] for at in range(1, min(5, len(words) - 1)))), None)
        first = next((at for at in range(2, min(_OWN_CALL + 2, len(words))) if is_call(words[at])), None)
        if first is not None:
            qso.sent, qso.call = self._layout.salvage(words[first + 1 :])
            if self._observer is not None:
                qso.call, qso.other = words[first], qso.call
        return qso

    def signed_otherwise(self, call: str) -> list[Problem]:
        """A warning for each call but the header's with which lines are signed."""
        return [
            Problem("warning", number, _mismatch(call, other), excerpt(line))
            for other, (number, line) in self.signed.items()
            if other != call
        ]


def _ends_with_points(layout: Layout, sample: Sequence[Words]) -> bool:
    """Whether most lines have one number too many, as when their author adds up his score."""
    if all(map(layout.read, sample[:2])):
        return False
    numbered = (words for words in sample if words and words[-1].isdigit() and not words[-1].startswith("00"))
    surplus = sum(not layout.read(words) and layout.read(words[:-1]) is not None for words in numbered)
    return surplus > 1 and 2 * surplus > len(sample)


def _mismatch(call: str, other: str) -> Text:
    key = "parsers.own_suffix_differs" if base_call(call) == base_call(other) else "parsers.own_call_differs"
    return Text(key, call=call, other=other)


def _fault(words: Sequence[str]) -> Text | None:
    """What is wrong with the columns before the exchange."""
    if len(words) <= _OWN_CALL + 1:
        return Text("parsers.short_line")
    if not _FREQUENCIES[words[1]]:
        return Text("parsers.bad_frequency", word=excerpt(words[1]))
    if not _MODES[words[2]]:
        return Text("parsers.bad_mode", word=excerpt(words[2]))
    if read_day(words[3]) is None:
        return Text("parsers.bad_date", word=excerpt(words[3]))
    if MINUTES[words[3], words[4]] is None:
        return Text("parsers.bad_time", word=excerpt(words[4]))
    if not may_be_call(words[_OWN_CALL]):
        return Text("parsers.bad_own_call", word=excerpt(words[_OWN_CALL]))
    return None
