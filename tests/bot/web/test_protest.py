import pytest

from bot.site.paths import stage_path
from bot.store import decisions
from tests.support.home import JUDGE, Home, settings, utc
from tests.support.web import Visitor, add_judge

TEXT = "Связь с R0LQQ была <i>x</i>.\nQSO: 144 PH 2022-07-02 1031 UA0LRR 007 002 R0LQQ 53AA 001"


@pytest.fixture
def home(tmp_path):
    home = Home(tmp_path, settings("primorye-field-day", more='[web]\npublic_url = "http://robot.example.org/"'))
    home.receive_case("primorye", "2022-07-04 10:00")
    home.tick("2022-07-14 00:00")
    return home


def filed(home):
    return decisions.open_protests(home.store, home.dossier().id)


def test_a_protest_reaches_the_judge_once_and_his_answer_reaches_its_receipt(home):
    entrant = Visitor(home).open("/protest")
    [code] = [row.code for row in home.reports() if row.call == "UA0LRR"]
    form = entrant.fill(call="ua0lrr", code=code.lower(), text=TEXT)
    entrant.post(*form).post(*form)
    assert "Протест UA0LRR принят под номером 1" in entrant.text
    assert not entrant.html.css("i")
    [protest] = filed(home)
    assert (protest.call, TEXT in protest.text, code in protest.text) == ("UA0LRR", True, False)
    assert [letter.address for letter in home.new_letters()] == [JUDGE]
    assert len(home.reports()) == 9

    add_judge(home)
    judge = Visitor(home, entrant.app).sign_in().follow("Отклонить")
    assert "с верным кодом" in judge.text
    judge.submit(why="В отчёте R0LQQ связи нет")
    assert "В отчёте R0LQQ связи нет" in entrant.open(entrant.path).text


def test_a_wrong_or_late_protest_is_not_filed(home):
    entrant = Visitor(home).open("/protest")
    anothers = home.reports()[0].code
    assert "Отчёта с позывным «R1ZZZ» нет" in entrant.submit(call="R1ZZZ", text=TEXT).text
    assert "Код квитанции не подходит" in entrant.submit(call="UA0LRR", code=anothers).text
    assert entrant.typed("text") == TEXT
    home.now = utc("2022-07-24 00:00:01")
    assert "Не принято" in entrant.submit(code="").text
    assert filed(home) == []
    assert "Сейчас протесты не принимаются" in entrant.open("/protest").text


def test_the_stage_page_links_the_form_while_protests_are_taken(home, monkeypatch):
    monkeypatch.setattr("bot.site.downloads.Downloads.of_stage", lambda *_: [])  # documents are slow to make
    monkeypatch.setattr("bot.site.downloads.Downloads.diplomas", lambda *_: {})
    address = f"/site/{stage_path('primorye-field-day', home.dossier().stage.day)}"
    visitor = Visitor(home)
    home.round()
    assert 'href="http://robot.example.org/protest"' in visitor.open(address).response.text
    visitor.open("/protest").submit(call="UA0LRR", text=TEXT)
    home.round("2022-07-25 00:00")
    assert home.state() == "protests"
    assert "/protest" not in visitor.open(address).response.text
