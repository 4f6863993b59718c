"""What people put beside a call that makes it no QSO, or is no band: greetings, denials, times, signal reports."""

import re
from collections.abc import Sequence
from dataclasses import replace

from config.bands import read_frequency
from parsers.free_text.tokens import Token

_GREETING = re.compile(r"привет\w*|здравствуй\w*|добр\w+|прими\w*")
_NOT_WORKED = re.compile(r"кроме|вместо|привет|слышала?|(?:вы)?зы?вала?")
_DENIAL = re.compile(r"(?:связи )?не (?:было|слышал|ответил|принял|работал|удалось|дозвал)|(?:вы)?зы?вал")
_SIGNAL_REPORT = re.compile(r"[345][1-9]9?|0[0-9]{2}")
_TIME = re.compile(r"(?:[01][0-9]|2[0-3])[-.]?[0-5][0-9]")


def without_addressee(tokens: Sequence[Token]) -> Sequence[Token]:
    """Without the first of several calls, if it is the judge's: «для R9CEE», «R9CEE, привет»."""
    calls = [at for at, token in enumerate(tokens) if token.kind == "call"]
    if len({tokens[at].value for at in calls}) < 2:
        return tokens
    at = calls[0]
    greeted = tokens[at + 1].text == "," and _GREETING.fullmatch(tokens[at + 2].text.lower())
    if greeted or tokens[at - 1].text.lower() == "для":
        opening = all(token.kind not in ("number", "group") for token in tokens[max(0, at - 3) : at])
        return [*tokens[:at], replace(tokens[at], kind="noise"), *tokens[at + 1 :]] if opening else tokens
    return tokens


def is_denied(tokens: Sequence[Token], index: int) -> bool:
    """Whether a call is said not to have been worked: «слышал R9CEE», «с R9CEE связи не было»."""
    after = " ".join(token.text.lower() for token in tokens[index + 1 : index + 4])
    return bool(_NOT_WORKED.fullmatch(tokens[index - 1].text.lower()) or _DENIAL.match(after))


def is_signal_report(token: Token) -> bool:
    """Whether a number in a list is an RS or a serial."""
    return _SIGNAL_REPORT.fullmatch(token.text) is not None


def without_times(tokens: Sequence[Token]) -> list[Token]:
    """Without `2105`, `21.05` or `21-05` at the start of a line and before a call, where a band might stand."""
    kept = list(tokens)
    for at in range(len(tokens)):
        if tokens[at].kind == "number" and tokens[at - 1].kind == "newline":
            width = 3 if [token.kind for token in tokens[at + 1 : at + 3]] == ["dash", "number"] else 1
            written = "".join(token.text for token in tokens[at : at + width])
            before_call = any(token.kind == "call" for token in tokens[at + width : at + width + 2])
            if before_call and _TIME.fullmatch(written) and not (written.isdigit() and read_frequency(written)):
                kept[at : at + width] = [replace(token, kind="noise") for token in tokens[at : at + width]]
    return kept
