"""The pages in Chromium, without JavaScript, from the real server."""

from bot.store import messages
from bot.web.server import serving
from tests.support.browser import DESKTOP, PHONE, browser, page, scrolls_sideways  # noqa: F401
from tests.support.home import Home, case_reports, settings
from tests.support.loopback import free_port
from tests.support.web import PASSWORD, add_judge


def test_an_entrant_uploads_and_the_judge_decides_on_a_phone_and_a_desktop(page, tmp_path):  # noqa: F811
    web = f"[web]\nport = {free_port()}"
    home = Home(tmp_path, settings("primorye-field-day", "sverdlovsk-vhf", more=web))
    home.receive_case("primorye", "2022-07-04 10:00")
    add_judge(home)
    log = case_reports("primorye")["RA0LZZ.cbr"]
    complaints = []
    page.on("console", lambda message: complaints.append(message.text))

    def sees(words):
        assert words in page.inner_text("main")
        for size in (DESKTOP, PHONE):
            page.set_viewport_size(size)
            assert not scrolls_sideways(page), (page.url, size)

    def press(words):
        with page.expect_navigation():
            page.locator(f":is(a, button):text-is('{words}')").first.click()

    with serving(home.robot) as url:
        page.goto(url)
        sees("Отправить отчёт")
        page.set_input_files("#files", {"name": "мой отчёт.cbr", "mimeType": "text/plain", "buffer": log})
        with page.expect_navigation():
            page.press("#code", "Enter")
        sees("Отчёт ещё не отправлен")
        press("Отправить этот отчёт")
        sees("Отчёт RA0LZZ получен и ждёт решения судьи")
        assert [file.content for file in messages.files(home.store, 10)] == [log]

        home.tick("2022-07-14 00:00")
        page.goto(f"{url}/desk")
        page.fill("#login", "r1abc")
        page.fill("#password", PASSWORD)
        press("Войти")
        sees("Отчёт № 10 ждёт решения")
        press("Участник RA0LZZ")
        sees("Все связи")
        press("Снять с зачёта")
        page.fill("#why", "Нарушение положения")
        press("Записать решение")
        sees("UA0LYY: было — 2-е место")
        press("Этап 02.07.2022")
        sees("Нарушение положения")
    assert home.entries()["RA0LZZ"].status == "disqualified"
    assert complaints == []
