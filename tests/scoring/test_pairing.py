import pytest
from hypothesis import given
from hypothesis import strategies as st

from scoring.nearest import nearest_pairs
from tests.support.air import A, Air, B, C, D, verdicts


@pytest.mark.parametrize(
    ("change", "ours", "theirs", "words"),
    [
        ({}, "ok", "ok", "подтверждена отчётом R3DBB"),
        ({"minute": 13}, "ok", "ok", "подтверждена"),
        ({"received": "1"}, "ok", "ok", "подтверждена"),
        ({"minute": 14}, "time_mismatch", "time_mismatch", "у R3AAA — 16.03.2024 12:14 UTC"),
        ({"freq": "7020", "mode": "PH", "minute": 50}, "band_mismatch", "band_mismatch", "у R3AAA — 7 МГц"),
        ({"mode": "PH"}, "mode_mismatch", "mode_mismatch", "у R3DBB — CW"),
        ({"received": "007"}, "busted_exchange", "partner_busted_exchange", "принято 7, передано 1"),
        ({"sent": "007"}, "partner_busted_exchange", "busted_exchange", "Ошибка R3DBB"),
        ({"sent": "007", "received": "007"}, "busted_exchange", "busted_exchange", "Ошибка R3AAA"),
        ({"received": "007", "minute": 20}, "not_in_log", "not_in_log", "В отчёте R3DBB нет"),
        ({"call": "R3DBC"}, "busted_call", "partner_busted_call", "R3DBC вместо R3DBB"),
        ({"call": "RA3DBC"}, "busted_call", "partner_busted_call", "RA3DBC вместо R3DBB"),
        ({"call": "RA3DCC"}, "no_log", "not_in_log", "не получен"),
        ({"call": "R3DBC", "received": "007"}, "no_log", "not_in_log", "не получен"),
        ({"call": "R3DBC", "minute": 14}, "no_log", "not_in_log", "не получен"),
        ({"call": "R3DBB/P"}, "no_log", "not_in_log", "не получен"),
        ({"call": "R3DBB/3"}, "no_log", "not_in_log", "не получен"),
    ],
)
def test_one_difference(change, ours, theirs, words):
    entries = Air().qso(10, A, B, ours=change).judge()
    assert (verdicts(entries[A]), verdicts(entries[B])) == ([ours], [theirs])
    assert words in entries[A].lines[0].reason


def test_fm_ssb_and_ph_are_one_mode():
    assert verdicts(Air().qso(0, A, B, ours={"mode": "FM"}, theirs={"mode": "SSB"}).judge()[A]) == ["ok"]


def test_a_call_miscopied_into_another_entrants():
    entries = Air().qso(0, A, B, ours={"call": "R3DBC"}).alone("R3DBC").judge()
    assert (verdicts(entries[A]), verdicts(entries[B])) == (["busted_call"], ["partner_busted_call"])


def test_the_partners_line_and_loss_are_shown():
    air = Air().qso(0, A, B, ours={"received": "009"}).qso(1, C, A, theirs=False)
    entries = air.judge()
    assert entries[B].lines[0].partner_text == air.lines[A][0]
    losses = [(loss.call, loss.text, loss.own_text) for loss in entries[A].partner_losses]
    assert losses == [(B, air.lines[B][0], air.lines[A][0]), (C, air.lines[C][0], None)]
    assert not entries[B].partner_losses


@pytest.mark.parametrize(("owner", "partner"), [(A, B), (B, A)])
def test_of_twin_lines_the_nearest_in_time_is_paired(owner, partner):
    air = Air().line(owner, 8, partner, 1, 1).line(owner, 10, partner, 1, 1).line(partner, 10, owner, 1, 1)
    assert verdicts(air.judge()[owner]) == ["not_in_log", "ok"]


def test_agreeing_exchanges_pair_before_a_near_time():
    air = Air().line(A, 10, B, 1, 2).line(B, 10, A, 1, 9).line(B, 40, A, 2, 1)
    assert verdicts(air.judge()[B]) == ["not_in_log", "time_mismatch"]


def test_an_x_qso_confirms_and_is_not_claimed():
    entries = Air().qso(0, A, B, ours={"tag": "X-QSO"}).qso(1, A, C).judge()
    assert (entries[A].claimed_qsos, entries[A].score, entries[B].score) == (1, 1, 1)
    assert [(line.number, line.call) for line in entries[A].lines] == [(1, C)]


def test_a_fault_in_ones_own_log_costs_only_its_owner():
    entries = Air().qso(119, A, B, ours={"minute": 120}).judge()
    assert (verdicts(entries[A]), verdicts(entries[B])) == (["out_of_time"], ["ok"])


def test_each_sides_tour_comes_from_its_own_time():
    entries = Air(repeats={"once_per": ["tour"]}).qso(20, A, B).qso(29, A, B, theirs={"minute": 30}).judge()
    assert (verdicts(entries[A]), verdicts(entries[B])) == (["ok", "dupe"], ["ok", "ok"])


def test_own_call_and_unreadable_lines_are_invalid():
    air = Air().line(A, 0, A, 1, 1).qso(1, A, B)
    air.lines[A].append("QSO: 3550 CW")
    entry = air.judge()[A]
    assert (verdicts(entry), entry.claimed_qsos) == (["invalid", "ok", "invalid"], 3)


def test_tolerance_minutes():
    air = Air(crosscheck={"tolerance_minutes": 0}).qso(0, A, B).qso(1, A, C, theirs={"minute": 2})
    assert verdicts(air.judge()[A]) == ["ok", "time_mismatch"]


def test_an_unchecked_field_may_differ():
    fields = [{"kind": "rst", "checked": False}, {"kind": "serial"}]
    air = Air(exchange="599 {serial}", qsos={"exchange": fields})
    air.qso(0, A, B, ours={"received": "579 001"}).qso(1, A, C, ours={"received": "599 002"})
    assert verdicts(air.judge()[A]) == ["ok", "busted_exchange"]


def test_without_a_cross_check_lines_are_trusted():
    air = Air(crosscheck={"enabled": False}).qso(0, A, B, theirs=False).qso(1, A, B, theirs=False)
    assert verdicts(air.judge()[A]) == ["ok", "dupe"]


@pytest.mark.parametrize("error", [{"received": "009"}, {"call": "R3DBC"}])
def test_an_error_may_cost_only_the_copier_and_only_a_part(error):
    air = Air(crosscheck={"error_costs": "copier", "own_error_percent": 25}, points=[{"points": 2}])
    entries = air.qso(0, A, B, ours=error).judge()
    assert (entries[A].score, entries[A].counted_qsos, verdicts(entries[A])[0][:6]) == (0.5, 0, "busted")
    assert (entries[B].score, verdicts(entries[B]), entries[A].partner_losses) == (2, ["ok"], [])
    assert "25%" in entries[A].lines[0].reason


def test_part_credit_is_paid_once_a_slot():
    air = Air(crosscheck={"own_error_percent": 50})
    air.qso(0, A, B, ours={"received": "099"}).qso(10, A, B)
    air.qso(20, A, C, ours={"received": "099"}).qso(30, A, C, ours={"received": "099"})
    assert [line.points for line in air.judge()[A].lines] == [0, 1, 0.5, 0]


def test_part_credit_for_a_partner_with_no_log():
    entries = Air(crosscheck={"no_log_percent": 50}).qso(0, A, B, theirs=False).judge()
    assert (list(entries), verdicts(entries[A]), entries[A].score, entries[A].counted_qsos) == (
        [A],
        ["ok_no_log"],
        0.5,
        1,
    )


@pytest.mark.parametrize(("percent", "verdict"), [(0, "no_log"), (100, "ok_no_log")])
def test_mentions_count_logs_and_not_lines_or_busted_calls(percent, verdict):
    air = Air(crosscheck={"no_log_mentions": 2, "no_log_percent": percent})
    air.qso(0, A, D, theirs=False).qso(1, B, D, theirs=False)
    air.qso(2, A, "R9CCD", theirs=False).qso(3, A, "R9CCD", theirs=False, freq="7020")
    entries = air.qso(4, B, C, ours={"call": "R9CCD"}).judge()
    assert verdicts(entries[A]) == [verdict, "no_log", "no_log"]
    assert [(e.call, e.score) for e in entries.values() if e.status == "no_log"] == [(D, None)]


def test_two_logs_of_thousands_of_like_lines_pair_off():
    air = Air(repeats={"once_per": []})
    for number in range(3000):
        air.line(A, number % 50, B, 1, 1).line(B, 60 + number % 50, A, 1, 1)
    assert set(verdicts(air.judge()[A])) == {"time_mismatch"}


@given(*[st.lists(st.integers(0, 40), max_size=12)] * 2, st.integers(0, 40))
def test_nearest_pairs_are_those_of_comparing_each_with_each(ours, theirs, limit):
    expected, used_ours, used_theirs = [], set(), set()
    candidates = [(abs(a - b), min(a, b), a, b, i, j) for i, a in enumerate(ours) for j, b in enumerate(theirs)]
    for distance, _, a, b, i, j in sorted(candidates):
        if distance <= limit and i not in used_ours and j not in used_theirs:
            expected.append((a, b))
            used_ours.add(i)
            used_theirs.add(j)
    pairs = nearest_pairs([(a, i) for i, a in enumerate(ours)], [(b, j) for j, b in enumerate(theirs)], limit)
    assert sorted((ours[i], theirs[j]) for i, j in pairs) == sorted(expected)


@pytest.mark.parametrize(("costs", "verdict"), [("both", "partner_busted_exchange"), ("copier", "ok")])
@pytest.mark.parametrize("lost", ["sent", "received"])
def test_a_line_that_lacks_a_field_is_its_writers_error(lost, costs, verdict):
    entries = Air(crosscheck={"error_costs": costs}).qso(0, A, B, ours={lost: ""}).qso(1, A, C).judge()
    assert (verdicts(entries[A]), verdicts(entries[B])) == (["invalid", "ok"], [verdict])
    assert f"Ошибка {A}" in entries[B].lines[0].reason
