import re
from contextlib import suppress
from datetime import date, time
from pathlib import Path
from typing import Annotated, Literal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import AfterValidator, field_validator, model_validator

from config.errors import UserError
from config.rules import load_contest, parse_contest, shipped_names
from config.schema import Section, parse_toml, read_file
from config.settings import Settings
from tests.support.rule_texts import rule_text, small_contest

EVERY_KEY = Path(__file__).with_name("every-key.toml").read_text(encoding="utf-8")


def refusal(text, language="en", schema=None):
    with pytest.raises(UserError) as caught:
        parse_toml(schema, text, "ф") if schema else parse_contest("ф", text)
    return caught.value.text.render(language)


def test_every_fault_is_listed_once_with_its_line_and_key():
    text = rule_text(
        '[[groups]]\nname = "B"\nbands = [\n  "144",\n  "2 m band",\n]\n[ranking]\ntie_break = "luck"\nmax_age = 0',
        deadlines="report = { days = 5 }",
    )
    assert [row.partition(": ")[0] for row in refusal(text).splitlines()[1:]] == [
        "- line 6, deadlines.report",
        "- line 17, groups[2].bands[2]",
        "- line 20, ranking.tie_break",
        "- line 21, ranking.max_age",
    ]


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ("[crosscheck]\ntolerance_minuts = 1", "Did you mean tolerance_minutes?"),
        ("[crosscheck]\ntolerance = 1", "Did you mean tolerance_minutes?"),
        ("[crosschek]\nenabled = true", "Did you mean crosscheck?"),
        ("[ranking]\ngap_minutes = 1", "gap_minutes belongs in the table repeats"),
        ("[ranking]\ngap_minuts = 1", "gap_minutes belongs in the table repeats"),
        ("[ranking]\ncall_subjects = {}", "put it at the top of the file"),
        ("[distance]\nrepeat = 1", "Possible here: km_per_degree, rounding."),
        ("[distance]\nzzz = 1", "Possible here: km_per_degree, rounding."),
        ('[reports]\nkeep = "best"', "“best” will not do. Possible values: last, first."),
        ("[reports]\nformats = []", "reports.formats: this must not be empty"),
        ("[reports]\nwarn_not_attached = 5", "true or false"),
        ('[reports]\nexample = ["a", "b"]', "one text in quotes"),
        ("[crosscheck]\ntolerance_minutes = 1.5", "a whole number"),
        ("[crosscheck]\ntolerance_minutes = true", "a number is needed"),
        ("[crosscheck]\nno_log_percent = 101", "at most 100"),
        ("[distance]\nkm_per_degree = inf", "a number is needed"),
        ("[[penalties]]\npercent = 5", "line 13, penalties[1].missing: this is required"),
        ("[ranking]\nmax_age = 1\nMAX_AGE = 2", "already given above"),
        ('[ranking]\nsubjects = "Свердловская"', "Did you mean SV (Свердловская область)?"),
        ('[ranking]\nsubjects = "СВ"', "no Russian subject “СВ”"),
        ('[[zones]]\nname = "1"\ndistricts = "ДВФО"', "УФО, СФО, ДФО"),
        ('[call_subjects]\nhello = "MA"', "call_subjects.hello: “hello” does not look like a call"),
        ('[[groups]]\nname = "B"\nwhen = { mode = "any" }', "Also possible: mixed."),
    ],
)
def test_a_bad_key_or_value_is_named_in_both_languages(more, expected):
    assert expected in refusal(rule_text(more))
    assert not re.search(r"Input|should|[Vv]alid|permitted|Field|Value|pydantic", refusal(rule_text(more), "ru"))


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ('timezone = "Asia/Ekaterinburg"', '"Asia/Yekaterinburg"'),
        ('timezone = "UTC+25"', "no time zone"),
        ('timezone = "../zones"', "no time zone"),
        ('timezone = "Europe"', "no time zone"),
        ("cancelled = [86400]", "a date with no time"),
        ('cancelled = ["31.02.2030"]', "a date with no time"),
        ("cancelled = [0219-01-05]", "from 1970 to 2199"),
        ('recurring = { weekday = "monday", since = 2030-01-01, weeks = [0] }', "1, 2, 3, 4, 5, -1"),
    ],
)
def test_a_bad_schedule_is_named(keys, expected):
    assert expected in refusal(rule_text().replace("[schedule]", f"[schedule]\n{keys}"))


@pytest.mark.parametrize("start", ["10", '"24:00"', '"10:00Z"'])
def test_a_bad_time_is_not_guessed_at(start):
    assert "periods[1].start: a time from" in refusal(rule_text().replace('"10:00"', start))


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("venue = Perm", "Text goes in quotes"),
        ('venue = "Perm', "quote is not closed"),
        ('venue = "Club "Spark""', "quotes inside text"),
        ("venue = 1,5", "A fraction takes a point"),
        ("venue = 2030-02-31", "no such date"),
        ('venue = ["a" "b"]', "a comma is missing"),
        ('venue = "Пе\ufffdмь"', "a letter is damaged"),
        ("место = 1", "Keys are in Latin letters"),
        ("[protocol]", "already given above"),
        (r'venue = "C:\Users\judge"', "Windows path"),
        (r'venue = "rules\new.toml"', "Windows path"),
    ],
)
def test_broken_toml_is_named_by_its_line(line, expected):
    text = rule_text(f"[protocol]\n{line}")
    assert re.match(f"ф, line 14: .*{expected}", refusal(text))
    assert not re.search("Invalid|Expected|column", refusal(text, "ru"))


@pytest.mark.parametrize("name", shipped_names())
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1251", "utf-16"])
def test_a_file_saved_by_notepad_reads_as_the_clean_one(name, encoding, tmp_path):
    clean = load_contest(name)
    (tmp_path / "copy.toml").write_bytes(clean.text.replace("\n", "\r\n").encode(encoding))
    assert load_contest("copy.toml", tmp_path).rules == clean.rules


@pytest.mark.parametrize(
    "retype",
    [
        lambda text: re.sub(r"(?m)^\[.*|\w+(?= = )|true|false", lambda word: word[0].upper(), text),
        lambda text: re.sub(r'"([^"\n]*)"', r"“\1”", text),
        lambda text: re.sub(r'"([^"\n]*)"', r"«\1»", text),
        lambda text: re.sub(r"(\d{4})-(\d\d)-(\d\d)", r'"\3.\2.\1"', text),
        lambda text: re.sub(r"(\d{4})-(\d\d)-(\d\d)", r"\3.\2.\1", text),
        lambda text: re.sub(r'"(\d\d:\d\d)"', r"\1", text),
        lambda text: re.sub(r"= \[([^,\[\]\n]+)\]", r"= \1", text),
        lambda text: text.replace("[[zones]]", "[zones]").replace("[ranking]", "[[ranking]]"),
        lambda text: text.replace(" = ", "\N{NO-BREAK SPACE}= ").replace("111.1", '"111,1"'),
        lambda text: re.sub(r'"(MA|MO|ЦФО|CW|Europe/Sofia)"|R100ZZ', lambda word: word[0].lower(), text),
        lambda text: re.sub(r'"(local|saturday|per_band|ermak|dupe|serial|chain)"', lambda word: word[0].upper(), text),
        lambda text: text.replace('groups = ["A"]', 'groups = ["а"]').replace('"MA"', '"москва"'),
        lambda text: text.replace('"144"', "144").replace('name = "1"', "name = 1").replace("11:59", "11:59:59"),
    ],
)
def test_other_typings_read_as_the_clean_file(retype):
    assert retype(EVERY_KEY) != EVERY_KEY
    assert parse_contest("x", retype(EVERY_KEY)).rules == parse_contest("x", EVERY_KEY).rules


def test_mending_quotes_leaves_those_inside_text_alone():
    rules = parse_contest(
        "x", rule_text('[protocol]\nvenue = "клуб «Искра», True"').replace('"Cup"', "«Кубок «Б»»")
    ).rules
    assert (rules.title, rules.protocol.venue) == ("Кубок «Б»", "клуб «Искра», True")


def test_dates_and_times_may_be_short():
    schedule = small_contest(
        schedule='dates = "5.1.2030"\nperiods = { start = "9.00", last_minute = 9:59 }'
    ).rules.schedule
    assert (schedule.dates, schedule.periods[0].start) == ((date(2030, 1, 5),), time(9))


def test_settings_keep_the_case_of_their_own_keys_and_paths():
    text = "Contests = 'Our-Cup.toml'\nLANGUAGE = 'EN'\n[Rosters]\nOur-Cup = 'C:\\new\\Towns.csv'"
    settings = parse_toml(Settings, text, "s")
    assert (settings.language, settings.rosters) == ("en", {"Our-Cup": "C:\\new\\Towns.csv"})


@pytest.mark.parametrize("line", ['password = "hunter2"', "password = hunter2", 'imap = "hunter2"'])
def test_a_secret_typed_into_settings_is_not_echoed(line):
    assert "hunter2" not in refusal(f'contests = "a"\n[email]\naddress = "a@yandex.ru"\n{line}', schema=Settings)


def refuse(_):
    raise UserError("config.want_time")


class Inner(Section):
    @model_validator(mode="after")
    def _whole(self):
        raise UserError("config.want_list")


class Outer(Section):
    annotated: Annotated[str, AfterValidator(refuse)]
    decorated: str
    plain: Annotated[str, AfterValidator(int)]
    word: Literal["a"]
    inner: Inner

    @field_validator("decorated")
    @classmethod
    def _field(cls, value, info):
        raise UserError("config.want_date")


def test_a_validators_user_error_is_reported_at_its_key_beside_the_others():
    rows = refusal('annotated = ""\ndecorated = ""\nplain = "x"\nword = "b"\n[inner]', schema=Outer).splitlines()[1:]
    starts = [
        "1, annotated: a time",
        "2, decorated: a date",
        "3, plain: this value",
        "4, word: “b”",
        "5, inner: a list",
    ]
    assert all(row.startswith(f"- line {start}") for row, start in zip(rows, starts, strict=True))


def test_a_flood_of_faults_is_cut_short():
    assert refusal(rule_text("".join(f"k{n} = 1\n" for n in range(100)))).endswith("And 60 more faults.")


def test_a_missing_file_is_named_in_russian(tmp_path):
    with pytest.raises(UserError) as caught:
        read_file(tmp_path / "none.toml")
    assert caught.value.text.render("ru").endswith("такого файла нет.")


@pytest.mark.parametrize("name", ["nothing", "x" * 5000, "a\0b", ""])
def test_an_unknown_contest_lists_the_shipped_ones(name):
    with pytest.raises(UserError, match="perm-minitest"):
        load_contest(name)


_VALUES = ['""', "[]", "{}", "-1", "1e99", "9" * 30, "true", "2030-01-05", "10:00:00", "[[1]]", '"x"', "[{ a.b = 1 }]"]


@given(st.data())
def test_any_damage_gives_rules_or_a_user_error(data):
    text = EVERY_KEY
    for _ in range(data.draw(st.integers(1, 3))):
        spot = data.draw(st.sampled_from(list(re.finditer(r'(?<== )(?:"[^"]*"|[\w.-]+|\[[^\[\]{]*\])', text))))
        text = text[: spot.start()] + data.draw(st.sampled_from(_VALUES) | st.text(max_size=3)) + text[spot.end() :]
    with suppress(UserError):
        assert parse_contest("x", text).rules.title
