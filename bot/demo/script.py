"""The demo's script, which is data: script.toml, and the logs in reports/."""

import tomllib
from datetime import date, datetime
from importlib.resources import files

from pydantic import BaseModel, ConfigDict

from bot.channels.base import File
from bot.store.decisions import DecisionKind

_DATA = files("bot.demo")


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Arrival(_Part):
    at: datetime
    sender: str = ""  # none for the upload page
    subject: str = ""  # of a mail; by default the file's name or the first word
    text: str = ""
    file: str = ""  # in reports/
    show: bool = False  # it is printed, with its answer

    @property
    def files(self) -> tuple[File, ...]:
        return (File(self.file, (_DATA / "reports" / self.file).read_bytes()),) if self.file else ()


class Ruling(_Part):
    at: datetime
    decision: DecisionKind
    why: str
    contest: str = ""
    call: str = ""
    target: int | None = None
    value: str = ""


class Table(_Part):
    """Of a stage or of a period."""

    contest: str
    day: date | None = None
    period: str = ""


class Script(_Part):
    contests: tuple[str, ...]
    ends: datetime
    example: str  # a report that the robot takes at the end
    tables: tuple[Table, ...]
    steps: tuple[Arrival | Ruling, ...]


def load_script() -> Script:
    return Script.model_validate(tomllib.loads((_DATA / "script.toml").read_text(encoding="utf-8")))
