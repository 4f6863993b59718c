"""One whole round, and the steps that it shares with the scheduler."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from bot.channels.base import Channel
from bot.intake.queue import read_new
from bot.robot import Robot
from bot.running import publishing
from bot.running.backup import keep_daily_copy
from bot.running.polling import StoreInbox, poll
from bot.running.sending import send_waiting
from bot.stages.life import advance_all
from config.errors import UserError

LOCK_NAME = "logrobot.lock"
_PATIENCE_SECONDS = 3
_GLANCE_SECONDS = 0.2  # `is_running` holds the lock for an instant


@contextmanager
def sole_robot(home: Path) -> Iterator[None]:
    """One robot to a home. The system frees the lock however the process ends."""
    lock = FileLock(home / LOCK_NAME, timeout=_GLANCE_SECONDS)
    try:
        lock.acquire()
    except Timeout:
        raise UserError("robot.already_running", home=home.resolve()) from None
    try:
        yield
    finally:
        lock.release()


def is_running(home: Path) -> bool:
    if not (home / LOCK_NAME).exists():
        return False
    try:
        with FileLock(home / LOCK_NAME, timeout=0):
            return False
    except (Timeout, PermissionError):  # another user's lock cannot be tried
        return True


def run_round(robot: Robot, configured: list[Channel]) -> None:
    """Channels fetch side by side. If one is slow, the others' senders are answered without waiting for it."""

    def fetch(channel: Channel) -> None:
        with closing(robot.store), closing(channel):
            poll(robot, channel, StoreInbox(robot, channel))

    def send(channel: Channel) -> None:
        with closing(robot.store):
            send_waiting(robot, channel, configured)

    with ThreadPoolExecutor(2 * len(configured)) as pool:
        fetches = {channel: pool.submit(fetch, channel) for channel in configured}
        if wait(fetches.values(), _PATIENCE_SECONDS).not_done:
            done = [channel for channel in configured if fetches[channel].done()]
            read_new(robot)
            list(pool.map(send, done))
        for future in fetches.values():
            future.result()
        read_new(robot)
        do_what_is_due(robot)
        try:
            publishing.publish(robot)
        finally:
            list(pool.map(send, configured))
    publishing.upload(robot)
    keep_daily_copy(robot)


def do_what_is_due(robot: Robot) -> None:
    for name, fault in robot.rulebook.faults.items():
        error = fault.text.render(robot.language)
        robot.alert(f"rules:{name}:{error}", robot.say("alert.broken_rules", contest=name, error=error))
    advance_all(robot)
    with robot.store.transaction(durable=False):
        robot.store.set_fact("round-at", robot.now)
