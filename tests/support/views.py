"""The cases of tests/cases, read and judged for real, as the views that the site and the documents take."""

import json
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from bot.views import ContestView, PeriodView, ReceiptRow, StageView
from config.calendar import choose_stage
from config.rules import load_contest
from parsers.reading import read_parcel
from parsers.unpacking import unpack
from scoring.decisions import Submission
from scoring.judging import judge
from scoring.standings import period_results

CASES = Path(__file__).parent.parent / "cases"
CONTACTS = {
    "email": "robot@example.org",
    "telegram": "@example_contest_bot",
    "sms": "+79000000001",
    "web": "https://robot.example.org",
}


def case_view(case, state="final", day=None, language="ru"):
    """`day` moves a case whose reports have no dates to another stage."""
    facts = json.loads((CASES / case / "case.json").read_bytes())
    contest = load_contest(facts["contest"])
    stage = choose_stage(contest, day or date.fromisoformat(facts["stage"]))
    files = [(path.name, path.read_bytes()) for path in sorted((CASES / case / "reports").iterdir())]
    reports = [report for file in files for report in read_parcel(unpack("", [file]), contest.rules).reports]
    judged = partial(judge, contest, stage, [Submission(report) for report in reports], language=language)
    results = judged(detail=False)
    receipts = [
        ReceiptRow(e.call, e.group, "accepted", "web", stage.end + timedelta(hours=n), e.claimed_qsos, e.claimed_score)
        for n, e in enumerate(results.entries)
        if e.status != "no_log"
    ]
    view = StageView(contest, stage, state, 1, receipts)
    return view if state in ("open", "closed") else replace(view, results=results, load_detail=judged)


def contest_view(*stages, final=False, language="ru"):
    """With the standings of the month and the year of its first stage, where the rules have them."""
    contest, first = stages[0].contest, stages[0].stage.day
    names = {"month": f"{first:%Y-%m}", "year": f"{first:%Y}"}
    periods = [
        PeriodView(period_results(contest, names[kind], judged, language), final)
        for kind in contest.rules.standings.periods
        if (judged := [s.results for s in stages if s.results and str(s.stage.day).startswith(names[kind])])
    ]
    return ContestView(contest, list(stages), periods, CONTACTS)
