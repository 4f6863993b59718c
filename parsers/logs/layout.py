"""Where a Cabrillo line has its partner's call, and what stands on either side of it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from config.calls import is_call, is_locator
from parsers.logs.exchange import Exchange, Words, exchange_of, read_value
from parsers.logs.fields import may_be_call

TRANSMITTERS = ("0", "1")
_NOT_COPIED = re.compile(r"[-0?]+")
_RUN_IN = re.compile(r"([0-9]*)(.+)")
_USUAL_RS = re.compile(r"5[5-9]9?(?:[0-9]{3})?")


@dataclass(frozen=True, slots=True)
class Sides:
    sent: Words
    call: str
    received: Words
    columns: tuple[int, int] | None  # where the call is and the exchange ends, unless a word had to be cut


@dataclass(frozen=True, slots=True)
class Layout:
    """Its methods take the `latin` words that follow the first call of a line."""

    sent: Exchange
    received: Exchange
    transmitter: bool = False  # the log has that last column, so a lone 0 or 1 there is never a serial

    def read(self, words: Words) -> Sides | None:
        """The only reading of the words, if they have exactly one."""
        for kept in self._endings(words):
            readings = list(self._in_columns(kept)) or list(self._run_in(kept))
            if readings:
                return readings[0] if len(readings) == 1 else None
        return None

    def read_heard(self, words: Words) -> Sides | None:
        """The same for an observer, who may have missed either exchange."""
        for kept in self._endings(words):
            for at in _call_columns(kept):
                sent, received = _heard(self.sent, kept[:at]), _heard(self.received, kept[at + 1 :])
                if sent is not None and received is not None:
                    return Sides(sent, kept[at], received, None)
        return self.read(words)

    def salvage(self, words: Words) -> tuple[Words, str]:
        """What was sent and to whom, as far as a line that cannot be read shows it."""
        at = next((at for at, word in enumerate(words) if _is_plain_call(word)), None)
        if at is None:
            fits = (self.sent.values[words[:width]] for width in range(len(self.sent.kinds), 0, -1))
            return next(filter(None, fits), ()), ""
        return self.sent.values[words[:at]] or (), words[at]

    def _endings(self, words: Words) -> list[Words]:
        if not words or words[-1] not in TRANSMITTERS:
            return [words]
        return [words[:-1]] if self.transmitter else [words, words[:-1]]

    def _in_columns(self, words: Words) -> Iterator[Sides]:
        for at in _call_columns(words):
            sent, received = self.sent.values[words[:at]], self.received.values[words[at + 1 :]]
            if sent is not None and received is not None:
                yield Sides(sent, words[at], received, (at, len(words)))

    def _run_in(self, words: Words) -> Iterator[Sides]:
        for at, word in enumerate(words):
            for before, call, after in cuts(word):
                sent, received = self.sent.values[words[:at] + before], self.received.values[after + words[at + 1 :]]
                if sent is not None and received is not None:
                    yield Sides(sent, call, received, None)


def cuts(word: str) -> Iterator[tuple[Words, str, Words]]:
    """Each way to see a word as a call with a number run into it, before or after."""
    if len(word) > 30 or word.isdigit() or not (match := _RUN_IN.fullmatch(word)):
        return
    digits = len(match[1])
    # The last digit may be the call's own, as in 9A1A. A number run in has at least three.
    starts = [start for start in (digits - 1, digits) if start >= 3] or [0]
    ends = [end for end in range(1, len(word)) if word[end].isdigit() and word[end - 1].isalpha()]
    for start in starts:
        for end in (*ends, len(word)):
            if (start, end) != (0, len(word)) and is_call(word[start:end]):
                yield (word[:start],) * (start > 0), word[start:end], (word[end:],) * (end < len(word))


def layout_for(kinds: Words, sample: Sequence[Words]) -> Layout:
    """The layout of a log from the rules' fields or, where there are none, from most of its lines."""
    ending = [words[:-1] for words in sample if words and words[-1] in TRANSMITTERS]
    if not kinds:
        return _inferred(sample, ending)
    layout = Layout(exchange_of(kinds), exchange_of(kinds))
    return replace(layout, transmitter=2 * sum(layout.read(words) is not None for words in ending) > len(sample))


def _inferred(sample: Sequence[Words], ending: Sequence[Words]) -> Layout:
    shortened = [sides for words in ending if (sides := _split(words)) and len(sides[0]) == len(sides[1])]
    transmitter = 2 * len(shortened) > len(sample)
    lines = shortened if transmitter else list(filter(None, map(_split, sample)))
    lines = [sides for sides in lines if all(sides)] or lines  # an observer may miss a whole side
    return Layout(_columns([sent for sent, _ in lines]), _columns([received for _, received in lines]), transmitter)


def _split(words: Words) -> tuple[Words, Words] | None:
    at = min(
        _call_columns(words),
        key=lambda at: (not _is_plain_call(words[at]), abs(2 * at + 1 - len(words))),
        default=None,
    )
    return None if at is None else (words[:at], words[at + 1 :])


def _columns(sides: Sequence[Words]) -> Exchange:
    widths = Counter(len(side) + (len(side) == 1 and len(side[0]) == 5 and side[0].isdigit()) for side in sides)
    width = max(widths, key=lambda width: (widths[width], width), default=0)
    rs = 5 * sum(bool(side and _USUAL_RS.fullmatch(side[0])) for side in sides) > 3 * len(sides)
    return exchange_of(tuple("rst" if rs and not column else "unknown" for column in range(width)))


def _is_plain_call(word: str) -> bool:
    return is_call(word) and not is_locator(word)


def _call_columns(words: Words) -> list[int]:
    """A misshapen call is taken only where the line has no true one, or columns could shift."""
    shaped = is_call if any(map(_is_plain_call, words)) else may_be_call
    return [at for at, word in enumerate(words) if shaped(word)]


def _heard(exchange: Exchange, words: Words) -> Words | None:
    copied = [word for word in words if not _NOT_COPIED.fullmatch(word)]
    if not copied or (len(copied) == 1 < len(exchange.kinds) and read_value("rst", copied[0])):
        return ()
    return exchange.values[words]
