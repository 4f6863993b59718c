"""Ermak, and the Cabrillo 2 and 3 that it extends."""

from collections.abc import Sequence

from config.calls import is_call, latin
from config.rules import Rules
from config.texts import Text
from parsers.logs.exchange import kinds_in
from parsers.logs.header import header_call, is_observer, read_header
from parsers.logs.operators import read_operators
from parsers.logs.qso_lines import QsoReader
from parsers.logs.sheets import Sheet, cut_sheets
from parsers.logs.whole import finished, own_texts
from parsers.records import Problem, Refusal, Report
from parsers.spelling import excerpt
from parsers.wanted import refusal


def read_ermak(source: str, text: str, rules: Rules | None) -> list[Report | Refusal]:
    """Every log in the text; nothing if it holds none."""
    lines = text.split("\n")
    sheets = cut_sheets(lines)
    texts = own_texts(text, lines, [sheet.first_line for sheet in sheets]) if sheets else []
    return [_read_sheet(source, own, sheet, rules) for own, sheet in zip(texts, sheets, strict=True)]


def _read_sheet(source: str, text: str, sheet: Sheet, rules: Rules | None) -> Report | Refusal:
    header, problems = read_header(sheet.tags, rules)
    call = header_call(header.get("CALLSIGN", ""))
    observer = is_observer(header, call, rules)
    reader = QsoReader(sheet, kinds_in(rules) if rules else (), call if observer else None)
    if not (qsos := reader.read()):
        return refusal(source, Text("parsers.no_qso_lines"), rules)
    if rules and not rules.qsos.exchange:
        for qso in qsos:
            qso.sent = qso.received = ()
    # Bare QSO lines may be a question about a log, and must not replace it.
    if not call and sheet.opened and len(reader.signed) == 1:
        (call,) = reader.signed
        if latin(header.get("CALLSIGN", "")) != call:
            problems.append(Problem("warning", None, Text("parsers.call_from_lines", call=call)))
    if not call:
        return refusal(source, Text("parsers.log_without_call"), rules)
    operators = [operator for line in header.get("OPERATORS", "").split("\n") for operator in read_operators(line)]
    problems += [*reader.problems, *reader.signed_otherwise(call), *_skipped(sheet.strays, call)]
    report = Report(
        source, "ermak", call, text, header=header, operators=operators, observer=observer, qsos=qsos, problems=problems
    )
    return finished(report, rules)


def _skipped(strays: Sequence[tuple[int, str]], call: str) -> list[Problem]:
    """A line with no tag matters if it names another station."""
    return [
        Problem("warning", number, Text("parsers.line_skipped"), excerpt(text))
        for number, text in strays
        if any(word != call and is_call(word) for word in latin(text).replace(",", " ").replace(";", " ").split())
    ]
