"""Self-reported results, such as `UB9FZZZ 18*5=90`, told from letters that merely have a call and a number."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from config.bands import read_frequency
from config.rules import Rules
from config.texts import Text
from parsers.free_text.notes import without_addressee
from parsers.free_text.results import COUNTS, PADDING, impossibility, qsos_per_station, stated_claim
from parsers.free_text.tokens import Token
from parsers.records import Problem, Refusal, Report
from parsers.spelling import excerpt
from parsers.wanted import refusal


@dataclass(slots=True)
class _Statement:
    """A call and the tokens that go with it."""

    call: str = ""
    tokens: list[Token] = field(default_factory=list)

    def has(self, *kinds: str) -> bool:
        return any(token.kind in kinds for token in self.tokens)


def read_claims(source: str, text: str, tokens: Sequence[Token], rules: Rules | None) -> list[Report | Refusal]:
    """A report for each station that states a result; nothing for an ordinary letter."""
    statements = _statements(_essentials(without_addressee(tokens)))
    announced = any(token.kind == "marker" for token in tokens)
    stating = [one for one in statements if one.has("number")]
    leads = len(stating) == 1 and [token.kind for token in tokens[:4]] == ["call", "number", "number", "newline"]
    listing = len(statements) > 1 and (not (leads or statements[-1].has("number")) or _lists_qsos(tokens))
    meant = {one.call: one for one in stating if _is_meant(one, announced, listing)}
    limit = qsos_per_station(rules) if rules and meant else None
    lines = text.split("\n")
    return [_settle(Report(source, "claim", call, text), one, lines, limit, rules) for call, one in meant.items()]


def _settle(
    report: Report, statement: _Statement, lines: Sequence[str], limit: int | None, rules: Rules | None
) -> Report | Refusal:
    line = next(token.line for token in statement.tokens if token.kind == "number")
    quote = excerpt(lines[line - 1])
    claim = stated_claim(statement.tokens)
    fault = impossibility(claim, limit) if claim else Text("parsers.claim_unclear")
    if not claim or fault or not report.call:
        fault = fault or Text("parsers.claim_without_call")
        return refusal(report.source, Text("parsers.claim_refused", quote=quote, fault=fault), rules)
    report.group = next((token.value for token in statement.tokens if token.kind == "group"), None)
    report.claim = claim
    if claim.qsos is not None and (score := claim.qsos * (claim.correspondents or 0)) != claim.score:
        wrong = Text("parsers.wrong_product", qsos=claim.qsos, calls=claim.correspondents, score=score)
        report.problems.append(Problem("warning", line, wrong, quote))
        report.claim = replace(claim, score=score)
    return report


def _lists_qsos(tokens: Sequence[Token]) -> bool:
    """Whether the numbers beside the calls are bands or signal reports, and not results."""
    headings = (token.text for token, after in pairwise(tokens) if after.kind in ("dash", "colon"))
    return (
        any(len(text) == 3 and read_frequency(text) for text in headings)
        or sum(token.text == "59" for token in tokens) > 1
    )


def _essentials(tokens: Sequence[Token]) -> list[Token]:
    """Without frequencies, greetings, and the numbers and words of a signature, whose call becomes a "signer"."""
    kept: list[Token] = []
    stated = named = signed_off = False
    for index, token in enumerate(tokens):
        before, after = tokens[index - 1], tokens[(index + 1) % len(tokens)]  # the last token is a newline
        if token.kind in ("farewell", "contact") or _is_greeting(before, token, after):
            signed_off = stated or (named and token.kind != "farewell")
        elif token.kind == "call":
            named = True
            signed_off = signed_off and not (before.kind == "newline" and after.kind in ("number", "colon", "dash"))
            kept.append(replace(token, kind="signer") if signed_off else token)
        elif token.kind == "number" and not signed_off and not _is_frequency(before, token, after):
            stated = True
            kept += [replace(token, text=part) for part in token.text.split(",")]
        elif token.kind == "newline" or (token.kind != "number" and not signed_off):
            kept.append(token)
    return kept


def _is_greeting(before: Token, token: Token, after: Token) -> bool:
    counted = before.kind in ("times", "equals", *COUNTS) or after.kind in ("times", *COUNTS)
    first_of_two = before.kind == "call" and after.kind == "number" and after.text != "88"
    return token.text == "73" and not counted and not first_of_two


def _is_frequency(before: Token, token: Token, after: Token) -> bool:
    """`145.500`, `145,5`, `145 500`, `144 МГц`, or anything else that is no count."""
    text = token.text
    longest = 5 if before.kind == "equals" or "," in text else 4
    if len(text) > longest or not text.replace(",", "").isdigit() or text.startswith("00"):
        return True
    spaced = [f"{one.text}.{other.text}" for one, other in ((before, token), (token, after)) if len(other.text) == 3]
    return any(read_frequency(written) for written in (text, *spaced) if written[3:4] in (",", "."))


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
            # A line's first call owns the numbers before it too.
            if named and (token is line[0] or (token.kind == "call" and token is not named[0])):
                statements.append(_Statement((named[0] if token is line[0] else token).value))
            statements[-1].tokens.append(token)
    if not statements[-1].has("number") and any(one.call == statements[-1].call for one in statements[:-1]):
        statements.pop()  # a signature
    return statements


def _is_meant(statement: _Statement, announced: bool, listing: bool) -> bool:
    """Whether the numbers are a result. The barer they are, the less else may stand beside them."""
    tokens = statement.tokens
    numbers = [token.line for token in tokens if token.kind == "number"]
    chatter = _chatter(tokens)
    shape = " ".join(token.kind for token in tokens if token.kind not in (*PADDING, "comma", "stop"))
    if "times number equals" in shape or (statement.has("qsos") and statement.has("partners") and len(numbers) > 1):
        return bool(statement.call) or announced or not chatter
    if statement.call and "number qsos" in shape and statement.has("partners"):
        return True  # the other count is in words, and the sender is asked for it
    tidy_line = chatter.isdisjoint(numbers)
    if statement.call and statement.has("times"):
        return tidy_line or announced or "call number times" in shape or "score number times" in shape
    if listing or not statement.call:
        return False
    labelled = announced or statement.has("score")
    if not chatter:
        bare = shape.replace(" word", "").replace(" newline", "")
        return labelled or statement.has(*COUNTS) or "call number" in bare or "number call" in shape
    endings = [f"{label} {stated} newline" for label in ("call", "score") for stated in ("number", "number number")]
    return (labelled and any(ending in shape for ending in endings)) or (tidy_line and "call number number" in shape)


def _chatter(tokens: Sequence[Token]) -> set[int]:
    """The lines that talk of something else. A capitalised word is a name, unless it is as in «Кабинет 12»."""
    return {
        token.line
        for before, token, after in zip([tokens[-1], *tokens], tokens, tokens[1:], strict=False)
        if token.kind == "none"
        or (token.kind == "word" and token.text.islower())
        or (token.kind == "word" and after.kind == "number" and before.kind != "call")
        or (token.kind == "place" and after.kind == "number")
    }
