"""A rule file told back in plain words, for a judge to compare with his regulation and for entrants to read."""

from collections.abc import Iterable
from datetime import datetime

from config.explain import contacts, entries, outcome, timing
from config.rules import Contest, Rules
from config.texts import Language, Text


def explain(contest: Contest, now: datetime, language: Language) -> list[tuple[str, list[str]]]:
    """Headings with their sentences. A heading with nothing to say is left out."""
    rules = contest.rules
    parts: dict[str, Iterable[Text]] = {
        "contest": outcome.event(rules),
        "schedule": timing.dates_and_hours(rules.schedule),
        "deadlines": timing.deadlines(rules),
        "stages": timing.coming_stages(rules, now),
        "reports": entries.reports(rules.reports),
        "groups": entries.groups(rules, language),
        "qsos": contacts.qsos(rules.qsos),
        "repeats": contacts.repeats(rules.repeats),
        "crosscheck": contacts.crosscheck(rules),
        "observers": contacts.observers(rules),
        "score": outcome.score(rules, language),
        "penalties": outcome.penalties(rules),
        "ranking": entries.ranking(rules, language),
        "awards": outcome.awards(rules, language),
    }
    told = [(Text(f"explain.heading_{name}"), list(sentences)) for name, sentences in parts.items()]
    return [(heading.render(language), _rendered(sentences, language)) for heading, sentences in told if sentences]


def how_to_report(rules: Rules, language: Language) -> list[str]:
    """What to send, in a few sentences. The last may be an example of several lines."""
    reports = rules.reports
    sentences = list(entries.contents(reports))
    if len(rules.groups) > 1:
        sentences.append(Text("explain.name_group", groups=[group.name for group in rules.groups]))
    if reports.example:
        sentences.append(Text("explain.example", example=reports.example))
    return _rendered(sentences, language)


def _rendered(sentences: list[Text], language: Language) -> list[str]:
    return [sentence.render(language) for sentence in sentences]
