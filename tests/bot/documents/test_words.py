import re
from datetime import date
from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.documents import words
from bot.views import ReportStatus, StageState
from config.calendar import choose_stage
from config.rules import load_contest, parse_contest
from config.rules.values import ChannelKind, Verdict
from scoring.results import Prize, Status
from tests.support.stage_views import junior_entries, ranked

JUNIOR = load_contest("srr-jr-region").rules


@pytest.mark.parametrize("language", ["ru", "en"])
@pytest.mark.parametrize(
    ("name", "values"),
    [
        (words.status_name, get_args(Status)),
        (words.state_name, get_args(StageState)),
        (words.verdict_name, get_args(Verdict)),
        (words.report_status_name, get_args(ReportStatus)),
        (words.channel_name, (*get_args(ChannelKind), "inbox", "submit")),
    ],
)
def test_every_value_has_a_name_of_its_own(name, values, language):
    assert len({name(value, language) for value in values}) == len(values)


@pytest.mark.parametrize(
    ("prize", "russian", "english"),
    [
        (Prize("diploma", 1), "Диплом I степени", "Diploma of the first degree"),
        (Prize("diploma", 22), "Диплом за 22-е место", "Diploma for 22nd place"),
        (Prize("medal", 3), "Медаль за 3-е место", "Medal for 3rd place"),
        (Prize("certificate", 11), "Сертификат за 11-е место", "Certificate for 11th place"),
        (Prize("diploma", title="QRP"), "Диплом QRP", "Diploma QRP"),
    ],
)
def test_prize_names(prize, russian, english):
    assert (words.prize_name(prize, "ru"), words.prize_name(prize, "en")) == (russian, english)


def test_period_names():
    assert [words.period_name(period, "ru") for period in ("2019-12", "2019")] == ["декабрь 2019", "2019 год"]
    assert [words.period_name(period, "en") for period in ("2019-05", "2019")] == ["May 2019", "2019"]


@pytest.mark.parametrize(
    ("day", "name"),
    [("2022-07-02", "2–3 июля 2022 года"), ("2022-07-31", "31 июля 2022 года – 1 августа 2022 года")],
)
def test_days_of_a_stage(day, name):
    contest = parse_contest("x", load_contest("primorye-field-day").text.replace("[2022-07-02]", f"[{day}]"))
    assert words.days_name(contest.rules, choose_stage(contest, date.fromisoformat(day)), "ru") == name


def test_ordinary_calls_stay_readable_as_file_names():
    assert [words.safe_name(call) for call in ("R8CR", "RA/DK2AI/P", "R3A-901")] == ["R8CR", "RA_DK2AI_P", "R3A-901"]


@given(st.sets(st.text() | st.text("Rr1/_-.", max_size=4)))
def test_file_names_are_safe_and_distinct(calls):
    calls |= {"CON", "COM1", "INDEX", "R1A/P", "R1A_P", "R1A-P", "r1a/p", "", "..", "R" * 500}
    names = {words.safe_name(call).lower() for call in calls}
    assert len(names) == len(calls)
    assert all(re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,50}", name) for name in names)
    assert not names & {"con", "com1", "index"}


def test_tables_follow_the_rules_whatever_the_order_of_entries():
    found = words.tables(JUNIOR, junior_entries()[::-1], "ru")
    assert [(table.title, table.kind, [entry.call for entry in table.entries]) for table in found] == [
        ("Группа SINGLE-OP (один оператор), зона 1", "group", ["R3AZZ", "UA1AXX/3", "R3PWW"]),
        ("Группа SINGLE-OP (один оператор), зона 3", "group", ["R9CVV"]),
        ("Группа MULTI-OP (два или три оператора), зона 1", "group", ["RK3ATT"]),
        ("Отчёты для контроля", "checklog", ["R3GZZ"]),
        ("Сняты с зачёта", "disqualified", ["RA3DYY"]),
        ("Не прислали отчёт", "no_log", ["R3NZZ"]),
    ]


def test_an_entry_with_no_group_is_still_listed():
    entries = [ranked("R1A", None, group=None, zone=None, status="unranked"), ranked("R1B", zone=None)]
    assert [table.title for table in words.tables(JUNIOR, entries, "ru")][1:] == ["Без группы"]
