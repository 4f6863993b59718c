"""What phones and word processors do to plain text, undone."""

import re
import unicodedata

from config.calls import latin

_INVISIBLE = (
    "\x1a\u00ad\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069"
    "\u20e3\ufe0f\ufeff"
)
_DASHES = "‐‑‒–—―−﹣－➖"
_PLAIN = str.maketrans({"№": "#", "✖": "×"} | dict.fromkeys(_INVISIBLE) | dict.fromkeys(_DASHES, "-"))
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_QUOTE_LENGTH = 200


def plain(text: str) -> str:
    """With one kind of dash, one kind of space and nothing invisible. Lines stay where they are."""
    if text.isascii():
        return text.replace("\x1a", "")
    return unicodedata.normalize("NFKC", text.translate(_PLAIN))


def skeleton(text: str) -> str:
    """Letters and digits alone, to compare names whatever their case, alphabet, spacing and dashes."""
    return _NOT_ALPHANUMERIC.sub("", latin(plain(text).upper().replace("Ё", "Е")))


def excerpt(text: str) -> str:
    """As much of a line as is worth quoting back to its author."""
    text = text.strip()
    return text if len(text) <= _QUOTE_LENGTH else text[:_QUOTE_LENGTH] + "…"
