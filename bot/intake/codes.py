"""The code on a receipt, which lets its owner replace his report from anywhere.

It has no digits and no vowels, so that it never reads as a call, a result or a word.
"""

import re
import secrets
from dataclasses import replace

from bot.store import reports
from bot.store.database import Store
from config.calls import latin
from parsers.records import Parcel

_LETTERS = "BCDFGHJKMNPRSTVWXZ"
_HALF = f"[{_LETTERS}ВСНКМРТХ]{{4}}"
_CODE = re.compile(rf"\b(?:(?:код|code)(?: квитанции)?[ :]{{1,3}})?({_HALF})[-–— ]?({_HALF})\b", re.IGNORECASE)
_MOST_TRIED = 20


def new_code() -> str:
    return "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(2))


def has_code(text: str) -> bool:
    """Whether something in the text is written like a code. After `take_codes`, that is a mistyped one."""
    return bool(_CODE.search(text))


def take_codes(store: Store, parcel: Parcel) -> set[str]:
    """The real codes that a message quotes. They are cut from its text, so as not to be read as part of a report."""
    found: set[str] = set()

    def cut(match: re.Match[str]) -> str:
        code = latin(f"{match[1]}-{match[2]}")
        if not reports.with_code(store, code):
            return match[0]
        found.add(code)
        return ""

    parcel.documents = [
        document if document.origin == "file" else replace(document, text=_CODE.sub(cut, document.text, _MOST_TRIED))
        for document in parcel.documents
    ]
    return found
