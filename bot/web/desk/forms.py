"""What the form of each kind of decision asks for, and where each kind is offered."""

from dataclasses import dataclass
from typing import Literal

from bot.robot import Robot
from bot.stages.viewing import describe, stage_view
from bot.store import decisions, messages, reports
from bot.store.decisions import Decision, DecisionKind, Protest
from bot.web.desk.places import Place
from config.subjects import subjects
from scoring.results import Entry


@dataclass(frozen=True, slots=True)
class Form:
    about: Literal["report", "message", "protest", "decision", "entry", "stage"]
    value: Literal["", "text", "number", "datetime-local", "choice"] = ""


FORMS: dict[DecisionKind, Form] = {
    "accept": Form("report"),
    "reject": Form("report"),
    "assign": Form("message"),
    "dismiss": Form("message"),
    "uphold": Form("protest"),
    "decline": Form("protest"),
    "undo": Form("decision"),
    "group": Form("entry", "choice"),
    "name": Form("entry", "text"),
    "locator": Form("entry", "text"),
    "subject": Form("entry", "choice"),
    "clock": Form("entry", "number"),
    "same_call": Form("entry", "text"),
    "checklog": Form("entry"),
    "disqualify": Form("entry"),
    "reinstate": Form("entry"),
    "credit": Form("entry", "number"),
    "strike": Form("entry", "number"),
    "roster": Form("entry", "text"),
    "extend": Form("stage", "datetime-local"),
    "rules": Form("stage"),
}


@dataclass(frozen=True, slots=True)
class Past:
    decision: Decision
    what: str
    reversed: bool


def history(robot: Robot, made: list[Decision]) -> list[Past]:
    """The newest first."""
    undone = decisions.undone(made)
    return [Past(each, describe(robot, each), each.id in undone) for each in reversed(made)]


def origin(robot: Robot, protest: Protest) -> str:
    """Anyone can file a protest in another's name, so the judge is told what ties it to the entrant."""
    message, own = (
        messages.get(robot.store, protest.message_id),
        reports.of_call(robot.store, protest.stage_id, protest.call),
    )
    assert message is not None
    if message.sender:
        return f"{robot.say('web.sender')}: {message.sender}"
    quoted = any(row.code in message.text for row in own if row.status in reports.STANDING)
    return robot.say("web.protest_with_code" if quoted else "web.protest_without_code")


def line_text(robot: Robot, place: Place | None, call: str, number: str) -> str:
    """The QSO that is about to be credited or struck, if there is such a one."""
    load = stage_view(robot, place.dossier).load_detail if place and place.dossier else None
    lines = (line for entry in (load().entries if load else []) if entry.call == call for line in entry.lines)
    return next((f"{line.call}. {line.reason}\n{line.text}" for line in lines if str(line.number) == number), "")


def of_stage(place: Place) -> list[str]:
    was_final = place.dossier and place.dossier.row.final_at
    return ["extend", *_roster(place), *(["rules"] if was_final else [])]


def of_entry(place: Place, entry: Entry | None) -> list[str]:
    """`credit` and `strike` stand beside the lines."""
    removal = "reinstate" if entry and entry.status == "disqualified" else "disqualify"
    return ["group", "name", "locator", "subject", "clock", "same_call", *_roster(place), "checklog", removal]


def choices(robot: Robot, kind: DecisionKind, place: Place | None) -> list[tuple[str, str]]:
    if kind == "group" and place:
        return [
            (group.name, " — ".join(filter(None, [group.name, group.title]))) for group in place.contest.rules.groups
        ]
    named = [(each.code, each.name(robot.language)) for each in subjects().values()] if kind == "subject" else []
    return sorted(named, key=lambda each: each[1])


def _roster(place: Place) -> list[str]:
    admission = place.contest.rules.admission
    return ["roster"] if admission and admission.towns else []
