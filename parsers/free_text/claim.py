"""Self-reported results: `UB9FZZZ 18*5=90`, QSOs times correspondents."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import groupby, pairwise
from math import isqrt, prod

from config.bands import MODES, read_frequency
from config.calendar import next_stages
from config.rules import Rules
from config.texts import Text
from parsers.free_text.tokens import Token
from parsers.records import Claim, Problem, Refusal, Report
from parsers.spelling import excerpt
from parsers.wanted import refusal

_COUNTS = ("qsos", "partners")
_PADDING = ("dash", "colon", "filler", "marker", "group", "noise", "report")
_GREETING = "73"


@dataclass(slots=True)
class _Statement:
    """A call and the tokens that go with it."""

    call: str = ""
    tokens: list[Token] = field(default_factory=list)

    def has(self, *kinds: str) -> bool:
        return any(token.kind in kinds for token in self.tokens)


def read_claims(source: str, text: str, tokens: Sequence[Token], rules: Rules | None) -> list[Report | Refusal]:
    """A report for each station that states a result; nothing for an ordinary letter."""
    statements = _statements(_essentials(tokens))
    announced = any(token.kind == "marker" for token in tokens)
    # In a list of calls, bands stand where results would, but they lead to calls and the last call has no number.
    listing = len(statements) > 1 and (not statements[-1].has("number") or any(map(_is_heading, pairwise(tokens))))
    meant = {one.call: one for one in statements if one.has("number") and _is_meant(one, announced, listing)}
    if not meant:
        return []
    limit, lines = _qsos_per_station(rules) if rules else None, text.split("\n")
    found: list[Report | Refusal] = []
    for statement in meant.values():
        line = next(token.line for token in statement.tokens if token.kind == "number")
        quote = excerpt(lines[line - 1])
        stated = _numbers(statement.tokens) if statement.call else Text("parsers.claim_without_call")
        if isinstance(stated, Text) or (stated := _checked(stated, limit)) and isinstance(stated, Text):
            found.append(refusal(source, Text("parsers.claim_refused", quote=quote, fault=stated), rules))
            continue
        group = next((token.value for token in statement.tokens if token.kind == "group"), None)
        report = Report(source, "claim", statement.call, text, group, claim=stated)
        if stated.qsos is not None and (score := stated.qsos * (stated.correspondents or 0)) != stated.score:
            wrong = Text("parsers.wrong_product", qsos=stated.qsos, calls=stated.correspondents, score=score)
            report.problems.append(Problem("warning", line, wrong, quote))
            report.claim = Claim(score, stated.qsos, stated.correspondents)
        found.append(report)
    return found


def _is_heading(pair: tuple[Token, Token]) -> bool:
    return pair[1].kind in ("dash", "colon") and len(pair[0].text) == 3 and read_frequency(pair[0].text) is not None


def _essentials(tokens: Sequence[Token]) -> list[Token]:
    """Without frequencies, greetings, and the numbers and words of a signature."""
    kept: list[Token] = []
    stated = signed_off = False
    for index, token in enumerate(tokens):
        before = tokens[index - 1].kind if index else "newline"
        after = tokens[index + 1] if index + 1 < len(tokens) else token
        counted = before in ("times", "equals", *_COUNTS) or after.kind in ("times", *_COUNTS)
        greeting = token.text == _GREETING and not counted and not (before == "call" and after.kind == "number")
        if token.kind in ("farewell", "contact") or greeting:
            signed_off = stated
        elif token.kind == "call":
            signed_off = signed_off and not (before == "newline" and after.kind in ("number", "colon", "dash"))
            kept.append(Token("signer", token.text, token.line, token.value) if signed_off else token)
        elif token.kind == "number" and not signed_off and not _is_frequency(tokens, index):
            stated = True
            kept += [Token("number", part, token.line) for part in token.text.split(",")]
        elif token.kind == "newline" or (token.kind != "number" and not signed_off):
            kept.append(token)
    return kept


def _is_frequency(tokens: Sequence[Token], index: int) -> bool:
    """`145.500`, `145,5`, `145 500`, `144 МГц`, or anything else that is no count."""
    text = tokens[index].text
    if len(text) > 5 or not text.replace(",", "").isdigit():
        return True
    pairs = [tokens[start : start + 2] for start in (index - 1, index) if start >= 0]
    spaced = [f"{pair[0].text}.{pair[-1].text}" for pair in pairs if len(pair[0].text) == len(pair[-1].text) == 3]
    return any(read_frequency(one) for one in spaced) or (text.find(",") == 3 and read_frequency(text) is not None)


def _statements(tokens: Sequence[Token]) -> list[_Statement]:
    calls = list(dict.fromkeys(token.value for token in tokens if token.kind == "call"))
    if len(calls) <= 1:
        signer = next((token.value for token in tokens if token.kind == "signer"), "")
        return [_Statement(calls[0] if calls else signer, list(tokens))]
    statements = [_Statement()]
    for _, group in groupby(tokens, lambda token: token.line):
        line = list(group)
        named = [token for token in line if token.kind == "call"]
        for token in line:
            # The only call of a line owns all of it, even the numbers before it.
            if named and (token is line[0] or (token.kind == "call" and token is not named[0])):
                statements.append(_Statement((named[0] if token is line[0] else token).value))
            statements[-1].tokens.append(token)
    if not statements[-1].has("number") and any(one.call == statements[-1].call for one in statements[:-1]):
        statements.pop()  # a signature
    return statements


def _is_meant(statement: _Statement, announced: bool, listing: bool) -> bool:
    """Whether the numbers are a result. The barer they are, the less else may stand beside them."""
    tokens = statement.tokens
    product = statement.has("times")
    if statement.has("qsos") and statement.has("partners") and sum(token.kind == "number" for token in tokens) > 1:
        return bool(statement.call) or announced or not statement.has("word")
    numbered = {token.line for token in tokens if token.kind == "number"}
    # A capitalised word is a name, unless a number follows it as in «Кабинет 12».
    chatter = [
        token
        for before, token, after in zip([tokens[0], *tokens], tokens, [*tokens[1:], tokens[-1]], strict=False)
        if token.kind == "none"
        or (token.kind == "word" and (token.text.islower() or (after.kind == "number" and before.kind != "call")))
    ]
    tidy_line = not any(token.line in numbered for token in chatter)
    if not statement.call:
        return product and statement.has("equals") and not chatter
    kinds = [token.kind for token in tokens if token.kind not in (*_PADDING, "comma", "stop")]
    shape = " ".join(kinds)
    if product:
        return tidy_line or "call number times" in shape or "score number times" in shape or announced
    if listing:
        return False
    labelled = announced or statement.has("score")
    if not chatter:
        return (
            labelled
            or statement.has(*_COUNTS)
            or "call number" in shape.replace(" word", "").replace(" newline", "")
            or "number call" in shape
        )
    if labelled and any(
        f"{label} number{more} newline" in shape for label in ("call", "score") for more in ("", " number")
    ):
        return True
    return tidy_line and "call number number" in shape


def _numbers(tokens: Sequence[Token]) -> Claim | Text:
    """The result as stated, its arithmetic unchecked."""
    tokens = [token for token in tokens if token.kind not in _PADDING]
    if product := next((at for at, token in enumerate(tokens) if token.kind == "times" and at), 0):
        # Other numbers, such as the stage's, do not matter beside a product.
        end = product + (4 if [token.kind for token in tokens[product + 2 : product + 3]] == ["equals"] else 2)
        tokens = tokens[product - 1 : end]
    free = {at: int(token.text) for at, token in enumerate(tokens) if token.kind == "number"}
    counts: dict[str, int] = {}
    for at, token in enumerate(tokens):
        if token.kind in _COUNTS and token.kind not in counts:
            after = at + 1 + (at + 1 < len(tokens) and tokens[at + 1].kind == "equals")
            if (beside := at - 1 if at - 1 in free else after) in free:
                counts[token.kind] = free.pop(beside)
    rest = list(free.values())
    if len(counts) == 2 and len(rest) <= 1:
        return Claim(rest[0] if rest else prod(counts.values()), counts["qsos"], counts["partners"])
    scored = bool(free) and _is_score(tokens, max(free))
    if counts and len(rest) == 1:
        ((kind, count),) = counts.items()
        other = rest[0] if not scored else rest[0] // count if count and rest[0] % count == 0 else None
        if other is not None:
            return Claim(count * other, *((count, other) if kind == "qsos" else (other, count)))
    if counts or not 1 <= len(rest) <= 3 or (len(rest) == 2 and scored):
        return Text("parsers.claim_unclear")
    if len(rest) == 1:
        return Claim(rest[0])
    if len(rest) == 3 and rest[0] == rest[1] * rest[2]:
        rest = [*rest[1:], rest[0]]
    return Claim(rest[2] if len(rest) == 3 else rest[0] * rest[1], max(rest[:2]), min(rest[:2]))


def _is_score(tokens: Sequence[Token], at: int) -> bool:
    return any(token.kind in ("score", "equals") for token in tokens[max(0, at - 1) : at + 2])


def _checked(claim: Claim, limit: int | None) -> Claim | Text:
    """The claim, or why nobody could have made it."""
    if claim.qsos is None or claim.correspondents is None:
        divisors = [calls for calls in range(1, isqrt(claim.score) + 1) if claim.score % calls == 0]
        possible = not claim.score or limit is None or claim.score // divisors[-1] <= limit * divisors[-1]
        return claim if possible else Text("parsers.impossible_result", score=claim.score, limit=limit)
    if claim.correspondents > claim.qsos:
        return Text("parsers.too_many_calls", qsos=claim.qsos, calls=claim.correspondents)
    if claim.qsos > (claim.qsos if limit is None else limit) * claim.correspondents:
        return Text("parsers.too_many_qsos", qsos=claim.qsos, calls=claim.correspondents, limit=limit or claim.qsos)
    return claim


def _qsos_per_station(rules: Rules) -> int | None:
    """How many QSOs with one station the rules allow; None if they set no number."""
    schedule = rules.schedule
    first = min([*schedule.dates, *([schedule.repeat.since] if schedule.repeat else [])])
    stages = next_stages(rules, datetime(first.year - 1, 12, 1, tzinfo=UTC), 1)
    if not rules.repeats.once_per or not stages:
        return None
    counts = {"tour": len(stages[0].tours), "band": len(rules.qsos.bands), "mode": len(rules.qsos.modes or MODES)}
    return prod(counts.get(scope, 1) for scope in set(rules.repeats.once_per))
