import pytest

from scoring.decisions import Ruling
from tests.support.air import A, Air, B, C, D, verdicts

SWL = "R3A-901"
GROUPS = [{"name": "SO"}, {"name": "SWL", "observers": True}]


def on_air(**observers):
    air = Air(groups=GROUPS, observers={"two_sided_points": 3, **observers}, disqualification={"max_lost_percent": 0})
    return air.qso(0, A, B).qso(1, A, C).qso(2, A, D).qso(30, A, B)


@pytest.mark.parametrize(
    ("minute", "heard", "verdict", "points"),
    [
        (3, f"{A} 001 {B} 001", "ok", 3),
        (0, f"{A} 001 {B} 009", "ok", 1),
        (0, f"{A} 001 {B}", "ok", 1),
        (0, f"{A} - {B} 001", "ok", 1),
        (0, f"{A} 008 {B} 009", "busted_exchange", 0),
        (4, f"{A} 001 {B} 001", "not_in_log", 0),
        (0, "R6AAA 001 R6ABB 001", "no_log", 0),
        (120, f"{A} 001 {B} 001", "out_of_time", 0),
    ],
)
def test_one_observation(minute, heard, verdict, points):
    entry = on_air().heard(SWL, minute, heard).judge()[SWL]
    assert (entry.group, entry.status, verdicts(entry), entry.score) == ("SWL", "ranked", [verdict], points)
    assert (entry.lines[0].call, entry.lines[0].other) in [(A, B), ("R6AAA", "R6ABB")]


@pytest.mark.parametrize(
    ("options", "points"),
    [
        ({"scores_once": "pair"}, [3, 0, 3, 3, 3]),
        ({"scores_once": "call", "one_sided_points": 2}, [3, 0, 2, 2, 3]),
        ({"scores_once": "call", "max_unscored_per_tour": 1}, [3, 0, 1, 0, 3]),
    ],
)
def test_repeated_observations(options, points):
    air = on_air(**options).heard(SWL, 0, f"{A} 001 {B} 001").heard(SWL, 0, f"{B} 001 {A} 001")
    air.heard(SWL, 1, f"{A} 002 {C} 001").heard(SWL, 2, f"{A} 003 {D} 001").heard(SWL, 30, f"{A} 004 {B} 002")
    assert [line.points for line in air.judge()[SWL].lines] == points


def test_rulings_apply_to_observations():
    air = on_air().heard(SWL, 0, f"{A} 001 {B} 001").heard(SWL, 1, f"{A} 008 {C} 009")
    entry = air.judge(rulings=[Ruling("strike", SWL, "1"), Ruling("credit", SWL, "2")])[SWL]
    assert (verdicts(entry), entry.score) == (["struck", "ok"], 3)
