"""init and doctor: setting a robot up and trying its connections."""

import os
import sys
from pathlib import Path

import typer

from bot.cli.common import HERE, HomeOption, documented, open_robot, terminal
from config.errors import UserError

app = typer.Typer()


@app.command(**documented("init"))
def init(home: HomeOption = HERE) -> None:
    from bot.cli.interview import Answers, interview, settings_text
    from config.settings import FILE_NAME, SECRETS_FILE_NAME

    path = home / FILE_NAME
    if path.exists():
        raise UserError("cli.already_initialised", path=path)
    asking = sys.stdin is not None and sys.stdin.isatty() and sys.stdout.isatty()
    answers = interview(home) if asking else Answers()
    (home / "inbox").mkdir(parents=True, exist_ok=True)
    path.write_text(settings_text(answers, terminal.language), encoding="utf-8")
    if answers.password:
        descriptor = os.open(home / SECRETS_FILE_NAME, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600)
        with os.fdopen(descriptor, "w", encoding="utf-8") as file:
            file.write(f'\nLOGROBOT_EMAIL_PASSWORD="{answers.password}"\n')
    terminal.tell("cli.initialised", path=path)
    where = "" if home == HERE else f' --home "{home}"'
    if asking:
        terminal.show()
        _examine(home)
    else:
        terminal.tell("cli.next_check", home=where)
    terminal.tell("cli.next_run", home=where)


@app.command(**documented("doctor"))
def doctor(home: HomeOption = HERE) -> None:
    raise typer.Exit(0 if _examine(home) else 1)


def _examine(home: Path) -> bool:
    from bot.running.doctor import examine

    findings = examine(open_robot(home))
    for finding in findings:
        terminal.show(f"{finding.mark} {finding.part}: {finding.text}")
    marks = {finding.mark for finding in findings}
    terminal.tell("cli.not_all_well" if "✗" in marks else "cli.well_but" if "!" in marks else "cli.all_well")
    return "✗" not in marks
