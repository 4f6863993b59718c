import re
from pathlib import Path

import pytest

from config.rules import Rules, load_contest, parse_contest, shipped_names
from config.schema.shapes import key_paths

ROOT = Path(__file__).parents[3]
KEYS = {".".join(path) for path in key_paths(Rules)}


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_every_key_is_documented():
    assert KEYS - set(re.findall(r"`([\w.]+)`", page("rule-files.md"))) == set()


@pytest.mark.parametrize("name", ["rule-files.md", "ru/contests.md"])
def test_no_key_is_documented_that_does_not_exist(name):
    assert {key for key in re.findall(r"`(\w+\.[\w.]+)`", page(name)) if key.partition(".")[0] in KEYS} <= KEYS


def test_the_example_in_the_reference_is_a_valid_file():
    example = re.search(r"```toml\n(.*?)```", page("rule-files.md"), re.DOTALL)[1]
    assert parse_contest("example", example).rules.title == "Club Cup"


@pytest.mark.parametrize("name", shipped_names())
def test_each_shipped_contest_has_its_readings_in_the_guide(name):
    assert "Толкование" in load_contest(name).text
    assert re.search(f"(?m)^## .*{name}$", page("ru/contests.md"))
