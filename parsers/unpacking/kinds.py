"""Tells what a file is by its first bytes."""

import re

from parsers import limits

# A signature that is plain letters also needs a byte that no text has: ID3A and MZ5A are callsigns.
_SIGNATURES = re.compile(
    rb"""(?P<zip>PK\x03\x04|PK\x05\x06|PK\x07\x08)
    |(?P<gzip>\x1f\x8b\x08)|(?P<bzip2>BZh[1-9]1AY&SY)|(?P<xz>\xfd7zXZ\0)
    |(?P<bsdtar>7z\xbc\xaf\x27\x1c|Rar!\x1a\x07\x01?\0)
    |(?P<tar>.{257}ustar(?:\0|\x20\x20\0))
    |(?P<tnef>\x78\x9f\x3e\x22)
    |(?P<rtf>\{\\rtf)
    |(?P<pdf>\s{0,8}%PDF-)
    |(?P<old_office>\xd0\xcf\x11\xe0\xa1\xb1)
    |(?P<picture>\xff\xd8\xff|\x89PNG|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP|.{4}ftyp(?:hei|mif1|avif))
    |(?P<recording>OggS\0|ID3[\x02-\x04]|\#!AMR|fLaC[\0\x80]|RIFF.{4}(?:WAVE|AVI)|\0.{3}ftyp|\x1a\x45\xdf\xa3)""",
    re.VERBOSE | re.DOTALL,
)
_HEADER_LINE = re.compile(rb"(?:\xef\xbb\xbf)?\s{0,8}(?:From |(?!START-OF-LOG)[\w-]{1,80}:)")
_BLANK_LINE = re.compile(rb"\n\r?\n")
_LOG_TAG = re.compile(rb"^(?:START-OF-LOG|CALLSIGN|QSO):", re.IGNORECASE | re.MULTILINE)
_TRANSPORT_HEADER = re.compile(
    rb"^(?:Received|Return-Path|Message-ID|MIME-Version|Content-Type):", re.IGNORECASE | re.MULTILINE
)
_TYPED_HEADER = re.compile(rb"^(?:From|To|Subject|Date):", re.IGNORECASE | re.MULTILINE)
_HTML = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*|<!--.*?-->\s*)?<(?:!doctype\s+html|html|head|meta|body|div|table|pre|p|span|br)[\s/>]",
    re.IGNORECASE | re.DOTALL,
)
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_HEAD = 512


def signature(raw: bytes) -> str | None:
    match = _SIGNATURES.match(raw)
    return match.lastgroup if match else None


def mail_head(raw: bytes) -> bytes:
    """What stands before the first blank line, and one byte past the limit at most."""
    blank = _BLANK_LINE.search(raw, 0, limits.MAX_HEADER_BYTES)
    return raw[: blank.start() + 1 if blank else limits.MAX_HEADER_BYTES + 1]


def is_mail(raw: bytes, *, expected: bool) -> bool:
    """A log's header looks like a mail's, and people type From and Subject above it, so more is asked of a stranger."""
    if not expected and not _HEADER_LINE.match(raw):
        return False
    head = mail_head(raw.removeprefix(b"\xef\xbb\xbf"))
    if _LOG_TAG.search(head):
        return False
    carried, typed = _TRANSPORT_HEADER.search(head), _TYPED_HEADER.search(head)
    return bool(carried or typed) if expected else bool(carried and typed)


def is_html(text: str) -> bool:
    return bool(_HTML.match(text, 0, _HEAD))


def is_binary(text: str) -> bool:
    """Compressed or random data has one control character in ten; a damaged log has a few."""
    return len(_CONTROL.findall(text, 0, _HEAD)) > 3 + min(len(text), _HEAD) // 25
