"""Matching two sets of moments, the nearest first, without comparing each with each."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from heapq import heapify, heappop, heappush

Moment = tuple[int, int]  # a minute, and the line that it belongs to


def nearest_pairs(ours: Iterable[Moment], theirs: Iterable[Moment], limit: float) -> Iterator[tuple[int, int]]:
    """Our line and theirs, at most `limit` minutes apart. Of equally near ones the earlier go first.

    The nearest pair is always of neighbours in time, so a heap of neighbours over a linked list is enough.
    """
    lines: defaultdict[tuple[int, int], deque[int]] = defaultdict(deque)
    for side, moments in enumerate((ours, theirs)):
        for minute, line in moments:
            lines[minute, side].append(line)
    stops = sorted(lines)
    before, after = list(range(-1, len(stops) - 1)), list(range(1, len(stops) + 1))
    gaps = [(stops[at + 1][0] - stops[at][0], at, at + 1) for at in range(len(stops) - 1)]
    heapify(gaps)
    while gaps and gaps[0][0] <= limit:
        _, left, right = heappop(gaps)
        early, late = lines[stops[left]], lines[stops[right]]
        if stops[left][1] == stops[right][1] or not early or not late:
            continue
        while early and late:
            yield (late.popleft(), early.popleft()) if stops[left][1] else (early.popleft(), late.popleft())
        left, right = left if early else before[left], right if late else after[right]
        if left >= 0:
            after[left] = right
        if right < len(stops):
            before[right] = left
            if left >= 0:
                heappush(gaps, (stops[right][0] - stops[left][0], left, right))
