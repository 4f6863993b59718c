"""Times a whole process, and holds one row of the benchmark's table."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass

MIB = 2**20
LOGROBOT = (sys.executable, "-m", "bot")


@dataclass(frozen=True)
class Row:
    what: str
    measured: str
    target: str
    met: bool


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    peak_bytes: int
    out: bytes


def run(*command):
    started = time.perf_counter()
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE) as process:
        out = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return Run(time.perf_counter() - started, usage.ru_maxrss * 1024, out)


def best_of(times, *commands):
    """The quickest run of each command. They take turns, so that a busy moment harms them alike."""
    rounds = [[run(*command) for command in commands] for _ in range(times)]
    return [min(runs) for runs in zip(*rounds, strict=True)]
