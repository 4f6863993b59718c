"""Replacing a folder so that its readers, and a robot killed midway, find a whole one."""

import ctypes
import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

_AT_FDCWD = -100
_EXCHANGE = 2  # RENAME_EXCHANGE on Linux and RENAME_SWAP on macOS
_PAUSES = (0.1, 0.3, 1.0, 3.0)


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """Gives an empty folder that takes the place of `folder` unless the block raises."""
    folder = folder.resolve()  # a link into a web server's root stays a link
    new, old, lock = (folder.with_name(f".{folder.name}.{suffix}") for suffix in ("new", "old", "lock"))
    with FileLock(lock):
        if old.exists() and not folder.exists():  # killed between the two renames
            _rename(old, folder)
        for leftover in (new, old):
            if leftover.exists():
                shutil.rmtree(leftover)
        new.mkdir()
        try:
            yield new
            _swap(new, folder, old)
        finally:
            shutil.rmtree(new, ignore_errors=True)
        shutil.rmtree(old, ignore_errors=True)


def _swap(new: Path, folder: Path, old: Path) -> None:
    if not folder.exists():
        _rename(new, folder)
    elif not _exchange(new, folder):
        _rename(folder, old)
        try:
            _rename(new, folder)
        except OSError:
            _rename(old, folder)
            raise


def _exchange(one: Path, other: Path) -> bool:
    """Swaps two folders in one step, if the system and the file system can."""
    if sys.platform == "win32":
        return False
    libc, first, second = ctypes.CDLL(None), os.fsencode(one), os.fsencode(other)
    if hasattr(libc, "renameat2"):
        return bool(libc.renameat2(_AT_FDCWD, first, _AT_FDCWD, second, _EXCHANGE) == 0)
    return hasattr(libc, "renamex_np") and libc.renamex_np(first, second, _EXCHANGE) == 0


def _rename(source: Path, target: Path) -> None:
    """Windows refuses while a file inside is open, as it briefly is for an upload or a virus scanner."""
    for pause in _PAUSES:
        try:
            source.rename(target)
        except PermissionError:
            time.sleep(pause)
        else:
            return
    source.rename(target)
