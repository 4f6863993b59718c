"""Refusals that end by telling the sender what to send."""

from config.rules import Rules
from config.texts import Text
from parsers.records import Refusal


def refusal(source: str, what: Text, rules: Rules | None, *, attempted: bool = True) -> Refusal:
    return Refusal(source, Text("parsers.refusal", what=what, wanted=_wanted(rules)), attempted)


def _wanted(rules: Rules | None) -> Text:
    if rules is None:
        return Text("parsers.send_any")
    formats = [Text(f"parsers.format_{name}") for name in rules.reports.formats]
    either = formats[0]
    for other in formats[1:]:
        either = Text("parsers.either", first=either, second=other)
    if example := rules.reports.example.strip():
        return Text("parsers.send_like", formats=either, example=example)
    return Text("parsers.send", formats=either)
