from io import BytesIO
from typing import get_args

import pytest
from openpyxl import load_workbook

from bot.store import decisions
from bot.store.decisions import DecisionKind
from bot.web.desk.forms import FORMS
from tests.support.home import Home, case_reports, settings, utc
from tests.support.web import JUDGE_NAME, Visitor, add_judge

STAGE = "/desk/stages/primorye-field-day@2022-07-02"
MONTHLY = "/desk/stages/sverdlovsk-vhf@2019-12-14"
DAY = "2019-12-14"


@pytest.fixture
def monthly(tmp_path):
    return Home(tmp_path, settings("sverdlovsk-vhf"))


def judge_of(home):
    add_judge(home)
    return Visitor(home).sign_in()


def made(home):
    return home.store.all(decisions.Decision, "SELECT * FROM decisions")


def test_every_kind_of_decision_has_a_form():
    assert FORMS.keys() == {kind for literal in get_args(DecisionKind) for kind in get_args(literal)}


def test_decisions_about_an_entry_are_made_from_its_page(primorye):
    judge = judge_of(primorye)
    steps = [
        ("Исправить группу", "A-1", "group", "A-1"),
        ("Исправить имя", "<i>x</i>", "name", "<i>x</i>"),
        ("Исправить локатор", "pn53wf", "locator", "PN53WF"),
        ("Исправить субъект РФ", "HK", "subject", "HK"),
        ("Сдвинуть время", "-1", "clock", "-1"),
        ("Объединить позывные", "R0LXX/P", "same_call", "R0LXX/P"),
        ("Снять связь", None, "strike", "1"),
        ("Засчитать связь", None, "credit", "1"),
        ("Снять с зачёта", None, "disqualify", ""),
        ("Вернуть в зачёт", None, "reinstate", ""),
        ("Перевести в контрольные", None, "checklog", ""),
    ]
    for words, value, *_ in steps:
        judge.open(f"{STAGE}/entries/R0LXX").follow(words)
        judge.submit(why="<i>x</i>", **({"value": value} if value else {}))
        assert "Решение записано" in judge.text, judge.text
    assert [(each.kind, each.value) for each in made(primorye)] == [step[2:] for step in steps]
    assert {(each.who, each.call) for each in made(primorye)} == {(JUDGE_NAME, "R0LXX")}
    for address in (STAGE, f"{STAGE}/entries/R0LXX"):
        assert "<i>x</i>" in judge.open(address).text
        assert not judge.html.css("i")


def test_an_upheld_protest_shows_whose_places_moved_and_can_be_undone(primorye):
    primorye.receive("Протест: RA0LZZ нарушил положение", "ua0lyy@example.org")
    judge = judge_of(primorye).open(STAGE).follow("RA0LZZ").follow("Снять с зачёта")
    form = judge.fill(why="По протесту")
    judge.post(*form).post(*form)
    assert len(made(primorye)) == 1
    assert "UA0LYY: было — 2-е место в A-1, 1512 очков; стало — 1-е место" in judge.text
    outcome = judge.path
    assert "не изменились" in judge.open("/desk").follow("Удовлетворить").submit(why="Верно").text
    judge.open(outcome).follow("Отменить").submit(why="Ошибка")
    assert [each.kind for each in made(primorye)] == ["disqualify", "uphold", "undo"]
    assert primorye.entries()["RA0LZZ"].place == 1


def test_the_full_protocol_has_years_of_birth(primorye):
    judge = judge_of(primorye)
    sheet = load_workbook(BytesIO(judge.open(STAGE).follow("XLSX").response.data)).active
    assert "2003" in {str(cell) for row in sheet.values for cell in row}
    assert judge.open(STAGE).follow("PDF").response.data.startswith(b"%PDF")


def test_held_and_late_reports_wait_on_the_first_page_with_their_originals(monthly):
    monthly.receive("R8CR-SO: 144-RV9CQ")
    files = {"<i>x.html": b"<i>x</i>"}
    monthly.receive("R8CR-SO: 144-R9CZ <i>x</i>", "telegram:7", files=files, sender_name="<i>x</i>")
    monthly.receive("R9CZ/P-SO: 144-R8CR", "late@example.org", "2019-12-20 10:00")
    judge = judge_of(monthly).follow("Исходное сообщение")
    assert "R8CR-SO: 144-R9CZ <i>x</i>" in judge.text
    assert not judge.html.css("i")
    download = judge.follow("2-1-_i_x.html").response
    assert (download.data, download.mimetype) == (b"<i>x</i>", "application/octet-stream")
    assert download.headers["Content-Disposition"].startswith("attachment")
    assert not judge.open("/desk/messages").html.css("i")

    judge.open("/desk").follow("Отклонить").submit(why="Чужой отчёт")
    assert judge.open("/desk").follow("Участник R9CZ/P").status == 200
    judge.follow("Принять").submit(why="Сбой почты")
    assert [(each.kind, each.target) for each in made(monthly)] == [("reject", 2), ("accept", 3)]
    assert monthly.statuses(DAY)[2] == ("R9CZ/P", "accepted")


def test_a_message_is_dismissed_brought_back_and_assigned(monthly):
    monthly.receive("R8CR-SO: 144-RV9CQ")
    monthly.receive("R9CZ", "telegram:7")
    monthly.store.update("messages", 1, state="parked")
    judge = judge_of(monthly).open("/desk/messages/2").follow("Оставить без внимания").submit(why="Не отчёт")
    assert "№ 2 не принято" not in judge.open("/desk").text
    judge.open("/desk/messages/2").follow("Отменить").submit(why="Поторопился")
    assert "№ 2 не принято" in judge.open("/desk").text
    judge.follow("Отнести к этапу").submit(stage="sverdlovsk-vhf@2019-12-14", why="Это отчёт")
    assert [each.kind for each in made(monthly)] == ["dismiss", "undo", "assign"]


def test_decisions_about_a_stage_and_a_wrong_form_that_keeps_what_was_typed(monthly):
    judge = judge_of(monthly).open(MONTHLY).follow("Продлить срок")
    judge.submit(value="2019-12-15T10:00", why="Сбой почты")
    assert (judge.status, judge.typed("value"), judge.typed("why")) == (400, "2019-12-15T10:00", "Сбой почты")
    assert "Новый срок должен быть позже" in judge.text
    judge.submit(value="2019-12-21T22:00")
    assert monthly.dossier(DAY).stage.deadline == utc("2019-12-21 17:00")
    judge.open(MONTHLY).follow("Указать город участника").submit(call="r8cr", value="Екатеринбург", why="Заявка")
    monthly.receive("R8CR-SO: 144-RV9CQ")
    monthly.tick("2019-12-21 18:00")
    judge.open(MONTHLY).follow("Пересудить по новым правилам").submit(why="Исправлен файл")
    assert [each.kind for each in made(monthly)] == ["extend", "roster", "rules"]


def test_a_report_taken_by_air_counts_from_when_it_arrived(monthly):
    monthly.now = utc("2019-12-20 10:00")
    judge = judge_of(monthly).open("/desk/submit?stage=sverdlovsk-vhf@2019-12-14")
    judge.submit(files={"R8CR.txt": case_reports("sverdlovsk")["R8CR.txt"]}, at="2019-12-29T21:00", paper="on")
    assert (judge.status, monthly.reports(DAY)) == (400, [])
    form = judge.fill(at="2019-12-19T21:00", paper="on")
    assert "Отчёт R8CR принят." in judge.post(*form).post(*form).text
    [row] = monthly.reports(DAY)
    assert (row.kind, row.received_at, row.paper) == ("submit", utc("2019-12-19 16:00"), True)
    judge.open("/desk/submit?stage=sverdlovsk-vhf@2019-12-14").submit(text="неразборчиво")
    assert (judge.status, judge.typed("text")) == (400, "неразборчиво")


def test_what_does_not_exist_is_not_found(monthly):
    monthly.receive("R8CR-SO: 144-RV9CQ")
    judge = judge_of(monthly)
    huge = "9" * 30
    missing = [f"{MONTHLY}/entries/R1ZZZ", f"{MONTHLY}/protocol.pdf", "/desk/stages/x@2019-12-14", "/desk/stages/x"]
    missing += ["/desk/stages/sverdlovsk-vhf@0001-01-01", "/desk/stages/sverdlovsk-vhf@9999-12-31"]
    missing += [f"/desk/messages/{huge}", "/desk/messages/1/files/9", "/desk/decisions/1", "/desk/decide/pardon"]
    missing += [f"/desk/decide/{kind}?target={huge}" for kind in FORMS]
    assert {address for address in missing if judge.open(address).status != 404} == set()
