from dataclasses import replace

import pytest

from config.rules import load_contest
from scoring.mentions import missing_calls
from scoring.review import review, tag_matches
from tests.support.air import A, Air, B, C, D, first_stage, judge_texts, read, verdicts

CHAIN = {"exchange": [{"kind": "previous_serial", "first": "locator"}, {"kind": "serial"}]}


def said(air, call=A):
    """Both languages must have words for every problem."""
    problems = [problem for problem in air.review(call).problems if problem.message.key.startswith("review.")]
    assert all(problem.message.render("en") for problem in problems)
    return [problem.message.render("ru") for problem in problems]


def test_a_clean_log():
    found = Air().qso(0, A, B, freq="7020").qso(1, A, C).qso(2, A, D, ours={"tag": "X-QSO"}).review(A)
    assert (found.group, found.name, found.claimed_qsos, found.claimed_score) == ("SO", "Иванов Иван Иванович", 2, 2)
    assert (list(found.by_band.items()), found.problems) == ([("3.5", 1), ("7", 1)], [])


def test_problems_come_in_line_order_with_the_parsers():
    air = Air(repeats={"gap_minutes": 5}).qso(0, A, B).qso(1, A, B).qso(2, A, B, freq="7020")
    air.lines[A].append("QSO: 3550 CW")
    problems = air.qso(3, A, C, freq="14020").review(A).problems
    assert [(problem.line, problem.severity) for problem in problems] == [
        (6, "warning"),
        (7, "warning"),
        (8, "error"),
        (9, "warning"),
    ]
    assert air.warnings(A) == ["mend_dupe", "mend_too_soon", "mend_out_of_band"]
    assert problems[0].quote == air.lines[A][1]


@pytest.mark.parametrize(
    ("shift", "words"),
    [
        (180, "местное время"),
        (-24 * 60, "записано 15.03.2024, а должно быть 16.03.2024"),
        (300, "часовой пояс"),
        (9999, "Проверьте дату"),
    ],
)
def test_many_lines_out_of_time_are_one_message_with_a_guess(shift, words):
    air = Air(repeats={"once_per": []})
    for minute in range(0, 120, 5):
        air.qso(minute + shift, A, B)
    (message,) = said(air)
    assert words in message


def test_one_line_just_after_the_end_gets_no_guess():
    (message,) = said(Air().qso(100, A, B).qso(110, A, C).qso(120, A, D))
    assert "Похоже" not in message


def test_many_lines_with_one_fault_are_one_message():
    air = Air()
    for minute in range(30):
        air.qso(minute, A, B, freq="14020")
    (message,) = said(air)
    assert "Ещё таких строк: 29" in message


@pytest.mark.parametrize(
    ("sections", "header", "line", "words"),
    [
        ({"qsos": {"channels_khz": [3520, 3540]}}, {}, {}, "3550 кГц нет среди каналов"),
        ({"groups": [{"name": "SO", "modes": ["SSB"]}]}, {}, {}, "исправьте строки CATEGORY"),
        ({"reports": {"contest_tags": ["CUP"]}}, {"contest": "OTHER"}, {}, "CONTEST: CUP"),
        ({"reports": {"contest_tags": ["CUP"]}}, {}, {}, "не названо соревнование"),
        (
            {"reports": {"warn_missing": ["rank", "address", "name"]}},
            {},
            {},
            "нет: адрес. Заполните в заголовке: ADDRESS",
        ),
        ({"reports": {"warn_missing": ["group"]}}, {"category_operator": ""}, {}, "нет: группа"),
        ({"reports": {"warn_missing": ["location"]}}, {}, {}, "LOCATION"),
        ({"reports": {"warn_missing": ["location"]}}, {"location": "ZZ"}, {}, "такого субъекта нет"),
        ({"ranking": {"warn_no_suffix": True}}, {"location": "SV"}, {}, f"{A}/8"),
        ({"zones": [{"name": "1", "districts": ["УФО"]}]}, {}, {}, "зону"),
        ({"ranking": {"subjects": ["VG"]}}, {}, {}, "Волгоградская область"),
        ({"reports": {"location": "locator"}, "points": [{"per_km": 1}]}, {"location": "KO85"}, {}, "неполный"),
        ({}, {}, {"sent": "003"}, "не подряд"),
        ({"disqualification": {"max_serial_slips_percent": 100}}, {}, {"sent": "002"}, "не превышен"),
        (
            {"qsos": {"exchange": [{"kind": "age"}, {"kind": "serial"}]}},
            {},
            {"sent": "18001", "received": "15001"},
            "возраст 18",
        ),
        ({"qsos": CHAIN}, {"grid_locator": "PN53WE"}, {"sent": "63UG 001", "received": "001 001"}, "PN53WE"),
        (
            {"qsos": {"exchange": [{"kind": "locator"}]}},
            {"grid_locator": "KO85AA"},
            {"sent": "KO85AB", "received": "KO85AC"},
            "KO85AB",
        ),
    ],
)
def test_one_warning(sections, header, line, words):
    (message,) = said(Air(**sections).station(A, **header).qso(0, A, B, ours=line))
    assert words in message


def test_a_station_that_signs_its_digit_is_not_warned():
    assert not Air(ranking={"warn_no_suffix": True}).alone(f"{A}/8", location="SV").warnings(f"{A}/8")


def test_a_broken_chain():
    air = Air(qsos=CHAIN).station(A, grid_locator="PN53WE")
    air.line(A, 0, B, "53WE 001", "001 007").line(A, 1, C, "007 002", "001 004").line(A, 2, D, "005 003", "001 001")
    (message,) = said(air)
    assert "передано 5" in message
    assert "принято 4" in message


def test_a_chain_from_zero():
    air = Air(qsos={"exchange": [{"kind": "serial"}, {"kind": "previous_serial"}]})
    air.line(A, 0, B, "001 000", "001 005").line(B, 0, A, "001 005", "001 000")
    assert (air.warnings(A), air.warnings(B)) == ([], ["first_link"])


def test_band_changes_are_one_message():
    air = Air(groups=[{"name": "SO", "max_band_changes": 0}]).qso(0, A, B).qso(1, A, C, freq="7020").qso(2, A, D)
    assert len(said(air)) == 1


@pytest.mark.parametrize(
    ("name", "in_body", "keys"),
    [
        ("r3aaa.log", False, []),
        ("R3AAA_2024.cbr", False, []),
        ("log.txt", False, ["review.file_name"]),
        ("", True, ["review.not_attached"]),
    ],
)
def test_attachment_and_file_name(name, in_body, keys):
    air = Air(reports={"warn_not_attached": True}).qso(0, A, B)
    report = replace(air.report(A), source=name, in_body=in_body)
    assert [problem.message.key for problem in review(air.contest.rules, air.stage, report).problems] == keys


def test_without_a_stage_or_rules_what_can_be_done_is():
    air = Air(schedule={"tour_modes": ["CW", "SSB"]}).qso(9000, A, B).qso(9040, A, B)
    found = review(air.contest.rules, None, air.report(A))
    assert ([problem.message.key for problem in found.problems], found.claimed_score) == (["review.mend_dupe"], 1)
    found = review(None, None, air.report(A))
    assert (found.group, found.claimed_qsos, found.claimed_score, found.problems) == ("SINGLE-OP", 2, None, [])


def test_the_claimed_score_is_unknown_where_it_takes_the_partners_locators():
    air = Air(reports={"location": "locator"}, points=[{"per_km": 1}]).station(A, location="KO85AA").qso(0, A, B)
    assert air.review(A).claimed_score is None


@pytest.mark.parametrize(
    ("tag", "matches"),
    [
        ("R0L-FD-VHF", True),
        ("r0l fd vhf 2022", True),
        ("R0L_FD_VHF2022", True),
        ("R0L-FD-VHF-22", True),
        ("R0L-FD", False),
        ("", False),
    ],
)
def test_tag_matches(tag, matches):
    air = Air(reports={"contest_tags": ["R0L-FD-VHF"]}).alone(A, contest=tag)
    assert tag_matches(air.contest.rules, air.report(A)) is matches


def test_a_claim_has_a_score_and_no_lines():
    contest = load_contest("perm-minitest")
    (report,) = read(contest.rules, "sms.txt", "UB9FAAA 18*5=90")
    found, entry = review(contest.rules, first_stage(contest), report), judge_texts(contest, report.text)["UB9FAAA"]
    assert (found.group, found.claimed_qsos, found.claimed_score, found.problems) == ("SO", 18, 90, [])
    assert (entry.claimed_qsos, entry.counted_qsos, entry.points, entry.multiplier, entry.lines) == (18, 18, 18, 5, [])


def test_a_log_in_a_contest_of_claims_is_counted_on_trust():
    air = Air("perm-minitest", exchange="59 {serial} LO88DA", freq="145400", mode="FM")
    for minute, call, freq in [(0, B, None), (5, B, None), (10, B, None), (11, C, None), (12, D, "145500")]:
        air.qso(minute, "UB9FAAA", call, theirs=False, freq=freq)
    entry = air.judge()["UB9FAAA"]
    assert (verdicts(entry), entry.score) == (["ok", "dupe", "ok", "ok", "out_of_band"], 6)


def test_missing_calls_count_logs():
    air = Air().qso(0, A, B, ours={"call": f"{B}/P"})
    for minute, (call, absent) in enumerate([(A, C), (A, C), (A, D), (B, D)], 1):
        air.qso(minute, call, absent, theirs=False)
    assert list(missing_calls([air.report(A), air.report(A), air.report(B)]).items()) == [(D, 2), (C, 1)]
