"""Submissions and the judges' rulings to one log per call."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from config.bands import BANDS, read_frequency
from config.calls import latin
from config.locators import read_locator
from config.rules import Rules
from config.subjects import subject_of_location
from parsers.records import Qso, Report
from scoring.category import read_category
from scoring.decisions import Ruling, RulingKind, Submission
from scoring.exchange import position_of
from scoring.groups import choose_group, group_named
from scoring.logs import Log
from scoring.people import operators_of, penalties_due, renamed
from scoring.whereabouts import locate, stated_locator, stated_subject

_LONGEST_SHIFT = 100 * 366 * 24 * 60  # minutes; a log's year may be wrong, but a date must stay a date


def enter(rules: Rules, submissions: Iterable[Submission], rulings: Sequence[Ruling] = ()) -> dict[str, Log]:
    """The logs by call, in the order of their calls, so that the order of arrival changes nothing further on."""
    spellings = _spellings(rulings)
    sent: defaultdict[str, list[Submission]] = defaultdict(list)
    for submission in submissions:
        sent[spellings.get(submission.report.call, submission.report.call)].append(submission)
    ruled: defaultdict[str, list[Ruling]] = defaultdict(list)
    for ruling in rulings:
        if _makes_sense(rules, ruling):
            ruled[spellings.get(_call(ruling.call), _call(ruling.call))].append(ruling)
    return {call: _log(rules, call, _merged(rules, sent[call]), ruled[call], spellings) for call in sorted(sent)}


def _call(written: str) -> str:
    return latin(written.strip())


def _spellings(rulings: Iterable[Ruling]) -> dict[str, str]:
    """The call that each other spelling stands for."""
    spellings: dict[str, str] = {}
    for ruling in rulings:
        call, other = _call(ruling.call), _call(ruling.value)
        if ruling.kind == "same_call" and call and other:
            if spellings.get(call) == other:
                del spellings[call]  # an earlier ruling had it the other way round
            call = spellings.get(call, call)
            spellings = {spelling: call if meant == other else meant for spelling, meant in spellings.items()}
            spellings[other] = call
    return spellings


def _makes_sense(rules: Rules, ruling: Ruling) -> bool:
    match ruling.kind:
        case "clock" | "credit" | "strike":
            try:
                return abs(int(ruling.value)) <= _LONGEST_SHIFT
            except ValueError:
                return False
        case "same_call" | "name":
            return bool(ruling.value.strip())
        case "group":
            return group_named(rules.groups, ruling.value) is not None
        case "locator":
            return read_locator(ruling.value) is not None
        case "subject":
            return subject_of_location(ruling.value) is not None
    return True


def _merged(rules: Rules, sent: list[Submission]) -> Submission:
    """The one submission that stands, or one made of the EDI file that stands on each band."""
    preferred = sorted(sent if rules.reports.keep == "first" else reversed(sent), key=lambda each: each.checklog)
    if preferred[0].report.format != "edi":
        return preferred[0]
    by_band = {_band_of(each.report): each for each in reversed(preferred) if each.report.format == "edi"}
    files = [by_band[band] for band in (*BANDS, "") if band in by_band]
    scoring = [each for each in files if not each.checklog and not read_category(each.report.header).checklog] or files
    qsos: list[Qso] = []
    header: dict[str, str] = {}
    for each in files:
        scores = any(each is other for other in scoring)
        qsos += each.report.qsos if scores else [replace(qso, kind="x_qso") for qso in each.report.qsos]
    for each in reversed(scoring):
        header |= {tag: value for tag, value in each.report.header.items() if value}
    header["CATEGORY-BAND"] = " ".join(_band_of(each.report) for each in scoring)
    return replace(scoring[0], report=replace(scoring[0].report, header=header, qsos=qsos))


def _band_of(report: Report) -> str:
    if stated := read_frequency(report.header.get("CATEGORY-BAND", "")):
        return stated[0]
    return next((qso.band for qso in report.qsos if qso.band), "")


def _log(rules: Rules, call: str, sent: Submission, rulings: list[Ruling], spellings: Mapping[str, str]) -> Log:
    in_force = {ruling.kind: ruling for ruling in rulings}
    if lifted := [ruling.kind for ruling in rulings if ruling.kind in ("disqualify", "reinstate")]:
        in_force.pop("reinstate" if lifted[-1] == "disqualify" else "disqualify", None)
    report = _corrected(rules, replace(sent.report, call=call), in_force, spellings)
    ruled = {kind: ruling.value for kind, ruling in in_force.items()}
    subject = subject_of_location(ruled.get("subject", "")) or stated_subject(rules, report)
    locator = read_locator(ruled["locator"]) if "locator" in ruled else stated_locator(rules, report)
    place = locate(rules, call, subject, locator)
    for_checking = "group" not in ruled and read_category(report.header).checklog
    if "group" in ruled:
        group, guessed = group_named(rules.groups, ruled["group"]), False
    else:
        group, guessed = choose_group(rules, report, place)
    qsos = [qso for qso in report.qsos if qso.kind != "x_qso"]
    claimed = len(qsos)
    if claimed < len(report.qsos):
        qsos += [qso for qso in report.qsos if qso.kind == "x_qso"]
    by_line = {int(ruling.value) - 1: ruling for ruling in rulings if ruling.kind in ("credit", "strike")}
    return Log(
        call=call,
        report=report,
        qsos=qsos,
        claimed=claimed,
        place=place,
        group=None if for_checking and guessed else group,
        group_guessed=guessed and not for_checking,
        checklog=sent.checklog or for_checking or "checklog" in ruled,
        paper=sent.paper,
        penalties=penalties_due(rules, report),
        rulings=in_force,
        line_rulings={index: ruling for index, ruling in by_line.items() if 0 <= index < claimed},
    )


def _corrected(rules: Rules, report: Report, rulings: Mapping[RulingKind, Ruling], calls: Mapping[str, str]) -> Report:
    """A copy with the rulings applied. Only the lines that change are copied."""
    qsos = report.qsos
    if calls:
        qsos = [_respelled(qso, calls) if qso.call in calls or qso.other in calls else qso for qso in qsos]
    if "clock" in rulings:
        shift = int(rulings["clock"].value)
        qsos = [qso if qso.minute is None else replace(qso, minute=qso.minute + shift) for qso in qsos]
    if "locator" in rulings and report.format == "edi" and (at := position_of(rules, "locator")) is not None:
        # An EDI record has no sent locator of its own: it was copied from the header.
        locator = read_locator(rulings["locator"].value) or ""
        qsos = [replace(qso, sent=(*qso.sent[:at], locator, *qso.sent[at + 1 :])) if qso.sent else qso for qso in qsos]
    if "name" in rulings:
        report = _renamed(report, rulings["name"].value)
    return replace(report, qsos=qsos)


def _respelled(qso: Qso, calls: Mapping[str, str]) -> Qso:
    return replace(qso, call=calls.get(qso.call, qso.call), other=calls.get(qso.other, qso.other))


def _renamed(report: Report, written: str) -> Report:
    """Names apart by commas go to the operators in order, if there are as many."""
    operators, names = operators_of(report), written.split(",")
    if len(operators) == len(names):
        operators = [renamed(operator, name) for operator, name in zip(operators, names, strict=True)]
    coaches = [operator for operator in report.operators if operator.coach]
    return replace(report, header={**report.header, "NAME": written}, operators=[*operators, *coaches])
