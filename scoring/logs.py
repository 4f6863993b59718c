"""An entrant's log as judging holds it. There may be millions of lines, so their state is kept in columns."""

from array import array
from dataclasses import dataclass, field, replace

from config.rules.entries import Detail, Group
from config.rules.outcome import Penalty
from config.rules.values import Verdict
from parsers.records import Qso, Report
from scoring.decisions import Ruling, RulingKind
from scoring.whereabouts import Whereabouts

UNPAIRED = -1
COUNTED: frozenset[Verdict] = frozenset({"ok", "ok_no_log"})


@dataclass(slots=True, eq=False)
class Log:
    """Lines are known by their index in `qsos`."""

    call: str
    report: Report  # merged, and corrected by the judges
    qsos: list[Qso]  # the claimed lines in the report's order, then those that only confirm
    claimed: int
    place: Whereabouts
    group: Group | None
    group_guessed: bool
    checklog: bool
    paper: bool
    penalties: list[tuple[Penalty, list[Detail]]]  # each with the details that the log lacks
    rulings: dict[RulingKind, Ruling]  # the one in force of each kind
    line_rulings: dict[int, Ruling]
    # The rest is filled by the cross-check.
    paired: list[Verdict] = field(default_factory=list)
    mates: "array[int]" = field(default_factory=lambda: array("i"))  # the index of the partner's line, or UNPAIRED
    loose: list[int] = field(default_factory=list)  # the only lines that may be paired other than `ok`
    meant: dict[int, str] = field(default_factory=dict)  # the true call of a line that miscopied it
    admitted: bool = True

    @property
    def timed(self) -> bool:
        return self.report.format != "call_list"

    @property
    def confirms(self) -> bool:
        """Whether others' lines are checked against this log."""
        return not self.report.observer and self.report.claim is None

    def partner(self, index: int) -> str:
        return self.meant.get(index) or self.qsos[index].call

    def worked(self, index: int) -> Qso:
        """The line with its partner's true call."""
        return replace(self.qsos[index], call=self.meant[index]) if index in self.meant else self.qsos[index]

    def in_time_order(self) -> list[int]:
        """Every line, in the report's order within a minute. One with no time stays after the line before it."""
        qsos, minute, minutes = self.qsos, 0, [0] * len(self.qsos)
        order = list(range(len(qsos)))
        if self.claimed < len(qsos):
            order.sort(key=lambda index: qsos[index].line)
        for index in order:
            minutes[index] = minute = qsos[index].minute or minute
        return sorted(order, key=minutes.__getitem__)
