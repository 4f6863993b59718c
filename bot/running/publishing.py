"""Rebuilds the site when anything on it has changed, sends the awards, and uploads the site with retries."""

import hashlib
import logging
from datetime import timedelta

from filelock import FileLock

from bot.robot import Robot
from bot.running.logs import blank_secrets
from bot.stages.awarding import send_awards, template_path
from bot.stages.viewing import contest_views, heard_until
from config.calendar import latest_stage
from config.errors import UserError
from config.texts import Text

_RETRY = timedelta(minutes=10)
_TELL_AFTER = timedelta(hours=1)

log = logging.getLogger(__name__)


def publish(robot: Robot) -> None:
    """A document that cannot be made holds up nothing else, and is tried again later."""
    store = robot.store
    if is_current(robot):
        return
    with FileLock(robot.home / "site.lock"):
        mark = _mark(robot)
        try:
            faults = _build_and_award(robot)
        except Exception as error:
            _note_fault(robot, repr(error))
            raise
        with store.transaction():
            store.set_fact("site-built", mark)
            store.set_fact("site-to-upload", f"{mark} {robot.now.isoformat()}")
            _note_fault(robot, faults[0].render(robot.language) if faults else None)


def upload(robot: Robot) -> None:
    store, settings = robot.store, robot.settings.publish
    version = store.fact("site-to-upload")
    if not (settings.ftp or settings.command) or not version or version == store.fact("site-uploaded"):
        return
    retry_at = store.moment("upload-retry-at")
    if retry_at and robot.now < retry_at <= robot.now + _RETRY:
        return
    from bot.site.upload import upload_site

    try:
        upload_site(robot.home, settings)
    except UserError as error:
        _note_failed_upload(robot, blank_secrets(error.text.render(robot.language)))
        return
    with store.transaction():
        store.set_fact("site-uploaded", version)
        for name in ("upload-retry-at", "upload-failing-at", "upload-error"):
            store.set_fact(name, None)


def _build_and_award(robot: Robot) -> list[Text]:
    from bot.site.build import build_site

    views = contest_views(robot)
    faults = build_site(robot.home, robot.settings, views, robot.now)
    for view in views:
        try:
            send_awards(robot, view)
        except UserError as error:
            faults.append(error.text)
    return faults


def _note_fault(robot: Robot, fault: str | None) -> None:
    robot.store.set_fact("site-faulty-at", robot.now if fault else None)
    robot.store.set_fact("site-fault", fault)
    if fault:
        log.warning(text := robot.say("alert.site_fault", error=fault))
        robot.alert(f"site-fault:{robot.now.date()}", text)


def _note_failed_upload(robot: Robot, reason: str) -> None:
    store, text = robot.store, robot.say("alert.upload_failed", error=reason)
    log.warning(text)
    since = store.moment("upload-failing-at") or robot.now
    with store.transaction():
        store.set_fact("upload-failing-at", since)
        store.set_fact("upload-error", reason)
        store.set_fact("upload-retry-at", robot.now + min(robot.now - since, _RETRY))
        if robot.now - since >= _TELL_AFTER:
            robot.alert(f"upload:{since.isoformat()}", text)


def is_current(robot: Robot) -> bool:
    faulty_at = robot.store.moment("site-faulty-at")
    if faulty_at and abs(robot.now - faulty_at) >= _RETRY:
        return False
    return robot.store.fact("site-built") == _mark(robot) and (robot.home / "site" / "index.html").exists()


def _mark(robot: Robot) -> str:
    """Changes whenever the site or the awards might: with a stage, a file, the day, or a window that opens or shuts."""
    template = template_path(robot)
    windows = [
        (stage.day, moment > stage.last_deadline)
        for contest in robot.contests.values()
        for moment in (robot.now, heard_until(robot, contest))
        if (stage := latest_stage(contest.rules, moment))
    ]
    parts = (
        robot.store.value("SELECT total(revision) FROM stages"),
        robot.now.date(),
        windows,
        [contest.text for contest in robot.contests.values()],
        robot.settings.model_dump_json(),
        template.stat().st_mtime_ns if template and template.exists() else None,
    )
    return hashlib.sha256(repr(parts).encode()).hexdigest()
