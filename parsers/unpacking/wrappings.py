"""Attachments that travel outside MIME: in Outlook's winmail.dat, or uuencoded in the text."""

import binascii
import re
import struct
from collections.abc import Iterator

from config.decoding import decode
from parsers.unpacking.members import Member, UnreadableError

_TNEF_SIGNATURE_AND_KEY, _TNEF_CHECKSUM = 6, 2
_TNEF_ATTRIBUTE = struct.Struct("<xHxxI")  # level, id, type, length
_TNEF_BODY, _TNEF_NEW_FILE, _TNEF_FILE_NAME, _TNEF_FILE_DATA = 0x800C, 0x9002, 0x8010, 0x800F

_UUENCODED = re.compile(r"^begin [0-7]{3,4} (.{1,255})\n((?:[ -`]{0,62}\n)++)end$\n?", re.MULTILINE)


def tnef_files(file: Member) -> Iterator[Member]:
    offset, name, content = _TNEF_SIGNATURE_AND_KEY, file.name, None
    while offset + _TNEF_ATTRIBUTE.size <= len(file.raw):
        attribute, length = _TNEF_ATTRIBUTE.unpack_from(file.raw, offset)
        offset += _TNEF_ATTRIBUTE.size
        value = file.raw[offset : offset + length]
        offset += length + _TNEF_CHECKSUM
        if len(value) < length:
            raise UnreadableError("unpacking.broken")
        if attribute == _TNEF_BODY:
            yield Member(file.name, value)
        elif attribute == _TNEF_FILE_NAME:
            name = decode(value)
        elif attribute == _TNEF_FILE_DATA:
            content = value
        elif attribute == _TNEF_NEW_FILE and content is not None:
            yield Member(name, content)
            name, content = file.name, None
    if content is not None:
        yield Member(name, content)


def split_uuencoded(text: str) -> tuple[str, list[Member]]:
    """The text without its uuencoded files, and those files."""
    files = []

    def take(block: re.Match[str]) -> str:
        try:
            files.append(Member(block[1], b"".join(binascii.a2b_uu(line) for line in block[2].split("\n") if line)))
        except binascii.Error:
            return block[0]
        return ""

    return _UUENCODED.sub(take, text), files
