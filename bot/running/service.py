"""The robot left running: APScheduler ticks every job, and each job works in a thread of its own."""

import logging
import sqlite3
import threading
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import partial
from time import monotonic, time

from apscheduler.executors.debug import DebugExecutor
from apscheduler.schedulers.background import BackgroundScheduler

from bot.channels.base import Channel, ChannelError
from bot.intake.queue import read_new
from bot.robot import Robot
from bot.running import publishing
from bot.running.backup import keep_daily_copy
from bot.running.polling import StoreInbox, poll
from bot.running.publisher import publish_apart
from bot.running.rounds import do_what_is_due
from bot.running.sending import send_waiting
from bot.store import messages

_TICK_SECONDS = 2
_RETRY_SECONDS = 15
_STOP_SECONDS = 3
_CLOCK_JUMP = timedelta(minutes=5)
_CLOCK_DOUBTED = timedelta(minutes=10)

log = logging.getLogger(__name__)


class _Job:
    """Runs whenever it is woken, by its tick or by another job; a wake during a run gives one more run."""

    def __init__(self, robot: Robot, stopping: threading.Event, work: Callable[[], None], seconds: float) -> None:
        self.seconds = seconds
        self.thread = threading.Thread(target=self._loop, daemon=True)  # a hung server must not hold up the exit
        self._robot, self._stopping, self._work = robot, stopping, work
        self._woken = threading.Event()

    def wake(self) -> None:
        self._woken.set()

    def _loop(self) -> None:
        while self._woken.wait() and not self._stopping.is_set():
            self._woken.clear()
            try:
                self._work()
            except Exception as error:
                expected = isinstance(error, sqlite3.OperationalError | OSError)
                log.error(self._robot.say("robot.step_failed", error=error), exc_info=not expected)
                self._stopping.wait(_RETRY_SECONDS)
        self._robot.store.close()


class Service:
    def __init__(self, robot: Robot, configured: list[Channel]) -> None:
        self._robot = robot
        self._stopping = threading.Event()
        self._scheduler = BackgroundScheduler(timezone=UTC, executors={"default": DebugExecutor()})  # ticks only wake
        self._clock_offset = time() - monotonic()
        self._clock_doubted_until = 0.0
        job = partial(_Job, robot, self._stopping)
        stopping = self._stopping.is_set
        self._senders = [job(partial(send_waiting, robot, each, configured, stopping), 5) for each in configured]
        self._reader = job(self._read, _TICK_SECONDS)
        self._due = job(self._do_what_is_due, _TICK_SECONDS)
        self._publisher = job(self._publish, 5)
        self._uploader = job(partial(publishing.upload, robot), 30)
        self._pollers = [job(partial(self._listen, each), each.poll_seconds) for each in configured]
        self._workers = [*self._senders, self._reader, self._due, self._publisher, self._uploader]
        self._workers.append(job(partial(keep_daily_copy, robot), 600))

    def inbox(self, channel: Channel) -> StoreInbox:
        return StoreInbox(self._robot, channel, self._reader.wake)

    def start(self) -> None:
        for job in [*self._pollers, *self._workers]:
            job.thread.start()
            self._scheduler.add_job(
                job.wake, "interval", seconds=job.seconds, next_run_time=datetime.now(UTC), misfire_grace_time=None
            )
        self._scheduler.start()

    def watch_clock(self) -> None:
        """To be called every second or so. A clock that has jumped may be wrong, so for a while nothing is judged."""
        offset = time() - monotonic()
        jump, self._clock_offset = offset - self._clock_offset, offset
        if abs(jump) > _CLOCK_JUMP.total_seconds():
            log.warning(self._robot.say("robot.clock_jumped", minutes=round(jump / 60)))
            self._clock_doubted_until = monotonic() + _CLOCK_DOUBTED.total_seconds()
        if jump < -1:  # the scheduler would sleep until the clock had caught up
            for job in self._scheduler.get_jobs():
                job.modify(next_run_time=datetime.now(UTC))

    def stop(self) -> None:
        """Lets a letter on its way finish. Anything cut short is taken up again at the next start."""
        self._stopping.set()
        self._scheduler.shutdown()
        for job in [*self._pollers, *self._workers]:
            job.wake()
        deadline = monotonic() + _STOP_SECONDS
        for job in self._workers:
            job.thread.join(max(0, deadline - monotonic()))

    def _listen(self, channel: Channel) -> None:
        """Goes on for as long as the service can tell us of arrivals; otherwise the next tick polls again."""
        inbox = self.inbox(channel)
        while not self._stopping.is_set() and poll(self._robot, channel, inbox):
            try:
                if not channel.wait(channel.poll_seconds):
                    return
            except ChannelError:
                return  # the next poll meets the same fault and records it

    def _read(self) -> None:
        read_new(self._robot, self._wake_senders)

    def _do_what_is_due(self) -> None:
        self._robot.reread_rules()
        if self._clock_is_trusted():
            do_what_is_due(self._robot)

    def _publish(self) -> None:
        if self._clock_is_trusted() and not messages.any_unread(self._robot.store, self._robot.now):
            publish_apart(self._robot, self._stopping)
            self._uploader.wake()

    def _clock_is_trusted(self) -> bool:
        unnoticed = abs(time() - monotonic() - self._clock_offset) > _CLOCK_JUMP.total_seconds()
        return not unnoticed and monotonic() >= self._clock_doubted_until

    def _wake_senders(self) -> None:
        for sender in self._senders:
            sender.wake()
