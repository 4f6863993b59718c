import pytest

from tests.support.air import A, Air, B, C, D, E, verdicts


def test_the_first_and_last_minutes_count():
    air = Air().qso(-1, A, B).qso(0, A, C).qso(119, A, D).qso(120, A, E)
    assert verdicts(air.judge()[A]) == ["out_of_time", "ok", "ok", "out_of_time"]


@pytest.mark.parametrize(
    ("qsos", "line", "verdict"),
    [
        ({}, {"freq": "14020"}, "out_of_band"),
        ({"modes": ["SSB"]}, {"mode": "CW"}, "out_of_band"),
        ({"modes": ["SSB"]}, {"mode": "FM"}, "ok"),
        ({"forbidden_segments": [{"from_khz": 7040, "below_khz": 7060}]}, {"freq": "7040"}, "out_of_band"),
        ({"forbidden_segments": [{"from_khz": 7040, "below_khz": 7060}]}, {"freq": "7060"}, "ok"),
        ({"allowed_segments": [{"from_khz": 3510, "below_khz": 3560}]}, {"freq": "3560"}, "out_of_band"),
        ({"allowed_segments": [{"from_khz": 3510, "below_khz": 3560}]}, {"freq": "3510"}, "ok"),
        ({"allowed_segments": [{"from_khz": 3510, "below_khz": 3560}]}, {"freq": "3500"}, "ok"),
        ({"allowed_segments": [{"from_khz": 3510, "below_khz": 3560}]}, {"freq": "7100"}, "ok"),
        ({"channels_khz": [3520]}, {"freq": "3530"}, "ok"),
    ],
)
def test_bands_modes_and_segments(qsos, line, verdict):
    assert verdicts(Air(qsos=qsos).qso(0, A, B, **line).judge()[A]) == [verdict]


def test_a_mode_per_tour():
    air = Air(schedule={"tour_modes": ["CW", "SSB"]}).qso(0, A, B).qso(30, A, C).qso(31, A, D, mode="PH").qso(60, A, E)
    entry = air.judge()[A]
    assert verdicts(entry) == ["ok", "out_of_band", "ok", "ok"]
    assert "только PH" in entry.lines[1].reason


@pytest.mark.parametrize(
    ("limit", "line"), [({"bands": ["3.5"]}, {"freq": "7020"}), ({"modes": ["CW"]}, {"mode": "PH"})]
)
def test_a_groups_bands_and_modes(limit, line):
    air = Air(groups=[{"name": "SO"}, {"name": "X1", **limit}]).station(A, category="X1").station(B, category="SO")
    entries = air.qso(0, A, B, **line).qso(1, A, B).judge()
    assert verdicts(entries[A]) == ["out_of_group", "ok"]
    assert verdicts(entries[B])[0] == "ok"


def test_band_changes_are_counted_in_time_order_within_the_contest():
    air = Air(groups=[{"name": "SO", "max_band_changes": 1}])
    air.qso(-5, A, B, freq="7020").qso(9, A, E).qso(0, A, B).qso(1, A, C, freq="7020").qso(8, A, D)
    assert verdicts(air.judge()[A]) == ["out_of_time", "band_changes", "ok", "ok", "band_changes"]


@pytest.mark.parametrize(
    ("once_per", "expected"),
    [
        (["stage"], "ok dupe dupe dupe"),
        (["band"], "ok ok dupe dupe"),
        (["mode"], "ok dupe ok dupe"),
        (["tour"], "ok dupe dupe ok"),
        (["tour", "band", "mode"], "ok ok ok ok"),
        ([], "ok ok ok ok"),
    ],
)
def test_once_per(once_per, expected):
    air = Air(repeats={"once_per": once_per}).qso(0, A, B).qso(5, A, B, freq="7020").qso(10, A, B, mode="PH")
    assert verdicts(air.qso(30, A, B).judge()[A]) == expected.split()


def test_the_first_confirmed_repeat_scores():
    entry = Air().qso(0, A, B, theirs=False).qso(10, A, B).qso(20, A, B).judge()[A]
    assert (verdicts(entry), entry.claimed_score) == (["not_in_log", "ok", "dupe"], 1)
    assert f"строка {entry.lines[1].line}" in entry.lines[2].reason


def test_lines_are_walked_in_time_order():
    assert verdicts(Air().qso(20, A, B).qso(10, A, B).judge()[A]) == ["dupe", "ok"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "ok too_soon ok too_soon ok"),
        ({"gap_per": ["band"]}, "ok ok ok too_soon ok"),
        ({"other_call_ends_gap": True}, "ok too_soon ok ok too_soon"),
    ],
)
def test_the_gap_runs_from_the_last_counted_qso(options, expected):
    air = Air(repeats={"once_per": [], "gap_minutes": 10, **options})
    air.qso(0, A, B).qso(4, A, B, freq="7020").qso(5, A, C).qso(9, A, B).qso(10, A, B)
    assert verdicts(air.judge()[A]) == expected.split()


def test_segments_by_mode():
    allowed = [
        {"from_khz": 3510, "below_khz": 3560, "modes": ["CW"]},
        {"from_khz": 3600, "below_khz": 3650, "modes": ["SSB"]},
    ]
    forbidden = [{"from_khz": 7000, "below_khz": 7040, "modes": ["SSB"]}]
    air = Air(qsos={"allowed_segments": allowed, "forbidden_segments": forbidden}, repeats={"once_per": []})
    lines = "3520 CW, 3520 PH, 3620 PH, 3620 CW, 3580 CW, 7020 CW, 7020 PH, 7040 PH"
    for minute, (freq, mode) in enumerate(map(str.split, lines.split(","))):
        air.qso(minute, A, B, freq=freq, mode=mode)
    entry = air.judge()[A]
    assert [line.number for line in entry.lines if line.verdict == "out_of_band"] == [2, 4, 5, 7]
    assert entry.lines[1].reason == "На частоте 3520 кГц нельзя работать видом PH."


def test_a_qso_a_minute_late_is_shown_the_last_minute_that_counts():
    assert "по 16.03.2024 13:59 UTC включительно" in Air().qso(120, A, B).judge()[A].lines[0].reason
