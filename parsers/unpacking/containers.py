"""Chooses the reader for each kind of container but mail."""

from collections.abc import Iterator

from parsers.records import Document, Refusal
from parsers.unpacking import archives, bsdtar, office
from parsers.unpacking.members import Allowance, Member, UnreadableError, shown_name
from parsers.unpacking.rtf_text import rtf_text
from parsers.unpacking.wrappings import tnef_files


def contents(kind: str, file: Member, allowance: Allowance) -> Iterator[Member | Document | Refusal]:
    """What a container holds, one piece at a time. `kind` is its signature."""
    empty = True
    for item in _read(kind, file, allowance):
        empty = False
        yield item
    if empty and kind != "tnef":  # Outlook also sends winmail.dat for formatting alone
        raise UnreadableError("unpacking.empty")


def _read(kind: str, file: Member, allowance: Allowance) -> Iterator[Member | Document | Refusal]:
    match kind:
        case "zip":
            yield from _zip_contents(file, allowance)
        case "tar":
            yield from archives.tar_members(file)
        case "bsdtar":
            yield from archives.tar_members(bsdtar.as_tar(file, allowance))
        case "tnef":
            yield from tnef_files(file)
        case "rtf":
            yield Document(shown_name(file.name), rtf_text(file.raw))
        case _:
            yield archives.decompressed(kind, file, allowance)


def _zip_contents(file: Member, allowance: Allowance) -> Iterator[Member | Document | Refusal]:
    archive = archives.Zip(file.raw, allowance)
    if document := office.zipped_document(shown_name(file.name), archive):
        yield document
    elif archive.needs_helper:
        yield from archives.tar_members(bsdtar.as_tar(file, allowance))
    else:
        yield from archive.members(file.name)
