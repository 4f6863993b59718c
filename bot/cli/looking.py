"""receipts, results and protocol: what the robot has stored."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.common import (
    HERE,
    ContestArgument,
    DetailOption,
    HomeOption,
    JsonOption,
    StageOption,
    documented,
    find_stage,
    open_robot,
    option,
    terminal,
)
from config.errors import UserError

if TYPE_CHECKING:
    from bot.robot import Robot
    from bot.views import StageState, StageView

app = typer.Typer()


@app.command(**documented("receipts"))
def receipts(
    contest: ContestArgument, stage: StageOption = None, home: HomeOption = HERE, json: JsonOption = False
) -> None:
    from bot.cli.tables import show_receipts
    from bot.documents.exports import receipts_json
    from bot.stages.lists import entry_notices
    from bot.stages.viewing import receipt_rows

    robot = open_robot(home)
    dossier = find_stage(robot, contest, stage)
    rows = receipt_rows(robot, dossier) if dossier else []
    notices = entry_notices(robot, dossier) if dossier else []
    if json:
        terminal.show_json(receipts_json(rows) | ({"entry_notices": notices} if notices else {}))
        return
    if dossier and rows:
        show_receipts(dossier.title.render(robot.language), dossier.rules, rows)
    else:
        terminal.tell("cli.no_reports")
    if notices:
        terminal.tell("stage.list_notices", calls=notices)


@app.command(**documented("results"))
def results(
    contest: ContestArgument,
    stage: StageOption = None,
    period: Annotated[str | None, option("--period", "help.period", "2019-12|2019")] = None,
    home: HomeOption = HERE,
    json: JsonOption = False,
    detail: DetailOption = False,
) -> None:
    from bot.cli.tables import show_results
    from bot.documents.exports import results_json
    from bot.documents.words import state_name

    if stage and period:
        raise UserError("cli.stage_or_period")
    robot = open_robot(home)
    if period:
        _show_period(robot, contest, period, json)
        return
    view = _judged(robot, contest, stage)
    stored = view.load_detail() if detail and view.load_detail else view.results
    assert stored is not None
    if json:
        terminal.show_json(results_json(stored, view.state, detail))
    else:
        title = terminal.say("stage.title", title=view.contest.rules.title, day=view.stage.day)
        heading = f"{title}. {state_name(view.state, robot.language)}"
        show_results(heading, view.contest.rules, stored.entries, detail=detail)


@app.command(**documented("protocol"))
def protocol(
    contest: ContestArgument,
    stage: StageOption = None,
    to: Annotated[Path, option("--to", "help.to", "DIR")] = HERE,
    home: HomeOption = HERE,
) -> None:
    from bot.documents.protocol import protocol_pdf, protocol_xlsx

    robot = open_robot(home)
    view = _judged(robot, contest, stage)
    to.mkdir(parents=True, exist_ok=True)
    for suffix, make in (("pdf", protocol_pdf), ("xlsx", protocol_xlsx)):
        path = to / f"{view.contest.name}-{view.stage.day}.{suffix}"
        path.write_bytes(make(view, robot.language, public=False))
        terminal.show(str(path))
    terminal.tell("cli.protocol_written")


def _judged(robot: "Robot", contest: str, stage: str | None) -> "StageView":
    from bot.stages.viewing import stage_view
    from bot.stages.wording import both_times

    dossier = find_stage(robot, contest, stage)
    view = stage_view(robot, dossier) if dossier else None
    if not view or (not view.results and view.state == "final"):
        raise UserError("cli.no_reports")
    if not view.results:
        raise UserError("cli.not_judged", deadline=both_times(view.contest.rules, view.stage.last_deadline))
    return view


def _show_period(robot: "Robot", contest: str, period: str, json: bool) -> None:
    from bot.cli.tables import show_results
    from bot.documents.exports import period_json
    from bot.documents.words import period_name, state_name
    from bot.stages.viewing import contest_view

    if not re.fullmatch(r"[0-9]{4}(-(0[1-9]|1[0-2]))?", period):
        raise UserError("cli.bad_period", value=period)
    view = contest_view(robot, robot.contest(contest).name)
    known = {each.results.period: each for each in view.periods}
    if period not in known:
        raise UserError("cli.no_standings", period=period, known=list(known) or "—")
    standings = known[period].results
    state: StageState = "final" if known[period].final else "preliminary"
    if json:
        terminal.show_json(period_json(standings, state))
    else:
        when = period_name(period, robot.language)
        heading = f"{view.contest.rules.title}, {when}. {state_name(state, robot.language)}"
        show_results(heading, view.contest.rules, [row.entry for row in standings.entries])
