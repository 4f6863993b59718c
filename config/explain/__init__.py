"""A rule file told back in plain words."""

from datetime import datetime

from config.rules import Contest, Rules
from config.texts import Language, Text


def explain(contest: Contest, now: datetime, language: Language) -> list[tuple[str, list[str]]]:
    """Headings with their sentences."""
    return [(Text("explain.heading_reports").render(language), how_to_report(contest.rules, language))]


def how_to_report(rules: Rules, language: Language) -> list[str]:
    """What to send, in a few sentences. The last may be an example of several lines."""
    reports = rules.reports
    sentences = [Text(f"explain.format_{name}") for name in reports.formats]
    if len(rules.groups) > 1:
        sentences.append(Text("explain.name_group", groups=[group.name for group in rules.groups]))
    if reports.example:
        sentences.append(Text("explain.example", example=reports.example.strip()))
    return [sentence.render(language) for sentence in sentences]
