"""Python's mail parser, held within our limits and kept from raising on bad headers.

It runs under the `compat32` policy, which leaves headers as they came; the modern one raises on many real ones.
"""

import binascii
import re
from email.feedparser import BytesFeedParser
from email.message import Message
from functools import cached_property
from itertools import count
from urllib.parse import unquote_to_bytes

from config.decoding import decode
from parsers import limits
from parsers.unpacking.members import LimitError, one_line

_KEPT_OF_A_HEADER = 8 * 1024
_KEPT_OF_A_MIME_HEADER = 2 * 1024  # less, since these are read again for every part
_LINE_END = re.compile(r"[\r\n]")
_ENCODED_WORD = re.compile(rb"=\?([^?\s]*)\?([bq])\?([^?]*)\?=(?:\s+(?==\?))?", re.IGNORECASE)
_PARAMETER = re.compile(rb""";\s*+([\w-]++)(?:\*(\d{1,3}))?(\*?)\s*+=\s*+(?:"((?:\\.|[^"\\])*+)"?|([^;]*))""")


class Part(Message):
    """A mail or one of its parts."""

    def __init__(self) -> None:
        super().__init__()
        self._depth = 0
        self._header_bytes = 0
        self._first_values: dict[str, bytes] = {}

    def set_raw(self, name: str, value: str) -> None:
        self._header_bytes += len(name) + len(value)
        if self._header_bytes > limits.MAX_HEADER_BYTES:
            raise headers_too_long()
        if name.lower() not in self._first_values:
            is_mime = name.lower().startswith("content-")
            unfolded = _LINE_END.sub("", value[: _KEPT_OF_A_MIME_HEADER if is_mime else _KEPT_OF_A_HEADER]).strip()
            self._first_values[name.lower()] = unfolded.encode("ascii", "surrogateescape")
            if is_mime:  # the library needs no others
                super().set_raw(name, unfolded)

    def attach(self, payload: Message | str) -> None:
        assert isinstance(payload, Part)
        payload._depth = self._depth + 1
        if payload._depth > limits.MAX_MIME_DEPTH:
            raise LimitError("unpacking.too_deep", limit=limits.MAX_MIME_DEPTH)
        super().attach(payload)

    def get_content_type(self) -> str:
        """Hides `message/*` from the parser, so that a forwarded mail stays bytes, even one sent in base64."""
        return self.media_type.replace("message/", "application/")

    def get_boundary(self, failobj: object = None) -> str | None:  # type: ignore[override]
        return self._parameter("content-type", b"boundary")[0].decode("ascii", "surrogateescape").rstrip() or None

    @property
    def media_type(self) -> str:
        return super().get_content_type()

    @property
    def children(self) -> list["Part"]:
        return [part for part in self.get_payload() if isinstance(part, Part)] if self.is_multipart() else []

    @property
    def content(self) -> bytes:
        payload = self.get_payload(decode=True)
        return payload if isinstance(payload, bytes) else b""

    @cached_property
    def file_name(self) -> str:
        return self.parameter("filename", "content-disposition") or self.parameter("name")

    @cached_property
    def charset(self) -> str:
        return self.parameter("charset")

    def has(self, name: str) -> bool:
        return name in self._first_values

    def raw_header(self, name: str) -> bytes:
        return self._first_values.get(name, b"")

    def header(self, name: str) -> str:
        return header_text(self.raw_header(name), self.charset) if self.has(name) else ""

    def parameter(self, name: str, header: str = "content-type") -> str:
        raw, charset = self._parameter(header, name.encode())
        return header_text(raw, charset) if raw else ""

    def _parameter(self, header: str, name: bytes) -> tuple[bytes, str]:
        """A parameter's bytes and charset, with its RFC 2231 pieces joined."""
        pieces: dict[int, bytes] = {}
        charset = b""
        for key, number, encoded, quoted, bare in _PARAMETER.findall(self.raw_header(header)):
            if key.lower() != name:
                continue
            value = re.sub(rb'\\(["\\])', rb"\1", quoted) or bare.strip()
            if encoded and not int(number or 0) and value.count(b"'") >= 2:
                charset, _, value = value.split(b"'", 2)
            pieces[int(number or 0)] = unquote_to_bytes(value) if encoded else value
        return b"".join(pieces[number] for number in sorted(pieces)), charset.decode("latin-1")


def parse(raw: bytes) -> Part:
    numbers = count()  # the parser makes one part to try its factory

    def new_part() -> Part:
        check_part_count(next(numbers))
        return Part()

    parser = BytesFeedParser(new_part)
    for start in range(0, len(raw), limits.MIB):
        parser.feed(raw[start : start + limits.MIB])
    return parser.close()


def check_part_count(parts: int) -> None:
    if parts > limits.MAX_MIME_PARTS:
        raise LimitError("unpacking.too_many_parts", limit=limits.MAX_MIME_PARTS)


def headers_too_long() -> LimitError:
    return LimitError("unpacking.headers_too_long", limit=limits.MAX_HEADER_BYTES // 1024)


def header_text(raw: bytes, charset: str = "") -> str:
    """Neighbouring RFC 2047 words are joined before decoding, since clients split them inside a character."""
    runs: list[tuple[str, bytes]] = []
    position = 0
    for word in _ENCODED_WORD.finditer(raw):
        if word.start() > position:
            runs.append((charset, raw[position : word.start()]))
        declared = word[1].decode("latin-1")
        before = runs.pop()[1] if position == word.start() and runs and runs[-1][0] == declared else b""
        runs.append((declared, before + _word_bytes(word)))
        position = word.end()
    runs.append((charset, raw[position:]))
    # A word encoded twice would be opened by the library that writes our answer, line breaks and all.
    return one_line("".join(decode(run, declared) for declared, run in runs)).replace("=?", "= ?")


def _word_bytes(word: re.Match[bytes]) -> bytes:
    try:
        return binascii.a2b_base64(word[3] + b"==") if word[2] in b"bB" else binascii.a2b_qp(word[3], header=True)
    except binascii.Error:
        return word[0]
