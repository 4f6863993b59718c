import pytest
from hypothesis import given
from hypothesis import strategies as st

from config.errors import UserError
from config.roster import parse_roster, read_roster, town_key

TOWNS = {"R9CAA": "Серов", "UB8CZZ": "Новая Ляля"}


@pytest.mark.parametrize(
    "text",
    [
        "call,town\nR9CAA,Серов\nUB8CZZ,Новая Ляля\n",
        "R9CAA;Серов\r\n\r\n;\r\nUB8CZZ;Новая Ляля",
        "Серов\tR9CAA\nНовая Ляля\tUB8CZZ",
        "sep=;\nГОРОД;ПОЗЫВНОЙ\nСеров;R9CAA\nНовая Ляля;UB8CZZ",
        "Список участников, декабрь 2019;;\n\nПозывной;Населённый пункт;\nR9CAA;Серов;\nUB8CZZ;Новая Ляля;",
        "Позывные и города, декабрь\nR9CAA,Серов\nUB8CZZ,Новая Ляля",
        "Кто;Откуда\nR9CAA;Серов\nUB8CZZ;Новая Ляля",
        "№;ФИО;Call sign;QTH-локатор;Город\n1;Иванов, И.;R9CAA;MO09;Серов\n2;Петров;UB8CZZ;MO09;Новая Ляля",
        "1,R9CAA,Серов\n2,UB8CZZ,Новая Ляля",
        '"call", "town"\n"r9саа", "Серов"\n «UВ8СZZ» ,"Новая\N{NO-BREAK SPACE} Ляля "',
        '"call,town"\n"R9CAA,Серов"\n"UB8CZZ,Новая Ляля"',
        'call;town;"note\nif any"\nR9CAA;Серов;"two\nlines"\nUB8CZZ;"Новая\nЛяля";',
        'R9CAA;"Серов\nUB8CZZ;Новая Ляля',
        "# towns\nR9CAA Серов\nUB8CZZ - Новая Ляля",
        "call,town\nR9CAA,Серов\nUB8CZZ;Новая Ляля\ncall,town\nR9CAA,г. СЕРОВ",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1251", "utf-16"])
def test_rosters_as_people_save_them(text, encoding):
    assert parse_roster(text.encode(encoding), "r.csv") == TOWNS


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("call,town\n\nRCAA,Серов", "line 3: “RCAA” stands where a call should"),
        ("R9CA?,Серов\nUB8CZZ,Лобва", "line 1: “R9CA"),
        ("sep=;\nR9CAA;Серов\nUB8CZZ;", "line 3: UB8CZZ has no town"),
        ("R9CAA,Серов\nR9CAA,Лобва", "line 2: R9CAA is listed twice"),
        ("R9CAA,Иванов,Серов", "line 1: there are more than two columns"),
        ("call,town\n,Серов", "line 2: the call is missing"),
        ("R9CAA,Се\ufffdов", "line 1: a letter is damaged"),
        ("call,town\n", "holds no call"),
        ("", "holds no call"),
        ("PK\x03\x04...", "Save it as CSV"),
    ],
)
def test_a_bad_roster_is_refused_with_its_line(text, expected):
    with pytest.raises(UserError, match=expected):
        parse_roster(text.encode(), "r.csv")


def test_a_roster_is_read_from_its_file(tmp_path):
    (tmp_path / "r.csv").write_text("R9CAA;Серов", encoding="cp1251")
    assert read_roster(tmp_path / "r.csv") == {"R9CAA": "Серов"}
    with pytest.raises(UserError, match="no such file"):
        read_roster(tmp_path / "none.csv")


def test_spellings_of_a_town_share_a_key():
    assert town_key("пос. Новая  ляля") == town_key("НОВАЯ ЛЯЛЯ") != town_key("Ляля")
    assert town_key("Cеров") == town_key("Серов")


@given(st.binary(max_size=60) | st.text('R9CA,;"\n \0сall', max_size=40).map(str.encode))
def test_any_bytes_give_a_roster_or_a_user_error(raw):
    try:
        assert all(parse_roster(raw, "r.csv").values())
    except UserError as error:
        assert "r.csv" in error.text.render("ru")
