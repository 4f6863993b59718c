"""A stage's reports, rules and rulings to its results."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from config.calendar import Stage
from config.rules import Contest, Rules
from config.texts import Language, Text
from parsers.records import Claim
from scoring.admission import admit
from scoring.advice import advice_between_logs, advice_from_own_log
from scoring.awards import give_prizes
from scoring.crosscheck import CrossChecked, confirmations, cross_check
from scoring.decisions import Ruling, Submission
from scoring.entering import enter
from scoring.logs import COUNTED, Log
from scoring.notes import claim_note, ruling_notes, sum_notes
from scoring.people import coach_of, name_of, operators_of, publishable
from scoring.places import give_places
from scoring.reasons import Reasons
from scoring.results import Entry, Person, StageResults
from scoring.sheets import Scorer, Sheet
from scoring.status import status_of
from scoring.tours import tours_of
from scoring.whereabouts import locate, zone_of

_CROSS_CHECK_SHARE = 0.4  # of the time, for the progress bar


def judge(
    contest: Contest,
    stage: Stage,
    submissions: Sequence[Submission],
    *,
    roster: Mapping[str, str] | None = None,
    rulings: Sequence[Ruling] = (),
    language: Language = "ru",
    detail: bool = True,
    progress: Callable[[float], None] | None = None,
) -> StageResults:
    """`submissions` are in the order of arrival, and `progress` is told the share done. No input is changed."""
    rules, report_progress = contest.rules, progress or (lambda share: None)
    logs = enter(rules, submissions, rulings)
    checked = cross_check(rules, logs, lambda share: report_progress(share * _CROSS_CHECK_SHARE))
    scorer = Scorer(rules, tours_of(stage), logs)
    admit(rules, checked, scorer.faults, roster)
    reasons = Reasons(scorer, stage, checked, language)
    entries = {call: _entry(rules, log, language) for call, log in logs.items()}
    for done, (call, log) in enumerate(logs.items(), 1):
        entry, sheet = entries[call], scorer.sheet(log, confirmations(rules, checked, log))
        entry.status, why = status_of(rules, stage.day.year, log, sheet.verdicts)
        entry.status_reason = why.render(language) if why else ""
        entry.advice += [text.render(language) for text in advice_from_own_log(scorer, stage, log, sheet)]
        if log.report.claim:
            _enter_claim(entry, log.report.claim, language)
        else:
            _enter_sums(entry, sheet)
            entry.notes += [
                text.render(language) for text in sum_notes(rules, log, sheet.total, language, by_name=detail)
            ]
        if detail:
            entry.lines = reasons.lines(log, sheet)
            for partner, loss in reasons.losses(log, sheet):
                entries[partner].partner_losses.append(loss)
        report_progress(_CROSS_CHECK_SHARE + (1 - _CROSS_CHECK_SHARE) * done / len(logs))
    for call, text in advice_between_logs(checked, rules.crosscheck.tolerance_minutes):
        entries[call].advice.append(text.render(language))
    table = [*entries.values(), *_absent(rules, checked, logs, language)]
    _place(rules, table, language)
    give_prizes(rules, table, "stage", language)
    return StageResults(contest.name, stage.day, table)


def _entry(rules: Rules, log: Log, language: Language) -> Entry:
    report, on_paper = log.report, log.paper and not rules.reports.paper_wins_prizes
    notes = [*ruling_notes(log), *([Text("scoring.paper")] if on_paper else [])]
    return Entry(
        call=log.call,
        status="ranked",
        group=log.group.name if log.group else None,
        zone=zone_of(rules, log.place),
        name=name_of(report),
        operators=[
            Person(publishable(each.name) or each.call, each.birth_year, each.rank, each.licence_category)
            for each in operators_of(report)
        ],
        coach=coach_of(report),
        club=publishable(report.header.get("CLUB", "")),
        subject=log.place.subject,
        foreign=log.place.foreign,
        locator=log.place.locator,
        wins_prizes=not on_paper,
        notes=[note.render(language) for note in notes],
    )


def _enter_claim(entry: Entry, claim: Claim, language: Language) -> None:
    entry.claimed_qsos = entry.counted_qsos = entry.points = claim.qsos
    entry.multiplier = claim.correspondents
    entry.score = entry.claimed_score = claim.score
    entry.notes.append(claim_note(claim).render(language))


def _enter_sums(entry: Entry, sheet: Sheet) -> None:
    entry.claimed_qsos = len(sheet.verdicts)
    entry.counted_qsos = sum(map(COUNTED.__contains__, sheet.verdicts))
    entry.points, entry.multiplier = sheet.total.points, sheet.total.multiplier
    entry.score, entry.claimed_score = sheet.total.score, sheet.claimed.score


def _absent(rules: Rules, checked: CrossChecked, logs: Mapping[str, Log], language: Language) -> Iterator[Entry]:
    """The stations that sent nothing but stand in enough logs to enter the protocol."""
    needed = rules.crosscheck.no_log_mentions
    for call, mentions in checked.mentions.items():
        if needed and mentions >= needed and call not in logs:
            place, why = locate(rules, call), Text("scoring.no_log", mentions=mentions).render(language)
            yield Entry(
                call, "no_log", subject=place.subject, foreign=place.foreign, wins_prizes=False, status_reason=why
            )


def _place(rules: Rules, entries: list[Entry], language: Language) -> None:
    give_places(rules, entries)
    for entry in entries:
        if entry.status == "ranked" and entry.place is None:
            entry.status_reason = Text("scoring.too_few", needed=rules.ranking.min_group_size).render(language)
