"""logrobot's public Python names. They return the JSON of the commands of the same names, as plain data."""

from collections.abc import Iterable
from datetime import date
from os import PathLike, fspath
from pathlib import Path
from typing import Any, Literal

from bot import files as _files
from config.errors import UserError
from config.rules import load_contest as _load_contest

__all__ = ["UserError", "check", "score"]

_Path = str | PathLike[str]


def check(
    paths: Iterable[_Path],
    contest: _Path | None = None,
    *,
    stage: date | None = None,
    language: Literal["ru", "en"] = "ru",
) -> dict[str, Any]:
    """Reads reports and says what a receipt would say. Raises `UserError` for a wrong path, contest or stage."""
    loaded = _load_contest(fspath(contest)) if contest else None
    return _files.check_json(*_files.check_files([Path(path) for path in paths], loaded, stage), language)


def score(
    contest: _Path,
    paths: Iterable[_Path],
    *,
    stage: date | None = None,
    roster: _Path | None = None,
    detail: bool = False,
    language: Literal["ru", "en"] = "ru",
) -> dict[str, Any]:
    """Judges a set of reports. Raises `UserError` for a wrong path, contest, stage or roster."""
    loaded, towns = _load_contest(fspath(contest)), Path(roster) if roster else None
    results, refused = _files.score_files(loaded, [Path(path) for path in paths], stage, towns, language, detail)
    return _files.score_json(results, refused, language, detail)
