"""Checking and judging reports that lie in files, with no database and no deadlines."""

import gc
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

from bot.documents.exports import Json, results_json
from bot.intake.dating import stage_of_lines
from config.calendar import Stage, choose_stage, latest_stage, open_stages
from config.errors import UserError
from config.roster import read_roster
from config.rules import Contest, Rules
from config.texts import Language, Text
from parsers.reading import read_parcel
from parsers.records import Problem, Reading, Refusal, Report
from parsers.unpacking import unpack
from scoring.decisions import Submission
from scoring.judging import judge
from scoring.results import StageResults
from scoring.review import Review, review

Progress = Callable[[float], None]

_READING_SHARE = 0.5  # of the progress shown


@dataclass(frozen=True, slots=True)
class Checked:
    report: Report
    stage: Stage | None
    review: Review


def check_files(
    paths: Sequence[Path], contest: Contest | None, day: date | None
) -> tuple[list[Checked], list[Refusal]]:
    rules = contest.rules if contest else None
    named = choose_stage(contest, day) if contest and day else None
    reading = _read_files(paths, rules, lambda share: None)
    stages = [named or (_likely_stage(rules, report) if rules else None) for report in reading.reports]
    pairs = zip(reading.reports, stages, strict=True)
    return [Checked(report, stage, review(rules, stage, report)) for report, stage in pairs], reading.refused


def score_files(
    contest: Contest,
    paths: Sequence[Path],
    day: date | None,
    roster: Path | None,
    language: Language,
    detail: bool,
    progress: Progress = lambda share: None,
) -> tuple[StageResults, list[Refusal]]:
    stage = choose_stage(contest, day)
    towns = read_roster(roster) if roster else None
    with _collector_paused():
        reading = _read_files(paths, contest.rules, lambda share: progress(share * _READING_SHARE))
        results = judge(
            contest,
            stage,
            [Submission(report) for report in reading.reports],
            roster=towns,
            language=language,
            detail=detail,
            progress=lambda share: progress(_READING_SHARE + share * (1 - _READING_SHARE)),
        )
        reading.reports.clear()  # or the collector, on waking, would walk them all
    return results, reading.refused


def check_json(checked: list[Checked], refused: list[Refusal], language: Language) -> Json:
    return {"reports": [_report_json(each, language) for each in checked], "refused": _refused_json(refused, language)}


def score_json(results: StageResults, refused: list[Refusal], language: Language, detail: bool) -> Json:
    return results_json(results, detail=detail) | {"refused": _refused_json(refused, language)}


def expand(paths: Iterable[Path]) -> list[Path]:
    """The files named, and those in the folders named, hidden ones aside."""
    files: list[Path] = []
    for path in paths:
        if not path.exists():
            raise UserError("cli.no_such_path", path=path)
        inside = (each for each in sorted(path.rglob("*")) if each.is_file() and not _is_hidden(each.relative_to(path)))
        files += inside if path.is_dir() else [path]
    if not files:
        raise UserError("cli.no_files")
    return files


def _is_hidden(path: Path) -> bool:
    return any(part.startswith(".") for part in path.parts) or path.name.lower() in ("thumbs.db", "desktop.ini")


def _read_files(paths: Sequence[Path], rules: Rules | None, progress: Progress) -> Reading:
    everything, files = Reading(), expand(paths)
    for done, path in enumerate(files):
        progress(done / len(files))
        try:
            reading = read_parcel(unpack("", [(path.name, path.read_bytes())]), rules)
        except OSError as error:
            reading = Reading(
                refused=[Refusal(path.name, Text("config.unreadable_file", path=path, error=error.strerror))]
            )
        for report in reading.reports:
            report.text = ""  # only the robot stores it
        everything.reports += reading.reports
        everything.refused += (r for r in reading.refused if r.attempted or not reading.reports)
    return everything


def _likely_stage(rules: Rules, report: Report) -> Stage | None:
    now = datetime.now(UTC)
    ahead = now + timedelta(days=366)
    dated = stage_of_lines(rules, report, ahead) or next(reversed(open_stages(rules, now)), None)
    return dated or (None if rules.schedule.recurring else latest_stage(rules, ahead))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Millions of records with no cycles among them would have the garbage collector take most of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _report_json(checked: Checked, language: Language) -> Json:
    report, reviewed = checked.report, checked.review
    return {
        "source": report.source,
        "call": report.call,
        "group": reviewed.group,
        "name": reviewed.name or None,
        "claimed_qsos": reviewed.claimed_qsos,
        "claimed_score": reviewed.claimed_score,
        "qsos": [
            {"line": qso.line, "call": qso.call, "band": qso.band} | ({"other": qso.other} if qso.other else {})
            for qso in report.qsos
            if qso.kind == "qso"
        ],
        "problems": [
            {"severity": problem.severity, "line": problem.line, "message": _with_quote(problem, language)}
            for problem in reviewed.problems
        ],
    }


def _with_quote(problem: Problem, language: Language) -> str:
    message = problem.message.render(language)
    return f"{message} ({' '.join(problem.quote.split())[:200]})" if problem.quote else message


def _refused_json(refused: list[Refusal], language: Language) -> list[Json]:
    return [{"source": refusal.source, "reason": refusal.reason.render(language)} for refusal in refused]
