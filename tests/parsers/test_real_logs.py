import json
from collections import Counter

import pytest

from config.decoding import decode
from tests.support.reading import PRIMORYE, ROOT, only, problems, read, shared


def read_file(path, contest):
    return read(decode(path.read_bytes()), contest, "file")


@pytest.mark.parametrize("folder", sorted((ROOT / "tests/cases").iterdir()), ids=lambda folder: folder.name)
def test_the_cases_read_alike_with_and_without_their_rules(folder):
    case = json.loads((folder / "case.json").read_text(encoding="utf-8"))
    paths = sorted((folder / "reports").iterdir())
    read_with_rules = {path: report for path in paths for report in read_file(path, case["contest"]).reports}
    assert len(read_with_rules) == len(paths) - case.get("refused", 0)
    for path, report in read_with_rules.items():
        inferred = only(read_file(path, None))
        assert [(qso.call, qso.band, qso.kind) for qso in inferred.qsos] == [
            (q.call, q.band, "qso") for q in report.qsos
        ]
        assert (inferred.call, inferred.claim) == (report.call, report.claim)
        if report.qsos:
            assert len(report.qsos) == case["entries"][report.call].get("claimed_qsos", len(report.qsos))


@pytest.mark.parametrize("contest", ["config/examples/plovdiv-2017.toml", None])
def test_plovdiv(contest):
    reports = [only(read_file(path, contest)) for path in shared("real-logs/plovdiv-2017/logs").iterdir()]
    assert len({report.call for report in reports}) == 47
    assert Counter(qso.kind for report in reports for qso in report.qsos) == {"qso": 11_792, "unreadable": 4}


def test_napoca():
    reports = [only(read_file(path, None)) for path in shared("real-logs/napoca-2016-edi").iterdir()]
    assert len(reports) == 130
    # Three records have a mistyped locator.
    assert Counter(qso.kind for report in reports for qso in report.qsos) == {"qso": 3_497, "unreadable": 3}
    for report in reports:
        errors = [problem.line for problem in report.problems if problem.severity == "error"]
        assert errors == [qso.line for qso in report.qsos if qso.kind == "unreadable"]


@pytest.mark.parametrize(("contest", "template_lines"), [(PRIMORYE, 2), (None, 5)])
def test_the_sample_log_of_the_primorye_regulation(contest, template_lines):
    regulation = shared("regulations/primorye-field-day.txt").read_text(encoding="utf-8")
    report = only(read(regulation[regulation.index("START-OF-LOG") :], contest))
    assert [(qso.band, qso.kind) for qso in report.qsos] == [(b, "qso") for b in ("144", "430", "1200", "144", "430")]
    assert Counter(key for _, key in problems(report)) == {"template_left": template_lines, "own_call_differs": 1}
    assert [(one.birth_year, one.rank, one.licence_category) for one in report.operators] == [
        (1965, "КМС", 1),
        (1975, "1", 2),
    ]
