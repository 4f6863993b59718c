"""What the schemas of rule files and settings share: strictness, and reading a TOML file into one."""

import tomllib
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from config.decoding import decode
from config.errors import UserError


class Section(BaseModel):
    """A TOML table. It refuses keys that it does not know."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


S = TypeVar("S", bound=Section)


def read_file(path: Path) -> str:
    return decode(read_bytes(path))


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise UserError("config.unreadable_file", path=path, error=error.strerror) from error


def parse_toml(schema: type[S], text: str, source: str) -> S:
    """The table in `text`, or a `UserError` that names `source` and every fault in it."""
    try:
        return schema.model_validate(tomllib.loads(text))
    except (tomllib.TOMLDecodeError, ValidationError) as error:
        raise UserError("config.bad_file", path=source, error=str(error)) from error
