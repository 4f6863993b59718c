"""DXCC countries by callsign, from AD1C's cty.csv (see data/cty-LICENSE.txt)."""

import csv
import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from config.texts import Language

_RUSSIA = (15, 54, 61, 126)  # Asiatic, European, Franz Josef Land, Kaliningrad
# DXCC's names that Babel writes otherwise, and those of parts of a state.
_CODES = {
    "Fed. Rep. of Germany": "DE", "Czech Republic": "CZ", "Slovak Republic": "SK", "Republic of Korea": "KR",
    "Bosnia-Herzegovina": "BA", "Asiatic Turkey": "TR", "Republic of Kosovo": "XK",
}  # fmt: skip
_PARTS = {
    "European Russia": "Европейская Россия", "Asiatic Russia": "Азиатская Россия", "Kaliningrad": "Калининград",
    "Franz Josef Land": "Земля Франца-Иосифа", "England": "Англия", "Scotland": "Шотландия", "Wales": "Уэльс",
    "Northern Ireland": "Северная Ирландия",
}  # fmt: skip
_MANNERS = ("P", "M", "A", "QRP", "QRPP", "LH", "J", "R")  # suffixes that say how a station works, not where
_AFLOAT = ("MM", "AM")
_ZONE_NOTES = re.compile(r"\(.*?\)|\[.*?\]|<.*?>|\{.*?\}|~.*?~|;")


@dataclass(frozen=True, slots=True)
class Country:
    number: int  # DXCC's
    name: str

    @property
    def in_russia(self) -> bool:
        return self.number in _RUSSIA


def country_name(name: str, language: Language) -> str:
    """A DXCC name in `language`. Islands and the like that are no state keep the English one."""
    return _russian_names().get(name, name) if language == "ru" else name


@cache
def _russian_names() -> dict[str, str]:
    from babel import Locale

    codes = {name: code for code, name in Locale("en").territories.items()} | _CODES
    russian = Locale("ru").territories
    return {name: russian[code] for name, code in codes.items() if code in russian} | _PARTS


def country_of_call(call: str) -> Country | None:
    """None for a ship, an aircraft or an unknown prefix."""
    table = _by_prefix()
    first, *suffixes = call.partition("-")[0].split("/")
    if exact := table.get(f"={call}"):
        return exact
    if any(suffix in _AFLOAT for suffix in suffixes):
        return None
    parts = [first, *(part for part in suffixes if part and part not in _MANNERS and not part.isdigit())]
    for part in sorted(parts, key=len):
        for prefix in (f"={part}", *(part[:length] for length in range(len(part), 0, -1))):
            if prefix in table:
                return table[prefix]
    return None


@cache
def _by_prefix() -> dict[str, Country]:
    """Exact calls are written `=CALL`. A starred row, such as Sicily, is part of the DXCC country of its number."""
    rows = list(csv.reader(files("config").joinpath("data/cty.csv").read_text(encoding="utf-8").splitlines()))
    countries = {row[2]: Country(int(row[2]), row[1]) for row in rows if not row[0].startswith("*")}
    return {prefix: countries[row[2]] for row in rows for prefix in _ZONE_NOTES.sub("", row[-1]).split()}
