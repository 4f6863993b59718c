"""What a message says apart from any report: its own words, an entry notice, a contest's marker, calls."""

import re
from collections.abc import Iterable

from config.calls import is_call, is_locator, is_observer_call, latin
from parsers.quotes import split_quotes, without_signature
from parsers.spelling import plain, skeleton

_ADDRESS = re.compile(r"(?<![\w.+-])[\w.+-]+@\S+|https?://\S+")
_WORD = re.compile(r"(?:[^\W_]|∅)+(?:/[^\W_]+)*((?:-[0-9]{1,5}\b){0,2})")
_NOTICE = re.compile(r"\bзаяв(?:к[аиу]|ля[ею]\w*|ите|ить)\b|\bentry\s+notice\b", re.I)
_NOT_A_NOTICE = re.compile(r"\?|\b(?:отмен|отзыв|отозв|сним|снять|cancel)|\bзаявк\w\s+на\s+(?!участ|соревн)", re.I)


def own_words(text: str) -> str:
    """The text without quotes and signatures."""
    return re.sub(r"\n{3,}", "\n\n", without_signature(split_quotes(text).own)).strip()


def has_marker(text: str, markers: Iterable[str]) -> bool:
    """Whether the text holds any of the markers, whatever its case, alphabet, spacing and dashes."""
    letters = skeleton(text)
    return any(key in letters for key in map(skeleton, markers) if key)


def calls_in(text: str) -> list[str]:
    """Each station's or observer's call once, in order. Locators and mail addresses hold none."""
    calls = []
    for match in _WORD.finditer(_ADDRESS.sub(" ", plain(text))):
        word = latin(match[0])
        station = word.removesuffix(match[1])
        if is_call(station) and not (is_locator(station) and not station.startswith("R")) and not _is_listener(word):
            calls.append(station)
        elif _is_listener(word):
            calls.append(word)
    return list(dict.fromkeys(calls))


def entry_notice(text: str) -> str | None:
    """The call of «Заявка R4AZZ», «R4AZZ, заявка на участие» and the like. A question or a withdrawal is none."""
    own = plain(split_quotes(text).own)
    if not (notice := _NOTICE.search(own)):
        return None
    start = own.rfind("\n", 0, notice.start()) + 1
    line = own[start:].partition("\n")[0]
    if _NOT_A_NOTICE.search(line):
        return None
    after = line[notice.start() - start :]
    return next(iter(calls_in(after) or calls_in(line) or calls_in(own[start:]) or calls_in(own)), None)


def _is_listener(word: str) -> bool:
    """`R4A-901` is an observer; `SO-144`, and `R9CZ-144` before a list, are not."""
    prefix, _, number = word.partition("-")
    return is_observer_call(word) and any(map(str.isdigit, prefix)) and (len(prefix) < 4 or "-" in number)
