"""TOML as people type it: slips that can mean only one thing are mended, and the rest are named."""

import json
import re
import tomllib
from collections import Counter, deque
from typing import Any

from config.errors import UserError
from config.texts import Text

KeyPath = tuple[str | int, ...]

_TOKEN = re.compile(
    r"""(?P<comment>\#[^\n]*)
    |(?P<string>"{3}(?:\\[\s\S]|[^\\])*?"{3,5}|'{3}[\s\S]*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*')
    |[“„«”‘’"](?P<typographic>[^\n]{0,500}?)[”“»’"](?=[^\S\n]*(?:[,=\]}\#\n]|\Z))
    |(?P<space>[\s\ufeff\u200b\x1a]+)
    |(?P<word>(?:[0-9]{4}-[0-9-]{5}\ (?=[0-9]))?[^\s\ufeff\u200b\x1a=,\[\]{}\#"']+)
    |.""",
    re.VERBOSE,
)
# Any date but TOML's own, so that a wrong one is named as a date and not as a missing bracket.
_DAY_OR_TIME = re.compile(
    r"(?![0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])$)[0-9]{1,4}([-./])[0-9]{1,2}\3[0-9]{1,4}"
    r"|[0-9]{1,2}:[0-9]{2}|[0-9]:[0-9]{2}:[0-9]{2}"
)
# Not even "C:\new\towns.csv" is an error to TOML: it would quietly gain a line break and a tab.
_WINDOWS_PATH = re.compile(
    r'"(?:[A-Za-z]:\\(?!\\).*|[^\\"]*\\(?![\\"])[^"]*\.(?:toml|csv|txt|typ|pem|crt|exe|bat|cmd))"', re.I
)
_GARBLED = "\N{REPLACEMENT CHARACTER}"
_COMPLAINTS = {
    "twice": r"Cannot |Duplicate ",
    "backslash": r"Unescaped|Invalid hex|Escaped character",
    "quote": r"Illegal character|Unterminated string|Found invalid character|Expected [\"']'",
    "bracket": r"Unclosed|Expected '\]",
    "date": r"Invalid date",
    "value": r"Invalid value",
    "tail": r"Expected newline",
}


def read_toml(text: str, source: str) -> tuple[dict[str, Any], str]:
    """The table, and the text as it was mended, line for line."""
    if "\\" in text or _GARBLED in text:
        _refuse_misreadings(text, source)
    try:
        try:
            return tomllib.loads(text), text
        except tomllib.TOMLDecodeError:
            text = _TOKEN.sub(_mended, text)
            return tomllib.loads(text), text
    except (ValueError, RecursionError) as error:
        raise _syntax_error(str(error), text, source) from error


def fold(key: str) -> str:
    """A key or a word of ours, however it is written."""
    return re.sub(r"[- ]", "_", key.strip().lower())


class KeyLines:
    """The line on which each key and list item of a valid TOML text stands."""

    def __init__(self, text: str) -> None:
        self._lines: dict[KeyPath, int] = {}
        self._tables: Counter[KeyPath] = Counter()
        self._tokens: deque[tuple[str, int]] = deque()
        line = 1
        for token in _TOKEN.finditer(text):
            if token.lastgroup not in ("comment", "space"):
                self._tokens.append((token[0], line))
            line += token[0].count("\n")
        table: KeyPath = ()
        while self._tokens:
            if self._tokens[0][0] == "[":
                table = self._header()
            else:
                self._value(self._key(table))

    def find(self, path: KeyPath) -> int | None:
        """The line of the key, or else of the nearest table around it."""
        paths = (_plain(path[:length]) for length in range(len(path), 0, -1))
        return next((self._lines[path] for path in paths if path in self._lines), None)

    def _take(self, token: str) -> bool:
        found = bool(self._tokens) and self._tokens[0][0] == token
        if found:
            self._tokens.popleft()
        return found

    def _note(self, path: KeyPath, line: int) -> None:
        self._lines.setdefault(_plain(path), line)

    def _key(self, path: KeyPath, end: str = "=") -> KeyPath:
        while not self._take(end):
            token, line = self._tokens.popleft()
            for name in [token[1:-1]] if token[0] in "\"'" else filter(None, token.split(".")):
                path = (*path, self._tables[path] - 1, name) if path in self._tables else (*path, name)
                self._note(path, line)
        return path

    def _header(self) -> KeyPath:
        _, line = self._tokens.popleft()
        repeated = self._take("[")
        path = self._key((), "]")
        if repeated and self._take("]"):
            self._tables[path] += 1
            path = (*path, self._tables[path] - 1)
            self._note(path, line)
        return path

    def _value(self, path: KeyPath) -> None:
        token, line = self._tokens.popleft()
        self._note(path, line)
        index = 0
        while token in ("[", "{") and not self._take("]" if token == "[" else "}"):
            self._value((*path, index) if token == "[" else self._key(path))
            self._take(",")
            index += 1


def _plain(path: KeyPath) -> KeyPath:
    # A lone value stands for a list of one, so a list's first item is known by the list's own path.
    return tuple(fold(part) if isinstance(part, str) else part for part in path if part != 0)


def _mended(token: re.Match[str]) -> str:
    written = token[0]
    if token["typographic"] is not None:
        return json.dumps(token["typographic"], ensure_ascii=False)
    if token["space"]:
        return re.sub(r"[^\n]", " ", written)
    if written.lower() in ("true", "false"):
        return written.lower()
    return f'"{written}"' if _DAY_OR_TIME.fullmatch(written) else written


def _refuse_misreadings(text: str, source: str) -> None:
    """Valid TOML that does not say what its writer meant."""
    for token in _TOKEN.finditer(text):
        garbled = _GARBLED in token[0] and not token["comment"]
        if garbled or _WINDOWS_PATH.fullmatch(token[0]):
            fault = Text("config.syntax_garbled" if garbled else "config.syntax_backslash")
            raise UserError("config.bad_syntax", path=source, line=text.count("\n", 0, token.start()) + 1, fault=fault)


def _syntax_error(complaint: str, text: str, source: str) -> UserError:
    # The line itself is not quoted: in settings it may hold a password typed by mistake.
    place = re.search(r"at line ([0-9]+), column [0-9]+\)$", complaint)
    line = int(place[1]) if place else text.rstrip().count("\n") + 1
    kind = next((kind for kind, words in _COMPLAINTS.items() if re.match(words, complaint)), "line")
    return UserError("config.bad_syntax", path=source, line=line, fault=Text(f"config.syntax_{kind}"))
