"""The judges' decisions and the protests that they answer. Rows are only ever added."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from bot.store.database import Store
from scoring.decisions import RulingKind

DecisionKind = (
    RulingKind
    | Literal[
        "accept",  # `target` is a late or held report
        "reject",  # `target` is a report
        "assign",  # `target` is a message, and `value` its state before
        "dismiss",  # likewise
        "extend",  # `value` is the new deadline
        "roster",  # `value` is the town of `call`; "" takes it off
        "rules",  # `value` is the rule file by which a final stage is to be judged again
        "uphold",  # `target` is a protest
        "decline",  # likewise
        "undo",  # `target` is a decision
    ]
)


@dataclass(frozen=True, slots=True)
class Decision:
    id: int
    stage_id: int | None
    made_at: datetime
    who: str
    kind: DecisionKind
    call: str
    target: int | None
    value: str
    why: str


@dataclass(frozen=True, slots=True)
class Protest:
    id: int
    stage_id: int
    message_id: int
    call: str
    text: str
    received_at: datetime
    contact: str
    via: str


def get(store: Store, decision_id: int) -> Decision | None:
    return store.one(Decision, "SELECT * FROM decisions WHERE id = ?", decision_id)


def of_stage(store: Store, stage_id: int | None) -> list[Decision]:
    return store.all(Decision, "SELECT * FROM decisions WHERE stage_id IS ? ORDER BY id", stage_id)


def undone(decisions: list[Decision]) -> set[int | None]:
    return {decision.target for decision in decisions if decision.kind == "undo"}


def in_force(decisions: list[Decision]) -> list[Decision]:
    gone = undone(decisions)
    return [decision for decision in decisions if decision.kind != "undo" and decision.id not in gone]


def protest(store: Store, protest_id: int) -> Protest | None:
    return store.one(Protest, "SELECT * FROM protests WHERE id = ?", protest_id)


def open_protests(store: Store, stage_id: int) -> list[Protest]:
    answered = {d.target for d in in_force(of_stage(store, stage_id)) if d.kind in ("uphold", "decline")}
    protests = store.all(Protest, "SELECT * FROM protests WHERE stage_id = ? ORDER BY id", stage_id)
    return [protest for protest in protests if protest.id not in answered]
