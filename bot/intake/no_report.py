"""A message that gave no report: a failed attempt at one, words for the judge, or nothing of ours."""

import re
from pathlib import PurePath

from bot.intake import receipt
from bot.intake.answering import answer
from bot.intake.commands import help_text
from bot.intake.envelope import Envelope
from bot.intake.outcome import Outcome
from bot.intake.routing import Routing
from bot.robot import DAY, Robot
from bot.stages import dossier as dossiers
from bot.stages.wording import paragraphs
from bot.store import letters, reports
from bot.store.reports import STANDING, ReportRow
from config.calendar import open_stages
from config.calls import is_call, latin
from config.explain import how_to_report
from config.subjects import subject_of_call
from parsers.limits import MAX_MESSAGE_BYTES
from parsers.phrases import calls_in

_ABOUT_A_REPORT = re.compile(r"\b(?:отч[её]т|лог|log|report)\b", re.IGNORECASE)
_THANKS = re.compile(r"\b(?:спасибо|спс|благодар\w+|tnx|tks|thanks?)\b", re.IGNORECASE)
_REQUEST = re.compile(
    r"\?|\b(?:(?:добав|исправ|поправ)(?:ьте|ить|ь)|(?:убер|удал|сним|замен|измен|провер|засчита|пересмотр)\w{0,2}те"
    r"|прошу|групп[ауы]|забыла?|ошиб(?:ся|лась)|отзываю|почему|не ?соглас\w+|не ?верн\w+|не ?правильн\w+"
    r"|add|remove|forgot|withdraw|disagree|wrong)\b",
    re.IGNORECASE,
)
_OPENING = 200
_MOST_READ = 2000
_MOST_QUOTED = 500
_MOST_ANSWERS_BY_MAIL = 3  # in 24 hours; a help desk's robot asks questions too


def answer_no_report(robot: Robot, envelope: Envelope, routing: Routing) -> Outcome:
    message = envelope.message
    own = reports.latest_from(robot.store, envelope.sender, envelope.received_at, 50)
    attempted = any(refusal.attempted for refusal in routing.refused)
    meant = attempted or _meant_as_report(robot, envelope, routing)
    in_conversation = bool(envelope.thread or (own and (meant or message.for_robot)))
    if in_conversation and not attempted and _is_plain_words(robot, envelope):
        if _asks_for_something(envelope.words[:_MOST_READ], own):
            return _pass_to_judge(robot, envelope, own)
        meant = meant and not _THANKS.search(envelope.words[:_MOST_READ])
    if meant:
        return _refuse(robot, envelope, routing, own)
    if message.for_robot and (not own or "?" in message.text or message.text.startswith("/")):
        answer(robot, envelope, help_text(robot, envelope))
    return Outcome("ignored")


def _has_files(envelope: Envelope) -> bool:
    parcel = envelope.parcel
    return bool(envelope.message.fault or parcel.refused) or any(doc.origin == "file" for doc in parcel.documents)


def _is_plain_words(robot: Robot, envelope: Envelope) -> bool:
    """Whether an entrant only wrote something. In a reply by mail, a picture is most often part of a signature."""
    judges_own = envelope.trusted or envelope.message.assigned_by or envelope.sender in robot.organizers
    has_files = _has_files(envelope) and not envelope.thread
    return not (judges_own or has_files or envelope.words.startswith("/"))


def _asks_for_something(words: str, own: list[ReportRow]) -> bool:
    """A request, a question, or calls other than his own with no thanks beside them."""
    names_others = not set(calls_in(words)) <= {row.call for row in own}
    return bool(_REQUEST.search(words)) or (names_others and not _THANKS.search(words))


def _meant_as_report(robot: Robot, envelope: Envelope, routing: Routing) -> bool:
    message, text, has_files = envelope.message, envelope.subject_and_words, _has_files(envelope)
    if envelope.trusted or message.assigned_by or message.kind == "web":
        return True
    if envelope.in_group:
        return has_files and routing.marked
    if message.for_robot:
        return has_files or bool(calls_in(text[:_MOST_READ])) or routing.marked
    if message.fault == "unreadable":  # the service lost the text, so it may have been anything
        return _is_report_time(robot, envelope)
    if envelope.thread:
        return has_files and bool(_ABOUT_A_REPORT.search(text) or not text)
    subject = envelope.mail.subject or text.partition("\n")[0][:200]
    named_like_one = bool(calls_in(subject)) and (len(subject.split()) == 1 or bool(_ABOUT_A_REPORT.search(subject)))
    if not has_files:
        return routing.marked and bool(_ABOUT_A_REPORT.search(subject))
    return routing.marked or named_like_one or (_presents_a_file(envelope) and _is_report_time(robot, envelope))


def _presents_a_file(envelope: Envelope) -> bool:
    """«Отчёт R9CGG во вложении», or a picture named R9CGG.jpg."""
    opening = envelope.words[:_OPENING]
    stems = (latin(PurePath(refusal.source).stem) for refusal in envelope.parcel.refused)
    return bool(_ABOUT_A_REPORT.search(opening) and calls_in(opening)) or any(
        map(subject_of_call, filter(is_call, stems))
    )


def _is_report_time(robot: Robot, envelope: Envelope) -> bool:
    return any(open_stages(contest.rules, envelope.received_at) for contest in robot.contests.values())


def _pass_to_judge(robot: Robot, envelope: Envelope, own: list[ReportRow]) -> Outcome:
    """Whoever writes "add R9CZ" must not be left thinking that it is done."""
    headline, advice = robot.say("receipt.passed_on"), []
    for row in own[:1]:
        dossier = dossiers.by_id(robot, row.stage_id)
        if stage := dossiers.taking_reports(robot, dossier.contest, envelope.received_at):
            how = "\n".join([robot.say("receipt.send_whole"), *how_to_report(dossier.rules, robot.language)])
            advice += [how, receipt.deadline(dossier.rules, stage, envelope.received_at).render(robot.language)]
        if dossier.protests_until and envelope.received_at <= dossier.protests_until:
            advice.append(robot.say("stage.how_to_protest", call=row.call))
    answered = letters.count_queued(robot.store, "answer", robot.now - DAY, robot.now, envelope.answer_to)
    if not envelope.thread or answered < _MOST_ANSWERS_BY_MAIL:
        answer(robot, envelope, paragraphs(headline, _still_standing(robot, envelope, own), *advice), short=headline)
    return Outcome("refused", robot.say("alert.entrant_writes", words=envelope.words[:_MOST_QUOTED]))


def _refuse(robot: Robot, envelope: Envelope, routing: Routing, own: list[ReportRow]) -> Outcome:
    attempted = [refusal for refusal in routing.refused if refusal.attempted]
    if fault := envelope.message.fault:
        reasons = robot.say(f"receipt.fault_{fault}", limit=MAX_MESSAGE_BYTES // 2**20)
    else:
        reasons = receipt.refusal_lines(attempted or envelope.parcel.refused or routing.refused, robot.language)
    headline = robot.say("receipt.unreadable")
    advice = _how_to_mend(robot, envelope, routing, reasons)
    short = f"{headline} {attempted[0].reason.render(robot.language) if attempted else reasons}"
    answer(robot, envelope, paragraphs(headline, reasons, _still_standing(robot, envelope, own), *advice), short=short)
    return Outcome("refused", reasons)


def _still_standing(robot: Robot, envelope: Envelope, own: list[ReportRow]) -> str | None:
    """His latest report, while its stage takes reports and he may fear that he has spoilt it."""
    if row := next((row for row in own if row.status in STANDING), None):
        stage = dossiers.by_id(robot, row.stage_id).stage
        if envelope.received_at <= stage.last_deadline:
            return robot.say("receipt.still_stands", call=row.call, day=stage.day)
    return None


def _how_to_mend(robot: Robot, envelope: Envelope, routing: Routing, reasons: str) -> list[str]:
    if not routing.likeliest:
        return []
    rules = routing.likeliest.rules
    shown = bool(rules.reports.example) and rules.reports.example in reasons
    advice = [] if shown else ["\n".join(how_to_report(rules, robot.language))]
    if stage := dossiers.taking_reports(robot, routing.likeliest, envelope.received_at):
        advice.append(receipt.deadline(rules, stage, envelope.received_at).render(robot.language))
    return advice
