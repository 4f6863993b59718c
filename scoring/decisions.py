"""What judging takes besides the rules: the reports as they were admitted, and the judges' decisions."""

from dataclasses import dataclass
from typing import Literal

from parsers.records import Report

RulingKind = Literal[
    "group", "name", "locator", "subject",  # correct the header: `value` is the right one
    "checklog", "disqualify", "reinstate",  # `reinstate` lifts a disqualification, by the rules or by a judge
    "clock",  # `value` is the minutes to add to every time in the log
    "same_call",  # `value` is another spelling of `call`, wherever it stands
    "credit", "strike",  # `value` is the `number` of a line of the entry
]  # fmt: skip


@dataclass(frozen=True, slots=True)
class Ruling:
    """A judge's decision about one entry. Later ones override earlier ones."""

    kind: RulingKind
    call: str
    value: str = ""
    why: str = ""


@dataclass(frozen=True, slots=True)
class Submission:
    report: Report
    checklog: bool = False  # it came after the deadline for ranking
    paper: bool = False
