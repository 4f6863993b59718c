import re
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from typing import Literal, get_args, get_origin

import pytest
from pydantic import BaseModel

from config.explain import explain, how_to_report
from config.rules import Contest, Rules, load_contest, shipped_names
from config.schema.shapes import choices, is_list, key_paths

EVERY_KEY = load_contest(str(Path(__file__).with_name("every-key.toml")))
NOW = datetime(2019, 12, 15, tzinfo=UTC)
_OTHER_WORDS = {"Europe/Sofia": "UTC+1", "CW": "RY", "MA": "SV", "MO": "SV", "SP": "SV"}


def told(contest, now=NOW, language="en"):
    return {heading: " ".join(sentences) for heading, sentences in explain(contest, now, language)}


def others(value, annotation):
    """Other values for a key: every other word of an enumeration, or one of anything else."""
    kinds = choices(annotation)
    if is_list(kinds[0]):
        return [(other, *value[1:]) for other in others(value[0], get_args(kinds[0])[0]) if other not in value]
    words = [word for kind in kinds if get_origin(kind) is Literal for word in get_args(kind) if word != value]
    match value:
        case _ if words:
            return words
        case bool():
            return [not value]
        case int() | float() | None:
            return [(value or 0) + 1]
        case date():
            return [value + timedelta(1)]
        case time():
            return [value.replace(minute=30)]
        case dict():
            return [dict.fromkeys(value, "SV")]
    return [_OTHER_WORDS.get(value, value + "2")]


def changes(section, path=()):
    """Copies of a table with one key changed in each, of the first row where it has rows."""
    for key, field in type(section).model_fields.items():
        value = getattr(section, key)
        if isinstance(value, BaseModel):
            found = list(changes(value, (*path, key)))
        elif isinstance(value, tuple) and isinstance(value[0], BaseModel):
            found = [(where, (row, *value[1:])) for where, row in changes(value[0], (*path, key))]
        else:
            found = [((*path, key), other) for other in others(value, field.annotation)]
        yield from ((where, section.model_copy(update={key: other})) for where, other in found)


@pytest.mark.parametrize("language", ["ru", "en"])
def test_changing_any_key_changes_the_explanation(language):
    before = told(EVERY_KEY, language=language)
    changed = list(changes(EVERY_KEY.rules))
    tables = {path[:-1] for path in key_paths(Rules)}
    assert {path for path, _ in changed} == set(key_paths(Rules)) - tables
    assert [path for path, rules in changed if told(Contest("x", "", rules), language=language) == before] == []


@pytest.mark.parametrize("name", shipped_names())
def test_shipped_contests_are_told_in_russian_without_key_names(name):
    text = " ".join(told(load_contest(name), language="ru").values())
    assert not re.search(r"[a-z]_[a-z]|[{}]|None|True|Text\(|\(\)|: \.", text)
    assert "Результат — сумма очков" in text


def test_the_open_stage_and_the_next_ones_are_given_in_local_time_and_utc():
    stages = dict(explain(load_contest("sverdlovsk-vhf"), NOW, "ru"))["Ближайшие этапы"]
    assert [stage[2:12] for stage in stages] == ["14.12.2019", "28.12.2019", "11.01.2020", "25.01.2020"]
    assert stages[1].endswith("отчёты до 02.01.2020 22:00 UTC+5 (02.01.2020 17:00 UTC).")


def test_with_no_stage_ahead_the_last_one_is_given():
    stages = told(load_contest("srr-jr-region"))["Coming stages"]
    assert stages.startswith("No stage is ahead.")
    assert "check logs by 2019-02-27 02:59:59 UTC+3 (2019-02-26 23:59:59 UTC)" in stages


def test_points_are_told_with_their_conditions_and_plurals():
    score = told(load_contest("primorye-field-day"), language="ru")["Очки"]
    assert "Связь на 430 МГц — 3 очка за каждый километр." in score
    assert "Любая другая связь — 9 очков за каждый километр." in score


def test_how_to_report_gives_the_format_the_groups_and_the_example():
    first, groups, example = how_to_report(load_contest("sverdlovsk-vhf").rules, "ru")
    assert "позывной и группу" in first
    assert groups == "Укажите одну из групп: SO-QRP, SO."
    assert example == "Пример:\nR9CAA-SO-QRP: 144-R9CBB, R9CDD\n430-R9CBB"
    assert "locator" in " ".join(how_to_report(load_contest("primorye-field-day").rules, "en"))
