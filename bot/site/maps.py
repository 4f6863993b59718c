"""What the map of QSOs shows, in the picture's own units. figures.html draws it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil, cos, floor, radians
from typing import Literal

from config.locators import centre, locator_at
from scoring.logs import COUNTED
from scoring.results import Entry

_WIDTH, _HEIGHT = 480, 380
_MARGIN = 56  # room for the outermost names
_KM_PER_DEGREE = 111.2
_LEAST_DEGREES = 0.25  # shown from top to bottom
_MAX_LINKS = 1200
_MAX_SQUARES_ACROSS = 10  # beyond that a square is narrower than its name
_LETTER_WIDTH, _LETTER_HEIGHT = 10, 15
_SCALES_KM = (5000, 2000, 1000, 500, 200, 100, 50, 20, 10, 5, 2, 1)

_Point = tuple[float, float]
_Box = tuple[float, float, float, float]  # left, top, right, bottom


@dataclass(frozen=True, slots=True)
class Label:
    text: str
    x: float
    y: float  # of the baseline
    anchor: Literal["start", "middle", "end"] = "start"

    @property
    def box(self) -> _Box:
        width = len(self.text) * _LETTER_WIDTH
        left = self.x - {"start": 0, "middle": width / 2, "end": width}[self.anchor]
        return left, self.y - _LETTER_HEIGHT, left + width, self.y

    def fits(self, taken: list[_Box]) -> bool:
        left, top, right, bottom = self.box
        covers = (left < box[2] and box[0] < right and top < box[3] and box[1] < bottom for box in taken)
        return left >= 0 and right <= _WIDTH and bottom < _HEIGHT and not any(covers)


@dataclass(frozen=True, slots=True)
class Station:
    title: str
    x: float
    y: float
    own: bool
    label: Label | None  # None where it would cover another


@dataclass(frozen=True, slots=True)
class Map:
    grid: list[tuple[_Point, _Point]]
    squares: list[Label]
    links: list[tuple[_Point, _Point]]
    stations: list[Station]
    scale_km: int
    scale_length: float
    width: int = _WIDTH
    height: int = _HEIGHT


class _Projection:
    """Equirectangular about the middle of the stations, so that squares stay rectangles."""

    def __init__(self, locators: Sequence[str]) -> None:
        self.east = centre(locators[0])[1]
        norths = [centre(locator)[0] for locator in locators]
        easts = [self._near(centre(locator)[1]) for locator in locators]
        self.north, self.east = (min(norths) + max(norths)) / 2, (min(easts) + max(easts)) / 2
        narrowing = max(cos(radians(self.north)), 0.1)
        self.per_north = min(
            (_HEIGHT - 2 * _MARGIN) / max(max(norths) - min(norths), _LEAST_DEGREES),
            (_WIDTH - 2 * _MARGIN) / max((max(easts) - min(easts)) * narrowing, _LEAST_DEGREES),
        )
        self.per_east = self.per_north * narrowing

    def x(self, east: float) -> float:
        return round(_WIDTH / 2 + (east - self.east) * self.per_east, 1)

    def y(self, north: float) -> float:
        return round(_HEIGHT / 2 - (north - self.north) * self.per_north, 1)

    def point(self, locator: str) -> _Point:
        north, east = centre(locator)
        return self.x(self._near(east)), self.y(north)

    def _near(self, east: float) -> float:
        """The same longitude on the map's side of the 180th meridian."""
        return self.east + (east - self.east + 180) % 360 - 180


def stage_map(entries: Sequence[Entry]) -> Map | None:
    """The counted QSOs of `entries`; None where none has both locators."""
    return _map(entries, own=None)


def entry_map(entry: Entry) -> Map | None:
    return _map([entry], own=entry.locator)


def _map(entries: Sequence[Entry], own: str | None) -> Map | None:
    calls: dict[str, set[str]] = defaultdict(set)
    links: Counter[tuple[str, str]] = Counter()
    for entry in entries:
        for line in entry.lines:
            if entry.locator and line.locator and line.verdict in COUNTED:
                calls[entry.locator].add(entry.call)
                calls[line.locator].add(line.call)
                links[min(entry.locator, line.locator), max(entry.locator, line.locator)] += 1
    if not links:
        return None
    view = _Projection(list(calls))
    per_km = view.per_north / _KM_PER_DEGREE
    scale_km = next((km for km in _SCALES_KM if km * per_km <= _WIDTH / 4), 1)
    taken: list[_Box] = [(0, _HEIGHT - 30, scale_km * per_km + 90, _HEIGHT)]  # by the scale
    stations = list(_stations(view, calls, own, taken))
    grid, names = _grid(view)
    squares = [name for name in names if name.fits(taken)]
    drawn = [(view.point(one), view.point(other)) for (one, other), _ in links.most_common(_MAX_LINKS)]
    return Map(grid, squares, drawn, stations, scale_km, round(scale_km * per_km, 1))


def _grid(view: _Projection) -> tuple[list[tuple[_Point, _Point]], list[Label]]:
    """Squares such as KO85, or fields such as KO where squares would crowd."""
    half_wide, half_high = _WIDTH / 2 / view.per_east, _HEIGHT / 2 / view.per_north
    high, letters = (1, 4) if half_wide <= _MAX_SQUARES_ACROSS else (10, 2)
    wide = 2 * high
    easts = range(floor((view.east - half_wide) / wide) * wide, ceil(view.east + half_wide), wide)
    top = min(ceil((view.north + half_high) / high) * high, 90)
    norths = range(top, max(floor(view.north - half_high), -90), -high)
    lines = [((view.x(east), 0.0), (view.x(east), float(_HEIGHT))) for east in easts]
    lines += [((0.0, view.y(north)), (float(_WIDTH), view.y(north))) for north in norths]
    names = []
    for east in easts:
        for north in norths:
            name = locator_at(north - high / 2, east + wide / 2)[:letters]
            x, y = max(view.x(east), 0) + 4, max(view.y(north), 0) + _LETTER_HEIGHT
            if x + letters * _LETTER_WIDTH < view.x(east + wide) and y < view.y(north - high):
                names.append(Label(name, round(x, 1), round(y, 1)))
    return lines, names


def _stations(view: _Projection, calls: dict[str, set[str]], own: str | None, taken: list[_Box]) -> Iterator[Station]:
    points = {locator: view.point(locator) for locator in calls}
    taken += [(x - 4, y - 4, x + 4, y + 4) for x, y in points.values()]
    for locator, (x, y) in points.items():
        first, *others = names = sorted(calls[locator])
        label = _label(f"{first} +{len(others)}" if others else first, x, y, taken)
        yield Station(f"{', '.join(names)} ({locator})", x, y, locator == own, label)


def _label(text: str, x: float, y: float, taken: list[_Box]) -> Label | None:
    """On the first free side of the point, which it then takes."""
    sides = (
        Label(text, x + 9, y + 5),
        Label(text, x - 9, y + 5, "end"),
        Label(text, x, y - 9, "middle"),
        Label(text, x, y + 21, "middle"),
    )
    if label := next((side for side in sides if side.fits(taken)), None):
        taken.append(label.box)
    return label
