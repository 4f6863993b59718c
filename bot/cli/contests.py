"""contests: the shipped rule files, and any rule file in plain words."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import ContestArgument, argument, documented, terminal
from config.errors import UserError

app = typer.Typer()
_contests = typer.Typer(**documented("contests", group=True))
app.add_typer(_contests, name="contests")


@_contests.callback(invoke_without_command=True)
def list_shipped(context: typer.Context) -> None:
    if context.invoked_subcommand:
        return
    from bot.cli.tables import show_table
    from config.rules import load_contest, shipped_names

    show_table("", ("contest", "title"), [(name, load_contest(name).rules.title) for name in shipped_names()])
    terminal.tell("cli.contests_hint")


@_contests.command(**documented("contests_copy"))
def copy(contest: ContestArgument, file: Annotated[Path | None, argument("FILE", "help.new_file")] = None) -> None:
    from config.rules import load_contest

    loaded = load_contest(contest)
    target = file or Path(f"{loaded.name}.toml")
    if not target.suffix:  # no editor would open it, and `our-cup` would look like a shipped contest
        target = target / f"{loaded.name}.toml" if target.is_dir() else target.with_suffix(".toml")
    write_new(target, loaded.text.encode())
    terminal.tell("cli.copied", path=target.as_posix())


@_contests.command(**documented("contests_explain"))
def explain(contest: ContestArgument) -> None:
    from config import explain
    from config.rules import load_contest

    loaded = load_contest(contest)
    terminal.show(loaded.rules.title)
    for heading, sentences in explain.explain(loaded, datetime.now(UTC), terminal.language):
        terminal.show("\n".join(["", heading, *(f"  • {each}".replace("\n", "\n    ") for each in sentences)]))


@app.command("diploma-template", **documented("diploma_template"))
def diploma_template(file: Annotated[Path, argument("FILE", "help.new_file")]) -> None:
    from bot.documents.diplomas import default_template

    write_new(file, default_template().read_bytes())
    terminal.tell("cli.template_copied", path=file.as_posix())


def write_new(path: Path, content: bytes) -> None:
    if path.exists():
        raise UserError("cli.exists", path=path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
