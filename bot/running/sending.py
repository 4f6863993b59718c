"""Empties the outbox through one channel, with back-off and a daily cap."""

import logging
import sqlite3
from collections.abc import Callable
from datetime import timedelta
from typing import get_args

from bot.channels.addresses import kind_of
from bot.channels.base import Channel, ChannelError
from bot.robot import DAY, Robot
from bot.running.polling import asked_to_wait, words_of
from bot.store import channels, letters
from bot.store.letters import Purpose, Queued

_LONGEST_BACKOFF = timedelta(hours=1)
_MAX_ATTEMPTS = 200  # a little over a week of them
_FAILURES_IN_A_ROW = 3  # then it is the service, not the letters
_PAUSE = timedelta(minutes=1)

log = logging.getLogger(__name__)


def _carrier(letter: Queued, configured: list[Channel]) -> Channel:
    """The channel that carries a letter. The last one is the folder, which takes what no other can."""
    kind = kind_of(letter.address)
    able = [channel for channel in configured if channel.kind == kind and channel.can_send]
    return next((channel for channel in able if channel.name == letter.via), able[0] if able else configured[-1])


def send_waiting(
    robot: Robot, channel: Channel, configured: list[Channel], stopping: Callable[[], bool] = lambda: False
) -> None:
    """Tries each letter that is due once, those that are queued meanwhile too."""
    tried: set[int] = set()
    failures = 0
    try:
        while due := [letter for letter in _due(robot, channel, configured) if letter.id not in tried]:
            for letter in due:
                if stopping():
                    return
                tried.add(letter.id)
                error = _send(robot, channel, letter)
                failures = failures + 1 if error and not _is_permanent(error) else 0
                until = asked_to_wait(robot, error) or (robot.now + _PAUSE if failures >= _FAILURES_IN_A_ROW else None)
                if error and until:
                    channels.update(robot.store, channel.name, paused_until=until, send_error=words_of(robot, error))
                    return
    finally:
        channel.finish_sending()


def _due(robot: Robot, channel: Channel, configured: list[Channel]) -> list[Queued]:
    """A wait longer than any that we set means that the clock has gone back, and is not honoured."""
    store, now = robot.store, robot.now
    waiting = [letter for letter in letters.in_state(store, "waiting") if _carrier(letter, configured) is channel]
    if not waiting:
        return []
    paused_until = channels.get(store, channel.name).paused_until
    if paused_until and now < paused_until <= now + DAY:
        return []
    due = [each for each in waiting if not (each.retry_at and now < each.retry_at <= now + _LONGEST_BACKOFF)]
    due.sort(key=lambda letter: (letter.attempts > 1, get_args(Purpose).index(letter.purpose)))
    if channel.daily_cap:
        return due[: max(0, channel.daily_cap - letters.count_sent(store, channel.name, now - DAY, now))]
    return due


def _send(robot: Robot, channel: Channel, letter: Queued) -> Exception | None:
    store = robot.store
    if letter.expires_at and robot.now > letter.expires_at:
        store.update("letters", letter.id, state="expired")
        return None
    try:
        channel.send(letters.outgoing(store, letter.id))
    except sqlite3.OperationalError:
        raise
    except Exception as error:  # noqa: BLE001
        _note_failure(robot, channel, letter, error)
        return error
    with store.transaction(durable=False):  # at worst it is sent again, under the same Message-ID
        store.update("letters", letter.id, state="sent", sent_by=channel.name, sent_at=robot.now, error="")
        store.write("DELETE FROM letter_files WHERE letter_id = ?", letter.id)
        store.write("UPDATE channels SET send_error = '' WHERE name = ? AND send_error != ''", channel.name)
    return None


def _is_permanent(error: Exception) -> bool:
    return isinstance(error, ChannelError) and error.permanent


def _note_failure(robot: Robot, channel: Channel, letter: Queued, error: Exception) -> None:
    reason = words_of(robot, error)
    log.warning(robot.say("robot.send_failed", channel=channel.name, address=letter.address, error=reason))
    given_up = _is_permanent(error) or letter.attempts >= _MAX_ATTEMPTS
    backoff = min(timedelta(minutes=2 ** min(letter.attempts, 10) - 1), _LONGEST_BACKOFF)
    with robot.store.transaction():
        robot.store.update(
            "letters",
            letter.id,
            state="failed" if given_up else "waiting",
            attempts=letter.attempts + 1,
            retry_at=robot.now + backoff,
            error=reason,
        )
        if given_up and letter.address not in robot.organizers:
            note = f"{letter.address}: {reason}"
            robot.alert(f"unsent:{letter.address}:{robot.now.date()}", robot.say("alert.bounce", note=note))
