"""The text of an RTF file, in one pass. (striprtf's patterns take minutes on a few kilobytes of the wrong shape.)"""

import re

from config.decoding import decode
from parsers import limits
from parsers.unpacking.members import too_big

_TOKEN = re.compile(
    rb"\\(?P<word>[a-zA-Z]{1,32})(?P<number>-?\d{1,9})? ?|\\'(?P<hex>[0-9a-fA-F]{2})|\\(?P<symbol>.)"
    rb"|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)",
    re.DOTALL,
)
_UNSEEN = re.compile(rb"\*|fonttbl|colortbl|stylesheet|info|pict|object|fldinst|(?:header|footer)[lrf]?|deleted")
_CHARACTERS = {
    **dict.fromkeys((b"par", b"line", b"row", b"page", b"sect", b"\n", b"\r"), b"\n"),
    **dict.fromkeys((b"cell", b"nestcell", b"~", b"emspace", b"enspace"), b" "),
    **dict.fromkeys((b"_", b"endash", b"emdash"), b"-"),
    **dict.fromkeys((b"ldblquote", b"rdblquote"), b'"'),
    **dict.fromkeys((b"lquote", b"rquote"), b"'"),
    **{symbol: symbol for symbol in (b"\\", b"{", b"}")},
    b"tab": b"\t",
}
_CODE_PAGE = re.compile(rb"\\ansicpg(?!1252)(\d{3,4})")  # an English Windows says 1252 over Cyrillic fonts too
_HELD_CHARACTER = re.compile(r"\x01([0-9]{5})")


def rtf_text(raw: bytes) -> str:
    if len(raw) > limits.MAX_MESSAGE_BYTES:
        raise too_big()
    code_page = _CODE_PAGE.search(raw)
    text = decode(_Reader().read(raw), code_page[1].decode() if code_page else None)
    text = _HELD_CHARACTER.sub(lambda held: chr(int(held[1])), text)
    return decode(text.encode("utf-16", "surrogatepass"))  # joins the two halves of an emoji


class _Reader:
    """Gives bytes in the file's code page, with each Unicode character held as 0x01 and its number."""

    def __init__(self) -> None:
        self._bytes = bytearray()
        self._groups: list[int] = []  # the outer groups' `_stand_in_length`
        self._unseen_from: int | None = None  # the depth of the group being passed over
        self._stand_in_length = 1  # of what follows a Unicode character for older readers
        self._to_skip = 0

    def read(self, raw: bytes) -> bytes:
        for token in _TOKEN.finditer(raw):
            if token["brace"]:
                self._brace(opening=token["brace"] == b"{")
            elif self._unseen_from is not None:
                continue
            elif command := token["word"] or token["symbol"]:
                self._command(command, int(token["number"] or 0))
            else:
                self._write(token["text"] or bytes([int(token["hex"], 16)]))
        return bytes(self._bytes)

    def _brace(self, *, opening: bool) -> None:
        self._to_skip = 0
        if opening:
            self._groups.append(self._stand_in_length)
        elif self._groups:
            if self._unseen_from == len(self._groups):
                self._unseen_from = None
            self._stand_in_length = self._groups.pop()

    def _command(self, name: bytes, number: int) -> None:
        self._to_skip = 0
        if name == b"u":
            self._bytes += b"\x01%05d" % (number & 0xFFFF)
            self._to_skip = self._stand_in_length
        elif name == b"uc":
            self._stand_in_length = max(0, number)
        elif _UNSEEN.fullmatch(name):
            self._unseen_from = len(self._groups)
        else:
            self._bytes += _CHARACTERS.get(name, b"")

    def _write(self, text: bytes) -> None:
        self._bytes += text[self._to_skip :]
        self._to_skip = max(0, self._to_skip - len(text))
