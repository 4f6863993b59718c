"""A first start, with reports already in the mailbox."""

from types import SimpleNamespace

from bot.channels.base import File, Incoming
from bot.running.polling import StoreInbox, enrol, look_back
from bot.store import channels
from tests.support.home import Home, settings, utc
from tests.support.mail import make_mail

DAY = "2019-12-14"
MAILBOX = SimpleNamespace(name="email", kind="email", contact="")


def find_waiting(home, text, at):
    mail = Incoming(text, utc(at), files=(File("message.eml", make_mail(text)),), backlog=True)
    StoreInbox(home.robot, MAILBOX).store([mail])
    return [letter.text.splitlines()[0] for letter in home.tick() if letter.purpose == "receipt"]


def test_another_contests_open_window_does_not_let_in_the_tail_of_a_closed_stage(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf", "perm-minitest"), now="2019-12-19 18:00")
    enrol(home.robot, [MAILBOX])
    assert find_waiting(home, "R9CZ-SO: 144-R8CR", "2019-12-19 10:00") == []
    assert find_waiting(home, "UB9FAAA 18*5=90", "2019-12-19 10:00") == ["Отчёт UB9FAAA принят."]
    assert home.dossier(DAY) is None

    look_back(home.robot, utc(DAY))
    home.tick()
    assert home.statuses(DAY) == [("R9CZ", "accepted")]


def test_a_mailbox_that_opens_only_after_the_deadline_loses_nothing_of_a_stage_that_was_open(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf"), now="2019-12-18 10:00")
    enrol(home.robot, [MAILBOX])
    channels.update(home.store, "email", failing_at=home.now, error="wrong password")
    home.now = utc("2019-12-20 10:00")
    assert find_waiting(home, "R9CZ-SO: 144-R8CR", "2019-12-15 10:00") == ["Отчёт R9CZ принят."]
