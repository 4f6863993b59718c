import posixpath
from dataclasses import replace
from datetime import UTC, date, datetime
from urllib.parse import urlsplit

import pytest

from bot.site import downloads
from bot.site.paths import call_path, contest_path, entry_path, period_path, rules_path, stage_path
from bot.views import ContestView, DecisionRow
from config.rules import load_contest
from scoring.results import Line, Prize
from tests.support.browser import DESKTOP, PHONE, browser, page, scrolls_sideways, served  # noqa: F401
from tests.support.site import NOW, build, html, site_files, words
from tests.support.stage_views import CLUB, TEAM, ranked, stage_view
from tests.support.views import case_view, contest_view

FIELD_DAY, JUNIOR_DAY, FIRST = date(2022, 7, 2), date(2019, 2, 16), date(2019, 12, 14)
TAG = "<i>x</i>"
SAMPLE = [
    "index.html",
    "calls/index.html",
    call_path("R8CR"),
    contest_path("sverdlovsk-vhf"),
    rules_path("primorye-field-day"),
    period_path("sverdlovsk-vhf", "2019"),
    stage_path("sverdlovsk-vhf", date(2020, 1, 11)),
    stage_path("primorye-field-day", FIELD_DAY),
    entry_path("primorye-field-day", FIELD_DAY, "RA0LZZ"),
    stage_path("srr-jr-region", JUNIOR_DAY),
    entry_path("srr-jr-region", JUNIOR_DAY, "RA/UA1AXX/QRP"),
]


def awkward_stage():
    line = Line(1, 1, f"{TAG} {'Ж' * 200}", TAG, "7", "invalid", 0, TAG, TAG)
    entries = [
        ranked("RA/UA1AXX/QRP", name=TAG, club=CLUB, score=12345678.95, notes=[TAG], advice=[TAG], lines=[line]),
        ranked("RK3ATT", 2, operators=TEAM, prizes=[Prize("diploma", 2, TAG)]),
        ranked("R3PWW", 3, name="Ы" * 80),
        ranked("RA3DYY", None, status="disqualified", status_reason=f"Снят: {TAG}"),
    ]
    decisions = [DecisionRow(NOW, TAG, TAG, "сбой сайта"), DecisionRow(NOW, "Судьин", "Снят R3PWW", "", reversed=True)]
    return replace(stage_view(entries), decisions=decisions)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    month = [case_view("sverdlovsk"), case_view("sverdlovsk", day=date(2019, 12, 28))]
    contests = [
        contest_view(*month, case_view("sverdlovsk", "open", date(2020, 1, 11))),
        contest_view(replace(case_view("primorye", "protests"), protests_until=datetime(2022, 7, 23, 4, tzinfo=UTC))),
        contest_view(case_view("perm")),
        contest_view(case_view("volgograd", "preliminary")),
        contest_view(awkward_stage()),
    ]
    home = tmp_path_factory.mktemp("home")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(downloads, "protocol_pdf", lambda *_, public: b"")  # for speed; test_privacy reads a real one
        assert build(home, contests, club=f"Клуб {TAG}") == []
    return home


def rows(home, path, table=0):
    body = html(home, path).css("tbody")[table]
    return [[" ".join(cell.text(separator=" ").split()) for cell in row.css("th, td")] for row in body.css("tr")]


def test_every_link_leads_somewhere_and_every_file_is_linked(home):
    files, linked = set(site_files(home)), {".parts.json"}
    for name in (name for name in files if name.endswith(".html")):
        for link in html(home, name).css("[href], [src]"):
            url = urlsplit(link.attributes["href"])
            if url.scheme:
                assert link.tag == "a" or url.scheme == "data"
                continue
            target = posixpath.normpath(posixpath.join(posixpath.dirname(name), url.path)) if url.path else name
            assert not url.fragment or html(home, target).css_first(f"#{url.fragment}"), (name, url)
            linked.add(target)
    assert linked == files


def test_users_text_stays_text_and_there_is_no_script(home):
    assert not [name for name in site_files(home) if name.endswith(".html") and html(home, name).css("i, script")]
    assert words(home, SAMPLE[-1]).count(TAG) >= 7


def test_none_of_the_robots_own_words_is_masked_as_private(home):
    assert [name for name, content in site_files(home).items() if "•••".encode() in content] == []


def test_a_stage_shows_its_state_tables_and_check_logs(home):
    path = stage_path("primorye-field-day", FIELD_DAY)
    assert [(row[0], row[1].split()[0], *row[-2:]) for row in rows(home, path)] == [
        ("1", "RA0LZZ", "7 из 10", "3078"),
        ("2", "UA0LYY", "6 из 9", "1512"),
    ]
    assert "Приём протестов до 23.07.2022 14:00 UTC+10" in words(home, path)
    assert "02.07.2022 19:00–22:59 UTC+10 (09:00–12:59 UTC)" in words(home, path)
    assert "Отчёты для контроля R0LTT" in words(home, path)


def test_removals_and_decisions_come_with_reasons(home):
    path = stage_path("srr-jr-region", JUNIOR_DAY)
    assert f"RA3DYY Снят: {TAG}" in words(home, path)
    assert "Основание: сбой сайта" in words(home, path)
    assert html(home, path).css_first("s").text() == "Снят R3PWW"


def test_a_ubn_page_sets_the_partners_line_beside_a_lost_one(home):
    lost = html(home, entry_path("primorye-field-day", FIELD_DAY, "UA0LYY")).css("li[id]")
    assert [item.css_first(".badge").text() for item in lost][1:] == ["повторная связь", "не совпал вид работы"]
    own, partners = (line.text().split() for line in lost[-1].css("code"))
    assert (own[5], partners[5], own[2] != partners[2]) == ("UA0LYY", "R0CVV", True)


def test_standings_and_a_calls_history_follow_the_stages(home):
    entry = next(entry for entry in case_view("sverdlovsk").results.entries if entry.place == 1)
    once, twice = str(entry.score), str(entry.score * 2)
    assert rows(home, period_path("sverdlovsk-vhf", "2019-12"))[0] == ["1", entry.call, twice, "2", once, once]
    assert rows(home, period_path("sverdlovsk-vhf", "2019"))[0] == ["1", entry.call, twice, "2", twice]
    history = rows(home, call_path(entry.call))
    assert [(row[0].split()[0], row[-1]) for row in history] == [("28.12.2019", once), ("14.12.2019", once)]


def test_each_stage_has_a_chart_and_only_a_distance_contest_a_map(home):
    days = {"primorye-field-day": FIELD_DAY, "sverdlovsk-vhf": FIRST, "perm-minitest": date(2017, 3, 1)}
    drawn = [[f.attributes["class"] for f in html(home, stage_path(*stage)).css("figure")] for stage in days.items()]
    assert drawn == [["chart", "map"], ["chart"], ["chart"]]


@pytest.mark.parametrize("language", ["ru", "en"])
def test_a_contest_with_no_reports_yet_has_its_pages(tmp_path, language):
    build(tmp_path, [ContestView(load_contest("sverdlovsk-vhf"), [], [], {})], language=language)
    text = words(tmp_path, contest_path("sverdlovsk-vhf"))
    assert {"ru": "Отчётов пока нет", "en": "No reports yet"}[language] in text
    assert {"ru": "25.01.2020 21:00–21:59", "en": "2020-01-25 21:00–21:59"}[language] in text
    assert "R9CAA-SO-QRP: 144-R9CBB" in text


@pytest.mark.parametrize("size", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_pages_fit_the_screen(home, page, size):  # noqa: F811
    page.set_viewport_size(size)
    with served(home) as url:
        for path in SAMPLE:
            assert page.goto(f"{url}/site/{path}").ok
            assert page.evaluate("getComputedStyle(document.body).margin") == "0px"  # the stylesheet has loaded
            assert not scrolls_sideways(page), path
            edges = page.evaluate("[...document.querySelectorAll('.score')].map(e => e.getBoundingClientRect().right)")
            assert max(edges, default=0) <= size["width"], path


def test_on_a_phone_a_month_shows_both_its_stages(home, page):  # noqa: F811
    page.goto((home / "site" / period_path("sverdlovsk-vhf", "2019-12")).as_uri())
    hidden = page.eval_on_selector_all(".scroll", "all => all.map(e => e.scrollWidth - e.clientWidth)")
    assert set(hidden) == {0}


def test_from_a_folder_a_visitor_finds_a_call_with_a_slash(home, page):  # noqa: F811
    page.goto((home / "site/index.html").as_uri())
    page.get_by_role("link", name="Этап 16.02.2019").click()
    page.get_by_text("RA/UA1AXX/QRP").click()
    page.get_by_role("link", name="Все выступления").click()
    assert page.url.endswith("/site/calls/RA_UA1AXX_QRP.html")
    assert page.locator("h1 + p").inner_text().startswith(TAG)


def test_dark_screens_get_a_dark_page_and_paper_a_white_one(home, page):  # noqa: F811
    page.goto((home / "site" / stage_path("primorye-field-day", FIELD_DAY)).as_uri())
    colours = []
    for media in ("screen", "print"):
        page.emulate_media(media=media, color_scheme="dark")
        colours.append(page.evaluate("getComputedStyle(document.body).backgroundColor"))
    assert colours == ["rgb(18, 22, 27)", "rgb(255, 255, 255)"]
    assert not page.locator("#downloads").is_visible()
