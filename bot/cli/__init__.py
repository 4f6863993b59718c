"""The `logrobot` command. Each command imports its libraries only when it runs, so `--help` is instant."""

import io
import sys

import typer

from bot.cli import contests, deciding, demo, handing, judges, looking, offline, running, setup, upkeep
from bot.cli.common import documented, terminal
from bot.cli.usage import reworded
from config.errors import UserError

app = typer.Typer(
    **documented("logrobot", group=True),
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,  # they would print local variables, secrets among them
)
for _module in (demo, setup, running, offline, contests, looking, handing, deciding, judges, upkeep):
    app.add_typer(_module.app)


def main() -> None:
    _write_utf8()
    try:
        sys.exit(app(prog_name="logrobot", standalone_mode=False) or 0)
    except typer.Abort:
        sys.exit(1)
    except typer.TyperException as error:
        error.show(shown := io.StringIO())  # type: ignore[attr-defined]
        terminal.warn(reworded(shown.getvalue().rstrip(), terminal.language))
        sys.exit(2)
    except UserError as error:
        terminal.warn(error.text.render(terminal.language))
        sys.exit(2)
    except Exception as error:
        import sqlite3

        if not isinstance(error, OSError | sqlite3.OperationalError) and type(error) is not sqlite3.DatabaseError:
            raise
        terminal.warn(terminal.say("cli.storage_failed", error=error))
        sys.exit(1)


def _write_utf8() -> None:
    """Whatever the locale: a pipe on Windows or under LANG=C could not carry Russian otherwise."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
