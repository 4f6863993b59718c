"""What a log's CATEGORY tags say, in any of the ways that people and programs write them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from config.bands import read_frequency, read_mode
from config.calls import latin

_CHECKLOG = re.compile(r"\bCHECK|КОНТРОЛ")
_SINGLE = re.compile(r"\bSINGLE(?![ -]?BAND)|\bSO(?:[ASM]B|2R)?\b|\bINDIVID|ИНДИВИД|ОДИН ОП")
_MULTI = re.compile(r"\bMULTI(?![ -]?BAND)|\bMO(?:[ASM]B|[SM2]T)?\b|КОЛЛЕКТИВ")
_ALL_BANDS = re.compile(r"\bALL|\b[SM]O[AM]B\b|\bMULTI[ -]?BAND|\bВСЕ\b")
_BAND = re.compile(r"(?<![\w.])([0-9]+(?:[.,][0-9]{1,2}(?![0-9]))?) ?([KMG]HZ|[КМГ]ГЦ|CM|СМ|[MМG])?\b")
_POWERS = {"HIGH": "high", "HP": "high", "LOW": "low", "LP": "low", "QRP": "qrp"}


@dataclass(frozen=True, slots=True)
class Category:
    operator: str | None = None  # "single" or "multi"
    bands: frozenset[str] = frozenset()  # or just "all"
    mode: str | None = None  # or "mixed"
    power: str | None = None
    checklog: bool = False
    unedited: bool = False  # a template's list of choices was left in


def read_category(header: Mapping[str, str]) -> Category:
    """Of choices left unedited the widest is taken, and the operator stays unknown."""
    tags = ("CATEGORY", "CATEGORY-OPERATOR", "CATEGORY-BAND", "CATEGORY-MODE", "CATEGORY-POWER")
    return _read(*(header.get(tag, "").upper() for tag in tags))


@lru_cache(maxsize=1024)
def _read(general: str, operator: str, band: str, mode: str, power: str) -> Category:
    operators = _operators(operator) or _operators(general)
    bands = _bands(band) or _bands(general)
    modes = _modes(mode) or _modes(general)
    powers = [_POWERS[word] for word in re.findall(r"\w+", latin(f"{power} {general}")) if word in _POWERS]
    conflicts = len(operators) > 1, "all" in _bands(band) and len(bands) > 1, "mixed" in modes and len(modes) > 1
    return Category(
        operator=operators[0] if len(operators) == 1 else None,
        bands=frozenset({"all"} if "all" in bands else bands),
        mode="mixed" if len(modes) > 1 else next(iter(modes), None),
        power=powers[0] if powers else None,
        checklog=len(operators) < 2 and _says(_CHECKLOG, f"{general} {operator}"),
        unedited=any(conflicts),
    )


def _says(pattern: re.Pattern[str], text: str) -> bool:
    return bool(pattern.search(text) or pattern.search(latin(text)))


def _operators(text: str) -> list[str]:
    return [kind for kind, pattern in (("single", _SINGLE), ("multi", _MULTI)) if _says(pattern, text)]


def _bands(text: str) -> set[str]:
    found = {band[0] for number, unit in _BAND.findall(text) if (band := read_frequency(number + unit))}
    return found | {"all"} if _says(_ALL_BANDS, text) else found


def _modes(text: str) -> set[str]:
    words = re.findall(r"\w+", text)
    found = {mode for word in words if (mode := read_mode(word))}
    return found | {"mixed"} if any(latin(word).startswith(("MIX", latin("СМЕШ"))) for word in words) else found
