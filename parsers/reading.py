"""Texts to reports: which parts of a message count, and what is said when none does."""

import re
from collections.abc import Iterable, Iterator, Sequence

from config.rules import Rules
from config.texts import Text
from parsers.formats import Found, read_logs, read_text
from parsers.free_text.call_list import NO_QSOS, has_lists_alone
from parsers.free_text.groups import KnownGroup
from parsers.free_text.tokens import MAX_LENGTH, tokenize
from parsers.logs.foreign import is_table
from parsers.logs.sheets import MAX_LINES
from parsers.quotes import Parts, forwarded_texts, split_quotes, without_signature
from parsers.records import Document, Parcel, Reading, Refusal, Report
from parsers.wanted import refusal

_REPLY = re.compile(r"\s*(?:re|ha|на|отв|ответ|aw)\s?(?:\[\d+\]|\(\d+\))?:", re.I)
_FORWARD = re.compile(r"\s*(?:fwd?|пересл|пер)\s?(?:\[\d+\]|\(\d+\))?:", re.I)


def read_parcel(parcel: Parcel, rules: Rules | None, *, known_group: KnownGroup | None = None) -> Reading:
    """Every report in a message. With no rules any format is taken. With no report there is at least one refusal."""
    files = [document for document in parcel.documents if document.origin == "file"]
    attached: Found = [*parcel.refused]
    for document in files:
        attached += _read(document, "", rules, known_group) or [_nothing_in(document, rules)]
    letters = list(_letters(parcel.documents))
    typed = [one for subject, body in letters for one in _read_letter(subject, body, rules, known_group)]
    found = attached + _beside(typed, attached, rules)
    if not found:
        bodies = [body for _, body in letters] or [Document("", "")]
        found = [_nothing_in(bodies[0], rules)]
    return Reading(_reports(found), [one for one in found if isinstance(one, Refusal)])


def read_document(document: Document, rules: Rules | None, *, known_group: KnownGroup | None = None) -> Reading:
    return read_parcel(Parcel([document]), rules, known_group=known_group)


def is_continuation(text: str, rules: Rules) -> bool:
    """Whether a message such as `430-R9CBB, R9CDD` is the rest of its sender's earlier report."""
    if "call_list" not in rules.reports.formats or len(text) > MAX_LENGTH:
        return False
    own = split_quotes(_lines_ended(text)).own
    return has_lists_alone(own, tokenize(own, rules), rules)


def join_continuation(earlier_text: str, text: str) -> str:
    """The text of one report made of an earlier `Report.text` and its continuation."""
    return "\n".join(split_quotes(_lines_ended(part)).own for part in (earlier_text, text))


def _lines_ended(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _reports(found: Iterable[Report | Refusal]) -> list[Report]:
    return [one for one in found if isinstance(one, Report)]


def _letters(documents: Sequence[Document]) -> Iterator[tuple[str, Document]]:
    """Each body with the subject that stands before it, or just after it. A subject may have no body."""
    typed = [document for document in documents if document.origin != "file"]
    if [document.origin for document in typed] == ["body", "subject"]:
        typed.reverse()
    subject = ""
    for document, following in zip(typed, [*typed[1:], None], strict=False):
        if document.origin == "body":
            yield subject, document
            subject = ""
        elif following and following.origin == "body":
            subject = document.text
        else:
            yield document.text, Document(document.name, "", "body")


def _read_letter(subject: str, body: Document, rules: Rules | None, known_group: KnownGroup | None) -> Found:
    """The body's reports, unless the subject holds or begins what the body lacks."""
    found = _read(body, subject, rules, known_group)
    # A reply's subject repeats an earlier message, and is not what its sender says now.
    if not subject.strip() or _REPLY.match(subject) or any(report.header for report in _reports(found)):
        return found
    heading = " ".join(subject.split())[:MAX_LENGTH]
    if reports := _reports(found):
        listed = {(report.call, qso.band) for report in reports for qso in report.qsos}
        alone = _reports(read_text(body.name, heading, rules, known_group))
        if all((report.call, qso.band) in listed for report in alone for qso in report.qsos):
            return found
    whole = _read(Document(body.name, f"{heading}\n{body.text}".rstrip(), "body"), subject, rules, known_group)
    if not found and not _reports(whole):
        # Whatever else the body talks of, a whole report in the subject stands.
        alone = _reports(_read(Document(body.name, heading, "body"), subject, rules, known_group))
        # A bare result may be the start of a sentence, which a body with numbers would go on with.
        bare = not any(map(str.isdigit, without_signature(split_quotes(body.text).own)))
        if complete := [report for report in alone if report.qsos or (report.claim and (report.claim.qsos or bare))]:
            return [*complete]
    return whole if _reports(whole) or not found else found


def _read(document: Document, subject: str, rules: Rules | None, known_group: KnownGroup | None) -> Found:
    source, text = document.name, _lines_ended(document.text)
    if text.count("\n") > MAX_LINES:
        is_log = bool(read_logs(source, text[:MAX_LENGTH], None))
        return [Refusal(source, Text("parsers.too_many_lines", limit=MAX_LINES), attempted=is_log)]
    if document.origin == "file" and (found := read_logs(source, text, rules)):
        return found
    parts = split_quotes(text)
    found = read_text(source, parts.own, rules, known_group)
    if parts.quoted and _quote_is_meant(parts, subject):
        for inner in forwarded_texts(parts):
            calls = {report.call for report in _reports(found)}
            more = read_text(source, inner, rules, known_group)
            found += [one for one in more if isinstance(one, Refusal) or one.call not in calls]
    for report in _reports(found):
        report.in_body = document.origin != "file"
    return found


def _quote_is_meant(parts: Parts, subject: str) -> bool:
    """Whether the quote is a forward or mere indentation, and not an earlier message that is being answered."""
    if parts.forwarded or _FORWARD.match(subject):
        return True
    if parts.introduced or _REPLY.match(subject):
        return False
    kinds = {token.kind for token in tokenize(without_signature(parts.own)[:MAX_LENGTH], None)}
    return "thanks" not in kinds and ("report" in kinds or "word" not in kinds)


def _beside(typed: Found, attached: Found, rules: Rules | None) -> Found:
    """What counts of the letter, given its attachments."""
    if sent := {(report.call, report.header.get("CATEGORY-BAND")) for report in _reports(attached)}:
        calls = {call for call, _ in sent}
        return [
            report
            for report in _reports(typed)
            if NO_QSOS not in report.problems
            and (
                report.call not in calls
                or (report.format == "edi" and (report.call, report.header["CATEGORY-BAND"]) not in sent)
            )
        ]
    if not attached:
        return typed
    # A call and a group above a photo announce a report; they are not an empty one.
    return [
        refusal(one.source, Text("parsers.only_heading", call=one.call), rules)
        if isinstance(one, Report) and NO_QSOS in one.problems
        else one
        for one in typed
        if isinstance(one, Report) or one.attempted
    ]


def _nothing_in(document: Document, rules: Rules | None) -> Refusal:
    if document.origin == "file" and is_table(document.text):
        return refusal(document.name, Text("parsers.table"), rules)
    what = Text("parsers.no_report") if document.text.strip() else Text("parsers.empty")
    return refusal(document.name, what, rules, attempted=False)
