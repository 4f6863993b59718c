"""What the schemas of rule files and settings share: strictness, and reading a TOML file into one."""

import errno
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, GetCoreSchemaHandler, ValidationError
from pydantic_core import CoreSchema

from config.decoding import decode
from config.errors import UserError
from config.schema.faults import Fault, Refused, faults_of, listing
from config.schema.spelling import respell
from config.schema.syntax import read_toml
from config.texts import Text


class Section(BaseModel):
    """A TOML table. It refuses keys that it does not know. A validator's `UserError` is reported at its key."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, allow_inf_nan=False)

    def conflicts(self) -> Iterator[Fault]:
        """Faults between keys that are each valid. Only a file's top table is asked."""
        return iter(())

    @classmethod
    def __get_pydantic_core_schema__(cls, source: type[BaseModel], handler: GetCoreSchemaHandler, /) -> CoreSchema:
        schema = handler(source)
        _guard_validators(handler.resolve_ref_schema(schema))
        return schema


S = TypeVar("S", bound=Section)


def read_file(path: Path) -> str:
    return decode(read_bytes(path))


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise UserError("config.unreadable_file", path=path, error=_cause(error)) from error


def parse_toml(schema: type[S], text: str, source: str) -> S:
    """The table in `text`, or a `UserError` that names `source` and every fault in it."""
    table, mended = read_toml(text, source)
    faults: list[Fault] = []
    table = respell(table, schema, faults)
    try:
        section = schema.model_validate(table)
    except ValidationError as error:
        faults += faults_of(error, schema, table)
    else:
        faults += section.conflicts()
        if not faults:
            return section
    raise UserError("config.bad_file", path=source, faults=listing(faults, mended))


def _cause(error: OSError) -> Text:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return Text("config.cause_missing")
    if isinstance(error, IsADirectoryError):
        return Text("config.cause_folder")
    if isinstance(error, PermissionError):
        return Text("config.cause_denied")
    return Text("config.cause_other", code=errno.errorcode.get(error.errno or 0, "?"))


def _guard_validators(node: object) -> None:
    """Pydantic ties only a `ValueError` to its key and goes on, so every validator's `UserError` is made one."""
    if isinstance(node, dict):
        if node.get("type") in ("no-info", "with-info"):
            node["function"] = _guarded(node["function"])
        node = list(node.values())
    if isinstance(node, list | tuple):
        for child in node:
            _guard_validators(child)


def _guarded(validator: Callable[..., Any]) -> Callable[..., Any]:
    def guard(*arguments: object) -> Any:
        try:
            return validator(*arguments)
        except UserError as error:
            raise Refused(error.text) from error

    return guard
