import pytest

from bot.desk.attention import attention
from tests.support.home import JUDGE, Home, settings

PROTEST = "Добрый день!\nПротест: связь с R0LQQ была.\nQSO: 144 PH 2022-07-02 1031 UA0LRR 007 002 R0LQQ 53AA 001"


@pytest.fixture
def home(primorye):
    return primorye


def test_with_no_protest_results_become_final_when_the_period_ends(home):
    assert home.state() == "protests"
    home.tick("2022-07-24 00:00:00")
    assert home.state() == "protests"
    assert [letter.address for letter in home.tick("2022-07-24 00:00:01")] == [JUDGE]
    assert home.state() == "final"


def test_a_protest_holds_the_results_until_it_is_decided(home):
    answer = home.receive(PROTEST, "ua0lrr@example.org", "2022-07-24 00:00:00", subject="Вопрос")
    assert answer.startswith("Протест UA0LRR принят под номером 1")
    assert len(home.reports()) == 9
    home.tick("2022-07-30 00:00")
    assert home.state() == "protests"
    assert [item.target for item in attention(home.robot) if item.topic == "protest"] == [1]

    decided = home.decide("decline", target=1)
    assert home.state() == "final"
    [told] = [letter for letter in home.new_letters() if letter.address == "ua0lrr@example.org"]
    assert "Так решила коллегия" in told.text

    home.decide("undo", target=decided.decision.id)
    assert home.state() == "protests"


def test_a_protest_out_of_time_is_refused(home):
    assert "срок подачи истёк" in home.receive(PROTEST, "ua0lrr@example.org", "2022-07-24 00:00:01")
    home.tick()
    assert home.state() == "final"


def test_a_protest_from_a_new_address_goes_by_the_call_that_it_names(home):
    assert "Протест UA0LRR принят" in home.receive("Протест UA0LRR: не согласен", "telegram:1001")
    assert "чей это протест" in home.receive("Протест!", "telegram:1002")
    assert home.receive("Акция протеста в субботу", "news@example.org", subject="Новости") is None


def test_thanks_for_the_acknowledgement_are_no_second_protest(home):
    home.receive("Не согласен", "ua0lrr@example.org", subject="Протест")
    [letter] = [letter for letter in home.letters if letter.reply_to]
    headers = {"In-Reply-To": f"<{letter.uid}@example.org>"}
    assert home.receive("Спасибо", "ua0lrr@example.org", subject=letter.subject, headers=headers) is None


def test_where_the_regulation_has_no_protests_the_judge_still_hears(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf"))
    home.receive("R8CR-SO: 144-R9CZ")
    home.tick("2019-12-20 00:00")
    assert "передано судье" in home.receive("Протест: связь была")
    assert JUDGE in [letter.address for letter in home.letters]
