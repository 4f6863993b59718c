"""The robot's state as the site, the documents and the desk see it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from config.calendar import Stage
from config.rules import Contest
from scoring.results import Number, PeriodResults, StageResults

StageState = Literal["open", "closed", "preliminary", "protests", "final"]
ReportStatus = Literal["accepted", "checklog", "late", "superseded", "held"]


@dataclass(frozen=True, slots=True)
class ReceiptRow:
    """A report that arrived. It holds nothing private."""

    call: str
    group: str | None
    status: ReportStatus
    channel: str  # a channel's kind, or "web", "inbox", "submit"
    received_at: datetime
    qsos: int | None
    claimed_score: Number | None  # to be published only where the rules say so


@dataclass(frozen=True, slots=True)
class DecisionRow:
    at: datetime
    who: str
    what: str  # in words
    why: str
    reversed: bool = False


@dataclass(frozen=True, slots=True)
class StageView:
    contest: Contest  # the rules by which this stage is judged, which may be older than the contest's file
    stage: Stage  # with the deadlines as the judges left them
    state: StageState
    revision: int  # grows whenever anything here changes
    receipts: list[ReceiptRow]
    results: StageResults | None = None  # without lines; None until the stage is judged
    load_detail: Callable[[], StageResults] | None = None  # the same with lines, which is slow
    decisions: list[DecisionRow] = field(default_factory=list)
    protests_until: datetime | None = None


@dataclass(frozen=True, slots=True)
class PeriodView:
    results: PeriodResults
    final: bool  # the period is over and all its stages are final, so its prizes stand


@dataclass(frozen=True, slots=True)
class ContestView:
    contest: Contest
    stages: list[StageView]  # those with any report, oldest first
    periods: list[PeriodView]
    contacts: dict[str, str]  # kind of channel to the robot's own address on it, which may be ""; "web" is a URL
