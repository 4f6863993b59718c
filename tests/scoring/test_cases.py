import csv
import json
import re
from pathlib import Path

import pytest

from config.calendar import choose_stage
from config.rules import load_contest
from scoring.review import review
from tests.support.air import judge_reports, read, read_folder, verdicts

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"
CASES = sorted((ROOT / "tests/cases").iterdir())
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the real logs and regulations are not in the repository")


def judge_case(folder, **options):
    case = json.loads((folder / "case.json").read_text(encoding="utf-8"))
    contest = load_contest(case["contest"])
    if (roster := folder / "roster.csv").exists():
        options["roster"] = dict(csv.reader(roster.read_text(encoding="utf-8").splitlines()[1:]))
    return case, judge_reports(contest, read_folder(contest.rules, folder / "reports"), **options)


@pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)
def test_case(folder):
    case, entries = judge_case(folder)
    found = {
        call: {key: verdicts(entry) if key == "verdicts" else getattr(entry, key) for key in case["entries"][call]}
        for call, entry in entries.items()
    }
    assert found == case["entries"]


@pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)
def test_without_detail_the_table_is_the_same(folder):
    full, brief = judge_case(folder)[1], judge_case(folder, detail=False)[1]
    assert [(e.call, e.status, e.place, e.score, e.claimed_score) for e in brief.values()] == [
        (e.call, e.status, e.place, e.score, e.claimed_score) for e in full.values()
    ]
    assert not any(entry.lines or entry.partner_losses for entry in brief.values())


@pytest.mark.parametrize("language", ["ru", "en"])
@pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)
def test_everything_has_a_reason_in_one_language_and_no_year_of_birth(folder, language):
    for entry in judge_case(folder, language=language)[1].values():
        assert entry.place or entry.status_reason
        assert all(line.reason for line in entry.lines)
        words = " ".join([entry.status_reason, *entry.notes, *entry.advice, *(line.reason for line in entry.lines)])
        assert bool(re.search("[а-я]", words)) == (language == "ru")
        assert not any(str(person.birth_year) in words for person in entry.operators)


@needs_shared
def test_the_official_plovdiv_scores():
    folder, contest = SHARED / "real-logs/plovdiv-2017", load_contest("config/examples/plovdiv-2017.toml", ROOT)
    rows = csv.DictReader((folder / "official.csv").read_text(encoding="utf-8").splitlines())
    entries = judge_reports(contest, read_folder(contest.rules, folder / "logs"))
    assert {call: entry.score for call, entry in entries.items()} == {row["call"]: int(row["points"]) for row in rows}
    assert (len(entries), sum(entry.counted_qsos for entry in entries.values())) == (47, 11_052)


@needs_shared
def test_the_primorye_regulations_sample_log_earns_warnings():
    text = (SHARED / "regulations/primorye-field-day.txt").read_text(encoding="utf-8")
    contest = load_contest("primorye-field-day")
    (report,) = read(contest.rules, "RK0XXX.cbr", text[text.index("START-OF-LOG") :])
    found = review(contest.rules, choose_stage(contest, None), report)
    keys = [problem.message.key for problem in found.problems]
    assert (found.group, found.claimed_qsos) == ("B", 5)
    assert {problem.severity for problem in found.problems} == {"warning"}
    assert {"review.template_left", "review.out_of_time", "review.first_locator"} <= set(keys)
    assert keys.count("review.out_of_time") == 1
    assert any("RK0LXA" in problem.message.render("ru") for problem in found.problems)
