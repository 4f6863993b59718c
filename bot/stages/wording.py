"""Pieces that many letters share."""

from datetime import datetime

from bot.robot import Robot
from config.calendar import Stage, local_zone
from config.rules import Rules
from config.texts import Text


def stage_title(rules: Rules, stage: Stage) -> Text:
    return Text("stage.title", title=rules.title, day=stage.day)


def both_times(rules: Rules, moment: datetime) -> Text:
    """A moment in the entrants' local time and in UTC."""
    local = moment.astimezone(local_zone(rules.schedule))
    return Text("stage.local_and_utc", local=local, utc=moment) if local.utcoffset() else Text("stage.utc", utc=moment)


def paragraphs(*parts: str | None) -> str:
    return "\n\n".join(part.strip("\n") for part in parts if part)


def bulleted(robot: Robot, heading: str, items: list[Text] | list[str]) -> str | None:
    """A list under the phrase with the key `heading`; nothing if the list is empty."""
    lines = (item if isinstance(item, str) else item.render(robot.language) for item in items)
    return "\n".join([robot.say(heading), *(f"• {line}" for line in lines)]) if items else None
