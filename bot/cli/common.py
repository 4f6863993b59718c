"""What the commands share: the terminal and its language, common options, and opening a robot."""

import json
import os
import re
import sys
from datetime import UTC, date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from bot.cli.usage import reworded
from config.dates import as_iso
from config.errors import UserError
from config.texts import Language, Text

if TYPE_CHECKING:
    from bot.robot import Robot
    from bot.stages.dossier import Dossier

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class Terminal:
    """Speaks the language of LOGROBOT_LANGUAGE until a robot's settings name theirs."""

    def __init__(self) -> None:
        self.language: Language = "en" if os.environ.get("LOGROBOT_LANGUAGE", "").lower() == "en" else "ru"

    def say(self, key: str, /, **values: object) -> str:
        return Text(key, **values).render(self.language)

    def show(self, text: str = "") -> None:
        print(harmless(text), flush=True)

    def tell(self, key: str, /, **values: object) -> None:
        self.show(self.say(key, **values))

    def warn(self, text: str) -> None:
        print(harmless(text), file=sys.stderr)

    def show_json(self, data: object) -> None:
        print(json.dumps(data, ensure_ascii=False))


terminal = Terminal()


def harmless(text: str) -> str:
    """An entrant's text must not steer the terminal."""
    return _CONTROLS.sub("", text)


class _Reworded:
    def get_help(self, ctx: Any) -> str:
        return reworded(super().get_help(ctx), terminal.language)  # type: ignore[misc]


class _Command(_Reworded, TyperCommand): ...


class _Group(_Reworded, TyperGroup): ...


def documented(name: str, *, group: bool = False) -> dict[str, Any]:
    """A command's help from config/texts/help.toml. Its indented lines are examples, and are not wrapped."""
    text, _, examples = terminal.say(f"help.{name}").partition("\n\n  ")
    epilog = f"\b\n{terminal.say('help.examples')}\n  {examples}" if examples else None
    return {"help": text, "epilog": epilog, "cls": _Group if group else _Command}


def option(name: str, key: str, metavar: str | None = None, **more: Any) -> Any:
    return typer.Option(name, help=terminal.say(key), metavar=metavar, show_default=False, **more)


def argument(metavar: str, key: str) -> Any:
    return typer.Argument(metavar=metavar, help=terminal.say(key), show_default=False)


HomeOption = Annotated[Path, option("--home", "help.home", "DIR", envvar="LOGROBOT_HOME")]
StageOption = Annotated[str | None, option("--stage", "help.stage", "DATE")]
NowOption = Annotated[str | None, option("--now", "help.now", "TIME")]
JsonOption = Annotated[bool, option("--json", "help.json")]
DetailOption = Annotated[bool, option("--detail", "help.detail")]
ContestArgument = Annotated[str, argument("CONTEST", "help.contest")]
HERE = Path()


def read_day(written: str | None) -> date | None:
    if written is None:
        return None
    try:
        day = date.fromisoformat(as_iso(written))
    except ValueError:
        day = None
    if day is None or not 1970 < day.year < 3000:
        raise UserError("cli.bad_date", value=written)
    return day


def start_of(day: date) -> datetime:
    return datetime(day.year, day.month, day.day, tzinfo=UTC)


def find_stage(robot: "Robot", contest: str, stage: str | None) -> "Dossier | None":
    """If the stage must be named, the example is the latest, which is most likely the one wanted."""
    from bot.stages import dossier as dossiers
    from config.calendar import latest_stage

    try:
        return dossiers.find(robot, contest, read_day(stage))
    except UserError as error:
        if error.text.key == "config.stage_needed" and (last := latest_stage(robot.contest(contest).rules, robot.now)):
            raise UserError("config.stage_needed", contest=contest, example=last.day.isoformat()) from None
        raise


def open_robot(home: Path, now: str | None = None) -> "Robot":
    from bot.desk.requests import read_moment
    from bot.robot import Robot
    from bot.running.logs import start_logging

    start_logging()
    moment = read_moment(now, None) if now else None
    robot = Robot(home, (lambda: moment) if moment else None)
    terminal.language = robot.language
    return robot
