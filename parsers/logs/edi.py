"""EDI (REG1TEST), the log of IARU Region 1 VHF contests: one band to a file."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from config.bands import read_frequency, read_mode
from config.calls import is_call, latin
from config.rules import Rules
from config.texts import Text
from parsers.logs.cells import without_padding
from parsers.logs.exchange import Words, exchange_of, kinds_in, read_value
from parsers.logs.fields import CALLS, MINUTES, may_be_call, read_day
from parsers.logs.header import header_call
from parsers.logs.operators import read_operators
from parsers.logs.sheets import MAX_LINE_LENGTH, MAX_LINES, MAX_LOGS, TooMany
from parsers.logs.whole import finished, own_texts
from parsers.records import Problem, Qso, Refusal, Report
from parsers.spelling import excerpt, plain
from parsers.wanted import refusal

_SIGN = re.compile(r"^\W{0,8}\[(?:REG[1IL]TEST|QSORecords)", re.I | re.M)
_SECTION = re.compile(r"\[(REG[1IL]TEST|REMARKS|QSORECORDS|END)\b[;,\s]{0,3}([0-9]{0,6})", re.I)
_RECORD = re.compile(r"[0-9]{6,8} ?; ?[0-9]{3,4} ?;")
_NEXT_LINE = re.compile(r" (?=\[(?:REG1|Remarks|QSORec|END)|[CMPRST][A-Z][A-Za-z0-9]{3}=|[0-9]{6,8};[0-9]{4};)")
_BAND = re.compile(r"[0-9]+(?:[.,][0-9]+)?(?: ?[^\W\d]+)?")
_TAGS = {
    "TNAME": "CONTEST", "PCALL": "CALLSIGN", "PSECT": "CATEGORY", "PWWLO": "GRID-LOCATOR", "PBAND": "CATEGORY-BAND",
    "RNAME": "NAME", "PCLUB": "CLUB", "CTOSC": "CLAIMED-SCORE", "RHBBS": "EMAIL", "RADR1": "ADDRESS",
    "RADR2": "ADDRESS", "RCITY": "ADDRESS", "MOPE1": "OPERATORS", "MOPE2": "OPERATORS", "PEXCH": "X-EXCHANGE",
}  # fmt: skip
_MODES = {"1": "PH", "2": "CW", "5": "PH", "6": "PH", "7": "DG"}  # cross-mode and "other" state none
_USUAL = ("rst", "serial", "locator")
_FIELDS = 10  # up to the locator received; the rest is the logger's own arithmetic


@dataclass(slots=True)
class _File:
    first_line: int
    values: dict[str, list[str]] = field(default_factory=dict)
    records: list[tuple[int, str]] = field(default_factory=list)
    stated: tuple[int, int] | None = None  # the line of [QSORecords;N], and N


def read_edi(source: str, text: str, rules: Rules | None) -> list[Report | Refusal]:
    """A report for each band's file in the text; nothing if it holds none."""
    if "[" not in text or not _SIGN.search(text):
        return []
    lines = text.split("\n")
    files = _cut_files(lines)
    texts = own_texts(text, lines, [file.first_line for file in files]) if files else []
    return [_read_file(source, own, file, rules) for own, file in zip(texts, files, strict=True)]


def _mended(lines: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Each line as a logger wrote it, before a mail program flowed it or a spreadsheet saved it."""
    pieces = (
        (number, piece)
        for number, written in enumerate(lines, 1)
        for piece in ([written] if written.startswith(">") else _NEXT_LINE.split(written, MAX_LINES))
    )
    for taken, (number, piece) in enumerate(pieces):
        if taken > MAX_LINES:
            raise TooMany
        line = without_padding(plain(piece[: 2 * MAX_LINE_LENGTH]).strip())
        if line[:6].isdigit() and ";" not in line:
            line = line.replace("\t" if "\t" in line else ",", ";")
        if line or ";" in piece:
            yield number, line or piece[:MAX_LINE_LENGTH]


def _cut_files(lines: Sequence[str]) -> list[_File]:
    files, section = [_File(1)], "HEADER"
    for number, line in _mended(lines):
        if match := _SECTION.match(line):
            section = "HEADER" if match[1].upper().endswith("TEST") else match[1].upper()
            if section == "HEADER" and (files[-1].values or files[-1].records):
                files.append(_File(number))
            elif section == "QSORECORDS" and match[2]:
                files[-1].stated = number, int(match[2])
        elif line.startswith(">"):
            continue
        elif _RECORD.match(line) or (section == "QSORECORDS" and (";" in line or line[:6].isdigit())):
            files[-1].records.append((number, line))
        elif section == "HEADER" and (tag := _TAGS.get(latin(line.partition("=")[0]).strip())):
            files[-1].values.setdefault(tag, []).append(line.partition("=")[2].strip())
        if len(files) > MAX_LOGS:
            raise TooMany
    return [file for file in files if file.values or file.records]


def _read_file(source: str, text: str, file: _File, rules: Rules | None) -> Report | Refusal:
    header = {tag: "\n".join(filter(None, values)) for tag, values in file.values.items()}
    kinds = kinds_in(rules) if rules else _USUAL
    call = header_call(header.get("CALLSIGN", ""))
    bands = {read_frequency(written) for written in _BAND.findall(header.get("CATEGORY-BAND", "")[:30])}
    names = {band[0] for band in bands if band}
    band = names.pop() if len(names) == 1 else None
    locator = read_value("locator", header.get("GRID-LOCATOR", "").replace(" ", ""))
    if not call or not band or ("locator" in kinds and not locator):
        key = "PCall" if not call else "PBand" if not band else "PWWLo"
        return refusal(source, Text("parsers.edi_key", key=key), rules)
    header["CATEGORY-BAND"] = band
    if locator and " " in header["GRID-LOCATOR"]:
        header["GRID-LOCATOR"] = locator
    report = Report(source, "edi", call, text, header=header)
    report.operators = [one for line in header.get("OPERATORS", "").split("\n") for one in read_operators(line)]
    for number, line in file.records:
        _add_record(report, number, line, kinds)
    if not report.qsos and (not file.stated or file.stated[1]):
        return refusal(source, Text("parsers.no_qso_lines"), rules)
    if file.stated and file.stated[1] != len(file.records):
        count = Text("parsers.edi_count", stated=file.stated[1], found=len(file.records))
        report.problems.append(Problem("warning", file.stated[0], count))
    if not report.qsos:
        report.problems.append(Problem("warning", None, Text("parsers.no_qsos")))
    return finished(report, rules)


def _add_record(report: Report, number: int, line: str, kinds: Words) -> None:
    cells = [cell.strip() for cell in latin(line).split(";")]
    if not any(cells) or cells[2:3] == ["ERROR"]:
        report.problems.append(Problem("warning", number, Text("parsers.edi_cancelled"), excerpt(line)))
        return
    day, time, call, mode, rst_sent, serial_sent, rst, serial, extra, locator = [*cells, *[""] * _FIELDS][:_FIELDS]
    header = report.header
    sent = _side(kinds, f"{rst_sent} {serial_sent}", header.get("X-EXCHANGE", ""), header.get("GRID-LOCATOR", ""))
    received = _side(kinds, f"{rst} {serial}", extra, locator)
    qso = Qso(number, excerpt(line), "", header["CATEGORY-BAND"], MINUTES[day, time], _mode(mode))
    qso.call, qso.sent = CALLS[call] or (call if may_be_call(call) else ""), sent or ()
    report.qsos.append(qso)
    if qso.minute is None or not qso.call or sent is None or received is None:
        qso.kind = "unreadable"
        report.problems.append(Problem("error", number, _fault(qso, day, time, call, kinds), qso.text))
        return
    qso.received = received
    if not is_call(call):
        report.problems.append(Problem("warning", number, Text("parsers.odd_call", call=call), qso.text))


def _mode(written: str) -> str:
    return _MODES.get(written) or read_mode(written) or ""


def _side(kinds: Words, numbers: str, extra: str, locator: str) -> Words | None:
    """One side's values for the rules' fields. Loggers run RST, serial and locator together, or add `/`."""
    words = numbers.replace("/", " ").split()
    if not locator and words and read_value("locator", words[-1]):
        locator = words.pop()
    rst, serial = exchange_of(("rst", "serial")).values[tuple(words[:2])] or [*numbers.split(" "), ""][:2]
    stated = {"rst": [rst], "serial": [serial], "short_serial": [serial], "locator": [locator]}
    others = extra.split()[::-1]
    values = [read_value(kind, (stated.get(kind) or others or [""]).pop()) for kind in kinds]
    return None if None in values else tuple(value or "" for value in values)


def _fault(qso: Qso, day: str, time: str, call: str, kinds: Words) -> Text:
    if read_day(day) is None:
        return Text("parsers.edi_date", word=excerpt(day))
    if qso.minute is None:
        return Text("parsers.bad_time", word=excerpt(time))
    if not qso.call:
        return Text("parsers.edi_call", word=excerpt(call))
    return Text("parsers.edi_exchange", fields=[Text(f"parsers.field_{kind}") for kind in kinds])
