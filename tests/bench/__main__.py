"""`make bench` prints the table of docs/benchmark.md. Name parts to run only those: `python -m tests.bench rush`."""

import sys
import tempfile
from pathlib import Path

from tests.bench import judging, serving

PARTS = {
    "judging": judging.measure,
    "rush": serving.rush,
    "waiting": serving.waiting,
    "idle": serving.idle_round,
    "help": serving.help_page,
}

print("| What | Measured | Target | |\n| --- | --- | --- | --- |")
for name in sys.argv[1:] or PARTS:
    with tempfile.TemporaryDirectory() as folder:
        for row in PARTS[name](Path(folder)):
            print(f"| {row.what} | {row.measured} | {row.target} | {'met' if row.met else 'missed'} |", flush=True)
