import pytest

from tests.support.home import JUDGE, Home, settings


@pytest.fixture
def home(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf"))
    home.receive("RV9CQ-SO: 144-R8CR", "telegram:1001")
    home.receive("R9CZ-SO: 144-R8CR", "r9cz@example.org")
    home.receive("R9CZZ-SO: 144-R8CR", "r9czz@example.org")
    home.tick("2019-12-20 00:00")
    home.receive("R8CR-SO: 144-RV9CQ, R9CZ, R8CK", "r8cr@example.org", "2019-12-28 18:00")
    return home


def reminded(home, at):
    return {letter.address: letter for letter in home.tick(at) if letter.purpose == "reminder"}


def test_one_reminder_goes_to_those_named_and_known_and_names_no_partner(home):
    assert reminded(home, "2020-01-01 16:00") == {}
    letters = reminded(home, "2020-01-01 18:00")
    assert set(letters) == {"telegram:1001", "r9cz@example.org"}
    assert not any("R8CR" in letter.text + letter.short_text for letter in letters.values())

    home.receive("UB8CBU-SO: 144-RV9CQ, R9CZZ", "ub8cbu@example.org")
    assert set(reminded(home, "2020-01-02 10:00")) == {"r9czz@example.org"}


def test_whoever_has_reported_is_not_reminded(home):
    home.receive("RV9CQ-SO: 144-R8CR", "other@example.org")
    assert set(reminded(home, "2020-01-01 18:00")) == {"r9cz@example.org"}


def test_a_word_stops_reminders_and_another_brings_them_back(home):
    assert "Больше не буду" in home.receive("Стоп!", "telegram:1001")
    assert "Больше не буду" in home.receive("стоп\n\n> Ваш позывной R9CZ назван", "r9cz@example.org", subject="Re: x")
    home.receive("напоминать", "r9cz@example.org", subject="Re: x")
    assert set(reminded(home, "2020-01-01 18:00")) == {"r9cz@example.org"}


def test_nobody_is_reminded_after_the_deadline(home):
    assert reminded(home, "2020-01-02 17:00:01") == {}


def test_organizers_are_reminded_once_before_the_protocol_is_due(tmp_path):
    home = Home(tmp_path, settings("primorye-field-day"))
    home.receive_case("primorye", "2022-07-04 10:00")
    home.tick("2022-07-14 00:00")
    home.tick("2022-08-01 00:00")
    [letter] = home.tick("2022-08-06 00:00")
    assert (letter.address, letter.subject[:34]) == (JUDGE, "Протокол нужно сдать до 12.08.2022")
    assert home.tick("2022-08-07 00:00") == []
