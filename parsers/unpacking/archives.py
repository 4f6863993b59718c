"""ZIP, tar and compressed files, read in memory. A member's name is only ever shown."""

import re
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from importlib import import_module
from io import BytesIO
from typing import Self

from config.decoding import decode
from parsers import limits
from parsers.records import Refusal
from parsers.unpacking.members import (
    Allowance,
    Member,
    UnreadableError,
    check_member_count,
    failure,
    too_big,
)

_LITTER = re.compile(r"(?:^|/)(?:__MACOSX/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)")
_ZIP_ENCRYPTED, _ZIP_UTF8_NAME = 0x1, 0x800
# zipfile inflates its other methods with no bound on the output.
_ZIP_BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OverflowError, ValueError)
_MAX_PAX_HEADER = 16 * 1024


class Zip:
    """Raises `UnreadableError` for a damaged archive or member."""

    def __init__(self, raw: bytes, allowance: Allowance) -> None:
        check_member_count(raw.count(b"PK\x01\x02"))  # before zipfile makes an object of each
        try:
            self._zip = zipfile.ZipFile(BytesIO(raw))
        except _ZIP_ERRORS as error:
            raise UnreadableError("unpacking.broken") from error
        self._allowance = allowance
        named = ((_zip_name(entry), entry) for entry in self._zip.infolist())
        self._files = [(name, entry) for name, entry in named if not name.endswith("/") and not _LITTER.search(name)]
        self.entries = dict(self._files)

    @property
    def needs_helper(self) -> bool:
        entries = self._zip.infolist()
        encrypted = any(entry.flag_bits & _ZIP_ENCRYPTED for entry in entries)
        return not encrypted and any(entry.compress_type not in _ZIP_BOUNDED_METHODS for entry in entries)

    def read(self, entry: zipfile.ZipInfo) -> bytes:
        if entry.flag_bits & _ZIP_ENCRYPTED:
            raise UnreadableError("unpacking.encrypted")
        if entry.compress_type not in _ZIP_BOUNDED_METHODS:
            raise UnreadableError("unpacking.broken")
        if entry.file_size > limits.MAX_MESSAGE_BYTES:
            raise too_big()
        self._allowance.take_bytes(entry.file_size)
        try:
            with self._zip.open(entry) as stream:
                return stream.read(entry.file_size + 1)  # with no size it would inflate past a false `file_size`
        except _ZIP_ERRORS as error:
            raise UnreadableError("unpacking.broken") from error

    def members(self, archive_name: str) -> Iterator[Member | Refusal]:
        for name, entry in self._files:
            try:
                yield Member(f"{archive_name}/{name}", self.read(entry))
            except UnreadableError as error:
                yield failure(f"{archive_name}/{name}", error.text)


def _zip_name(entry: zipfile.ZipInfo) -> str:
    if entry.flag_bits & _ZIP_UTF8_NAME:
        return entry.filename
    return decode(entry.orig_filename.encode("cp437"), "cp866").replace("\\", "/")


class _TarEntry(tarfile.TarInfo):
    @classmethod
    def frombuf(cls, buf: bytes | bytearray, encoding: str, errors: str) -> Self:
        entry = super().frombuf(buf, encoding, errors)
        # Before Python 3.11.10 the time to read a pax header grows as its square.
        pax = entry.type in (tarfile.XHDTYPE, tarfile.XGLTYPE, tarfile.SOLARIS_XHDTYPE)
        if entry.size < 0 or (pax and entry.size > _MAX_PAX_HEADER):
            raise UnreadableError("unpacking.broken")
        return entry


def tar_members(file: Member) -> Iterator[Member | Refusal]:
    """Takes no bytes of the allowance: a tar is no smaller than its members, sparse ones aside."""
    with tarfile.TarFile(fileobj=BytesIO(file.raw), tarinfo=_TarEntry, encoding="utf-8") as archive:
        for count, entry in enumerate(archive, 1):
            check_member_count(count)
            name = decode(entry.name.encode("utf-8", "surrogateescape")).removeprefix("./")
            if not entry.isfile() or _LITTER.search(name):
                continue
            if entry.issparse() or entry.size > limits.MAX_MESSAGE_BYTES:
                yield failure(f"{file.name}/{name}", too_big().text)
            elif stream := archive.extractfile(entry):
                yield Member(f"{file.name}/{name}", stream.read())


def decompressed(kind: str, file: Member, allowance: Allowance) -> Member:
    """The one file in a gzip, bzip2 or xz stream."""
    module = import_module({"gzip": "gzip", "bzip2": "bz2", "xz": "lzma"}[kind])  # a Python may be built without one
    with module.open(BytesIO(file.raw)) as stream:
        return Member(re.sub(r"(?i)\.(?:gz|bz2|xz)$", "", file.name), allowance.read(stream))
