"""check and score: reports in files, with no robot."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.common import (
    ContestArgument,
    DetailOption,
    JsonOption,
    StageOption,
    argument,
    documented,
    option,
    read_day,
    terminal,
)

if TYPE_CHECKING:
    from parsers.records import Refusal

app = typer.Typer()

Paths = Annotated[list[Path], argument("PATH", "help.paths")]


@app.command(**documented("check"))
def check(
    paths: Paths,
    contest: Annotated[str | None, option("--contest", "help.contest", "CONTEST")] = None,
    stage: StageOption = None,
    json: JsonOption = False,
) -> None:
    from bot.files import check_files, check_json
    from config.rules import load_contest

    loaded = load_contest(contest) if contest else None
    checked, refused = check_files(paths, loaded, read_day(stage))
    if json:
        terminal.show_json(check_json(checked, refused, terminal.language))
    else:
        from bot.intake.receipt import preview

        rules = loaded.rules if loaded else None
        for each in checked:
            text = preview(rules, each.stage, each.report.call, each.review, terminal.language)
            terminal.show(f"{each.report.source}\n{text}\n")
        _show_refused(refused)
    raise typer.Exit(1 if refused else 0)


@app.command(**documented("score"))
def score(
    contest: ContestArgument,
    paths: Paths,
    stage: StageOption = None,
    roster: Annotated[Path | None, option("--roster", "help.roster", "CSV")] = None,
    json: JsonOption = False,
    detail: DetailOption = False,
) -> None:
    from bot.files import score_files, score_json
    from config.rules import load_contest

    loaded = load_contest(contest)
    with _progress_bar() as progress:
        results, refused = score_files(loaded, paths, read_day(stage), roster, terminal.language, detail, progress)
    if json:
        terminal.show_json(score_json(results, refused, terminal.language, detail))
        return
    from bot.cli.tables import show_results

    heading = terminal.say("stage.title", title=loaded.rules.title, day=results.day)
    show_results(heading, loaded.rules, results.entries, detail=detail)
    _show_refused(refused)


def _show_refused(refused: "list[Refusal]") -> None:
    for refusal in refused:
        terminal.tell("cli.refused", source=refusal.source, reason=refusal.reason)


@contextmanager
def _progress_bar() -> Iterator[Callable[[float], None]]:
    if not sys.stderr.isatty():
        yield lambda share: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, refresh_per_second=4) as bar:
        task = bar.add_task(terminal.say("cli.judging"), total=1)
        yield lambda share: bar.update(task, completed=share)
