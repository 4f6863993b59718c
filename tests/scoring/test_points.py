import pytest

from tests.support.air import A, Air, B, C, D, verdicts

FOREIGN, OTHER_FOREIGN = "EW1ZZ", "DL1ZZ"
BY_KM = {"reports": {"location": "locator"}, "points": [{"per_km": 2}]}


def points(entry):
    return [line.points for line in entry.lines]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ({"bands": ["7"]}, [1, 5, 1, 1]),
        ({"modes": ["SSB"]}, [1, 1, 5, 1]),
        ({"partner_subjects": ["SV"]}, [1, 1, 5, 1]),
        ({"partner_outside_subjects": ["SV"]}, [5, 5, 1, 1]),
        ({"partner": "same_subject"}, [5, 1, 1, 1]),
        ({"partner": "other_subject"}, [1, 5, 5, 1]),
        ({"partner": "same_country"}, [5, 5, 5, 1]),
        ({"partner": "other_country"}, [1, 1, 1, 5]),
    ],
)
def test_the_first_row_that_holds_gives_the_points(row, expected):
    air = Air(points=[{**row, "points": 5}, {"points": 1}])
    entry = air.qso(0, A, "R3ABB").qso(1, A, B, freq="7020").qso(2, A, C, mode="PH").qso(3, A, FOREIGN).judge()[A]
    assert (points(entry), entry.score) == (expected, sum(expected))
    assert "Очки (" in entry.lines[expected.index(5)].reason


@pytest.mark.parametrize(
    ("distance", "km"), [({}, 43), ({"rounding": "down_plus_one"}, 44), ({"km_per_degree": 222.4}, 86)]
)
def test_distance(distance, km):
    air = Air(distance=distance, **BY_KM).station(A, location="JO55WW").station(B, location="JO65FR")
    (line,) = air.qso(0, A, B).judge()[A].lines
    assert (line.km, line.points, line.locator) == (km, 2 * km, "JO65FR")


def test_one_square_is_no_distance_and_still_counts():
    entry = Air(**BY_KM).station(A, location="PN53WE").station(B, location="43.19 131.88").qso(0, A, B).judge()[A]
    assert (entry.score, entry.counted_qsos, entry.lines[0].km) == (0, 1, 0)


def test_points_by_distance_step():
    rows = [{"below_km": 43, "points": 1}, {"from_km": 100, "points": 3}, {"points": 2}]
    air = Air(reports={"location": "locator"}, points=rows).station(A, location="JO55WW")
    for minute, (call, locator) in enumerate({B: "JO55WX", C: "JO65FR", D: "KO85AA"}.items()):
        air.station(call, grid_locator=locator).qso(minute, A, call)
    assert points(air.judge()[A]) == [1, 2, 3]


def test_a_log_with_no_locator_is_explained_to_both():
    air = Air(**BY_KM).station(A, location="на даче").station(B, location="JO65FR").qso(0, A, B)
    entries = air.judge()
    assert [(e.score, verdicts(e)) for e in entries.values()] == [(0, ["ok"])] * 2
    assert all(f"неизвестен локатор {A}" in entry.lines[0].reason for entry in entries.values())
    assert "нет локатора" in entries[A].advice[0]
    assert air.warnings(A) == ["no_locator"]


@pytest.mark.parametrize(
    ("multiplier", "count"),
    [
        ({"of": "call"}, 5),
        ({"of": "call", "per": ["band"]}, 6),
        ({"of": "subject"}, 2),
        ({"of": "subject", "per": ["tour"]}, 3),
        ({"of": "subject", "per": ["mode"]}, 3),
        ({"of": "country"}, 4),
        ({"of": "foreign_country"}, 2),
        ({"of": "square"}, 2),
        ({"of": "exchange", "field": "serial"}, 2),
    ],
)
def test_multipliers_and_bonuses(multiplier, count):
    def judged(**sections):
        air = Air(**sections).station(B, grid_locator="KO85AA").station(C, grid_locator="MO06AA")
        air.station(D, location="MO-01", grid_locator="KO85XX")
        air.qso(0, A, B).qso(1, A, C).qso(2, A, FOREIGN).qso(3, A, OTHER_FOREIGN).qso(4, A, D)
        return air.qso(40, A, B, freq="7020", mode="PH").qso(41, A, "R6AZZ", theirs=False).judge()[A]

    entry = judged(multipliers=[multiplier])
    assert (entry.points, entry.multiplier, entry.score) == (6, count, 6 * count)
    entry = judged(bonuses=[{**multiplier, "points": 10}])
    assert (entry.points, entry.multiplier, entry.score) == (6 + 10 * count, None, 6 + 10 * count)


def test_the_notes_name_multipliers_and_show_the_sum():
    air = Air(
        multipliers=[{"of": "subject", "per": ["band"]}, {"of": "foreign_country"}],
        bonuses=[{"of": "call", "points": 5}],
        penalties=[{"percent": 5, "missing": ["patronymic"]}],
    )
    entry = air.station(A, operators="Иванов, Иван, , 2005").qso(0, A, C).qso(1, A, FOREIGN).judge()[A]
    assert entry.notes == [
        "Множитель, субъекты РФ (1): Свердловская область (3.5 МГц).",
        "Множитель, зарубежные страны (1): Беларусь.",
        "Дополнительные очки, корреспонденты (2 × 5 = 10): EW1ZZ, R9CCC.",
        "Очки за связи 2 + дополнительные 10 = 12.",
        "Очки 12 × множитель 2 = 24.",
        "Штраф 5% за неполные данные участника. Не указано: отчество.",
        "Результат до штрафа — 24, после штрафа — 22,8.",
    ]


@pytest.mark.parametrize(
    ("operators", "score"),
    [
        ("Иванов, Иван, Иванович, 2005", 1),
        ("Иванов, Иван, Иванович, 2005\nПетров, Пётр, , , , , , тренер", 1),
        ("Иванов, Иван, Иванович, 2005\nПетров, Пётр, Петрович", 0.95),
        ("Иванов И. И., 2005", 0.95),
        (A, 0.95),
        ("", 0.95),
    ],
)
def test_a_penalty_for_any_operators_missing_detail(operators, score):
    air = Air(penalties=[{"percent": 5, "missing": ["surname", "first_name", "patronymic", "birth_year"]}])
    assert air.station(A, operators=operators).qso(0, A, B).judge()[A].score == score
    assert air.warnings(A) == ([] if score == 1 else ["penalty"])


def test_the_claimed_score_trusts_partners_but_not_ones_own_faults():
    air = Air(multipliers=[{"of": "subject"}]).qso(0, A, B).qso(1, A, B).qso(2, A, C, theirs=False).qso(130, A, D)
    entry = air.judge()[A]
    assert (entry.score, entry.claimed_score, air.review(A).claimed_score) == (1, 4, 4)


def test_a_step_from_zero_kilometres_needs_no_locator():
    assert Air(points=[{"from_km": 0, "points": 2}]).qso(0, A, B).judge()[A].score == 2
