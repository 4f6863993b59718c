"""Typer's own words, in help pages and in errors of usage, put into the terminal's language."""

import re
from functools import partial

from config.texts import Language, Text

_PHRASES = {
    r"^Usage:": "usage.usage",
    r"^Options:": "usage.options",
    r"^Arguments:": "usage.arguments",
    r"^Commands:": "usage.commands",
    r"Show\s+this\s+message\s+and\s+exit\.": "usage.show_help",
    r"env\s+var:": "usage.variable",
    r"^Try '(?P<command>.*)' for help\.": "usage.try_help",
    r"^Error: Missing (?:argument|option) '(?P<name>[^']*)'.*": "usage.missing",
    r"^Error: Missing command\.": "usage.missing_command",
    r"^Error: No such command '(?P<name>.*?)'\.": "usage.no_command",
    r"^Error: No such option: (?P<name>\S*)": "usage.no_option",
    r"(?:Did you mean|\(Possible options:) (?P<names>.*)[?)]$": "usage.did_you_mean",
    r"^Error: Option '(?P<name>.*?)' requires an argument\.": "usage.needs_value",
    r"^Error: Got unexpected extra argument\S* \((?P<words>.*)\)": "usage.extra",
    r"^Error: Invalid value for '(?P<name>.*?)': .*integer.*": "usage.not_a_number",
}


def reworded(text: str, language: Language) -> str:
    """Whatever is not recognised stays as Typer wrote it."""

    def phrase(key: str, match: re.Match[str]) -> str:
        return Text(key, **match.groupdict()).render(language)

    text = re.sub(r"\s+\[required\]|;\s+required(?=\])", "", re.sub(r"\{([A-Z_]+)\}", r"\1", text))
    text = re.sub(r"(?<=[A-Z]) <[\w\[\]| ]+>", lambda match: " " * len(match[0]), text)
    for pattern, key in _PHRASES.items():
        text = re.sub(pattern, partial(phrase, key), text, flags=re.MULTILINE)
    return text
