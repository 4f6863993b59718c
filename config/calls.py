"""Callsigns as text: their spelling and their parts."""

import re
from functools import lru_cache

_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТУХØ∅\\", "ABEKMHOPCTYX00/")
_STATION = re.compile(r"(?:[A-Z0-9]{1,4}/)?[0-9]?[A-Z]{1,2}[0-9]{1,4}[A-Z0-9]{0,5}[A-Z](?:/[A-Z0-9]{1,4}){0,2}")
_LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}[A-X]{2}")
_OBSERVER = re.compile(r"[A-Z]{1,3}[0-9]{0,2}[A-Z]{0,2}(?:-[0-9]{1,5}){1,2}")


def latin(written: str) -> str:
    """Upper case, with Cyrillic look-alikes and the slashed zero made Latin."""
    return written.upper().translate(_LOOK_ALIKES)


def is_call(text: str) -> bool:
    """Whether `latin` text has the shape of a station's call. Locators such as `LO88DA` have it too."""
    return _STATION.fullmatch(text) is not None or text == "RAEM"  # the one call in use that has no digit


def is_locator(text: str) -> bool:
    """Whether `latin` text has the shape of a six-character locator."""
    return _LOCATOR.fullmatch(text) is not None


def is_observer_call(text: str) -> bool:
    """Whether `latin` text has the shape of `R0F-005` or `UA3-170-101`."""
    return _OBSERVER.fullmatch(text) is not None


@lru_cache(maxsize=65_536)
def base_call(call: str) -> str:
    """The call without `/P`, `/QRP`, `/3` and the like. A guest's prefix, as in `RA/DK2AI`, stays."""
    first, *others = call.split("/")
    return "/".join([first, *(part for part in others if is_call(part))])
