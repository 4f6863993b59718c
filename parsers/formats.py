"""One text read in whichever format it is in."""

from collections.abc import Sequence

from config.rules import Rules
from config.texts import Text
from parsers.free_text.call_list import read_call_lists
from parsers.free_text.claim import read_claims
from parsers.free_text.groups import KnownGroup, with_group
from parsers.free_text.tokens import MAX_LENGTH, tokenize
from parsers.logs.edi import read_edi
from parsers.logs.ermak import read_ermak
from parsers.logs.foreign import foreign_format
from parsers.logs.sheets import MAX_LINES, MAX_LOGS, TooMany
from parsers.records import Refusal, Report
from parsers.wanted import refusal

Found = list[Report | Refusal]

_LOGS = {"edi": read_edi, "ermak": read_ermak}
_FREE_TEXT = {"claim": read_claims, "call_list": read_call_lists}


def read_logs(source: str, text: str, rules: Rules | None) -> Found:
    """The Ermak or EDI logs in the text; nothing if it holds none."""
    for name, read in _LOGS.items():
        try:
            found = read(source, text, rules if _takes(rules, name) else None)
        except TooMany:
            return [Refusal(source, Text("parsers.too_many_logs", logs=MAX_LOGS, lines=MAX_LINES), attempted=True)]
        if found:
            return found if _takes(rules, name) else [_other_format(source, name, rules)]
    return []


def read_text(source: str, text: str, rules: Rules | None, known_group: KnownGroup | None) -> Found:
    """The reports in a text without quotes, and refusals of what was meant as one; nothing for a letter."""
    if found := read_logs(source, text, rules):
        return found
    if what := foreign_format(text):
        return [refusal(source, what, rules)]
    if len(text) - text.count("\n") > MAX_LENGTH:
        return [refusal(source, Text("parsers.long_text", limit=MAX_LENGTH), rules, attempted=False)]
    found = _read_free_text(source, text, rules)
    if len(found) > MAX_LOGS:
        return [Refusal(source, Text("parsers.too_many_logs", logs=MAX_LOGS, lines=MAX_LINES), attempted=True)]
    return [with_group(one, rules, known_group) if isinstance(one, Report) else one for one in found]


def _read_free_text(source: str, text: str, rules: Rules | None) -> Found:
    taken = [name for name in _FREE_TEXT if _takes(rules, name)]
    tokens = tokenize(text, rules) if taken else []
    for name in taken:
        if found := _FREE_TEXT[name](source, text, tokens, rules):
            return found
    others = [name for name in _FREE_TEXT if name not in taken]
    tokens = tokenize(text, None) if others else []
    for name in others:
        if _is_unmistakable(_FREE_TEXT[name](source, text, tokens, None)):
            return [_other_format(source, name, rules)]
    return []


def _is_unmistakable(found: Sequence[Report | Refusal]) -> bool:
    """A call with a bare number, or with a group alone, is a report only where such reports are expected."""
    return any(isinstance(one, Report) and (one.qsos or (one.claim and one.claim.qsos)) for one in found)


def _takes(rules: Rules | None, name: str) -> bool:
    return rules is None or name in rules.reports.formats


def _other_format(source: str, name: str, rules: Rules | None) -> Refusal:
    return refusal(source, Text("parsers.other_format", format=Text(f"parsers.format_{name}")), rules)
