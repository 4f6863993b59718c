"""What entrants write after their report, or in answer to our questions."""

import pytest

from bot.desk.attention import attention
from tests.support.home import JUDGE, Home, settings

DAY = "2019-12-14"
REPORT = "R8CR-SO: 144-RV9CQ"


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path, settings("sverdlovsk-vhf"))


def replying(home):
    """Writes replies to the last letter, as a mail program does."""
    letter = next(letter for letter in home.letters if letter.address != JUDGE)
    quote = "\n".join(f"> {line}" for line in letter.text.splitlines())
    thread = {"subject": letter.subject, "headers": {"In-Reply-To": f"<{letter.uid}@example.org>"}}
    return lambda words, **more: home.receive(f"{words}\n\n{quote}", letter.address, **thread | more)


def test_a_request_in_reply_goes_to_the_judge_and_thanks_go_nowhere(home):
    home.receive(REPORT, subject="Отчет РС СК 12")
    reply = replying(home)
    for thanks in ("Спасибо, всё верно. 73! Иван R9CXX", "Принято", "Я в отпуске до 10 января."):
        assert reply(thanks) is None
    assert reply("Спасибо!", headers=None) is None

    requests = ("Спасибо! Забыл R9CZ на 144", "ещё был R9CZ", "Снимите меня с зачёта", "Когда итоги?")
    for request in requests[:3]:
        answer = reply(request)
        assert ("ничего не менял" in answer, "остаётся в силе" in answer, "целиком" in answer) == (True,) * 3
    assert reply(requests[3]) is None  # it may be a robot that asks, so only the judge sees this one
    shown = [item.text for item in attention(home.robot) if item.topic == "refused"]
    assert [request in text for request, text in zip(requests, shown, strict=True)] == [True] * 4
    assert "остаётся в силе" in reply("430-R9CZ")
    assert home.receive("Когда заедешь? R9CZ тоже будет", subject="Re: Антенна") is None
    assert home.statuses(DAY) == [("R8CR", "accepted")]


def test_signed_thanks_in_a_chat_are_no_failed_report(home):
    home.receive(REPORT, "telegram:1")
    assert home.receive("Спасибо! 73, R8CR", "telegram:1") is None
    assert home.receive("R8CR", "telegram:1").startswith("Отчёт не принят")


def test_the_group_alone_completes_a_report_with_its_first_arrival_time(home):
    assert "не указана группа" in home.receive("R8CR: 144-RV9CQ", at="2019-12-19 17:00:00")
    reply = replying(home)
    assert reply("Здравствуйте!\nГруппа qrp", at="2019-12-19 17:05").startswith("Отчёт R8CR принят.")
    assert "ничего не менял" in reply("Группа SO")
    home.tick()
    assert (home.entries(DAY)["R8CR"].group, len(home.reports(DAY))) == ("SO-QRP", 1)


def test_a_mistyped_code_is_called_so(home):
    home.receive(REPORT)
    home.receive(REPORT, "telegram:1")
    assert home.receive("BBBB-BBBB", "telegram:1").startswith("Код не подошёл")
    assert home.receive(home.reports(DAY)[0].code, "telegram:1").startswith("Код верен")


def test_an_edited_continuation_takes_the_place_of_its_first_wording(home):
    home.receive(REPORT, "telegram:1", ref="1")
    home.receive("430-R9CX", "telegram:1", ref="2")
    for at, call in (("2019-12-14 18:05", "R9CY"), ("2019-12-15 09:00", "R9CZ")):
        home.receive(f"430-{call}", "telegram:1", at, ref="2")
    home.tick("2019-12-20 00:00")
    assert [line.call for line in home.entries(DAY)["R8CR"].lines] == ["RV9CQ", "R9CZ"]


def test_stop_may_be_said_politely_but_is_not_overheard_in_a_group(home):
    home.receive(REPORT, "telegram:1")
    for words in ("СТОП, пожалуйста", "Добрый день!\nСтоп.", "Не напоминайте, спасибо"):
        assert home.receive(words, "telegram:1").startswith("Больше не буду")
    assert home.receive("стоп", "telegram:1", chat="telegram:-5", for_robot=False) is None
