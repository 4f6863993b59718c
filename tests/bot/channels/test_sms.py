from datetime import timedelta

import pytest

from bot.channels.base import ChannelError, Outgoing
from tests.support.sms import SmsServer

HOUR = timedelta(hours=1)


@pytest.fixture
def server():
    with SmsServer() as server:
        yield server


@pytest.fixture
def channel(server, connect):
    return connect(server)


def test_a_first_poll_pages_back_to_the_horizon(server, channel, inbox):
    server.longest_page = 2
    server.say("ancient", at=inbox.horizon - HOUR)
    for number in range(1, 6):
        server.say("the same text", at=inbox.horizon + number * HOUR)
    channel.poll(inbox)
    server.say("new")
    channel.poll(inbox)
    assert [(sms.text, sms.backlog) for sms in inbox.messages] == [("the same text", True)] * 5 + [("new", False)]


def test_neither_a_delayed_sms_nor_a_wrong_clock_nor_a_bad_row_loses_any(server, channel, inbox):
    server.say("from the future", at=inbox.now + 1000 * HOUR)
    server.say("bad row", createdAt="yesterday")
    channel.poll(inbox)
    server.say("delayed", at=inbox.now - 5 * HOUR)
    channel.poll(inbox)
    assert [(sms.text, sms.fault) for sms in inbox.messages] == [
        ("from the future", ""),
        ("", "unreadable"),
        ("delayed", ""),
    ]


def test_old_messages_are_not_read_for_ever(server, channel, inbox):
    server.say("old", at=inbox.now - 100 * HOUR)
    server.say("new")
    channel.poll(inbox)
    channel.poll(inbox)
    assert inbox.offered == 3


@pytest.mark.parametrize(("sender", "chat"), [("89000000001", "sms:+79000000001"), ("900", ""), ("MegaFon", "")])
def test_only_a_full_number_is_answered(server, channel, inbox, sender, chat):
    server.say("a", sender=sender)
    channel.poll(inbox)
    assert [(sms.chat, sms.for_robot) for sms in inbox.messages] == [(chat, False)]


def test_a_reply_is_short(server, channel):
    channel.send(Outgoing("a1", "sms:+79000000001", "", "длинно " * 100, short_text="R8CR: принято"))
    channel.send(Outgoing("a2", "sms:+79000000001", "", "длинно " * 100))
    with pytest.raises(ChannelError) as caught:
        channel.send(Outgoing("a3", "sms:900", "", "да"))
    short, cut = server.sent
    assert (short.to, short.text, caught.value.permanent) == ("+79000000001", "R8CR: принято", True)
    assert cut.text.endswith("длинно…") and 190 < len(cut.text) <= 3 * 67
