"""A message's own words, apart from what it quotes or forwards. Removed lines stay as blanks, to keep the numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from parsers.spelling import plain

_QUOTED = re.compile(r"\s{0,3}> ?")
_FORWARD = re.compile(
    r"[->\s]{0,40}(?:(?:пересылаемое|пересланное|перенаправленное|переадресованное) сообщение|forwarded message"
    r"|начало переадресованного \w+|begin forwarded message)[-:\s]{0,40}$",
    re.I,
)
_FORWARD_END = re.compile(r"[->\s]{0,40}(?:конец пересылаемого сообщения|end of forwarded message)", re.I)
_ORIGINAL = re.compile(r"[-\s]{2,40}(?:исходное сообщение|original message)[-\s]{2,40}$", re.I)
_HEADER = re.compile(r"\*?(от|от кого|from|отправлено|sent|дата|date|кому|to|копия|cc|тема|subject)\*?:", re.I)
_WROTE = re.compile(r"(?:пишет|писал|писала|писал\(а\)|wrote)\s?:$|@[\w.-]{1,100}\s?>?\)?\s?:$", re.I)
_DATED = re.compile(r"[0-9]:[0-9]{2}\b|\b20[0-9]{2}\b")
_SIGNATURE = re.compile(r"--$|с уважением|с наилучшими|(?:best|kind) regards|regards,", re.I)
_ADVERTISEMENT = re.compile(r"отправлено (?:из|с|со) |sent from |получите outlook|get outlook", re.I)
_LINE = 400  # no line that introduces a quote is longer
_MAX_FORWARDS = 5


@dataclass(frozen=True, slots=True)
class Parts:
    own: str
    quoted: str  # one level of quoting removed; "" if nothing is quoted
    forwarded: bool  # the quote is marked as a forward, so a report in it is meant for us
    introduced: bool  # a line says who wrote the quote, so it is no mere indentation


def split_quotes(text: str) -> Parts:
    lines = text.split("\n")
    looks = [plain(line[:_LINE]).strip() for line in lines]
    own, quoted = [""] * len(lines), [""] * len(lines)
    forwarded = introduced = unmarked = False
    index = 0
    while index < len(lines):
        if unmarked and _FORWARD_END.match(looks[index]):
            unmarked = False
        elif not introduced and _FORWARD.match(looks[index]):
            forwarded = introduced = True
            index = _after_preamble(looks, index + 1)
            unmarked = not _quote_follows(looks, index)
            continue
        elif unmarked:
            quoted[index] = lines[index]
        elif mark := _QUOTED.match(lines[index]):
            quoted[index] = lines[index][mark.end() :]
            introduced = introduced or bool(_WROTE.search(looks[index]))
        elif _introduces(looks, index):
            introduced = True
            index = _after_preamble(looks, index)
            unmarked = not _quote_follows(looks, index)
            continue
        else:
            own[index] = lines[index]
        index += 1
    return Parts("\n".join(own).rstrip(), "\n".join(quoted).rstrip(), forwarded, introduced)


def forwarded_texts(parts: Parts) -> list[str]:
    """The own words of the quoted message, then of each message that it forwards in turn."""
    texts = []
    for _ in range(_MAX_FORWARDS):
        lines = parts.quoted.split("\n")
        start = _after_preamble([plain(line[:_LINE]).strip() for line in lines], 0)
        parts = split_quotes("\n" * start + "\n".join(lines[start:]))
        texts.append(parts.own)
        if not parts.forwarded:
            break
    return texts


def without_signature(text: str) -> str:
    """A signature runs to a gap of two lines, such as a removed quote leaves."""
    kept = []
    signature, gap = False, 0
    for line in text.split("\n"):
        look = plain(line[:_LINE]).strip()
        gap = 0 if look else gap + 1
        signature = bool(_SIGNATURE.match(look)) or (signature and gap < 2)
        kept.append("" if signature or _ADVERTISEMENT.match(look) else line)
    return "\n".join(kept)


def _introduces(looks: Sequence[str], index: int) -> bool:
    """Whether the lines that a mail program puts before a quote begin here."""
    if _ORIGINAL.match(looks[index]) or _attribution(looks, index):
        return True
    return all(_HEADER.match(look) for look in [*looks[index : index + 2], ""][:2]) and any(
        "@" in look or look.lower().startswith(("отправлено", "sent")) for look in looks[index : index + 4]
    )


def _attribution(looks: Sequence[str], index: int) -> int:
    """How many lines «20.12.2026 18:05, Судья пишет:» takes here; 0 if it is not that."""
    look = looks[index]
    if not look or look.startswith(">"):
        return 0
    if _WROTE.search(look) and (_DATED.search(look) or _quote_follows(looks, index + 1)):
        return 1
    following = "".join(looks[index + 1 : index + 2])
    wrapped = _WROTE.search(following) and not _DATED.search(following) and not following.startswith(">")
    return 2 if wrapped and _DATED.search(look) else 0


def _after_preamble(looks: Sequence[str], index: int) -> int:
    """Where the quoted words begin, past the lines that say whose they are."""
    while index < len(looks):
        if taken := _attribution(looks, index):
            return index + taken
        if looks[index] and not _HEADER.match(looks[index]) and not _ORIGINAL.match(looks[index]):
            break
        index += 1
    return index


def _quote_follows(looks: Sequence[str], index: int) -> bool:
    return next(filter(None, looks[index : index + 5]), "").startswith(">")
