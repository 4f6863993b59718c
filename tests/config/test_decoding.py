import pytest
from hypothesis import given
from hypothesis import strategies as st

from config.decoding import decode
from tests.support.wrappings import LOG

CYRILLIC = ["cp1251", "koi8-r", "cp866"]
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
QSOS = "QSO: 3500 CW 2019-02-16 1311 R1ZZZ 16005 R3DZZ 15025\n" * 300


@pytest.mark.parametrize("encoding", CYRILLIC + UNICODE)
@pytest.mark.parametrize(
    "text",
    [
        LOG,
        QSOS + "SOAPBOX: спасибо\n",
        "NAME: ИВАНОВ ИВАН ИВАНОВИЧ\n" + QSOS,
        "NAME: Ким Ян",
        "отчёт за декабрь",
        "ДЕНЬ РАДИО",
        "QSO: 3500 РН 2019-02-16",
        "CATEGORY: А-1",
        "CATEGORY: В",
        "R9СZ SО 144 - R8CR",
        "САLLSIGN: R1ZZZ",
        "R9CZ SO 430 - нет",
        "144 R8CR и R9CZ",
        "70 см R8CR",
    ],
    ids=lambda text: text[-24:],
)
def test_a_text_is_recognised_in_any_encoding(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(
    "text", ["NAME: Jürgen Müller", "José Muñoz", "FRANÇOIS", "Håkan Sjöström", "RØCZ", "Straße 5, Köln", "56°50'N"]
)
def test_western_accents_are_not_taken_for_cyrillic(text):
    assert decode(text.encode("cp1252")) == text


@pytest.mark.parametrize("text", ["144 – R8CR — R9CZ", "Клуб «Волна» №1", "R8CR\xa0SO"])
def test_windows_punctuation(text):
    assert decode(text.encode("cp1251")) == text


@pytest.mark.parametrize("encoding", [*CYRILLIC, "utf-8"])
@pytest.mark.parametrize("declared", ["koi8-r", "windows-1251", "iso-8859-1", "utf-8", "utf-16", "hex", "\0", "gb2312"])
def test_a_wrong_charset_is_overruled(encoding, declared):
    assert decode(LOG.encode(encoding), declared) == LOG


@pytest.mark.parametrize(
    ("declared", "encoding", "text"),
    [
        ("koi8r", "koi8-r", "Ли"),
        ("KOI8-R", "koi8-r", "МАРС"),
        ("win-1251", "cp1251", "ЮЯ"),
        ("x-cp1251", "cp1251", "ЮЯ"),
        ("IBM866", "cp866", "Ли"),
        ("x-mac-cyrillic", "mac-cyrillic", "Пётр Яковлев"),
        ("ISO-8859-5", "iso8859-5", "Пётр Яковлев"),
        ("iso-8859-2", "iso8859-2", "Łukasz Dvořák"),
        ("iso-8859-1", "cp1252", "MUÑOZ"),
        ("gb2312", "gb2312", "NAME: 王小明"),
    ],
)
def test_a_declared_charset_settles_a_doubt(declared, encoding, text):
    assert decode(text.encode(encoding), declared) == text


def test_stray_bytes_do_not_cost_a_utf8_file():
    assert decode(LOG.encode() + b"59\xff\xd0") == LOG + "59\ufffd\ufffd"


def test_a_utf8_mark_before_another_encoding():
    assert decode(b"\xef\xbb\xbf" + LOG.encode("cp1251")) == LOG


@pytest.mark.parametrize("encoding", ["cp1251", "utf-16"])
@pytest.mark.parametrize("end", ["\r\n", "\r", "\n"])
def test_line_ends_ctrl_z_and_padding(end, encoding):
    assert decode((LOG.replace("\n", end) + "\x1a" + "\0" * 500).encode(encoding)) == LOG


@given(st.sampled_from([b"", b"\xff\xfe", b"\xfe\xff", b"\xff\xfe\0\0"]), st.binary(), st.none() | st.text())
def test_any_bytes_give_storable_text(mark, raw, declared):
    text = decode(mark + raw, declared)
    assert text.encode().decode() == text
    assert not set(text) & {"\r", "\0"}
