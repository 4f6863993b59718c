"""The site being built, which takes from the old site whatever has not changed."""

import hashlib
import json
import os
import shutil
from collections.abc import Callable, Iterable
from pathlib import Path

Files = Iterable[tuple[str, bytes]]  # paths from the site's root, with their content

_PARTS = ".parts.json"  # inside the site, so that the two are swapped together

_Part = tuple[str, dict[str, int]]  # the digest of what it was made from, and its files with their sizes


def digest(*values: object) -> str:
    """Of values whose `repr` tells all about them."""
    return hashlib.sha256(ascii(values).encode("ascii")).hexdigest()[:24]


class Draft:
    """Its files may be hard links to those of the live site, so none is ever written twice."""

    def __init__(self, folder: Path, old: Path) -> None:
        self._folder, self._old = folder, old
        self._old_parts = _read_parts(old / _PARTS)
        self._parts: dict[str, _Part] = {}
        self._made_folders: set[str] = set()

    def put(self, path: str, content: bytes) -> None:
        """An unchanged file keeps its time, by which rsync and browsers know it."""
        if self._old_size(path) == len(content) and (self._old / path).read_bytes() == content:
            self._keep(path)
        else:
            self._vacant(path).write_bytes(content)

    def part(self, name: str, source: object, make: Callable[[], Files]) -> list[str]:
        """Adds the files that `make` gives and returns their paths. It is not called while `source` stays the same."""
        key = digest(source)
        old_key, sizes = self._old_parts.get(name, ("", {}))
        if old_key == key and all(self._old_size(path) == size for path, size in sizes.items()):
            for path in sizes:
                self._keep(path)
        else:
            sizes = {}
            for path, content in make():
                self.put(path, content)
                sizes[path] = len(content)
        self._parts[name] = key, sizes
        return list(sizes)

    def finish(self) -> None:
        self.put(_PARTS, json.dumps(self._parts).encode("ascii"))

    def _old_size(self, path: str) -> int | None:
        try:
            return os.stat(f"{self._old}/{path}").st_size  # noqa: PTH116  # pathlib would double an idle build's time
        except OSError:
            return None

    def _keep(self, path: str) -> None:
        target = self._vacant(path)
        try:
            os.link(f"{self._old}/{path}", target)
        except OSError:
            shutil.copy2(self._old / path, target)

    def _vacant(self, path: str) -> Path:
        target, parent = self._folder / path, path.rpartition("/")[0]
        if parent not in self._made_folders:
            target.parent.mkdir(parents=True, exist_ok=True)
            self._made_folders.add(parent)
        target.unlink(missing_ok=True)
        return target


def _read_parts(path: Path) -> dict[str, _Part]:
    try:
        return {name: (key, dict(sizes)) for name, (key, sizes) in json.loads(path.read_bytes()).items()}
    except (OSError, ValueError, TypeError, AttributeError):
        return {}  # everything is made again
