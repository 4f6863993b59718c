"""PDF from a Typst template.

Typst runs in a process of its own, with this file as the script. It never gives its caches back, and would leave a
robot that runs for years some 140 MiB larger after its first diplomas.
"""

import json
import subprocess
import sys
from collections.abc import Mapping
from datetime import UTC, date, datetime, time
from pathlib import Path

TEMPLATES = Path(__file__).parent / "templates"


class TypesetError(Exception):
    """Typst's own account of why it made no PDF."""


def noon_of(day: date) -> datetime:
    """A document's creation time. It is never the clock's, so that the same results give the same file."""
    return datetime.combine(day, time(12), UTC)


def typeset(template: Path, data: Mapping[str, object], day: date) -> bytes:
    """The template reads `data` as JSON, so no text in it is ever taken for markup."""
    command = [sys.executable, "-P", "-X", "utf8", __file__, str(template.resolve()), day.isoformat()]
    done = subprocess.run(command, input=json.dumps(data).encode("ascii"), capture_output=True, check=False)
    if done.returncode:
        raise TypesetError(done.stderr.decode("utf-8", "replace").strip() or f"exit status {done.returncode}")
    return done.stdout


def _compile(template: Path, data: str, day: date) -> bytes:
    import typst

    try:
        return typst.compile(
            template,
            root=template.parent,
            ignore_system_fonts=True,
            sys_inputs={"data": data},
            timestamp=noon_of(day),
            pdf_tags=False,  # a tag for every cell makes a long protocol fifteen times larger
        )
    except typst.TypstError as error:
        sys.exit(error.diagnostic or error.message)
    except (OSError, RuntimeError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    sys.stdout.buffer.write(_compile(Path(sys.argv[1]), sys.stdin.read(), date.fromisoformat(sys.argv[2])))
