import threading
from datetime import timedelta

import pytest
from imapclient import IMAPClient

from bot.channels import mail_scan
from bot.channels.base import ChannelError
from tests.support.inbox import Crash, MemoryInbox
from tests.support.loopback import HOST, wait_until
from tests.support.mail import PASSWORD, MailServers, make_mail
from tests.support.relay import Relay

DAY = timedelta(days=1)
NEVER = 300  # a wait that would hold the suite if it were not cut short


@pytest.fixture(scope="module")
def dovecot():
    with MailServers(dovecot=True) as servers:
        yield servers


@pytest.fixture
def mail(dovecot):
    dovecot.new_mailbox()
    return dovecot


@pytest.fixture
def relay(mail):
    with Relay(mail.plain_port) as relay:
        relay.imap = {"host": HOST, "port": relay.port, "security": "none"}
        yield relay


def deliver(mail, *texts, **where):
    for text in texts:
        mail.deliver(make_mail(text), **where)


def bodies(inbox):
    return [message.files[0].content.partition(b"\r\n\r\n")[2].decode().strip() for message in inbox.messages]


def test_mail_is_taken_whole_with_the_servers_time_and_left_unread(mail, connect, inbox):
    channel, raw, arrival = connect(mail), make_mail("отчёт"), inbox.now.replace(microsecond=0) - DAY
    channel.poll(inbox)
    mail.deliver(raw, at=arrival)
    channel.poll(inbox)
    channel.poll(inbox)
    [message] = inbox.messages
    assert (message.files[0].name, message.files[0].content) == ("message.eml", raw)
    assert (message.received_at, message.backlog, inbox.offered) == (arrival, False, 1)
    assert mail.client.folder_status("INBOX")[b"UNSEEN"] == 1


def test_spam_and_sorted_folders_are_read_but_not_the_owners_own(mail, connect, inbox):
    for folder in ("INBOX/Newsletters", "Junk", "Отчёты", "Sent", "INBOX/Sent", "Archive"):
        mail.client.create_folder(folder)
        deliver(mail, folder, folder=folder)
    deliver(mail, "spam", folder=mail.spam)
    connect(mail, folders=["Отчёты"]).poll(inbox)
    assert sorted(bodies(inbox)) == ["INBOX/Newsletters", "Junk", "spam", "Отчёты"]


def test_a_missing_folder_is_named_and_stops_no_other(mail, connect, inbox):
    deliver(mail, "a")
    with pytest.raises(ChannelError, match=r"Logs\. It has: .*INBOX"):
        connect(mail, folders=["Logs"]).poll(inbox)
    assert bodies(inbox) == ["a"]


def test_a_mail_moved_out_of_spam_or_renumbered_is_taken_once(mail, connect, inbox):
    channel = connect(mail)
    channel.poll(inbox)
    deliver(mail, "a", folder=mail.spam)
    channel.poll(inbox)
    mail.move_all(mail.spam, "INBOX")
    channel.poll(inbox)
    deliver(mail, "b")
    deliver(mail, "ancient", at=inbox.horizon - DAY)
    mail.change_uid_validity()
    channel.poll(inbox)
    assert bodies(inbox) == ["a", "b"]
    assert not any(message.backlog for message in inbox.messages)


def test_a_first_scan_downloads_nothing_before_the_horizon_but_later_any_date_is_taken(mail, relay, connect, inbox):
    inbox.horizon = inbox.horizon.replace(microsecond=0)
    deliver(mail, "ancient", at=inbox.horizon - timedelta(seconds=1))
    deliver(mail, "recent", at=inbox.horizon)
    channel = connect(mail, imap=relay.imap)
    channel.poll(inbox)
    deliver(mail, "moved in", at=inbox.horizon - 900 * DAY)
    channel.poll(inbox)
    assert (bodies(inbox), [message.backlog for message in inbox.messages]) == (["recent", "moved in"], [True, False])
    assert b"ancient" not in relay.received
    inbox.cursors.clear()
    inbox.horizon -= DAY
    channel.poll(inbox)
    assert bodies(inbox) == ["recent", "moved in", "ancient"]


@pytest.mark.parametrize("moment", ["before", "after"])
def test_a_first_scan_that_crashed_resumes_as_it_began(mail, connect, inbox, moment):
    deliver(mail, "ancient", at=inbox.horizon - DAY)
    deliver(mail, "old spam", folder=mail.spam)
    deliver(mail, "old")
    inbox.crash = moment
    with pytest.raises(Crash):
        connect(mail).poll(inbox)
    deliver(mail, "new")
    connect(mail).poll(inbox)
    assert bodies(inbox) == ["old spam", "old", "new"]
    assert [message.backlog for message in inbox.messages] == [True, True, False]


def test_batches_are_bounded_and_of_a_huge_mail_only_the_header_comes(mail, relay, connect, inbox, monkeypatch):
    monkeypatch.setattr(mail_scan, "MAX_MESSAGE_BYTES", 3000)
    monkeypatch.setattr(mail_scan, "_BATCH_BYTES", 600)
    deliver(mail, "a", "b", "c", "huge\n" * 1000, "d")
    connect(mail, imap=relay.imap).poll(inbox)
    assert bodies(inbox) == ["a", "b", "c", "", "d"]
    assert [message.fault for message in inbox.messages] == ["", "", "", "too_big", ""]
    assert b"From: entrant@example.org" in inbox.messages[3].files[0].content
    assert b"huge" not in relay.received
    assert relay.requested.count(b"BODY.PEEK[]") == 3


def test_an_idle_poll_asks_and_hears_the_same_whatever_the_mailbox_holds(mail, relay, connect, inbox):
    channel, lines = connect(mail, imap=relay.imap), []
    for count in (1, 40):
        deliver(mail, *map(str, range(count)))
        channel.poll(inbox)
        channel.poll(inbox)
        relay.received.clear()
        channel.poll(inbox)
        lines.append((relay.received.count(b"\n"), relay.received.count(b" ")))
    assert lines[0][0] == lines[1][0]
    assert abs(lines[0][1] - lines[1][1]) < 10  # Dovecot adds timings at will
    assert relay.connections == 1


def test_a_dropped_connection_is_made_again_unnoticed(mail, relay, connect, inbox):
    channel = connect(mail, imap=relay.imap)
    channel.poll(inbox)
    relay.drop_all()
    deliver(mail, "a")
    channel.poll(inbox)
    assert bodies(inbox) == ["a"]


@pytest.mark.parametrize("hang", [False, True])
def test_a_break_in_the_middle_of_a_fetch_loses_nothing(mail, relay, connect, inbox, hang):
    deliver(mail, "a", "first half, second half", "c")
    relay.break_at(b"second half", hang=hang)
    with pytest.raises(ChannelError, match="did not answer in time" if hang else "IMAP 127"):
        connect(mail, imap=relay.imap, timeout=0.5).poll(inbox)
    connect(mail, imap=relay.imap).poll(inbox)
    assert bodies(inbox) == ["a", "first half, second half", "c"]


def test_a_mail_that_always_breaks_the_connection_blocks_no_other_and_is_never_lost(mail, relay, connect, inbox):
    deliver(mail, "poison", "b")
    relay.break_at(b"poison", times=100)
    channel = connect(mail, imap=relay.imap)
    for _ in range(7):
        with pytest.raises(ChannelError):
            channel.poll(inbox)
    assert bodies(inbox) == ["b"]
    inbox.now += timedelta(hours=1)
    channel.poll(inbox)
    assert [message.fault for message in inbox.messages] == ["", "unreadable"]
    assert b"From: entrant@example.org" in inbox.messages[1].files[0].content
    for still_broken in (1, 0):
        relay.break_at(b"poison", times=still_broken)
        inbox.now += timedelta(hours=1)
        channel.poll(inbox)
    assert bodies(inbox) == ["b", "", "poison"]


def test_a_mail_that_the_server_refuses_blocks_no_other_even_in_the_same_poll(mail, connect, inbox, monkeypatch):
    fetch = IMAPClient.fetch

    def refusing(client, uids, items):
        if 1 in uids:
            raise IMAPClient.Error("fetch failed: [UNAVAILABLE] Backend error")
        return fetch(client, uids, items)

    deliver(mail, "a", "b")
    with monkeypatch.context() as patch, pytest.raises(ChannelError, match="Backend error"):
        patch.setattr(IMAPClient, "fetch", refusing)
        connect(mail).poll(inbox)
    assert bodies(inbox) == ["b"]
    connect(mail).poll(inbox)
    assert bodies(inbox) == ["b", "a"]


def test_idle_wakes_for_mail_that_comes_during_it_or_just_before(mail, relay, connect, inbox):
    channel = connect(mail, imap=relay.imap)
    channel.poll(inbox)
    assert channel.wait(0.01)
    deliver(mail, "before")
    assert channel.wait(NEVER)
    channel.poll(inbox)
    relay.received.clear()
    postman = threading.Thread(target=lambda: wait_until(lambda: b"+ idling" in relay.received) and deliver(mail, "in"))
    postman.start()
    assert channel.wait(NEVER)
    postman.join()
    channel.poll(inbox)
    assert bodies(inbox) == ["before", "in"]


def test_idle_ends_when_the_connection_does(mail, relay, connect, inbox):
    channel = connect(mail, imap=relay.imap)
    channel.poll(inbox)
    threading.Thread(target=lambda: wait_until(lambda: b"+ idling" in relay.received) and relay.drop_all()).start()
    assert not channel.wait(NEVER)


def test_without_idle_wait_declines(mail, connect, inbox, monkeypatch):
    monkeypatch.setattr(IMAPClient, "capabilities", lambda self: (b"IMAP4REV1",))
    channel = connect(mail)
    channel.poll(inbox)
    assert not channel.wait(NEVER)


def test_pymap_too(connect):
    with MailServers() as mail:
        channel, inbox = connect(mail), MemoryInbox()
        channel.poll(inbox)
        deliver(mail, "spam", folder=mail.spam)
        deliver(mail, "a")
        assert channel.wait(NEVER)
        channel.poll(inbox)
    assert bodies(inbox) == ["spam", "a"]


@pytest.mark.parametrize("security", ["tls", "starttls"])
def test_certificates_are_verified(mail, connect, inbox, security):
    imap = {"host": HOST, "port": mail.imap_port if security == "tls" else mail.plain_port, "security": security}
    deliver(mail, "a")
    with pytest.raises(ChannelError, match="certificate is not trusted"):
        connect(mail, imap=imap, ca_file=None).poll(inbox)
    connect(mail, imap=imap).poll(inbox)
    assert bodies(inbox) == ["a"]


def test_mail_goes_through_its_proxy(mail, connect, inbox):
    deliver(mail, "a")
    with Relay(mail.imap_port, proxy=True) as proxy:
        connect(mail, proxy=f"http://{HOST}:{proxy.port}").poll(inbox)
    assert proxy.requested.startswith(f"CONNECT {HOST}:{mail.imap_port}".encode())
    assert bodies(inbox) == ["a"]


def test_check_says_what_works_and_explains_a_wrong_password(mail, connect, caplog):
    caplog.set_level("DEBUG")
    found = " ".join(text.render("en") for text in connect(mail).check())
    assert "INBOX, Спам" in found and "IDLE" in found and "ready to send" in found
    with pytest.raises(ChannelError, match=r"AUTHENTICATIONFAILED.*app password"):
        connect(mail, env={"LOGROBOT_EMAIL_PASSWORD": "wrong"}).check()
    assert not mail.sent
    assert PASSWORD not in caplog.text
