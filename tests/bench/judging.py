"""`logrobot score` on generated contests, beside the `cabrillo` library parsing the same files."""

import json
import sys

from tests.bench.measuring import LOGROBOT, MIB, Row, best_of, run
from tests.support.generated import CONTEST, write_contest

# `parse_log_file` cannot be told an encoding, so the library is spared the question: Latin-1 never fails.
_CABRILLO = """
import pathlib, sys
from cabrillo.parser import parse_log_text
lenient = dict(ignore_unknown_key=True, check_categories=False, ignore_order=True, check_mode=False)
logs = [parse_log_text(path.read_bytes().removeprefix(b"\\xef\\xbb\\xbf").decode("latin-1"), **lenient)
        for path in pathlib.Path(sys.argv[1]).iterdir()]
print(sum(len(log.qso) for log in logs))
"""


def measure(folder):
    small, large = folder / "small", folder / "large"
    planted = write_contest(small, 1000, 270)
    ours, theirs = best_of(5, _score(small), [sys.executable, "-c", _CABRILLO, small])
    lines = _checked_lines(ours, planted)
    assert int(theirs.out) == lines
    ratio = theirs.seconds / ours.seconds
    yield Row(
        f"Judging 1,000 logs, {lines:,} lines",
        f"{ours.seconds:.2f} s; `cabrillo` parses them in {theirs.seconds:.2f} s; {ratio:.2f} times as fast",
        "2 times",
        ratio >= 2,
    )

    planted = write_contest(large, 8500, 660)
    largest = run(*_score(large))
    many = _checked_lines(largest, planted)
    growth = (largest.seconds / many) / (ours.seconds / lines)
    what = f"Judging 8,500 logs, {many:,} lines"
    yield Row(what, f"{largest.seconds:.1f} s; {growth:.2f} times the time per line", "1.5 times", growth <= 1.5)
    yield Row("Its peak memory", f"{largest.peak_bytes / MIB:,.0f} MiB", "3,072 MiB", largest.peak_bytes <= 3072 * MIB)


def _score(folder):
    return [*LOGROBOT, "score", CONTEST, folder, "--json"]


def _checked_lines(done, planted):
    """A quick wrong answer is no result: every entrant must have lost exactly the QSOs with planted errors."""
    entries = json.loads(done.out)["entries"]
    assert {entry["call"]: (entry["claimed_qsos"], entry["counted_qsos"]) for entry in entries} == planted
    return sum(claimed for claimed, _ in planted.values())
