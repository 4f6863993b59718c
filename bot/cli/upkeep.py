"""status, backup, restore and reread: looking after a robot."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import HERE, HomeOption, JsonOption, NowOption, argument, documented, open_robot, option, terminal
from config.errors import UserError

app = typer.Typer()


@app.command(**documented("status"))
def status(home: HomeOption = HERE, json: JsonOption = False, now: NowOption = None) -> None:
    from bot.running.health import health, troubles
    from bot.running.rounds import is_running
    from bot.store import channels

    robot = open_robot(home, now)
    state = health(robot)
    if json:
        terminal.show_json(state)
    else:
        terminal.tell("cli.not_alive" if not state["alive"] else "cli.alive" if is_running(home) else "cli.idle")
        for row in channels.in_use(robot.store):
            terminal.tell("cli.last_poll", channel=row.name, at=row.drained_at or "—")
        terminal.tell("cli.waiting_letters", count=state["waiting_letters"])
        for trouble in troubles(robot):
            terminal.show(f"! {trouble}")
    raise typer.Exit(0 if state["alive"] else 1)


@app.command(**documented("backup"))
def backup(file: Annotated[Path | None, argument("FILE", "help.backup_file")] = None, home: HomeOption = HERE) -> None:
    from bot.running.backup import FOLDER, back_up

    robot = open_robot(home)
    name = f"logrobot-{robot.now:%Y-%m-%d-%H%M%S}.zip"
    target = file / name if file and file.is_dir() else file or home / FOLDER / name
    if target.exists() and target.suffix.lower() != ".zip":
        raise UserError("cli.exists", path=target)
    back_up(robot, target)
    terminal.tell("cli.backed_up", path=target)


@app.command(**documented("restore"))
def restore(file: Annotated[Path, argument("FILE", "help.backup_file")], home: HomeOption = HERE) -> None:
    from bot.running import backup
    from bot.running.rounds import sole_robot

    if not file.is_file():
        raise UserError("cli.no_such_path", path=file)
    home.mkdir(parents=True, exist_ok=True)
    with sole_robot(home):
        aside = backup.restore(file, home)
    terminal.tell("cli.restored", home=home.resolve())
    if aside:
        terminal.tell("cli.set_aside", path=aside)


@app.command(**documented("reread"))
def reread(
    refused: Annotated[bool, option("--refused", "help.refused")] = False,
    home: HomeOption = HERE,
    now: NowOption = None,
) -> None:
    from bot.intake.queue import read_again

    robot = open_robot(home, now)
    count, left = read_again(robot, refused=refused)
    terminal.tell("cli.read_again", count=count, left=left)
