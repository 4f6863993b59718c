"""Whether the robot is alive and well, for the judge and for a monitor."""

from datetime import datetime, timedelta

from bot.robot import Robot
from bot.store import channels, letters

_SILENCE = timedelta(minutes=15)  # with no round or no poll for so long, something has stopped


def health(robot: Robot) -> dict[str, object]:
    """The JSON of `logrobot status`. `alive` is about polling alone; `ok` also wants no trouble."""
    rows = channels.in_use(robot.store)
    round_at = robot.store.moment("round-at")
    alive = _recent(robot, round_at) and all(_recent(robot, row.drained_at) for row in rows)
    found = troubles(robot)
    return {
        "ok": alive and not found,
        "alive": alive,
        "last_round": _iso(round_at),
        "channels": [
            {"name": row.name, "ok": _recent(robot, row.drained_at), "last_poll": _iso(row.drained_at)} for row in rows
        ],
        "waiting_letters": len(letters.in_state(robot.store, "waiting")),
        "troubles": found,
    }


def troubles(robot: Robot) -> list[str]:
    store, found = robot.store, []
    round_at = store.moment("round-at")
    if not (running := _recent(robot, round_at)):
        found.append(robot.say("robot.stopped", at=round_at) if round_at else robot.say("robot.never_ran"))
    for row in channels.in_use(store):
        if row.failing_at:
            found.append(robot.say("robot.poll_failed", channel=row.name, error=row.error))
        elif running and row.drained_at and not _recent(robot, row.drained_at):
            found.append(robot.say("robot.poll_silent", channel=row.name, at=row.drained_at))
        if row.send_error:
            found.append(robot.say("robot.cannot_send", channel=row.name, error=row.send_error))
    found += [fault.text.render(robot.language) for fault in robot.rulebook.faults.values()]
    for fact, key in (("site-fault", "alert.site_fault"), ("upload-error", "alert.upload_failed")):
        if error := store.fact(fact):
            found.append(robot.say(key, error=error))
    return found


def _recent(robot: Robot, moment: datetime | None) -> bool:
    return moment is not None and robot.now - moment <= _SILENCE


def _iso(moment: datetime | None) -> str | None:
    return f"{moment:%Y-%m-%dT%H:%M:%SZ}" if moment else None
