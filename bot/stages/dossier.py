"""A stage with all that bears on it: its copy of the rules, its roster and the judges' decisions."""

import json
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from bot.robot import Robot
from bot.rulebook import stored_contest
from bot.stages.wording import stage_title
from bot.store import decisions, stages
from bot.store.decisions import Decision
from bot.store.stages import StageRow
from config.calendar import Stage, choose_stage, latest_stage, stage_on
from config.rules import Contest, Rules
from config.settings import contest_name
from config.texts import Text


@dataclass(frozen=True, slots=True)
class Dossier:
    row: StageRow
    contest: Contest
    stage: Stage  # with its deadlines as the judges left them
    history: list[Decision]  # reversed ones too

    @property
    def id(self) -> int:
        return self.row.id

    @property
    def rules(self) -> Rules:
        return self.contest.rules

    @property
    def title(self) -> Text:
        return stage_title(self.rules, self.stage)

    @property
    def protests_until(self) -> datetime | None:
        days = self.rules.deadlines.protest_days
        return self.row.announced_at + timedelta(days=days) if days and self.row.announced_at else None

    @property
    def was_final(self) -> bool:
        """Since its present deadline. A stage that was opened again must hear its channels out anew."""
        return self.row.final_at is not None and self.row.final_at > self.stage.last_deadline

    def decided(self, *kinds: str) -> list[Decision]:
        return [decision for decision in decisions.in_force(self.history) if decision.kind in kinds]


def load(robot: Robot, row: StageRow) -> Dossier:
    history = decisions.of_stage(robot.store, row.id)
    in_force = decisions.in_force(history)
    texts = [row.rules, *(decision.value for decision in in_force if decision.kind == "rules")]
    contest = stored_contest(row.contest, texts[-1])
    stage = choose_stage(contest, row.day)
    for decision in in_force:
        if decision.kind == "extend":
            deadline = datetime.fromisoformat(decision.value)
            stage = replace(stage, deadline=deadline, last_deadline=max(deadline, stage.last_deadline))
    return Dossier(row, contest, stage, history)


def by_id(robot: Robot, stage_id: int) -> Dossier:
    return load(robot, stages.get(robot.store, stage_id))


def find(robot: Robot, contest: str, day: date | None) -> Dossier | None:
    """A stage that a person named, or None if nothing has happened in it yet. Raises if there is no such stage."""
    name = contest_name(contest) if contest not in robot.contests else contest
    row = stages.find(robot.store, name, day) if day else None
    row = row or stages.find(robot.store, name, choose_stage(robot.contest(contest), day).day)
    return load(robot, row) if row else None


def begin(robot: Robot, contest: str, day: date | None) -> Dossier:
    """Like `find`, but starts the stage's record if there is none."""
    if found := find(robot, contest, day):
        return found
    current = robot.contest(contest)
    day = choose_stage(current, day).day
    robot.store.insert("stages", contest=current.name, day=day, rules=current.text)
    return begin(robot, contest, day)


def as_decided(robot: Robot, contest: Contest, stage: Stage) -> Stage:
    """A stage of the calendar with any extension of its deadline."""
    row = stages.find(robot.store, contest.name, stage.day)
    return load(robot, row).stage if row else stage


def taking_reports(robot: Robot, contest: Contest, moment: datetime) -> Stage | None:
    """The stage that a report sent now would be in time for."""
    stage = latest_stage(contest.rules, moment)
    stage = stage and as_decided(robot, contest, stage)
    return stage if stage and moment <= stage.last_deadline else None


def follow_files(robot: Robot, row: StageRow) -> bool:
    """Brings a stage's copies of the rules and the roster up to date, and says whether they changed.

    A stage that has been final keeps its copies, and so does one whose date has left the rule file.
    """
    contest = robot.contests.get(row.contest)
    if row.final_at or not contest or row.contest in robot.rulebook.faults or not stage_on(contest.rules, row.day):
        return False
    roster = json.dumps({"file": robot.rulebook.rosters.get(row.contest), "edits": _earlier_edits(robot, row)})
    if (contest.text, roster) == (row.rules, row.roster):
        return False
    with robot.store.transaction():
        robot.store.update("stages", row.id, rules=contest.text, roster=roster)
        stages.touch(robot.store, row.id, stale=True)
    return True


def _earlier_edits(robot: Robot, row: StageRow) -> dict[str, str]:
    sql = """SELECT DISTINCT stages.id FROM decisions JOIN stages ON stages.id = stage_id
        WHERE kind = 'roster' AND contest = ? AND day < ? ORDER BY day"""
    return {
        decision.call: decision.value
        for stage_id in robot.store.column(sql, row.contest, row.day)
        for decision in decisions.in_force(decisions.of_stage(robot.store, stage_id))
        if decision.kind == "roster"
    }
