"""The group of a report that was typed by hand."""

from collections.abc import Callable

from config.rules import Rules
from config.texts import Text
from parsers.records import Problem, Refusal, Report
from parsers.wanted import refusal

KnownGroup = Callable[[str], str | None]


def with_group(report: Report, rules: Rules | None, known_group: KnownGroup | None) -> Report | Refusal:
    """The report with the group that it names, the only one, or its sender's earlier one; else a question."""
    if report.group or rules is None:
        return report
    names = [group.name for group in rules.groups]
    if len(names) == 1:
        report.group = names[0]
    elif known_group and (earlier := known_group(report.call)) in names:
        report.group = earlier
        report.problems.insert(0, Problem("warning", None, Text("parsers.group_from_earlier", group=earlier)))
    else:
        return refusal(report.source, Text("parsers.no_group", call=report.call, groups=names), rules)
    return report
