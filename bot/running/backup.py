"""Copies of a home folder: the database, the settings and the organizer's own files, but no secrets."""

import os
import shutil
import sqlite3
import zipfile
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.robot import Robot
from bot.rulebook import own_files
from bot.store import database
from config import settings
from config.errors import UserError

FOLDER = "backups"


def back_up(robot: Robot, target: Path) -> None:
    """Safe while the robot runs. The file appears whole or not at all."""
    target.parent.mkdir(parents=True, exist_ok=True)
    template = robot.settings.publish.diploma_template
    names = [settings.FILE_NAME, *own_files(robot.settings), *([template] if template else [])]
    home = robot.home.resolve()
    with TemporaryDirectory(dir=target.parent, prefix=".copying-") as scratch:
        copy, packed = Path(scratch, database.FILE_NAME), Path(scratch, "backup.zip")
        with closing(sqlite3.connect(copy)) as connection:
            robot.store.db.conn.backup(connection)
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
            archive.write(copy, database.FILE_NAME)
            for path in {Path(os.path.normpath(home / name)) for name in names}:
                if path.is_file():
                    archive.write(path, path.relative_to(home) if path.is_relative_to(home) else f"outside/{path.name}")
        packed.replace(target)


def keep_daily_copy(robot: Robot) -> None:
    keep, folder = robot.settings.keep_backups, robot.home / FOLDER
    target = folder / f"daily-{robot.now.date()}.zip"
    if not keep or target.exists():
        return
    for leftover in folder.glob(".copying-*"):
        shutil.rmtree(leftover, ignore_errors=True)
    back_up(robot, target)
    others = sorted(set(folder.glob("daily-*.zip")) - {target}, reverse=True)
    for old in others[keep - 1 :]:
        old.unlink()


def restore(source: Path, home: Path) -> Path | None:
    """Into a home whose robot is stopped. Returns the folder to which the files that it replaced were moved."""
    with TemporaryDirectory(dir=home, prefix=".restoring-") as scratch:
        unpacked = Path(scratch)
        _unpack(source, unpacked)
        names = [path.relative_to(unpacked) for path in unpacked.rglob("*") if path.is_file()]
        journals = [Path(f"{database.FILE_NAME}{suffix}") for suffix in ("-wal", "-shm")]
        aside = home / FOLDER / f"replaced-{datetime.now(UTC):%Y-%m-%d-%H%M%S-%f}"
        for name in [*names, *journals]:
            if (home / name).exists():
                _move(home / name, aside / name)
        for name in names:
            _move(unpacked / name, home / name)
    shutil.rmtree(home / "site", ignore_errors=True)  # it shows the future of this copy; the next round rebuilds it
    return aside if aside.exists() else None


def _unpack(source: Path, folder: Path) -> None:
    try:
        with zipfile.ZipFile(source) as archive:
            archive.getinfo(database.FILE_NAME)
            archive.extractall(folder)  # which keeps every member inside the folder
        with closing(sqlite3.connect(folder / database.FILE_NAME)) as connection:
            [verdict] = connection.execute("PRAGMA quick_check(1)").fetchone()
    except (KeyError, zipfile.BadZipFile) as error:
        raise UserError("robot.not_a_backup", path=source) from error
    except (OSError, sqlite3.DatabaseError) as error:
        raise UserError("robot.bad_backup", path=source, error=error) from error
    if verdict != "ok":
        raise UserError("robot.bad_backup", path=source, error=verdict)


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.replace(target)
