"""demo: made-up contests through the real robot."""

import secrets
from contextlib import closing
from pathlib import Path
from textwrap import indent
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.common import documented, option, terminal

if TYPE_CHECKING:
    from bot.demo.playing import Player
    from bot.demo.script import Script, Table
    from bot.robot import Robot

app = typer.Typer()

_FOLDER = Path("logrobot-demo")
_LOGIN = "demo"
_PLACES_SHOWN = 3


@app.command(**documented("demo"))
def demo(
    home: Annotated[Path, option("--home", "help.demo_home", "DIR")] = _FOLDER,  # not LOGROBOT_HOME, a real robot's
    serve: Annotated[bool, option("--serve", "help.serve")] = False,
) -> None:
    from bot.demo.folder import fresh_home
    from bot.demo.playing import Player, settings_text
    from bot.demo.script import load_script
    from bot.running.logs import start_logging

    start_logging()
    script = load_script()
    with fresh_home(home, settings_text(script, terminal.language, web=serve)):
        player = Player(home, script)
        with closing(player.robot.store):
            _play(player, script)
            if serve:
                _serve(player, script)
            else:
                terminal.tell("demo.serve_hint")


def _play(player: "Player", script: "Script") -> None:
    from bot.demo.script import Arrival
    from bot.site.paths import FOLDER, FRONT_PATH

    terminal.tell("demo.begins", count=len(script.contests))
    for step in script.steps:
        answer = player.play(step)
        if isinstance(step, Arrival) and step.show:
            terminal.tell("demo.exchange", sender=step.sender, text=_quoted(step.text), answer=_quoted(answer))
    for table in script.tables:
        _show(player.robot, table)
    terminal.tell("demo.publishing")
    player.finish()
    home = player.robot.home.resolve()
    terminal.tell("demo.done", site=home / FOLDER / FRONT_PATH, outbox=home / "outbox")


def _serve(player: "Player", script: "Script") -> None:
    from bot.cli.running import keep_running
    from bot.web import judges

    robot, password = player.robot, secrets.token_urlsafe(12)
    judges.save(robot.store, judges.named(robot.store, _LOGIN, robot.say("demo.judge")), password)
    url, today = robot.web_url, robot.now.date()
    invitation = robot.say(
        "demo.serving", url=url, today=today, example=script.example, login=_LOGIN, password=password
    )
    keep_running(robot, player.channels, invitation)


def _quoted(text: str) -> str:
    return indent(text, "  │ ", lambda _: True)


def _show(robot: "Robot", table: "Table") -> None:
    """The top of every group; the site has the rest."""
    from bot.cli.tables import show_table
    from bot.documents.words import period_name
    from bot.stages.viewing import contest_view
    from bot.stages.wording import stage_title

    view = contest_view(robot, table.contest)
    if table.period:
        title = f"{view.contest.rules.title}, {period_name(table.period, robot.language)}"
        entries = [
            row.entry for each in view.periods if each.results.period == table.period for row in each.results.entries
        ]
    else:
        stage = next(each for each in view.stages if each.stage.day == table.day)
        title = stage_title(view.contest.rules, stage.stage).render(robot.language)
        entries = stage.results.entries if stage.results else []
    top = [entry for entry in entries if entry.place and entry.place <= _PLACES_SHOWN]
    rows = [(e.group, e.place, e.call, e.claimed_qsos, e.counted_qsos, e.score) for e in top]
    show_table(title, ("group", "place", "call", "claimed_qsos", "counted_qsos", "score"), rows)
