"""Every phrase exists in both languages, with the same values, and is used."""

import re
import tomllib
from datetime import UTC, date, datetime, timedelta, timezone
from pathlib import Path
from string import Formatter

import pytest
from babel import Locale

from config.texts import Text, written

ROOT = Path(__file__).parents[2]
PHRASES = {
    f"{path.stem}.{name}": forms
    for path in (ROOT / "config/texts").glob("*.toml")
    for name, forms in tomllib.loads(path.read_text(encoding="utf-8")).items()
}
AREAS = "|".join({key.partition(".")[0] for key in PHRASES})
SOURCE = "".join(
    path.read_text(encoding="utf-8")
    for package in ("bot", "config", "parsers", "scoring")
    for pattern in ("*.py", "*.html")
    for path in (ROOT / package).rglob(pattern)
)
FILE_SUFFIXES = {"html", "toml", "json", "css", "csv", "lock", "pdf", "xlsx", "txt", "typ", "env", "db"}
KEYS = {key for key in re.findall(rf"""["']((?:{AREAS})\.\w+)["']""", SOURCE) if key.split(".")[1] not in FILE_SUFFIXES}
KEYS -= {"config.texts", "standings.periods"}  # a module and a rule file's key
PREFIXES = tuple(re.findall(rf"""["']((?:{AREAS})\.\w*)(?:\{{|["'] ?~)""", SOURCE))


def fields(pattern):
    return {name for _, name, _, _ in Formatter().parse(pattern) if name}


def test_both_languages_take_the_same_values():
    assert {key for key, forms in PHRASES.items() if forms.keys() != {"ru", "en"}} == set()
    assert {key for key, forms in PHRASES.items() if fields(forms["ru"]) != fields(forms["en"])} == set()


def test_every_russian_plural_has_three_forms():
    specs = [
        spec for forms in PHRASES.values() for _, _, spec, _ in Formatter().parse(forms["ru"]) if "|" in (spec or "")
    ]
    assert {spec.count("|") for spec in specs} == {2}


def test_every_key_in_the_source_has_a_phrase():
    assert {key for key in KEYS - PHRASES.keys() if key not in PREFIXES} == set()


def test_every_phrase_is_used():
    assert {key for key in PHRASES.keys() - KEYS if not key.startswith(PREFIXES)} == set()


@pytest.mark.parametrize(
    ("score", "words"),
    [(0, "0 очков"), (1, "1 очко"), (2, "2 очка"), (11, "11 очков"), (21, "21 очко"), (30.4, "30,4 очка")],
)
def test_russian_plurals(score, words):
    assert Text("receipt.claimed", score=score).render("ru").endswith(words)


@pytest.mark.parametrize("language", ["ru", "en"])
def test_every_number_takes_the_form_that_babel_gives(language):
    samples = {"one": 1, "few": 2, "many": 5, "other": 1.5}
    for number in [*range(250), 0.5, 21.5, 1011, 1021]:
        sample = samples[Locale(language).plural_form(number)]
        assert len({Text("receipt.claimed", score=n).render(language).split()[-1] for n in (number, sample)}) == 1


def test_a_value_is_never_read_as_a_pattern():
    assert Text("receipt.call", call="{call.__class__}").render("en") == "Call: {call.__class__}"


def test_times_carry_their_zone():
    moment = datetime(2019, 12, 19, 17, tzinfo=UTC)
    values = [moment, moment.astimezone(timezone(timedelta(hours=5.5))), date(2019, 12, 14)]
    assert written(values, "ru") == "19.12.2019 17:00 UTC, 19.12.2019 22:30 UTC+5:30, 14.12.2019"
