"""Who hears of a decision, and what an extended deadline changes."""

from datetime import timedelta
from types import SimpleNamespace

import pytest

from bot.running.polling import enrol
from bot.store import channels
from config.errors import UserError
from tests.support.home import Home, settings

DAY = "2019-12-14"


@pytest.fixture
def home(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf", organizers=[]))
    home.receive("R8CR-SO: 144-R9CZ", "r8cr@example.org")
    return home


def told(home):
    return {letter.address: letter.text for letter in home.new_letters() if letter.subject.startswith("Решение")}


def test_both_senders_hear_when_a_call_changes_hands_and_when_it_changes_back(home):
    home.receive("R8CR-SO: 144-R8CK", "other@example.org")
    accepted = home.decide("accept", target=2)
    letters = told(home)
    assert letters["r8cr@example.org"].splitlines()[0].endswith("больше не идёт в зачёт.")
    assert letters["other@example.org"].splitlines()[0].endswith("теперь принят.")

    home.decide("undo", target=accepted.decision.id)
    letters = told(home)
    assert letters["r8cr@example.org"].splitlines()[0].endswith("теперь принят.")
    assert "Отменено прежнее решение: «Отчёт R8CR принят в зачёт»." in letters["other@example.org"]


def test_an_extension_is_told_to_entrants_shown_in_answers_and_waits_for_channels_anew(home):
    home.tick("2019-12-20 00:00")
    home.receive("R9CZ-SO: 144-R8CR", "r9cz@example.org")
    extended = home.decide("extend", DAY, value="21.12.2019 22:00")
    letters = told(home)
    assert "Срок приёма отчётов продлён до 21.12.2019 22:00 UTC+5" in letters["r9cz@example.org"]
    assert "подведены заново" in letters["r8cr@example.org"]
    for words in ("/help", "R8CK: 144-R8CR"):
        assert "до 21.12.2019 22:00 UTC+5" in home.receive(words, "telegram:1")

    enrol(home.robot, [SimpleNamespace(name="telegram", kind="telegram", contact="")])
    home.tick("2019-12-21 18:00")
    assert home.state(DAY) == "closed"
    channels.update(home.store, "telegram", drained_at=home.now)
    home.tick()
    assert home.state(DAY) == "final"

    home.decide("undo", target=extended.decision.id)
    assert told(home)["r9cz@example.org"].splitlines()[0].endswith("больше не идёт в зачёт.")


def test_an_alert_links_to_the_desk_where_there_is_one(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf", more='[web]\npublic_url = "https://robot.example.org/"'))
    home.receive("R8CR-SO: 144-R9CZ", at="2019-12-20 00:00")
    assert home.letters[0].text.endswith("https://robot.example.org/desk")


def test_a_report_is_not_moved_to_a_stage_while_it_counts_in_another(home):
    home.now += timedelta(days=14)
    with pytest.raises(UserError, match="decide reject 1"):
        home.decide("assign", "2019-12-28", target=1)
    home.decide("reject", target=1)
    home.decide("assign", "2019-12-28", target=1)
    assert (home.statuses(DAY), home.statuses("2019-12-28")) == ([("R8CR", "superseded")], [("R8CR", "accepted")])
