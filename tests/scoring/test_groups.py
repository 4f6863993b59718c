import pytest

from tests.support.air import PERSON, A, Air

TWO = f"{PERSON}\nПетров, Пётр, Петрович, 2006"
TEMPLATE = {
    "category_operator": "SINGLE OP, MULTI-OP (выбрать нужное)",
    "category_band": "144, 144-430, ALL (выбрать нужное)",
    "category_mode": "PH, MIXED (выбрать нужное)",
}


@pytest.mark.parametrize(
    ("call", "header", "group", "warnings"),
    [
        ("R0LZZ", {"category_band": "ALL", "category_mode": "MIXED"}, "A-1", []),
        ("R0LZZ", {"category_band": "144-430"}, "A-2", []),
        ("R0LZZ", {"category_band": "2M, 70CM"}, "A-2", []),
        ("R0LZZ", {"category_band": "144,432"}, "A-2", []),
        ("R0LZZ", {"category_band": "144", "category_mode": "MIXED"}, "A-2", []),
        ("R0LZZ", {"category_band": "2M", "category_mode": "FM"}, "A-3", []),
        ("R0LZZ", {"category_operator": "", "category": "SINGLE-OP 2M LOW SSB"}, "A-3", []),
        ("R0CZZ", {"category_band": "144", "category_mode": "PH"}, "A-4", []),
        ("R3AZZ", {"category_band": "ALL"}, "A-1", []),
        ("R0CZZ", {"category_operator": "MULTI-OP", "operators": TWO}, "B", []),
        ("R0LZZ", {"category": "А-3", "category_band": "ALL"}, "A-3", []),
        ("R0LZZ", {"category": "группа а - 2"}, "A-2", []),
        ("R0LZZ", {"category_operator": "В", "operators": TWO}, "B", []),
        ("R0LZZ", {"category": "MOAB", "operators": TWO}, "B", []),
        ("R0LZZ", {"category_operator": "MULTI-OP"}, "B", ["too_few_operators"]),
        ("R0LZZ", {"operators": TWO}, "A-1", ["too_many_operators"]),
        ("R0LZZ", {"category_operator": ""}, "A-1", ["group_guessed"]),
        ("R0LZZ", TEMPLATE, "A-1", ["template_left"]),
        ("R0LZZ", TEMPLATE | {"operators": TWO}, "B", ["template_left"]),
        ("R0LZZ", {"category_band": "144, 144-430, ALL"}, "A-1", ["template_left"]),
    ],
)
def test_a_group_from_the_header(call, header, group, warnings):
    air = Air("primorye-field-day", exchange="53WE {serial}", freq="144", mode="PH")
    air.alone(call, contest="R0L-FD-VHF-2022", location="PN53WE", **header)
    assert (air.judge()[call].group, air.review(call).group, air.warnings(call)) == (group, group, warnings)


@pytest.mark.parametrize("written", ["CHECKLOG", "check log", "для контроля"])
def test_a_check_log_from_the_header(written):
    air = Air().alone(A, category_operator=written)
    assert (air.judge()[A].status, air.review(A).checklog) == ("checklog", True)


@pytest.mark.parametrize(("power", "group"), [("HIGH", "SINGLE-OP"), ("LOW", "LP"), ("QRP", "LP")])
def test_a_common_word_does_not_name_a_group_over_a_closer_match(power, group):
    groups = [
        {"name": "SINGLE-OP", "when": [{"operator": "single"}]},
        {"name": "LP", "when": [{"operator": "single", "power": ["low", "qrp"]}], "priority": 1},
    ]
    assert Air(groups=groups).alone(A, category_power=power).judge()[A].group == group


def test_an_unsettled_log_gets_the_most_fitting_group_and_advice():
    groups = [
        {"name": "MO", "when": [{"operator": "multi"}]},
        {"name": "SO-CW", "when": [{"operator": "single", "mode": "CW"}], "modes": ["CW"]},
        {"name": "SO-MIX", "when": [{"operator": "single", "mode": "mixed"}]},
    ]
    air = Air(groups=groups).alone(A)
    entry = air.judge()[A]
    assert (entry.group, air.warnings(A)) == ("SO-MIX", ["group_guessed"])
    assert "SO-MIX" in entry.advice[0]
