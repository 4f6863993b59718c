from dataclasses import replace
from pathlib import Path

import pytest

from bot.site import downloads
from bot.site.paths import contest_path, entry_path, stage_path
from bot.site.privacy import masked, public
from bot.views import DecisionRow
from config.decoding import decode
from scoring.results import Entry, Line, PartnerLoss, Person, Prize
from tests.support.site import NOW, build, html, readable, site_files, words
from tests.support.stage_views import ranked, stage_view
from tests.support.views import CASES, case_view, contest_view

REAL_LOGS = Path(__file__).parents[4] / "shared" / "real-logs"


@pytest.mark.parametrize(
    "private",
    [
        "ivan.petrov+log@mail.example.org",
        "иван@почта.example",
        "+7 (900) 000-00-01",
        "+375 29 000 00 01",
        "8-900-000-00-01",
        "89000000001",
        "79000000001",
        "8 (34300) 5-00-01",
        "900 000 00 01",
        "9000000001",
        "(343) 200-00-01",
        "200-00-01",
        "тел. 50001",
        "1985 г.р.",
        "г.р. 1985",
        "01.02.1985 года рождения",
        "ул. Примерная, д. 5, кв. 12",
    ],
)
def test_private_details_are_masked(private):
    assert masked(f"Пишите: {private}, 73") == "Пишите: •••, 73"


@pytest.mark.parametrize(
    "text",
    [
        "QSO: 7080 PH 2019-02-16 1308 R3AZZ 59 18 008 RA3DYY 59 19 007",
        "QSO: 7 PH 2019-02-16 1300 R3AZZ 16001 UA3-170-101 8",
        "QSO: 144300 CW 2022-07-02 0900 RA0LZZ 599 908 UA0LYY 599 917",
        "220702;0900;UA0LYY;1;59;001;59;012;;PN63UG;128;;;;",
        "Срок продлён до 28.12.2019 17:00 UTC+5",
        "2019-12-28 17:00:08 UTC",
        "16.02.2019 16:00 UTC+3 (16.02.2019 13:00 UTC)",
        "2019-02-16 21:00 UTC+8 (2019-02-16 13:00 UTC)",
        "1 234 567 × 89 = 109876463",
        "Клуб «Эфир-2000»",
    ],
)
def test_contest_text_is_left_alone(text):
    assert masked(text) == text


@pytest.mark.parametrize("folder", [CASES, REAL_LOGS])
def test_no_qso_line_of_a_log_is_taken_for_a_phone(folder):
    if not folder.exists():
        pytest.skip("the real logs are absent")
    texts = [decode(path.read_bytes()) for path in folder.rglob("*") if path.is_file()]
    lines = [line for text in texts for line in text.splitlines() if line.startswith("QSO:") or line[:6].isdigit()]
    assert len(lines) > 100
    assert [line for line in lines if masked(line) != line] == []


def test_a_name_loses_its_year_and_the_original_is_untouched():
    entry = Entry("R3AZZ", "ranked", name="Тестов Иван, 1985 г.", operators=[Person("Тестов Иван (1985)", 1985)])
    assert public(entry) == replace(entry, name="Тестов Иван", operators=[Person("Тестов Иван")])
    assert entry.operators[0].birth_year == 1985


def test_no_published_file_holds_a_contact_or_a_year_of_birth(tmp_path):
    leak = "ivan@example.org 8 900 000-00-02"
    entry = ranked(
        "R3AZZ",
        operators=[Person(f"Тестов {leak}", 1987)],
        prizes=[Prize("diploma", 1, club=leak, coach=leak)],
        lines=[Line(1, 1, leak, "R3GZZ", "7", "invalid", 0, leak, leak)],
        partner_losses=[PartnerLoss("R3GZZ", leak, leak, leak)],
        **dict.fromkeys(("name", "club", "coach"), leak),
        **{key: [leak] for key in ("notes", "advice")},
    )
    view = stage_view([entry, ranked("R3GZZ", None, status="disqualified", status_reason=leak)])
    view = replace(view, decisions=[DecisionRow(NOW, "judge@example.org", leak, leak)])
    assert build(tmp_path, [contest_view(view), contest_view(case_view("perm", "open"))]) == []
    texts = {name: readable(name, content) for name, content in site_files(tmp_path).items() if name != ".parts.json"}
    assert sum("Тестов" in text for text in texts.values()) >= 8
    for secret in ("@example.org", "000-00-02", "9000000001", "1987"):
        assert [name for name, text in texts.items() if secret in text] == []


def test_the_robots_own_addresses_are_published_only_by_choice(tmp_path):
    contests, path = [contest_view(case_view("perm", "open"))], contest_path("perm-minitest")
    build(tmp_path, contests)
    links = {link.attributes["href"] for link in html(tmp_path, path).css("a")}
    assert {"https://t.me/example_contest_bot", "https://robot.example.org"} <= links
    assert "SMS" in words(tmp_path, path)
    build(tmp_path, contests, publish={"show_contacts": True})
    assert "+79000000001" in words(tmp_path, path)
    assert html(tmp_path, path).css_first('a[href="mailto:robot@example.org"]')


@pytest.mark.parametrize("judged", [False, True])
def test_an_open_stage_shows_no_qso_and_no_missing_call(tmp_path, monkeypatch, judged):
    """Also when it was judged once and then opened again."""
    monkeypatch.setattr(downloads, "protocol_pdf", lambda *_, public: b"")  # for speed
    view = case_view("volgograd", "preliminary")
    [missing] = [entry.call for entry in view.results.entries if entry.status == "no_log"]
    build(tmp_path, [contest_view(view)])
    assert missing in words(tmp_path, stage_path("volgograd-vhf", view.stage.day))

    view = replace(view, state="open", decisions=[DecisionRow(NOW, "Судьин", f"Связь с {missing}", "")])
    build(tmp_path, [contest_view(view if judged else replace(view, results=None))])
    files = site_files(tmp_path)
    assert entry_path("volgograd-vhf", view.stage.day, "R4AZZ") not in files
    assert [name for name, content in files.items() if missing.encode() in content] == []
    in_stage = {name.rpartition("/")[2] for name in files if "2020-11-19" in name}
    assert in_stage == {"index.html", "receipts.csv", "receipts.json", "receipts.bbcode.txt"}


@pytest.mark.parametrize(("case", "published"), [("region", True), ("primorye", False)])
def test_claimed_scores_are_shown_only_where_the_rules_say(tmp_path, case, published):
    view = case_view(case, "open")
    build(tmp_path, [contest_view(replace(view, receipts=[replace(view.receipts[0], claimed_score=54321)]))])
    assert any(b"54321" in content for content in site_files(tmp_path).values()) == published
    assert ("54321" in words(tmp_path, stage_path(view.contest.name, view.stage.day))) == published
