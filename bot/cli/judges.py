"""judge add, remove and list: who may sign in to the desk's web pages."""

import sys
from typing import Annotated

import typer

from bot.cli.common import HERE, HomeOption, argument, documented, open_robot, option, terminal
from config.errors import UserError

app = typer.Typer()
_judge = typer.Typer(**documented("judge", group=True), no_args_is_help=True)
app.add_typer(_judge, name="judge")

Login = Annotated[str, argument("LOGIN", "help.login")]


@_judge.command("add", **documented("judge_add"))
def add(
    login: Login, name: Annotated[str, option("--name", "help.judge_name", "NAME")] = "", home: HomeOption = HERE
) -> None:
    from bot.web import judges

    robot = open_robot(home)
    judge = judges.named(robot.store, login, name)
    is_new = judges.save(robot.store, judge, _password())
    terminal.tell("web.judge_added" if is_new else "web.judge_changed", login=judge.login, name=judge.name)
    terminal.show(robot.say("web.desk_at", url=robot.web_url) if robot.web_url else robot.say("web.desk_needs_web"))


@_judge.command("remove", **documented("judge_remove"))
def remove(login: Login, home: HomeOption = HERE) -> None:
    from bot.web import judges

    if not judges.remove(open_robot(home).store, login):
        raise UserError("web.no_such_judge", login=login)
    terminal.tell("web.judge_removed", login=login)


@_judge.command("list", **documented("judge_list"))
def list_judges(home: HomeOption = HERE) -> None:
    from bot.web import judges

    lines = [f"{judge.login}\t{judge.name}" for judge in judges.listed(open_robot(home).store)]
    terminal.show("\n".join(lines) or terminal.say("web.no_judges"))


def _password() -> str:
    """Never an argument, which other users of the machine and the shell's history would see."""
    from getpass import getpass

    from bot.web.judges import SHORTEST_PASSWORD
    from config.decoding import decode

    if not sys.stdin.isatty():
        return decode(sys.stdin.buffer.readline()).rstrip("\r\n")
    terminal.tell("cli.new_password", least=SHORTEST_PASSWORD)
    while True:  # if we left, the next try would be typed into the shell, in plain sight
        password = getpass(f"{terminal.say('web.password')}: ")
        if len(password) < SHORTEST_PASSWORD:
            terminal.tell("web.short_password", least=SHORTEST_PASSWORD)
        elif getpass(f"{terminal.say('web.password_again')}: ") == password:
            return password
        else:
            terminal.tell("web.passwords_differ")
