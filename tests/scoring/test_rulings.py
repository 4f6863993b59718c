from copy import deepcopy

import pytest

from config.rules import load_contest
from scoring.decisions import Ruling
from tests.support.air import A, Air, B, C, judge_reports, judge_texts, verdicts


def test_group():
    air = Air(groups=[{"name": "SO"}, {"name": "X1", "bands": ["7"]}]).station(A, category="X1").qso(0, A, B)
    entry = air.judge(rulings=[Ruling("group", A, "so", "ошибся строкой")])[A]
    assert (entry.group, entry.score) == ("SO", 1)
    assert "ошибся строкой" in entry.notes[0]


def test_name_also_lifts_the_penalty_for_it():
    air = Air(penalties=[{"percent": 5, "missing": ["patronymic"]}]).station(A, operators="Иванов, Иван, , 2005")
    entry = air.qso(0, A, B).judge(rulings=[Ruling("name", A, "Петров Пётр Петрович")])[A]
    assert (entry.name, entry.score, entry.operators[0].birth_year) == ("Петров Пётр Петрович", 1, 2005)


def test_locator_changes_both_sides_distance():
    air = Air(reports={"location": "locator"}, points=[{"per_km": 1}]).station(B, location="JO65FR").qso(0, A, B)
    assert [entry.score for entry in air.judge(rulings=[Ruling("locator", A, "jo55ww")]).values()] == [43, 43]


def test_subject_changes_the_partners_multiplier():
    air = Air(multipliers=[{"of": "subject"}], reports={"subject_from": "call"}).qso(0, A, B).qso(1, A, C)
    entries = air.judge(rulings=[Ruling("subject", B, "SV")])
    assert (entries[B].subject, entries[A].multiplier) == ("SV", 1)


@pytest.mark.parametrize(("kind", "status"), [("checklog", "checklog"), ("disqualify", "disqualified")])
def test_a_log_taken_out_of_the_ranking_still_confirms(kind, status):
    entries = Air().qso(0, A, B).judge(rulings=[Ruling(kind, A, why="мощность")])
    assert (entries[A].status, entries[A].place, entries[B].score) == (status, None, 1)
    assert "мощность" in entries[A].status_reason


@pytest.mark.parametrize(
    ("kinds", "status"),
    [
        ("", "disqualified"),
        ("reinstate", "ranked"),
        ("disqualify reinstate", "ranked"),
        ("reinstate disqualify", "disqualified"),
    ],
)
def test_reinstate(kinds, status):
    air = Air(disqualification={"max_lost_percent": 30}).qso(0, A, B, ours={"received": "9"})
    assert air.judge(rulings=[Ruling(kind, A) for kind in kinds.split()])[A].status == status


def test_the_latest_clock_ruling_stands():
    air = Air().qso(0, A, B, ours={"minute": 180})
    entries = air.judge(rulings=[Ruling("clock", A, "-60"), Ruling("clock", A, "-180")])
    assert (entries[A].score, entries[B].score, entries[A].lines[0].time) == (1, 1, air.stage.start)


@pytest.mark.parametrize(("call", "other"), [(B, f"{B}/P"), (f"{B}/P", B)])
def test_same_call_holds_in_lines_and_in_headers(call, other):
    air = Air().qso(0, A, B, ours={"call": f"{B}/P"})
    entries = air.judge(rulings=[Ruling("same_call", other, call), Ruling("same_call", call, other)])
    assert {entry.call: entry.score for entry in entries.values()} == {A: 1, call: 1}


def test_credit_gives_the_normal_points_and_takes_the_slot():
    air = Air(points=[{"points": 2}]).qso(0, A, B, ours={"received": "9"}).qso(10, A, B)
    entries = air.judge(rulings=[Ruling("credit", A, "1", "есть запись")])
    assert (verdicts(entries[A]), entries[A].score) == (["ok", "dupe"], 2)
    assert "есть запись" in entries[A].lines[0].reason
    assert verdicts(entries[B]) == ["partner_busted_exchange", "ok"]


def test_strike_frees_the_slot_and_spares_the_partner():
    entries = Air().qso(0, A, B).qso(10, A, B).judge(rulings=[Ruling("credit", A, "1"), Ruling("strike", A, "1")])
    assert (verdicts(entries[A]), verdicts(entries[B])) == (["struck", "ok"], ["ok", "dupe"])


def test_an_unreadable_line_can_be_credited():
    air = Air(multipliers=[{"of": "subject"}, {"of": "foreign_country"}]).qso(0, A, B)
    air.lines[A].append("QSO: 3550 CW")
    assert air.judge(rulings=[Ruling("credit", A, "2")])[A].score == 2


@pytest.mark.parametrize(
    "ruling",
    [
        Ruling("disqualify", "R6ZZZ"),
        Ruling("same_call", A, ""),
        *(Ruling("strike", A, number) for number in ("0", "-1", "2", "x", "")),
        *(Ruling("clock", A, minutes) for minutes in ("soon", "9" * 30)),
        *(Ruling(kind, A, "??") for kind in ("group", "locator", "subject")),
    ],
    ids=str,
)
def test_a_ruling_about_nothing_is_ignored(ruling):
    air = Air().qso(0, A, B)
    assert air.judge(rulings=[ruling]) == air.judge()


def test_judging_changes_no_input_and_tells_its_progress():
    air = Air().qso(0, A, B, ours={"call": "R3DBC"}).qso(1, A, C, ours={"tag": "X-QSO"})
    reports, shares = [air.report(call) for call in (A, B, C)], []
    before = deepcopy(reports)
    rulings = [
        Ruling("clock", A, "1"),
        Ruling("same_call", C, "R9CCD"),
        Ruling("name", A, "Имя"),
        Ruling("strike", B, "1"),
    ]
    judge_reports(air.contest, reports, rulings=rulings, progress=shares.append)
    assert reports == before
    assert shares == sorted(shares)
    assert shares[-1] == 1


@pytest.mark.parametrize(
    ("local", "guest", "ruled", "status"),
    [
        ("R9FAB", "R9CAA", [], "unranked"),
        ("R9FAB", "R9CAA", [("credit", "R9FAA")], "ranked"),
        ("R9FAA", "R9CAB", [("credit", "R9FAA"), ("credit", "R9CAA")], "ranked"),
        ("R9FAA", "R9CAA", [("strike", "R9FAA")], "unranked"),
    ],
)
def test_admission_follows_a_ruling_on_the_only_qso_with_a_local(local, guest, ruled, status):
    texts, rulings = (f"R9CAA-SO: 144-{local}", f"R9FAA-SO: 144-{guest}"), [Ruling(*each, "1") for each in ruled]
    assert judge_texts(load_contest("sverdlovsk-vhf"), *texts, rulings=rulings)["R9FAA"].status == status
