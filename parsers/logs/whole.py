"""What is done with a whole log, whatever its format."""

from collections.abc import Sequence
from itertools import pairwise

from config.rules import Rules
from config.texts import Text
from parsers.records import Problem, Qso, Refusal, Report
from parsers.spelling import excerpt
from parsers.wanted import refusal


def own_texts(text: str, lines: Sequence[str], first_lines: Sequence[int]) -> list[str]:
    """The text of each log that begins at one of `first_lines`. Blank lines above it keep its line numbers."""
    if len(first_lines) == 1 or len(set(first_lines)) < len(first_lines):
        return [text] * len(first_lines)
    spans = pairwise([*first_lines, len(lines) + 1])
    return ["\n" * (first - 1) + "\n".join(lines[first - 1 : end - 1]).rstrip() for first, end in spans]


def finished(report: Report, rules: Rules | None) -> Report | Refusal:
    """The report with its problems in order, or a refusal if not one of its lines could be read."""
    if report.qsos and all(qso.kind == "unreadable" for qso in report.qsos):
        first = next(problem for problem in report.problems if problem.severity == "error")
        what = Text("parsers.no_line_read", call=report.call, line=first.line, quote=first.quote, fault=first.message)
        return refusal(report.source, what, rules)
    report.problems += _out_of_order(report.qsos)
    report.problems.sort(key=lambda problem: problem.line or 0)
    return report


def _out_of_order(qsos: Sequence[Qso]) -> list[Problem]:
    minutes = [qso.minute for qso in qsos if qso.minute is not None]
    if minutes == sorted(minutes):
        return []
    timed = (qso for qso in qsos if qso.minute is not None)
    early = [qso for before, qso in pairwise(timed) if (qso.minute or 0) < (before.minute or 0)]
    return [Problem("warning", early[0].line, Text("parsers.out_of_order", count=len(early)), excerpt(early[0].text))]
