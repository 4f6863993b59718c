import csv
import io
import json
import re
from dataclasses import replace
from datetime import date, datetime

import pytest

from bot.documents import exports
from scoring.results import Line, PeriodEntry, PeriodResults
from tests.support.stage_views import AWKWARD, JUNIOR_DAY, junior_entries, ranked, stage_view


def rows_of(data, delimiter=";"):
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig")), delimiter=delimiter))


def test_results_json_has_the_contracts_form():
    assert exports.results_json(stage_view([ranked("UA1AXX", 4, score=30.4)]).results) == {
        "contest": "srr-jr-region",
        "stage": "2019-02-16",
        "entries": [
            {"call": "UA1AXX", "group": "SINGLE-OP", "zone": "1", "status": "ranked", "place": 4, "claimed_qsos": 9}
            | {"counted_qsos": 8, "points": 8, "multiplier": 4, "score": 30.4, "claimed_score": None, "awards": []}
        ],
        "refused": [],
    }


def test_detail_lists_qsos_and_only_an_observers_have_a_second_call():
    line = Line(1, 13, "own", "R3AZZ", "3.5", "ok", 1, "why", partner_text="his")
    results = stage_view([ranked("R1A", lines=[line, replace(line, other="R3DZZ")])]).results
    first, second = exports.results_json(results, detail=True)["entries"][0]["qsos"]
    assert first == {"number": 1, "line": 13, "call": "R3AZZ", "band": "3.5", "verdict": "ok", "points": 1} | {
        "reason": "why",
        "partner_line": "his",
    }
    assert second == first | {"other": "R3DZZ"}


@pytest.mark.parametrize(("state", "shown"), [("final", "final"), ("protests", "preliminary"), ("open", "preliminary")])
def test_json_knows_two_states(state, shown):
    assert exports.results_json(stage_view([]).results, state)["state"] == shown


def test_period_json_gives_scores_by_stage():
    results = PeriodResults("x", "2019-02", [JUNIOR_DAY], [PeriodEntry(ranked("R1A"), {JUNIOR_DAY: 32})])
    found = exports.period_json(results, "final")
    assert (found["stage"], found["period"], found["state"]) == (None, "2019-02", "final")
    assert found["entries"][0]["scores"] == {"2019-02-16": 32}


def test_receipts_json_is_in_utc():
    row = replace(stage_view([]).receipts[0], received_at=datetime.fromisoformat("2019-12-14T22:05:00.5+05:00"))
    assert exports.receipts_json([row]) == {
        "receipts": [
            {"call": "R3AZZ", "status": "accepted", "channel": "web", "received_at": "2019-12-14T17:05:00Z", "qsos": 21}
        ]
    }


def test_csv_suits_the_excel_of_its_language():
    view = stage_view(junior_entries())
    assert rows_of(exports.results_csv(view, "ru"))[1]["Результат"] == "30,4"
    assert rows_of(exports.results_csv(view, "en"), ",")[1]["Score"] == "30.4"


@pytest.mark.parametrize("name", ["=1+1", "+7", "-2+3", "@SUM(A1)", "\t=1+1", " \r\n=1+1"])
def test_a_formula_stays_text_in_csv(name):
    (row,) = rows_of(exports.results_csv(stage_view([ranked("R1A", name=name)]), "ru"))
    assert row["Фамилия, имя, отчество"] == f"'{name.strip()}"


def test_other_names_pass_through_csv_unchanged():
    names = [name for name in AWKWARD if name != "=1+1"]
    rows = rows_of(exports.results_csv(stage_view([ranked("R1A", name=name) for name in names]), "ru"))
    assert [row["Фамилия, имя, отчество"] for row in rows] == names


def test_a_name_makes_no_bbcode_tag():
    view = stage_view([ranked("R1A", name="[/code][url]x[/url]", group="[/b][img]")])
    text = exports.results_bbcode(view, "ru")
    assert re.findall(r"\[.*?\]", text) == ["[b]", "[/b]", "[b]", "[/b]", "[code]", "[/code]"]
    assert "［url］x" in text


def test_bbcode_has_every_entry_and_the_state():
    text = exports.results_bbcode(stage_view(junior_entries(), state="preliminary"), "ru")
    assert all(entry.call in text for entry in junior_entries())
    assert "16.02.2019. Предварительные результаты" in text
    assert re.search(r"вне зачёта +R3PWW", text)


@pytest.mark.parametrize(
    ("contest", "day", "shown"), [("srr-jr-region", None, True), ("sverdlovsk-vhf", date(2019, 12, 14), False)]
)
def test_claimed_scores_appear_only_where_the_rules_publish_them(contest, day, shown):
    view = stage_view([], contest, day=day)
    assert (b"777" in exports.receipts_csv(view, "ru")) == shown
    assert ("777" in exports.receipts_bbcode(view, "ru")) == shown


def test_no_export_tells_a_year_of_birth():
    view = stage_view(junior_entries())
    json_text = json.dumps(exports.results_json(view.results, detail=True))
    assert not re.search(
        "200[2-5]", json_text + exports.results_csv(view, "ru").decode() + exports.results_bbcode(view, "ru")
    )


def test_a_stage_with_nothing_in_it_exports_headings():
    view = replace(stage_view([], state="open"), results=None, receipts=[])
    assert rows_of(exports.results_csv(view, "ru")) == []
    assert exports.results_bbcode(view, "ru").endswith("Идёт приём отчётов\n")
    assert exports.receipts_bbcode(view, "ru").endswith("Получено отчётов: 0\n")
