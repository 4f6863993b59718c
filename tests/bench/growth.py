"""How the readers' CPU time and memory grow with their input. docs/limits.md has the figures.

python -m tests.bench.growth
"""

import time
import tracemalloc
from datetime import UTC
from functools import partial
from itertools import islice, product
from string import ascii_uppercase

from config.rules import load_contest
from parsers.chat_export import read_chat_export
from parsers.reading import read_parcel
from parsers.unpacking import unpack
from tests.support import wrappings

FACTOR = 10
REPEATS = 5


def calls(count):
    return islice((f"R{''.join(rest)}" for rest in product("1346", *[ascii_uppercase] * 3)), count)


def ermak(count, start="QSO: 3620 PH 2019-02-16 1305"):
    lines = (f"{start} R9CAA 16 {n % 999 + 1:03} {call} 19 002" for n, call in enumerate(calls(count)))
    return "\n".join(["START-OF-LOG: 3.0", "CALLSIGN: R9CAA", "NAME: Иванов Иван", *lines])


def edi(count):
    records = (f"160507;1402;{call};1;59;001;57;004;;KO86BB;156;;N;N;" for call in calls(count))
    return "\n".join(["[REG1TEST;1]", "PCall=R9CAA", "PWWLo=KO85AA", "PBand=144 MHz", "[QSORecords]", *records])


def archive(count):
    return wrappings.zipped({f"{number}.log": ermak(100).encode("cp1251") for number in range(count)})


def chat(count):
    return "".join(f"14.12.2019, 22:05 - Иван: R9CAA-SO: 144-{call}\n" for call in calls(count))


def qsos_in(contest):
    rules = load_contest(contest).rules if contest else None
    return lambda raw: [
        qso for report in read_parcel(unpack("", [("file", raw)]), rules).reports for qso in report.qsos
    ]


def inputs():
    """What is read, its usual size, how it is made, and how it is read."""
    log = qsos_in("srr-jr-region")
    return [
        ("List of calls, calls", 50, lambda n: "R9CAA-SO: 144-" + ", ".join(calls(n)), qsos_in("sverdlovsk-vhf")),
        ("Ermak log, QSOs", 1000, ermak, log),
        ("Ermak log flowed into one line, QSOs", 1000, lambda n: ermak(n).replace("\n", " "), log),
        ("Ermak log in DOCX, QSOs", 1000, lambda n: wrappings.docx_of(ermak(n)), log),
        ("Ermak log in a mail's body, QSOs", 1000, lambda n: wrappings.mail(body=ermak(n)), log),
        ("EDI log, QSOs", 500, edi, qsos_in(None)),
        ("ZIP of logs of 100 QSOs, files", 20, archive, log),
        ("Chat export, messages", 1000, chat, partial(read_chat_export, "chat.txt", zone=UTC)),
    ]


def measure(read, content):
    """The least CPU time in milliseconds, the peak of Python's allocations in KiB, and how much was read."""
    raw = content.encode() if isinstance(content, str) else content
    times = []
    for _ in range(REPEATS):
        started = time.process_time()
        count = len(read(raw))
        times.append(time.process_time() - started)
    tracemalloc.start()
    read(raw)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return 1000 * min(times), peak / 1024, count


def main():
    print("| Input | Size | CPU time, ms | Growth | Memory, KiB | Growth |\n| --- | --- | --- | --- | --- | --- |")
    for name, size, make, read in inputs():
        (time_1, peak_1, count_1), (time_2, peak_2, count_2) = (measure(read, make(n)) for n in (size, FACTOR * size))
        assert count_2 == FACTOR * count_1 > 0, name
        print(
            f"| {name} | {size:,} → {FACTOR * size:,} | {time_1:.1f} → {time_2:.1f} | ×{time_2 / time_1:.1f}"
            f" | {peak_1:,.0f} → {peak_2:,.0f} | ×{peak_2 / peak_1:.1f} |"
        )


if __name__ == "__main__":
    main()
