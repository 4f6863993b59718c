"""Stages as the desk names them, in addresses and in lists to choose from."""

from dataclasses import dataclass
from datetime import date

from flask import abort

from bot.robot import Robot
from bot.stages import dossier as dossiers
from bot.stages.dossier import Dossier
from bot.stages.wording import stage_title
from bot.store import stages
from bot.views import StageState
from config.calendar import Stage, choose_stage, latest_stage, next_stages, open_stages
from config.errors import UserError
from config.rules import Contest
from config.texts import Text


@dataclass(frozen=True, slots=True)
class Place:
    contest: Contest
    stage: Stage
    dossier: Dossier | None = None  # None while nothing has happened in the stage

    @property
    def name(self) -> str:
        return place_name(self.contest.name, self.stage.day)

    @property
    def title(self) -> Text:
        return stage_title(self.contest.rules, self.stage)

    @property
    def state(self) -> StageState | None:
        return self.dossier.row.state if self.dossier else None


def place_name(contest: str, day: date) -> str:
    return f"{contest}@{day}"


def of_dossier(dossier: Dossier) -> Place:
    return Place(dossier.contest, dossier.stage, dossier)


def chosen(robot: Robot, name: str) -> Place:
    contest, _, written = name.rpartition("@")
    try:
        day = date.fromisoformat(written)
    except ValueError:
        raise UserError("web.choose_stage") from None
    if dossier := dossiers.find(robot, contest, day):
        return of_dossier(dossier)
    return Place(robot.contest(contest), choose_stage(robot.contest(contest), day))


def addressed(robot: Robot, name: str) -> Place:
    try:
        return chosen(robot, name)
    except UserError:
        abort(404)


def known(robot: Robot) -> list[Place]:
    """Every stage with a record, and each contest's current and next ones. The newest come first."""
    found: dict[str, Place] = {}
    for contest in robot.contests.values():
        rules, now = contest.rules, robot.now
        near = filter(None, [latest_stage(rules, now), *open_stages(rules, now), *next_stages(rules, now, 1)])
        found |= {place.name: place for place in (Place(contest, stage) for stage in near)}
    for name in stages.contest_names(robot.store):
        recorded = (of_dossier(dossiers.load(robot, row)) for row in stages.of_contest(robot.store, name))
        found |= {place.name: place for place in recorded}
    return sorted(found.values(), key=lambda place: place.stage.day, reverse=True)


def choices(robot: Robot) -> list[tuple[str, Text]]:
    """The stages to which a report can belong."""
    return [(place.name, place.title) for place in known(robot) if place.stage.start <= robot.now]
