"""Fetches from one channel into the store, and keeps the record of how that channel is doing."""

import logging
import sqlite3
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime, timedelta

from bot.channels.base import Channel, ChannelError, Incoming
from bot.channels.folder import Folder
from bot.channels.registry import make_channels
from bot.robot import DAY, Robot
from bot.running.logs import blank_secrets, hide
from bot.store import channels, messages
from config.calendar import next_stages, open_stages

_NOTICES_BEGIN = timedelta(days=30)  # before a stage that takes entry notices
_LONG_OUTAGE = timedelta(hours=6)

log = logging.getLogger(__name__)


class StoreInbox:
    """The `Inbox` of bot/channels/base.py. Any thread may use it."""

    def __init__(self, robot: Robot, channel: Channel, on_stored: Callable[[], None] = lambda: None) -> None:
        self._robot, self._channel, self._on_stored = robot, channel, on_stored

    @property
    def now(self) -> datetime:
        return self._robot.now

    @property
    def horizon(self) -> datetime:
        return channels.get(self._robot.store, self._channel.name).horizon_at

    def cursor(self, name: str) -> str | None:
        sql = "SELECT value FROM cursors WHERE channel = ? AND name = ?"
        value: str | None = self._robot.store.value(sql, self._channel.name, name)
        return value

    def store(self, incoming: Sequence[Incoming], cursors: Mapping[str, str] | None = None) -> None:
        store, channel = self._robot.store, self._channel
        with store.transaction():
            now = self.now
            first_look = any(m.backlog for m in incoming) and channels.get(store, channel.name).failing_at
            for message in incoming:
                messages.add(store, channel.name, channel.kind, message, (message.backlog and first_look) or now)
            for name, value in (cursors or {}).items():
                store.write("INSERT OR REPLACE INTO cursors VALUES (?, ?, ?)", channel.name, name, value)
        if incoming:
            self._on_stored()


def configured_channels(robot: Robot, *, patient: bool = False) -> list[Channel]:
    sender = robot.settings.email.address if robot.settings.email else "logrobot@localhost"
    found = [*make_channels(robot.settings, robot.home), Folder(robot.home, sender, patient=patient)]
    hide(secret for channel in found for secret in channel.secrets)
    return found


def enrol(robot: Robot, configured: list[Channel]) -> None:
    """Notes which channels are in use. A new one will look back only as far as an open stage can need."""
    store, horizon = robot.store, _horizon(robot)
    with store.transaction():
        store.write("UPDATE channels SET in_use = 0")
        for channel in configured:
            is_new = store.insert("channels", name=channel.name, kind=channel.kind, horizon_at=horizon)
            if is_new and channel.kind == "email":
                log.info(robot.say("robot.first_look", since=horizon))
            channels.update(store, channel.name, kind=channel.kind, contact=channel.contact, in_use=True)


def look_back(robot: Robot, since: datetime) -> None:
    """Has the next poll go through the mailbox again from `since`, taking old reports without answering them."""
    store = robot.store
    with store.transaction():
        store.set_fact("import-since", since)
        store.write("UPDATE channels SET horizon_at = min(horizon_at, ?) WHERE kind = 'email'", since)
        store.write("DELETE FROM cursors WHERE channel IN (SELECT name FROM channels WHERE kind = 'email')")
        store.write("UPDATE messages SET state = 'new' WHERE state = 'ignored' AND backlog AND received_at >= ?", since)


def poll(robot: Robot, channel: Channel, inbox: StoreInbox) -> bool:
    """Whether the channel was drained."""
    started, before = robot.now, channels.get(robot.store, channel.name)
    if before.resting_until and started < before.resting_until <= started + DAY:
        return False
    try:
        channel.poll(inbox)
    except sqlite3.OperationalError:
        raise
    except Exception as error:  # noqa: BLE001
        reason = words_of(robot, error)
        if reason != before.error:
            log.warning(robot.say("robot.poll_failed", channel=channel.name, error=reason))
        failing_at, resting_until = before.failing_at or started, asked_to_wait(robot, error)
        channels.update(robot.store, channel.name, failing_at=failing_at, error=reason, resting_until=resting_until)
        _warn_of_outage(robot, channel, before.drained_at or before.failing_at or started, reason)
        return False
    if before.failing_at:
        log.info(robot.say("robot.poll_recovered", channel=channel.name))
    with robot.store.transaction(durable=False):
        channels.update(robot.store, channel.name, drained_at=started, failing_at=None, error="")
        if channel.keeps and before.drained_at and started - before.drained_at > channel.keeps:
            until = started - channel.keeps
            text = robot.say("alert.may_have_lost", channel=channel.name, since=before.drained_at, until=until)
            robot.alert(f"gap:{channel.name}:{before.drained_at.isoformat()}", text)
    return True


def asked_to_wait(robot: Robot, error: Exception | None) -> datetime | None:
    """Until when, if the service named a time. The extra second makes up for our clock's rounding down."""
    pause = error.retry_after if isinstance(error, ChannelError) else None
    return robot.now + min(pause + timedelta(seconds=1), DAY) if pause else None


def words_of(robot: Robot, error: Exception) -> str:
    return blank_secrets(error.text.render(robot.language) if isinstance(error, ChannelError) else repr(error))


def _warn_of_outage(robot: Robot, channel: Channel, since: datetime, reason: str) -> None:
    """Once while there is still time to mend it, and again when the service begins to forget messages."""
    down, key = robot.now - since, f"{channel.name}:{since.isoformat()}"
    if channel.keeps and down >= channel.keeps:
        text = robot.say("alert.losing", channel=channel.name, since=since, error=reason)
        robot.alert(f"losing:{key}", text)
    elif down >= _LONG_OUTAGE:
        text = robot.say("alert.down", channel=channel.name, since=since, error=reason)
        if channel.keeps:
            text += "\n" + robot.say("alert.down_until", until=since + channel.keeps)
        robot.alert(f"down:{key}", text)


def _horizon(robot: Robot) -> datetime:
    moments = [robot.now]
    for contest in robot.contests.values():
        moments += [stage.start for stage in open_stages(contest.rules, robot.now)]
        moments += [s.start - _NOTICES_BEGIN for s in next_stages(contest.rules, robot.now, 1) if s.notices_due]
    return min(moments)
