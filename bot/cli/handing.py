"""submit and import-chat: reports that the organizer brings himself."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import (
    HERE,
    HomeOption,
    NowOption,
    StageOption,
    argument,
    documented,
    open_robot,
    option,
    read_day,
    start_of,
    terminal,
)
from config.errors import UserError

app = typer.Typer()

ContestOption = Annotated[str, option("--contest", "help.contest", "CONTEST")]


@app.command(**documented("submit"))
def submit(
    paths: Annotated[list[Path] | None, argument("PATH", "help.paths")] = None,
    text: Annotated[str, option("--text", "help.text", "TEXT")] = "",
    at: Annotated[str | None, option("--at", "help.at", "TIME")] = None,
    paper: Annotated[bool, option("--paper", "help.paper")] = False,
    contest: ContestOption = "",
    stage: StageOption = None,
    home: HomeOption = HERE,
    now: NowOption = None,
) -> None:
    from bot.channels.base import File
    from bot.desk.requests import read_moment
    from bot.files import expand
    from bot.intake.handing import hand_in

    if not paths and not text.strip():
        raise UserError("cli.nothing_to_submit")
    if missing := [path for path in paths or () if not path.exists()]:
        raise UserError("cli.no_such_report", path=missing[0])
    robot = open_robot(home, now)
    if not contest and len(robot.contests) == 1:
        [contest] = robot.contests
    if stage and not contest:
        raise UserError("cli.stage_needs_contest")
    received_at = read_moment(at, robot.contest(contest or next(iter(robot.contests))).rules) if at else None
    if received_at and received_at > robot.now:
        raise UserError("cli.in_the_future", at=received_at)
    parcels: list[tuple[str, list[File]]] = [(text, [])] if text.strip() else []
    parcels += [("", [File(path.name, path.read_bytes())]) for path in (expand(paths) if paths else ())]
    handed = [
        hand_in(robot, "submit", *parcel, contest=contest, day=read_day(stage), received_at=received_at, paper=paper)
        for parcel in parcels
    ]
    terminal.show("\n\n———\n\n".join(message.answer for message in handed))
    raise typer.Exit(0 if all(message.state == "done" for message in handed) else 1)


@app.command("import-chat", **documented("import_chat"))
def import_chat(
    file: Annotated[Path, argument("FILE", "help.export_file")],
    contest: ContestOption = "",
    since: Annotated[str | None, option("--since", "help.since", "DATE")] = None,
    day_first: Annotated[bool | None, option("--day-first/--month-first", "help.day_first")] = None,
    home: HomeOption = HERE,
    now: NowOption = None,
) -> None:
    from bot.intake import chat_import
    from bot.store import messages, reports

    if not file.is_file():
        raise UserError("cli.no_such_path", path=file)
    robot, day = open_robot(home, now), read_day(since)
    contests = [robot.contest(name) for name in ([contest] if contest else robot.settings.contests)]
    start = start_of(day) if day else None
    done = chat_import.import_chat(robot, file.name, file.read_bytes(), contests, start, day_first)
    for message in filter(None, (messages.get(robot.store, message_id) for message_id in done.new)):
        if message.answer:
            terminal.show(f"{message.sender_name}:\n{message.answer}\n\n———\n")
    terminal.tell("cli.imported", new=len(done.new), known=done.known)
    for report in (row for message_id in done.edited for row in reports.of_message(robot.store, message_id)):
        if report.status in reports.STANDING:
            terminal.tell("cli.edited_report", call=report.call, time=report.received_at, report=report.id)
    if done.older:
        terminal.tell("cli.older_skipped", count=done.older, since=done.since)
