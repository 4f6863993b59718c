"""run: the robot itself."""

import signal
import sys
import threading
from contextlib import ExitStack
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.common import HERE, HomeOption, NowOption, documented, open_robot, option, read_day, start_of, terminal
from config.errors import UserError

if TYPE_CHECKING:
    from bot.channels.base import Channel
    from bot.robot import Robot

app = typer.Typer()


@app.command(**documented("run"))
def run(
    home: HomeOption = HERE,
    once: Annotated[bool, option("--once", "help.once")] = False,
    now: NowOption = None,
    import_since: Annotated[str | None, option("--import-since", "help.import_since", "DATE")] = None,
) -> None:
    from bot.running.polling import configured_channels, enrol, look_back
    from bot.running.rounds import sole_robot

    if now and not once:
        raise UserError("cli.now_needs_once")
    since = read_day(import_since)
    robot = open_robot(home, now)
    _report_broken_rules(robot)
    configured = configured_channels(robot, patient=not once)
    with sole_robot(home):
        enrol(robot, configured)
        if since:
            look_back(robot, start_of(since))
        if once:
            signal.signal(signal.SIGTERM, lambda *_: _leave())
            _one_round(robot, configured)
        else:
            keep_running(robot, configured, _greeting(robot, configured))


def _one_round(robot: "Robot", configured: "list[Channel]") -> None:
    """Sums the round up for a person. Under cron it is silent, or each round would become a mail."""
    from bot.running.rounds import run_round
    from bot.site.paths import FOLDER, FRONT_PATH

    before = _counts(robot) if sys.stdout.isatty() else None
    run_round(robot, configured)
    if before:
        (received, sent, _), (now_received, now_sent, waiting) = before, _counts(robot)
        terminal.tell("cli.round_done", received=now_received - received, sent=now_sent - sent, waiting=waiting)
        if (front := robot.home / FOLDER / FRONT_PATH).is_file():
            terminal.tell("cli.site_at", path=front.resolve())


def _counts(robot: "Robot") -> list[int]:
    rows = ("messages", "letters WHERE state = 'sent'", "letters WHERE state = 'waiting'")
    return [robot.store.value(f"SELECT count(*) FROM {each}") for each in rows]


def _greeting(robot: "Robot", configured: "list[Channel]") -> str:
    running = robot.say("cli.running", contests=list(robot.contests), channels=[each.name for each in configured])
    return f"{running}\n{robot.say('web.serving', url=robot.web_url)}" if robot.web_url else running


def _report_broken_rules(robot: "Robot") -> None:
    """One broken file must not stop the other contests, but with no sound one there is nothing to run."""
    faults = robot.rulebook.faults
    if robot.contests.keys() <= faults.keys():
        raise next(iter(faults.values()))
    for name, fault in faults.items():
        terminal.warn(robot.say("alert.broken_rules", contest=name, error=fault.text))


def keep_running(robot: "Robot", configured: "list[Channel]", greeting: str) -> None:
    """The greeting is shown once the pages answer, so that its links work."""
    from bot.running.service import Service

    stop = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: stop.set())
    service = Service(robot, configured)
    with ExitStack() as stack:
        if robot.settings.web:
            from bot.web.server import serving, webhooks_of

            stack.enter_context(serving(robot, webhooks_of(configured, service.inbox)))
        service.start()
        terminal.show(greeting)
        while not stop.wait(1):
            service.watch_clock()
    service.stop()
    terminal.tell("cli.stopped")


def _leave() -> None:
    """At once, without waiting for threads that talk to servers: every step is safe to cut short."""
    import os

    os._exit(0)
