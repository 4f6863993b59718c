"""After each fault: every message stored once, one receipt each."""

import sqlite3
from contextlib import closing

import pytest

from bot.desk.attention import attention
from bot.running.health import troubles
from bot.store import database
from tests.support.home import JUDGE, Home, settings, utc
from tests.support.mail import MailServers, make_mail
from tests.support.relay import Relay

DAY = "2019-12-14"
CALLS = ["R9CAA", "R9CBB", "R9CDD"]


@pytest.fixture(scope="module")
def dovecot():
    with MailServers(dovecot=True) as servers:
        yield servers


@pytest.fixture
def mail(dovecot, monkeypatch):
    dovecot.new_mailbox()
    monkeypatch.setenv(*next(iter(dovecot.env.items())))
    for call in CALLS:
        report = make_mail(f"{call}-SO: 144-R8CR", sender=f"{call}@example.org", headers={"X-Call": call})
        dovecot.deliver(report, utc("2019-12-14 17:30"))
    return dovecot


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.setattr("bot.site.build.build_site", lambda *_: [])
    return lambda table, organizers=(): Home(tmp_path, settings("sverdlovsk-vhf", organizers=organizers, more=table))


def assert_whole(home, mail):
    assert home.store.value("SELECT count(*) FROM messages") == len(CALLS)
    assert home.statuses(DAY) == [(call, "accepted") for call in CALLS]
    assert sorted(each["To"] for each in mail.sent) == [f"{call.lower()}@example.org" for call in CALLS]


@pytest.mark.parametrize("hang", [False, True])
def test_imap_drops_or_hangs_in_the_middle_of_a_fetch(mail, start, hang):
    with Relay(mail.plain_port) as relay:
        relay.break_at(b"X-Call: R9CBB", hang=hang)
        home = start(mail.toml(imap={"host": "127.0.0.1", "port": relay.port, "security": "none"}, timeout=2))
        home.round("2019-12-14 18:00")
        home.round("2019-12-14 18:01")
    assert_whole(home, mail)


def test_a_changed_uidvalidity(mail, start):
    home = start(mail.toml())
    home.round()
    mail.change_uid_validity()
    home.round("2019-12-15 10:00")
    assert_whole(home, mail)


def test_smtp_4xx_is_retried_with_back_off(mail, start):
    home = start(mail.toml())
    mail.smtp.refuse("RCPT", "451 4.3.0 Later", times=6)
    for at in ("18:00:00", "18:00:30", "18:01:00", "18:01:30"):
        home.round(f"2019-12-14 {at}")
    assert mail.sent == []
    assert "451" in troubles(home.robot)[0]
    home.round("2019-12-14 18:02:00")
    assert_whole(home, mail)
    assert troubles(home.robot) == []


def test_smtp_5xx_costs_one_letter_and_the_judge_sees_it(mail, start):
    home = start(mail.toml(), [JUDGE])
    mail.smtp.refuse("RCPT", "550 5.1.1 No such user")
    home.round()
    home.round("2019-12-14 19:00")
    assert [each["To"] for each in mail.sent] == ["r9cbb@example.org", "r9cdd@example.org", JUDGE, JUDGE]
    assert ["No such user" in item.text for item in attention(home.robot)] == [True]


def test_a_letter_sent_again_after_a_crash_keeps_its_message_id(mail, start):
    home = start(mail.toml())
    home.round()
    home.store.write("UPDATE letters SET state = 'waiting'")  # as if it had died before noting the success
    home.round()
    ids = [each["Message-ID"] for each in mail.sent]
    assert (ids[:3], len(set(ids))) == (ids[3:], 3)


def test_the_daily_cap_delays_letters_and_drops_none(mail, start):
    home = start(mail.toml(daily_cap=2))
    home.round("2019-12-14 18:00")
    home.round("2019-12-15 17:59")
    assert len(mail.sent) == 2
    home.round("2019-12-15 18:00")
    assert_whole(home, mail)


def test_a_clock_that_goes_back_does_not_freeze_the_outbox(mail, start):
    home = start(mail.toml())
    mail.smtp.refuse("RCPT", "451 4.3.0 Later", times=6)
    home.round("2019-12-18 18:00")
    home.round("2019-12-18 18:02")
    home.round("2019-12-14 18:00")
    assert_whole(home, mail)


def test_a_locked_database(mail, start, monkeypatch):
    monkeypatch.setattr(database, "BUSY_SECONDS", 0.05)
    home = start(mail.toml())
    with closing(sqlite3.connect(home.store.path)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(sqlite3.OperationalError, match="locked"):
            home.round()
    home.round()
    assert_whole(home, mail)


@pytest.mark.parametrize("spare_pages", [0, 1, 2])
def test_a_full_disk(mail, start, monkeypatch, spare_pages):
    """SQLite's own limit on pages gives the same error as a full disk, at whichever write first needs room."""
    home, connect = start(mail.toml()), sqlite3.connect
    limit = f"PRAGMA max_page_count = {home.store.value('SELECT * FROM pragma_page_count') + spare_pages}"
    mail.deliver(make_mail("x" * 20_000, subject="Письмо"), utc("2019-12-14 17:31"))

    def cramped(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute(limit)
        return connection

    with monkeypatch.context() as full, pytest.raises(sqlite3.OperationalError, match="full"):
        full.setattr(sqlite3, "connect", cramped)
        home.restart()
        home.round()
    home.restart()
    home.round()
    assert home.store.column("SELECT state FROM messages ORDER BY id") == ["done", "done", "done", "ignored"]
    assert len(mail.sent) == len(CALLS)


def test_after_weeks_of_downtime_every_due_stage_is_published_once(mail, start):
    home = start(mail.toml())
    home.round()
    for day in ("2019-12-28", "2020-01-25"):
        mail.deliver(make_mail("R8CR-SO: 144-R9CAA"), utc(f"{day} 17:30"))
    home.round("2020-03-01 10:00")
    home.round("2020-03-02 10:00")
    days = [each["Subject"][-10:] for each in mail.sent if each["Subject"].startswith("Результат")]
    assert days == ["14.12.2019"] * 3 + ["28.12.2019", "25.01.2020"]
