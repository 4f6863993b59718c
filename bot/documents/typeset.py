"""PDF from a Typst template."""

import json
from collections.abc import Mapping
from datetime import UTC, date, datetime, time
from pathlib import Path

TEMPLATES = Path(__file__).parent / "templates"


def noon_of(day: date) -> datetime:
    """A document's creation time. It is never the clock's, so that the same results give the same file."""
    return datetime.combine(day, time(12), UTC)


def typeset(template: Path, data: Mapping[str, object], day: date) -> bytes:
    """The template reads `data` as JSON, so no text in it is ever taken for markup. Raises `typst.TypstError`."""
    import typst

    template = template.resolve()
    return typst.compile(
        template,
        root=template.parent,
        ignore_system_fonts=True,
        sys_inputs={"data": json.dumps(data)},
        timestamp=noon_of(day),
    )
