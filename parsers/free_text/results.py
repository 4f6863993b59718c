"""The numbers of a self-reported result: which is which, and whether anyone could have made them."""

from collections.abc import Sequence
from datetime import UTC, datetime
from math import isqrt, prod

from config.bands import MODES
from config.calendar import next_stages
from config.rules import Rules
from config.texts import Text
from parsers.free_text.tokens import Token
from parsers.records import Claim

COUNTS = ("qsos", "partners")
PADDING = ("dash", "colon", "filler", "place", "marker", "group", "noise", "report")


def stated_claim(tokens: Sequence[Token]) -> Claim | None:
    """The result as stated, its arithmetic unchecked; None if the numbers have no one meaning."""
    kept = [
        token
        for before, token in zip([*tokens[-1:], *tokens], tokens, strict=False)
        if token.kind not in PADDING and not (token.text == "." and before.kind in COUNTS)
    ]
    claims = {_read(product) for product in _products(kept) or [kept]}
    return claims.pop() if len(claims) == 1 else None


def _read(tokens: Sequence[Token]) -> Claim | None:
    counts, free = _labelled(tokens)
    rest = list(free.values())
    scored = bool(free) and any(token.kind in ("score", "equals") for token in tokens[max(0, max(free) - 1) :][:3])
    if len(counts) == 2:
        if len(rest) > 1:  # the others are of something else
            rest = [number for at, number in free.items() if at and tokens[at - 1].kind in ("score", "equals")][-1:]
        score = rest[0] if rest and (scored or rest != [73]) else prod(counts.values())  # 73 is a greeting
        return Claim(score, counts["qsos"], counts["partners"])
    if len(counts) == 1 and len(rest) == 1:
        ((kind, count),) = counts.items()
        if scored and (not count or rest[0] % count):
            return None
        other = rest[0] // count if scored else rest[0]
        return Claim(count * other, *((count, other) if kind == "qsos" else (other, count)))
    return None if counts or (scored and len(rest) == 2) else _unlabelled(rest)


def impossibility(claim: Claim, limit: int | None) -> Text | None:
    """Why nobody could have made this result with at most `limit` QSOs with each station."""
    if claim.qsos is None or claim.correspondents is None:
        # The two factors nearest to each other ask for the fewest QSOs per station.
        calls = max((calls for calls in range(1, isqrt(claim.score) + 1) if claim.score % calls == 0), default=1)
        if limit is not None and claim.score // calls > limit * calls:
            return Text("parsers.impossible_result", score=claim.score, limit=limit)
    elif claim.correspondents > claim.qsos:
        return Text("parsers.too_many_calls", qsos=claim.qsos, calls=claim.correspondents)
    elif limit is not None and claim.qsos > limit * claim.correspondents:
        return Text("parsers.too_many_qsos", qsos=claim.qsos, calls=claim.correspondents, limit=limit)
    return None


def qsos_per_station(rules: Rules) -> int | None:
    """How many QSOs with one station the rules allow; None if they set no number."""
    schedule = rules.schedule
    first = min([*schedule.dates, *([schedule.recurring.since] if schedule.recurring else [])])
    stages = next_stages(rules, datetime(first.year - 1, 12, 1, tzinfo=UTC), 1)
    if not rules.repeats.once_per or not stages:
        return None
    counts = {"tour": len(stages[0].tours), "band": len(rules.qsos.bands), "mode": len(rules.qsos.modes or MODES)}
    return prod(counts.get(scope, 1) for scope in set(rules.repeats.once_per))


def _products(tokens: Sequence[Token]) -> list[Sequence[Token]]:
    """Beside `18*5=90` other numbers, such as the stage's, do not matter; nor does a product with no result."""
    kept = [token for token in tokens if token.kind not in COUNTS]
    signs = [at for at, token in enumerate(kept) if token.kind == "times" and at]
    whole = [at for at in signs if any(token.kind == "equals" for token in kept[at + 2 : at + 3])]
    if any(token.text == "+" for at in signs for token in kept[at - 2 : at - 1]):
        return []  # the first factor is a sum
    return [kept[at - 1 : at + (4 if whole else 2)] for at in whole or signs]


def _labelled(tokens: Sequence[Token]) -> tuple[dict[str, int], dict[int, int]]:
    """The counts that have a label on either side, and the other numbers by their places."""
    free = {at: int(token.text) for at, token in enumerate(tokens) if token.kind == "number"}
    counts: dict[str, int] = {}
    for at, token in enumerate(tokens):
        if token.kind in COUNTS and token.kind not in counts:
            after = at + 1 + any(following.kind == "equals" for following in tokens[at + 1 : at + 2])
            if (beside := at - 1 if at - 1 in free else after) in free:
                counts[token.kind] = free.pop(beside)
    return counts, free


def _unlabelled(numbers: Sequence[int]) -> Claim | None:
    match numbers:
        case [score]:
            return Claim(score)
        case [one, other]:
            return Claim(one * other, max(one, other), min(one, other))
        case [score, one, other] if score == one * other:
            return Claim(score, max(one, other), min(one, other))
        case [one, other, score]:
            return Claim(score, max(one, other), min(one, other))
    return None
