from email import message_from_bytes, policy
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.channels.base import ChannelError, File, Outgoing
from bot.channels.compose import compose_mail
from tests.support.loopback import HOST, toml_table
from tests.support.mail import ADDRESS, PASSWORD, Certificate, SmtpServer, text_of
from tests.support.relay import Relay

RECEIPT = Outgoing("a1", "entrant@example.org", "Отчёт принят", "Спасибо!\n.\n73")


@pytest.fixture
def smtp():
    with SmtpServer() as server:
        yield server


@pytest.fixture
def channel_for(connect):
    def make(smtp, password=PASSWORD, **settings):
        table = toml_table("[email]", {"address": ADDRESS, "imap": {"host": HOST}, "smtp": smtp} | settings)
        return connect(SimpleNamespace(env={"LOGROBOT_EMAIL_PASSWORD": password}, toml=lambda: table))

    return make


def parsed(message):
    return message_from_bytes(compose_mail(message, ADDRESS), policy=policy.default)


def test_a_reply_is_threaded_marked_automatic_and_carries_its_files():
    long_id, files = f"<{'x' * 120}@example.org>", (File("Диплом R8CR.pdf", b"%PDF\0"), File("a.csv", b"1\n"))
    mail = parsed(Outgoing("a1", "e@example.org", "Re: Отчёт", "Да", "", long_id, ("<0@example.org>", "a b"), files))
    assert (mail["Message-ID"], mail["Auto-Submitted"]) == ("<a1@example.org>", "auto-replied")
    assert (mail["In-Reply-To"], mail["References"].split()) == (long_id, ["<0@example.org>", long_id])
    attached = [File(part.get_filename(), part.get_payload(decode=True)) for part in mail.iter_attachments()]
    assert (tuple(attached), text_of(mail)) == (files, "Да")
    assert parsed(RECEIPT)["Auto-Submitted"] == "auto-generated"


@given(st.text() | st.just("a\r\nBcc: other@example.org") | st.just("=?utf-8?q?a=0Ab?=") | st.just("Отчёт " * 45))
def test_any_text_stays_text_in_a_mail(text):
    message = Outgoing("a1", "e@example.org", text, text, reply_to=text, references=(text,), files=(File(text, b"1"),))
    raw, mail = compose_mail(message, ADDRESS), parsed(message)
    assert raw.isascii() and max(map(len, raw.split(b"\r\n"))) <= 998
    assert "Bcc" not in mail and not mail.defects
    assert mail.get("Subject", "") == " ".join(text.split())
    assert text_of(mail) == text.replace("\r\n", "\n")


def test_a_batch_shares_one_connection_and_survives_its_loss(smtp, channel_for):
    with Relay(smtp.port) as relay:
        channel = channel_for(smtp.settings | {"port": relay.port})
        channel.send(RECEIPT)
        channel.send(RECEIPT)
        assert smtp.logins == 1
        relay.drop_all()
        channel.send(RECEIPT)
    assert [(mail["Message-ID"], text_of(mail)) for mail in smtp.sent] == [("<a1@example.org>", RECEIPT.text)] * 3
    assert (smtp.envelopes[0].mail_from, smtp.envelopes[0].rcpt_tos) == (ADDRESS, [RECEIPT.to])


@pytest.mark.parametrize(
    ("command", "answer", "permanent", "pause"),
    [
        ("RCPT", "451 4.7.1 Greylisted", False, False),
        ("DATA", "421 4.3.2 Closing", False, False),
        ("RCPT", "550 5.1.1 No such user", True, False),
        ("RCPT", "552 5.2.2 Mailbox limit exceeded", True, False),
        ("DATA", "552 Message size limit exceeded", True, False),
        ("DATA", "554 5.6.0 Content refused", True, False),
        ("MAIL", "553 5.7.1 Sender address rejected: not owned by auth user", False, False),
        ("RCPT", "554 5.7.1 Relay access denied", False, False),
        ("DATA", "550 5.4.5 Daily user sending quota exceeded", False, True),
        ("DATA", "554 5.7.1 Message rejected under suspicion of SPAM", False, True),
    ],
)
def test_only_a_refusal_of_this_one_mail_is_permanent(smtp, channel_for, command, answer, permanent, pause):
    channel = channel_for(smtp.settings)
    smtp.refuse(command, answer)
    with pytest.raises(ChannelError, match=answer) as caught:
        channel.send(RECEIPT)
    assert (caught.value.permanent, bool(caught.value.retry_after)) == (permanent, pause)
    channel.send(RECEIPT)
    assert len(smtp.sent) == 1


def test_a_wrong_password_keeps_the_mail(smtp, channel_for):
    with pytest.raises(ChannelError, match=r"535.*app password") as caught:
        channel_for(smtp.settings, password="wrong").send(RECEIPT)
    assert not caught.value.permanent


@pytest.mark.parametrize("to", ["", "иван@example.org", "a@example.org>\r\nRCPT TO:<b@example.org"])
def test_an_impossible_recipient_is_permanent(smtp, channel_for, to):
    with pytest.raises(ChannelError) as caught:
        channel_for(smtp.settings).send(Outgoing("a1", to, "", ""))
    assert caught.value.permanent and not smtp.sent


def test_a_silent_server_times_out(smtp, channel_for):
    with Relay(smtp.port) as relay, pytest.raises(ChannelError, match="did not answer in time"):
        relay.break_at(b"220", hang=True)
        channel_for(smtp.settings | {"port": relay.port}, timeout=0.1).send(RECEIPT)


@pytest.mark.parametrize("security", ["tls", "starttls"])
def test_certificates_are_verified(channel_for, tmp_path, security):
    certificate = Certificate(tmp_path)
    with SmtpServer(security, certificate) as smtp:
        with pytest.raises(ChannelError, match="certificate is not trusted"):
            channel_for(smtp.settings).send(RECEIPT)
        channel = channel_for(smtp.settings, ca_file=str(certificate.ca_file))
        channel.send(RECEIPT)
        channel.finish_sending()
    assert len(smtp.sent) == 1


def test_without_smtp_the_channel_says_that_it_cannot_send(smtp, channel_for):
    assert not channel_for(None).can_send
    assert (channel_for(smtp.settings).daily_cap, channel_for(smtp.settings, daily_cap=0).daily_cap) == (250, None)
