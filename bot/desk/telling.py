"""Tells of a decision those whose protest or report it concerns."""

from collections import defaultdict

from bot.documents.words import report_status_name
from bot.robot import Robot
from bot.stages.dossier import Dossier
from bot.stages.viewing import describe
from bot.stages.wording import both_times, paragraphs
from bot.store import decisions, reports
from bot.store.decisions import Decision, Protest
from bot.store.letters import Letter
from bot.store.reports import STANDING, ReportRow

_Contact = tuple[str, str]  # an address, and the channel that reaches it


def tell_of(robot: Robot, dossier: Dossier, decision: Decision, before: list[ReportRow]) -> None:
    """`before` is the stage's reports as they were. Whoever's report began or ceased to count hears why."""
    reversed_one = decisions.get(robot.store, decision.target or 0) if decision.kind == "undo" else None
    what = describe(robot, reversed_one or decision)
    what = robot.say("decided.reversed", what=what) if reversed_one else what
    news = _news(robot, dossier, decision, before)
    if about := _about(robot, dossier, reversed_one or decision):
        news.setdefault((about.contact, about.via), [])
    subject = robot.say("decided.subject_line", stage=dossier.title)
    ruling = robot.say("decided.letter", stage=dossier.title, what=what, why=decision.why, who=decision.who)
    for (contact, via), lines in news.items():
        if contact:
            letter = Letter("receipt", subject, paragraphs("\n".join(lines), ruling), " ".join(lines) or what)
            robot.send(f"decision:{decision.id}:{contact}", contact, letter, via)


def _news(robot: Robot, dossier: Dossier, decision: Decision, before: list[ReportRow]) -> dict[_Contact, list[str]]:
    news: dict[_Contact, list[str]] = defaultdict(list)
    was = {row.id: row.status for row in before}
    reopened = decision.kind == "extend" and dossier.row.announced_at and robot.now <= dossier.stage.last_deadline
    for row in reports.of_stage(robot.store, dossier.id):
        old = was.get(row.id, row.status)
        if old != row.status and (old in STANDING or row.status in STANDING):
            news[row.contact, row.via].append(_standing(robot, dossier, row))
        elif reopened and row.status in STANDING:
            news[row.contact, row.via].append(robot.say("decided.reopened", call=row.call))
    return news


def _about(robot: Robot, dossier: Dossier, decision: Decision) -> Protest | ReportRow | None:
    target = decision.target or 0
    if decision.kind in ("uphold", "decline") and (protest := decisions.protest(robot.store, target)):
        return protest if protest.contact else reports.contact_of(robot.store, protest.call, dossier.id)
    return reports.get(robot.store, target) if decision.kind in ("accept", "reject") else None


def _standing(robot: Robot, dossier: Dossier, row: ReportRow) -> str:
    key = "decided.counts_now" if row.status in STANDING else "decided.counts_no_more"
    status = report_status_name(row.status, robot.language)
    return robot.say(key, call=row.call, at=both_times(dossier.rules, row.received_at), status=status)
