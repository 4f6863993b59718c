"""What a report's header lacks or gets wrong under a contest's rules."""

import re
from collections.abc import Iterator

from config.calls import base_call, latin
from config.rules import Rules
from config.subjects import district_of_suffix, subject_of_call, subjects, suffix_of_subject
from config.texts import Text
from parsers.records import Problem, Report
from scoring.advice import is_moving
from scoring.category import read_category
from scoring.logs import Log
from scoring.people import missing_details, operators_of
from scoring.sheets import Scorer
from scoring.status import why_unranked
from scoring.whereabouts import stated_subject, zone_of
from scoring.wording import detail_names, subject_name

_Finding = tuple[str, Text]  # the tag that it is about, or "", and the message


def header_problems(scorer: Scorer, year: int | None, log: Log) -> list[Problem]:
    rules, findings = scorer.rules, list(_standing(scorer.rules, year, log))
    if log.report.format in ("ermak", "edi"):
        findings += [*_details(rules, log), *_category(log), *_location(scorer, log), *_delivery(rules, log.report)]
    return [header_warning(log.report, tag, message) for tag, message in findings]


def header_warning(report: Report, tag: str, message: Text) -> Problem:
    """On the line of `tag`, if the report has one."""
    if tag and (found := re.search(rf"^[ \t]*{tag}\b.*", report.text, re.MULTILINE | re.IGNORECASE)):
        return Problem("warning", report.text.count("\n", 0, found.start()) + 1, message, found[0].strip())
    return Problem("warning", None, message)


def _standing(rules: Rules, year: int | None, log: Log) -> Iterator[_Finding]:
    if log.checklog:
        return
    if log.group and log.group_guessed and not read_category(log.report.header).unedited:
        names = [group.name for group in rules.groups if group.observers == log.group.observers]
        key = "review.group_guessed" if log.report.header else "review.group_not_named"
        yield "CATEGORY", Text(key, group=log.group.name, groups=names, call=log.call)
    if reason := why_unranked(rules, year, log):
        yield "", Text("review.not_ranked", reason=reason)
    elif rules.admission and log.place.foreign:
        yield "", Text("review.not_ranked", reason=Text("scoring.foreigner_not_admitted"))
    if rules.qsos.warn_moving and is_moving(log.call):
        yield "CALLSIGN", Text("review.moving", call=log.call)


def _details(rules: Rules, log: Log) -> Iterator[_Finding]:
    if gaps := missing_details(log.report, rules.reports.warn_missing):
        tags = dict.fromkeys(_tag_of(detail) for detail in gaps)
        yield "", Text("review.missing_details", details=detail_names(gaps), tags=list(tags))
    for penalty, gaps in log.penalties:
        tags = dict.fromkeys(_tag_of(detail) for detail in gaps)
        message = Text("review.penalty", details=detail_names(gaps), percent=penalty.percent, tags=list(tags))
        yield next(iter(tags)), message


def _tag_of(detail: str) -> str:
    return {"group": "CATEGORY", "name": "NAME", "address": "ADDRESS", "location": "LOCATION"}.get(detail, "OPERATORS")


def _category(log: Log) -> Iterator[_Finding]:
    if not (group := log.group) or log.checklog:
        return
    if read_category(log.report.header).unedited:
        yield "CATEGORY", Text("review.template_left", group=group.name)
    count = max(len(operators_of(log.report)), 1)
    if count < group.min_operators:
        yield "OPERATORS", Text("review.too_few_operators", group=group.name, count=count, limit=group.min_operators)
    if group.max_operators and count > group.max_operators:
        yield "OPERATORS", Text("review.too_many_operators", group=group.name, count=count, limit=group.max_operators)


def _location(scorer: Scorer, log: Log) -> Iterator[_Finding]:
    rules, place, written = scorer.rules, log.place, log.report.header.get("LOCATION", "")
    if scorer.tariff.by_distance and not log.report.observer:
        if not place.locator:
            yield "LOCATION", Text("review.no_locator")
        elif len(place.locator) < 6 and rules.reports.location == "locator":
            yield "LOCATION", Text("review.short_locator", locator=place.locator)
    stated, by_call = stated_subject(rules, log.report), subject_of_call(log.call)
    wants_subject = rules.reports.location == "subject" and "location" in rules.reports.warn_missing
    if wants_subject and written and not stated and not place.foreign and rules.reports.subject_from == "location":
        yield "LOCATION", Text("review.unknown_location", location=written)
    if rules.zones and zone_of(rules, place) is None:
        yield "LOCATION", Text("review.no_zone")
    if rules.ranking.warn_no_suffix and stated and by_call and not log.report.observer:
        signed = district_of_suffix(log.call) or subjects()[by_call].district
        if signed != place.district:
            call = f"{base_call(log.call)}/{suffix_of_subject(stated)}"
            yield "CALLSIGN", Text("review.no_suffix", subject=subject_name(stated), call=call)


def _delivery(rules: Rules, report: Report) -> Iterator[_Finding]:
    if not rules.reports.warn_not_attached:
        return
    call, file = base_call(report.call), re.split(r"[/\\]", report.source)[-1]
    name = f"{call.replace('/', '-')}.{'edi' if report.format == 'edi' else 'cbr'}"
    if report.in_body:
        yield "", Text("review.not_attached", name=name)
    elif not set(re.findall("[A-Z0-9]+", call)).issubset(re.findall("[A-Z0-9]+", latin(file))):
        yield "", Text("review.file_name", file=file, name=name)
