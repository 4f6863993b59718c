"""Maidenhead locators, coordinates and the distance between two squares."""

import re
from functools import lru_cache
from math import asin, cos, degrees, radians, sin, sqrt

from config.calls import latin

_LOCATOR = re.compile(
    r"(?<![A-Z0-9])([A-R]{2})[ -]?([0-9]{2})(?:[ -]?([A-X]{2})(?:[0-9]{2}(?:[A-X]{2})?)?)?(?![A-Z0-9])"
)
_NUMBER = re.compile(r"[-−]?[0-9]{1,3}(?:\.[0-9]+)?")
_HEMISPHERES = {r"С\.? ?Ш": "N", r"Ю\.? ?Ш": "S", r"В\.? ?Д": "E", r"З\.? ?Д": "W"}


def read_locator(written: str) -> str | None:
    """The locator of four or six characters in `pn53we`, `PN53WE12` or `43.19 N, 131.88 E`."""
    if match := _LOCATOR.search(latin(written)):
        return "".join(part for part in match.groups() if part)
    point = _read_coordinates(written)
    return locator_at(*point) if point else None


def locator_at(latitude: float, longitude: float) -> str:
    """The small square that holds a point."""
    east = int((longitude + 180) % 360 * 12 + 1e-9)
    north = min(int((latitude + 90) * 24 + 1e-9), 180 * 24 - 1)
    field = chr(65 + east // 240) + chr(65 + north // 240)
    return f"{field}{east // 24 % 10}{north // 24 % 10}{chr(65 + east % 24)}{chr(65 + north % 24)}"


@lru_cache(maxsize=65_536)
def centre(locator: str) -> tuple[float, float]:
    """The latitude and longitude of the middle of a square that `read_locator` gave."""
    longitude = (ord(locator[0]) - 65) * 20 + int(locator[2]) * 2 - 180
    latitude = (ord(locator[1]) - 65) * 10 + int(locator[3]) - 90
    if len(locator) == 4:
        return latitude + 0.5, longitude + 1
    return latitude + (ord(locator[5]) - 64.5) / 24, longitude + (ord(locator[4]) - 64.5) / 12


def degrees_apart(one: str, other: str) -> float:
    """The great-circle angle between the centres of two squares."""
    (north, east), (other_north, other_east) = centre(one), centre(other)
    along = sin(radians(other_north - north) / 2) ** 2
    across = cos(radians(north)) * cos(radians(other_north)) * sin(radians(other_east - east) / 2) ** 2
    return degrees(2 * asin(sqrt(min(along + across, 1))))


def _read_coordinates(written: str) -> tuple[float, float] | None:
    """Latitude and longitude, both in degrees, in degrees and minutes, or with seconds too."""
    text = written.upper()
    for russian, letter in _HEMISPHERES.items():
        text = re.sub(russian, letter, text)
    if not re.search(r"[0-9]\.[0-9]", text) and len(re.findall("[0-9]+", text)) > 2:
        text = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text)
    numbers = _NUMBER.findall(text)
    if len(numbers) not in (2, 4, 6) or re.search("[0-9]{4}", re.sub(r"\.[0-9]+", "", text)):
        return None
    sides = "".join(re.findall(r"(?<![A-Z])[NSEW](?![A-Z])", latin(text)))
    if not sides and not re.search(r"[0-9]\.[0-9]|[°º]", text) and re.search(r"[^\W\d]", text):
        return None  # a street with a house and a flat
    angles = [_angle(numbers[: len(numbers) // 2]), _angle(numbers[len(numbers) // 2 :])]
    if sides.startswith(("E", "W")) or abs(angles[0]) > 90:
        angles.reverse()
    latitude, longitude = -abs(angles[0]) if "S" in sides else angles[0], -abs(angles[1]) if "W" in sides else angles[1]
    return (latitude, longitude) if abs(latitude) <= 90 and abs(longitude) <= 180 else None


def _angle(parts: list[str]) -> float:
    size: float = sum(float(part.lstrip("-−")) / 60**power for power, part in enumerate(parts))
    return -size if parts[0][0] in "-−" else size
