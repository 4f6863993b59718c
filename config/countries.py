"""DXCC countries by callsign, from AD1C's cty.csv (see data/cty-LICENSE.txt)."""

import csv
import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

_RUSSIA = (15, 54, 61, 126)  # Asiatic, European, Franz Josef Land, Kaliningrad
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
