import pytest

from scoring.decisions import Submission
from tests.support.air import PERSON, A, Air, B, C, D, E, judge_reports, verdicts


def places(entries):
    return [(entry.call, entry.place) for entry in entries.values()]


def test_equal_results_share_a_place_unless_there_is_a_tie_break():
    def judged(**ranking):
        air = Air(ranking=ranking).qso(0, A, B).qso(1, A, C).qso(2, A, D).qso(3, B, C).qso(4, B, E, theirs=False)
        return places(air.judge())

    assert judged() == [(A, 1), (B, 2), (C, 2), (D, 4)]
    assert judged(tie_break="confirmed_share") == [(A, 1), (C, 2), (B, 3), (D, 4)]


def test_too_few_ranked_entries_get_no_places():
    entries = Air(ranking={"min_group_size": 3}).qso(0, A, B).alone(C, category_operator="CHECKLOG").judge()
    assert places(entries) == [(A, None), (B, None), (C, None)]
    assert "Места не определяются" in entries[A].status_reason


@pytest.mark.parametrize(
    ("sections", "status"),
    [
        ({"ranking": {"subjects": ["SV"]}}, "ranked"),
        ({"ranking": {"subjects": ["SV"]}, "reports": {"subject_from": "call"}}, "unranked"),
        ({"ranking": {"subjects": ["SV"]}, "reports": {"subject_from": "call"}, "call_subjects": {A: "SV"}}, "ranked"),
        ({"ranking": {"max_age": 19}}, "ranked"),
        ({"ranking": {"max_age": 18}}, "unranked"),
    ],
)
def test_who_is_ranked(sections, status):
    air = Air(**sections).station(A, location="SV", operators=f"{PERSON}\nПетров, Пётр, Петрович, 1960, , , , тренер")
    entries = air.qso(0, A, B).judge()
    assert (entries[A].status, entries[A].score, entries[B].score) == (status, 1, 1)
    assert ("not_ranked" in air.warnings(A)) == (status == "unranked")


@pytest.mark.parametrize(
    ("call", "location", "zone"),
    [
        (A, "", "centre"),
        (B, "", "oblast"),
        (A, "CB01", "urals"),
        (f"{A}/8", "", "urals"),
        (f"{A}/8", "MA", "centre"),
        ("K1ZZ", "MA", "dx"),
        ("RA/DK2AI", "SV", "urals"),
        ("DL/R3AAA", "", "dx"),
        ("R100RK", "", None),
    ],
)
def test_a_zone_comes_from_location_then_the_digit_then_the_call(call, location, zone):
    zones = [
        {"name": "centre", "districts": ["ЦФО"]},
        {"name": "oblast", "subjects": ["MO"]},
        {"name": "urals", "districts": ["УФО"]},
        {"name": "dx", "foreign": True},
    ]
    entries = Air(zones=zones).station(call, location=location).qso(0, call, "R9CZZ").judge()
    assert (entries[call].zone, entries[call].place) == (zone, 1)


@pytest.mark.parametrize(("not_lost", "status"), [(["no_log"], "ranked"), ([], "disqualified")])
def test_lost_percent(not_lost, status):
    air = Air(disqualification={"max_lost_percent": 25, "not_lost": not_lost})
    entries = air.qso(0, A, B).qso(1, A, C).qso(2, A, D, ours={"received": "9"}).qso(3, A, E, theirs=False).judge()
    assert (entries[A].status, entries[B].score) == (status, 1)


@pytest.mark.parametrize(
    ("serials", "slips"),
    [
        ("1 2 3 4", 0),
        ("1 3 2 4", 0),
        ("1 2 5 6", 2),
        ("3 4 5", 2),
        ("1 2 2 3", 1),
        ("1 2 33 4 5", 1),
        ("1 2 3 2 5", 1),
        ("7 2 3 4", 1),
        ("1 2 3 400", 1),
        ("1 2 30 400 5", 2),
        ("1 2 50 51", 47),
        ("1 X2 3", 0),
        ("1 X1 2", 0),
        ("1 X2 4 5", 1),
        ("1 ? 3", 0),
        ("1 ? 4 5", 1),
    ],
)
def test_serial_slips(serials, slips):
    air = Air(disqualification={"max_serial_slips_percent": 0})
    for minute, serial in enumerate(serials.split()):
        if serial == "?":
            air.lines[A].append("QSO: 3550 CW")
        else:
            air.line(
                A, minute, f"R6AA{'ABCDE'[minute]}", serial.lstrip("X"), 1, tag="X-QSO" if "X" in serial else "QSO"
            )
    entry = air.judge()[A]
    assert entry.status == ("disqualified" if slips else "ranked")
    assert not slips or f"номеров: {slips} " in entry.status_reason
    assert air.warnings(A) == (["serials_over_limit"] if slips else [])


@pytest.mark.parametrize(("serials", "status"), [("per_band", "ranked"), ("through", "disqualified")])
def test_serials_per_band(serials, status):
    air = Air(qsos={"serials": serials}, disqualification={"max_serial_slips_percent": 5})
    assert air.line(A, 0, B, 1, 1).line(A, 1, B, 1, 1, freq="7020").judge()[A].status == status


@pytest.mark.parametrize(("keep", "lines"), [("last", 2), ("first", 1)])
def test_which_of_several_reports_is_kept(keep, lines):
    air = Air(reports={"keep": keep})
    first, second = air.qso(0, A, B).report(A), air.qso(1, A, C).report(A)
    late = Submission(air.qso(2, A, D).report(A), checklog=True)
    entry = judge_reports(air.contest, [first, second, late])[A]
    assert (entry.claimed_qsos, entry.status) == (lines, "ranked")


def test_a_log_after_the_deadline_for_ranking_only_confirms():
    air = Air().qso(0, A, B)
    entries = judge_reports(air.contest, [Submission(air.report(A), checklog=True), air.report(B)])
    assert [(e.call, e.status, e.place, e.score) for e in entries.values()] == [
        (B, "ranked", 1, 1),
        (A, "checklog", None, 1),
    ]


@pytest.mark.parametrize("wins", [True, False])
def test_a_paper_log_is_placed_but_may_win_no_prize(wins):
    air = Air(reports={"paper_wins_prizes": wins}, awards=[{"kind": "diploma", "places": [1]}]).qso(0, A, B)
    entry = judge_reports(air.contest, [Submission(air.report(A), paper=True), air.report(B)])[A]
    assert (entry.place, bool(entry.prizes)) == (1, wins)


@pytest.mark.parametrize(
    ("roster", "admitted"),
    [(None, {C, A}), ({"r9ccc": "г. Серов"}, {C, A}), ({B: "ОРЕЛ", C: "Тагил"}, {A, B}), ({C: "Тагил"}, set())],
)
def test_admission(roster, admitted):
    air = Air(admission={"subjects": ["SV"], "towns": ["Серов", "Орёл"]}).qso(0, A, C).qso(1, A, B).qso(2, C, "EW1ZZ")
    entries = air.judge(roster=roster)
    assert {call for call, entry in entries.items() if entry.status == "ranked"} == admitted
    assert verdicts(entries[A]) == ["ok" if call in admitted else "not_admitted" for call in (C, B)]


def test_an_entry_names_its_people_and_no_contact():
    operators = f"{PERSON}\nПетров, Пётр, Петрович, 1960, , , , тренер"
    air = Air().station(A, operators=operators, club="Школа 5, +7 (900) 000-00-00 a@example.org")
    entries = air.station(B, operators="", name="Сидоров Сидор, 1975 г.р.").qso(0, A, B).judge()
    assert (entries[A].name, entries[A].coach, entries[A].club) == (
        "Иванов Иван Иванович",
        "Петров Пётр Петрович",
        "Школа 5",
    )
    assert [(each.birth_year, each.licence_category) for each in entries[A].operators] == [(2005, 3)]
    assert entries[B].name == "Сидоров Сидор"


@pytest.mark.parametrize(
    ("line", "status"),
    [({}, "ranked"), ({"minute": -1}, "unranked"), ({"tag": "X-QSO"}, "unranked")],
)
def test_only_a_qso_that_counts_admits(line, status):
    air = Air(admission={"subjects": ["SV"]}).qso(0, A, C, ours=line).qso(5, A, B)
    assert air.judge()[A].status == status
