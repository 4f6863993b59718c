"""desk, message, decisions and decide: the judge's desk on the command line."""

import sys
from pathlib import Path
from textwrap import indent
from typing import Annotated, Any

import typer

from bot.cli.common import (
    HERE,
    ContestArgument,
    HomeOption,
    NowOption,
    StageOption,
    argument,
    documented,
    find_stage,
    open_robot,
    option,
    read_day,
    terminal,
)
from config.errors import UserError

app = typer.Typer()
_decide = typer.Typer(**documented("decide", group=True), no_args_is_help=True)

Who = Annotated[str, option("--who", "help.who", "NAME", envvar="LOGROBOT_JUDGE")]
Why = Annotated[str, option("--why", "help.why", "TEXT")]
Number = Annotated[int, argument("NUMBER", "help.number")]
Call = Annotated[str, argument("CALL", "help.call")]
Value = Annotated[str, argument("VALUE", "help.value")]


@app.command(**documented("desk"))
def desk(home: HomeOption = HERE, now: NowOption = None) -> None:
    from bot.desk.attention import attention

    items = attention(open_robot(home, now))
    for item in items:
        terminal.show(f"{terminal.say(f'desk.topic_{item.topic}', number=item.target)}\n{indent(item.text, '  ')}")
        stage = f"{item.contest} --stage {item.day}"
        if hint := terminal.say(f"cli.hint_{item.topic}", number=item.target, message=item.message_id, stage=stage):
            terminal.show(indent(hint, "  → "))
        terminal.show()
    if not items:
        terminal.tell("desk.nothing")


@app.command(**documented("message"))
def message(
    number: Number, save: Annotated[Path | None, option("--save", "help.save", "DIR")] = None, home: HomeOption = HERE
) -> None:
    from bot.desk.originals import original

    robot = open_robot(home)
    shown = original(robot, number)
    terminal.show(shown.heading)
    for name, text in shown.texts:
        terminal.show(f"\n=== {name} ===\n{text}")
    for file in shown.files if save else ():
        assert save is not None
        save.mkdir(parents=True, exist_ok=True)
        (save / file.name).write_bytes(file.content)
        terminal.show(str(save / file.name))


@app.command(**documented("decisions"))
def decisions(contest: ContestArgument, stage: StageOption = None, home: HomeOption = HERE) -> None:
    from bot.cli.tables import show_table
    from bot.stages.viewing import describe

    robot = open_robot(home)
    dossier = find_stage(robot, contest, stage)
    if not dossier or not dossier.history:
        terminal.tell("cli.no_decisions")
        return
    rows = [(each.id, each.made_at, each.who, describe(robot, each), each.why) for each in dossier.history]
    show_table(dossier.title.render(robot.language), ("number", "time", "who", "what", "why"), rows)


@app.command(**documented("rejudge"))
def rejudge(
    contest: ContestArgument, stage: StageOption = None, home: HomeOption = HERE, now: NowOption = None
) -> None:
    from bot.desk.deciding import judge_again
    from bot.running.publishing import publish

    robot = open_robot(home, now)
    dossier = find_stage(robot, contest, stage)
    if not dossier or not dossier.row.announced_at:
        raise UserError("cli.nothing_to_rejudge")
    moves = judge_again(robot, dossier)
    terminal.show(
        "\n".join(move.text(robot.language).render(robot.language) for move in moves) or terminal.say("desk.no_moves")
    )
    publish(robot)


def _record(context: typer.Context, home: Path, now: str | None, stage: str | None = None, **fields: Any) -> None:
    from bot.desk.deciding import decide
    from bot.desk.requests import Request
    from bot.running.publishing import publish

    robot = open_robot(home, now)
    fields |= {name: fields[name] or _asked(name) for name in ("who", "why")}
    kind: Any = str(context.info_name).replace("-", "_")
    decided = decide(robot, Request(kind, day=read_day(stage), **fields))
    terminal.tell("desk.recorded", number=decided.decision.id, what=decided.what)
    for move in decided.moves:
        terminal.show(move.text(robot.language).render(robot.language))
    if not decided.moves:
        terminal.tell("desk.no_moves")
    publish(robot)


def _asked(name: str) -> str:
    """So that a command works just as a letter or the desk gave it."""
    if not (sys.stdin and sys.stdin.isatty()):
        raise UserError("cli.unsigned")
    return str(typer.prompt(terminal.say(f"cli.ask_{name}")))


def _by_number(
    context: typer.Context, number: Number, who: Who = "", why: Why = "", home: HomeOption = HERE, now: NowOption = None
) -> None:
    _record(context, home, now, who=who, why=why, target=number)


def _assign(
    context: typer.Context, number: Number, contest: ContestArgument, who: Who = "", why: Why = "",
    stage: StageOption = None, home: HomeOption = HERE, now: NowOption = None,
) -> None:  # fmt: skip
    _record(context, home, now, stage, who=who, why=why, contest=contest, target=number)


def _of_stage(
    context: typer.Context, contest: ContestArgument, who: Who = "", why: Why = "",
    stage: StageOption = None, home: HomeOption = HERE, now: NowOption = None,
) -> None:  # fmt: skip
    _record(context, home, now, stage, who=who, why=why, contest=contest)


def _of_stage_with_value(
    context: typer.Context, contest: ContestArgument, value: Value, who: Who = "", why: Why = "",
    stage: StageOption = None, home: HomeOption = HERE, now: NowOption = None,
) -> None:  # fmt: skip
    _record(context, home, now, stage, who=who, why=why, contest=contest, value=value)


def _of_call(
    context: typer.Context, contest: ContestArgument, call: Call, who: Who = "", why: Why = "",
    stage: StageOption = None, home: HomeOption = HERE, now: NowOption = None,
) -> None:  # fmt: skip
    _record(context, home, now, stage, who=who, why=why, contest=contest, call=call)


def _of_call_with_value(
    context: typer.Context, contest: ContestArgument, call: Call, value: Value, who: Who = "", why: Why = "",
    stage: StageOption = None, home: HomeOption = HERE, now: NowOption = None,
) -> None:  # fmt: skip
    _record(context, home, now, stage, who=who, why=why, contest=contest, call=call, value=value)


for _form, _kinds in (
    (_by_number, "accept reject dismiss uphold decline undo"),
    (_assign, "assign"),
    (_of_call, "checklog disqualify reinstate"),
    (_of_call_with_value, "group name locator subject clock same-call credit strike roster"),
    (_of_stage_with_value, "extend"),
    (_of_stage, "rules"),
):
    for _kind in _kinds.split():
        _help = documented(f"decide_{_kind.replace('-', '_')}")
        # A clock is shifted by a number such as -300, which is no option.
        _decide.command(_kind, context_settings={"ignore_unknown_options": _kind == "clock"}, **_help)(_form)
app.add_typer(_decide, name="decide")
