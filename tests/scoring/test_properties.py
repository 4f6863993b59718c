import json
import random
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from config.rules import load_contest
from scoring.review import review
from tests.support.air import A, Air, B, first_stage, judge_reports, read, read_folder
from tests.support.generated import CONTEST, ERRORS, generate, write_contest

CASES = Path(__file__).parents[1] / "cases"
JUNIOR = load_contest(CONTEST)
CALLS = st.sampled_from([A, B, "R3DBC", "R3AAB"])
# So few values that lines often look alike and compete for one partner.
LINES = st.lists(
    st.tuples(CALLS, st.integers(0, 8), CALLS, st.integers(1, 2), st.integers(1, 2), st.sampled_from(["3550", "7020"])),
    min_size=6,
    max_size=40,
    unique=True,
)


def lost_lines(entry):
    return {line.number: line.verdict for line in entry.lines if line.verdict != "ok"}


def tangle(lines):
    air = Air(repeats={"once_per": []})
    for line in lines:
        air.line(*line)
    return air


@settings(max_examples=10)
@given(st.integers(0, 10_000))
def test_each_planted_error_gets_its_verdict(seed):
    logs = list(generate(24, 40, seed, error_rate=0.1))
    reports = [report for log in logs for report in read(JUNIOR.rules, "log.cbr", log.text.encode(log.encoding))]
    entries = judge_reports(JUNIOR, reports)
    assert {call: lost_lines(entry) for call, entry in entries.items()} == {log.call: log.expected for log in logs}


def test_the_generator_plants_every_kind():
    planted = {verdict for log in generate(24, 40, error_rate=0.1) for verdict in log.expected.values()}
    assert planted == {verdict for pair in ERRORS.values() for verdict in pair} - {"ok"} | {"dupe"}


def test_a_written_contest_has_the_counts_promised(tmp_path):
    promised = write_contest(tmp_path, 30, 40)
    entries = judge_reports(JUNIOR, read_folder(JUNIOR.rules, tmp_path), detail=False)
    assert {call: (entry.claimed_qsos, entry.counted_qsos) for call, entry in entries.items()} == promised


@given(LINES, st.integers())
def test_the_order_of_the_logs_changes_nothing(lines, seed):
    air = tangle(lines)
    reports = [air.report(call) for call in list(air.lines)]
    shuffled = random.Random(seed).sample(reports, len(reports))
    assert list(judge_reports(air.contest, shuffled).items()) == list(judge_reports(air.contest, reports).items())


@given(LINES)
def test_no_line_confirms_two(lines):
    entries = tangle(lines).judge().values()
    pairs = [(line.text, line.partner_text) for entry in entries for line in entry.lines if line.partner_text]
    assert set(Counter(theirs for _, theirs in pairs).values()) <= {1}
    assert set(pairs) == {(theirs, ours) for ours, theirs in pairs}


@pytest.mark.parametrize("case", ["perm", "primorye", "region-observer", "sverdlovsk", "volgograd"])
@settings(max_examples=15)
@given(st.data())
def test_damaged_reports_are_judged_and_reviewed_in_words(case, data):
    contest = load_contest(json.loads((CASES / case / "case.json").read_text(encoding="utf-8"))["contest"])
    reports = []
    for path in sorted((CASES / case / "reports").iterdir()):
        words = path.read_bytes().split(b" ")
        for at in data.draw(st.lists(st.integers(0, len(words) - 1), max_size=6)):
            words[at] = data.draw(st.sampled_from([b"", b"0", b"9999", b"R0LZZ/P", b"\n", b"\nX-QSO:", b"2359", b"CW"]))
        reports += read(contest.rules, path.name, b" ".join(words))
    for stage in (first_stage(contest), None):
        assert all(each.message.render("en") for one in reports for each in review(contest.rules, stage, one).problems)
    entries = judge_reports(contest, reports).values()
    assert all(line.reason for entry in entries for line in entry.lines)
    assert {entry.call for entry in entries if entry.score is not None} == {report.call for report in reports}
