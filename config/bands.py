"""Amateur bands and modes, and the ways that people write them."""

import re
from functools import lru_cache

from config.calls import latin

# Name, then the lowest and highest kHz.
_EDGES = (
    ("1.8", 1_800, 2_000),
    ("3.5", 3_500, 4_000),
    ("7", 7_000, 7_300),
    ("10", 10_100, 10_150),
    ("14", 14_000, 14_350),
    ("18", 18_068, 18_168),
    ("21", 21_000, 21_450),
    ("24", 24_890, 24_990),
    ("28", 28_000, 29_700),
    ("50", 50_000, 54_000),
    ("70", 70_000, 71_000),
    ("144", 144_000, 148_000),
    ("430", 420_000, 450_000),
    ("1200", 1_200_000, 1_300_000),
    ("2320", 2_300_000, 2_450_000),
    ("3400", 3_300_000, 3_500_000),
    ("5760", 5_600_000, 5_925_000),
    ("10368", 10_000_000, 10_500_000),
    ("24048", 24_000_000, 24_250_000),
    ("47088", 47_000_000, 47_200_000),
    ("76032", 75_000_000, 81_000_000),
    ("122250", 122_000_000, 123_000_000),
    ("134928", 134_000_000, 141_000_000),
    ("248000", 241_000_000, 250_000_000),
)
BANDS = tuple(name for name, _, _ in _EDGES)
MODES = ("CW", "PH", "RY", "DG")

_WAVELENGTHS = {
    "160M": "1.8", "80M": "3.5", "40M": "7", "30M": "10", "20M": "14", "17M": "18", "15M": "21", "12M": "24",
    "10M": "28", "6M": "50", "4M": "70", "2M": "144", "70CM": "430", "23CM": "1200", "13CM": "2320", "9CM": "3400",
    "6CM": "5760", "5CM": "5760", "3CM": "10368",
}  # fmt: skip
_MODES = {
    "CW": "CW", "A1A": "CW", "ТЛГ": "CW",
    "PH": "PH", "SSB": "PH", "USB": "PH", "LSB": "PH", "FM": "PH", "AM": "PH", "PHONE": "PH", "ТЛФ": "PH", "ЧМ": "PH",
    "NFM": "PH", "ФМ": "PH", "F3E": "PH", "J3E": "PH", "FONE": "PH",
    "RY": "RY", "RTTY": "RY",
    "DG": "DG", "DIGI": "DG", "FT8": "DG", "FT4": "DG", "PSK": "DG", "PS": "DG", "PSK31": "DG", "PSK63": "DG",
}  # fmt: skip
_BAND_NAMES_KHZ = (430_000, 432_000, 1_296_000)  # what loggers write for a band, beside its lower edge
_UNITS = {"KHZ": (1,), "MHZ": (1_000,), "G": (1_000_000,), "GHZ": (1_000_000,), "": (1, 1_000)}
_RUSSIAN_UNITS = (("КГЦ", "KHZ"), ("МГЦ", "MHZ"), ("ГГЦ", "GHZ"), ("С", "C"), ("М", "M"))
_NUMBER = re.compile(r"([0-9]{1,9}(?:\.[0-9]{1,6})?)([A-Z]*)")
_LATIN_MODES = {latin(written): mode for written, mode in _MODES.items()}


@lru_cache(maxsize=16_384)
def read_frequency(written: str) -> tuple[str, float | None] | None:
    """The band of `3620`, `145.5`, `432`, `1,3 GHz` or `70 см`, with the kHz where more than a band is named."""
    text = "".join(written.upper().split()).replace(",", ".")
    for russian, unit in _RUSSIAN_UNITS:
        text = text.replace(russian, unit)
    if text in _WAVELENGTHS:
        return _WAVELENGTHS[text], None
    if text in BANDS:
        return text, None
    if not (match := _NUMBER.fullmatch(text)):
        return None
    for scale in _UNITS.get(match[2], ()):
        khz = round(float(match[1]) * scale, 3)
        for band, low, high in _EDGES:
            if low <= khz <= high:
                names_band = (
                    khz in (low, *_BAND_NAMES_KHZ) or scale == 1_000_000 or (scale == 1_000 and "." not in match[1])
                )
                return band, None if names_band else khz
    return None


def band_at(khz: float) -> str | None:
    return next((band for band, low, high in _EDGES if low <= khz <= high), None)


def read_mode(written: str) -> str | None:
    """One of `MODES`. FM, SSB and PH are one mode."""
    return _LATIN_MODES.get(latin(written.strip()))
