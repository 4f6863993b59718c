"""A contest's stages and deadlines as an iCalendar file (RFC 5545)."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime

from bot.documents.columns import one_line
from bot.site.draft import digest
from config.calendar import Stage
from config.rules import Contest
from config.texts import Language, Text

_LINE_OCTETS = 75
_ESCAPES = str.maketrans({"\\": "\\\\", ";": "\\;", ",": "\\,"})


def calendar_file(contest: Contest, stages: Sequence[Stage], language: Language) -> bytes:
    lines = [
        "BEGIN:VCALENDAR",
        "VERSION:2.0",
        "PRODID:-//logrobot//Contest calendar//EN",
        f"X-WR-CALNAME:{_text(contest.rules.title)}",
        *(line for stage in stages for line in _events(contest, stage, language)),
        "END:VCALENDAR",
    ]
    return b"".join(_folded(line) for line in lines)


def _events(contest: Contest, stage: Stage, language: Language) -> Iterator[str]:
    title = contest.rules.title
    uid = f"logrobot-{digest(contest.name, title)}-{stage.day}"
    for number, (start, end) in enumerate(stage.periods, 1):
        yield from _event(f"{uid}-{number}", title, start, end)
    summary = Text("site.deadline_event", title=title, day=stage.day).render(language)
    yield from _event(f"{uid}-deadline", summary, stage.deadline)


def _event(uid: str, summary: str, start: datetime, end: datetime | None = None) -> Iterator[str]:
    yield "BEGIN:VEVENT"
    yield f"UID:{uid}"
    yield f"DTSTAMP:{_time(start)}"  # required; the time of the build would change the file every time
    yield f"DTSTART:{_time(start)}"
    if end:
        yield f"DTEND:{_time(end)}"
    yield f"SUMMARY:{_text(summary)}"
    yield "END:VEVENT"


def _time(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y%m%dT%H%M%SZ}"


def _text(text: str) -> str:
    return one_line(text).translate(_ESCAPES)


def _folded(line: str) -> bytes:
    """Broken between characters into lines of at most 75 octets."""
    rest, folded = line.encode("utf-8"), b""
    while len(rest) > _LINE_OCTETS:
        head = rest[:_LINE_OCTETS].decode("utf-8", "ignore").encode("utf-8")
        folded += head + b"\r\n"
        rest = b" " + rest[len(head) :]
    return folded + rest + b"\r\n"
