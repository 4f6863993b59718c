"""The demo's home, which is emptied only if it holds nothing but an earlier demo."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bot.running.rounds import LOCK_NAME, sole_robot
from bot.store import database
from config import settings
from config.errors import UserError

_MARK = ".demo"  # a copy of the settings, by which an edit shows
_MADE = {
    *(_MARK, LOCK_NAME, settings.FILE_NAME, "inbox", "outbox", "site", "site.lock"),
    *(f"{database.FILE_NAME}{suffix}" for suffix in ("", "-wal", "-shm")),
    *(f".site.{suffix}" for suffix in ("lock", "new", "old")),
    ".DS_Store",  # left by a look at the folder on macOS
}


@contextmanager
def fresh_home(home: Path, toml: str) -> Iterator[None]:
    """Holds the home, with these settings and nothing else, against any other robot."""
    if home.exists() and not (home.is_dir() and _is_spare(home)):
        raise UserError("demo.not_ours", home=home.resolve())
    home.mkdir(parents=True, exist_ok=True)
    with sole_robot(home):
        for name in _MADE - {_MARK, LOCK_NAME}:
            if (path := home / name).is_dir():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)
        for name in (_MARK, settings.FILE_NAME):
            (home / name).write_text(toml, encoding="utf-8")
        yield


def _is_spare(home: Path) -> bool:
    """A demo that someone has begun to turn into a robot of his own is no longer ours."""
    names = {path.name for path in home.iterdir()}
    if _MARK not in names:
        return names <= {".DS_Store"}
    written = home / settings.FILE_NAME
    edited = written.exists() and written.read_bytes() != (home / _MARK).read_bytes()
    linked = any((home / name).is_symlink() for name in names)
    return names <= _MADE and not (edited or linked or any(home.glob("inbox/*")))
