import pytest
from hypothesis import given
from hypothesis import strategies as st

from config.countries import country_of_call
from config.locators import centre, degrees_apart, locator_at, read_locator
from config.subjects import district_of_suffix, subject_of_call, subject_of_location


@pytest.mark.parametrize(
    "written",
    [
        "PN53WE",
        "pn53we",
        "РN53WЕ",
        "PN 53 WE",
        "PN53WE12",
        "сопка, PN53WE",
        "43.19, 131.88",
        "43,19 131,88",
        "43.19N 131.88E",
        "N43.19 E131.88",
        "131.88 43.19",
        "43°11'24\"N 131°52'48\"E",
        "43°11.4' с.ш. 131°52.8' в.д.",
    ],
)
def test_a_locator_as_people_write_it(written):
    assert read_locator(written) == "PN53WE"


@pytest.mark.parametrize(
    "written", ["", "PK", "53WE", "ZZ99ZZ", "PN53W", "ул. Мира 5, кв. 12", "95.0 200.0", "2022 07"]
)
def test_no_locator(written):
    assert read_locator(written) is None


def test_south_and_west():
    assert read_locator("34.6 S 58.4 W") == read_locator("-34.6, -58.4") == "GF05TJ"


@given(st.floats(-90, 90), st.floats(-180, 179.9))
def test_a_point_is_in_its_square(latitude, longitude):
    assert centre(locator_at(latitude, longitude)) == pytest.approx((latitude, longitude), abs=1 / 24 + 1e-6)


def test_distance():
    assert degrees_apart("JO55WW", "JO65FR") * 111.2 == pytest.approx(43.17, abs=0.005)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        ("EW1ZZ", "Belarus"),
        ("UN7ZZ/P", "Kazakhstan"),
        ("DL1ZZ/M", "Fed. Rep. of Germany"),
        ("RA/DK2ZZ", "European Russia"),
        ("R3AZZ/OH", "Finland"),
        ("UA2FZZ", "Kaliningrad"),
        ("IT9ZZZ", "Italy"),
        ("EW1-001", "Belarus"),
        ("R3AZZ/MM", None),
        ("", None),
    ],
)
def test_country(call, name):
    assert getattr(country_of_call(call), "name", None) == name


@pytest.mark.parametrize(
    ("call", "code"),
    [
        ("R9CZZ/3", "SV"),
        ("UA2AZZ", "KA"),
        ("R2AZZ", "MA"),
        ("R3A-901", "MA"),
        ("R100RK", None),
        ("RI1ANZ", None),
        ("U5AZ", None),
        ("UN7ZZ", None),
    ],
)
def test_subject_of_a_call(call, code):
    assert subject_of_call(call) == code


@pytest.mark.parametrize(
    ("written", "code"),
    [
        ("sv", "SV"),
        ("СВ01", "CB"),
        ("MA-01", "MA"),
        ("Свердловская обл.", "SV"),
        ("г. Москва", "MA"),
        ("KO85AA", None),
        ("DX", None),
        ("", None),
    ],
)
def test_subject_of_a_location(written, code):
    assert subject_of_location(written) == code


def test_a_digit_names_a_district():
    assert (district_of_suffix("R3AZZ/9/P"), district_of_suffix("R3AZZ/P")) == ("СФО", None)
