"""Small phrases that reasons, notes and warnings share."""

from collections.abc import Iterable, Sequence

from config.rules.entries import Detail
from config.subjects import subjects
from config.texts import Language, Text
from parsers.records import Qso
from scoring.decisions import Ruling
from scoring.tours import moment_of

_MOST_LINES_NAMED = 10


class _SubjectName(Text):
    """The names of subjects are in their own table, not among the phrases."""

    __slots__ = ()

    def render(self, language: Language) -> str:
        return subjects()[str(self.values["code"])].name(language)


def subject_name(code: str) -> Text | str:
    return _SubjectName("scoring.subject", code=code) if code in subjects() else code


def grounds(ruling: Ruling) -> Text | str:
    """The judge's own words, to follow a sentence."""
    return Text("scoring.grounds", why=ruling.why.strip().rstrip(".")) if ruling.why.strip() else ""


def detail_names(details: Iterable[Detail]) -> list[Text]:
    return [Text(f"scoring.detail_{detail}") for detail in details]


def line_numbers(qsos: Sequence[Qso]) -> str:
    numbers = sorted({qso.line for qso in qsos})
    return ", ".join(map(str, numbers[:_MOST_LINES_NAMED])) + ("…" if len(numbers) > _MOST_LINES_NAMED else "")


def time_of(qso: Qso) -> object:
    return moment_of(qso.minute) or "?"


def duration(minutes: int) -> Text:
    """Without its sign."""
    days, rest = divmod(abs(minutes), 24 * 60)
    if days:
        return Text("scoring.days_and", days=days, rest=duration(rest)) if rest else Text("scoring.days", days=days)
    if rest < 60:
        return Text("scoring.minutes", minutes=rest)
    return Text("scoring.hours_and" if rest % 60 else "scoring.hours", hours=rest // 60, minutes=rest % 60)


def offset(minutes: int) -> Text:
    """`minutes` is what must be added to put a clock right."""
    return Text("scoring.behind" if minutes > 0 else "scoring.ahead", duration=duration(minutes))
