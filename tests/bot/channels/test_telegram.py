from datetime import UTC, datetime, timedelta

import pytest

from bot.channels.base import ChannelError, File, Outgoing
from tests.support.service import Sent
from tests.support.telegram import BOT, TelegramServer

pytestmark = pytest.mark.filterwarnings("ignore:.*retry_after")

NOON = datetime(2026, 3, 14, 12, tzinfo=UTC)
HOUR = timedelta(hours=1)


@pytest.fixture
def server():
    with TelegramServer() as server:
        yield server


@pytest.fixture
def channel(server, connect):
    return connect(server)


def test_a_private_message_and_a_group_document(server, channel, inbox):
    server.say("отчёт", at=NOON)
    server.say("лог", chat=-500, file=("R8CR.cbr", b"QSO"))
    channel.poll(inbox)
    private, group = inbox.messages
    assert (private.received_at, private.sender_name, private.ref) == (NOON, "Иван", "1")
    assert (private.chat, private.for_robot) == ("telegram:1001", True)
    assert (group.sender, group.chat, group.for_robot) == ("telegram:1001", "telegram:-500", False)
    assert (group.text, group.files) == ("лог", (File("R8CR.cbr", b"QSO"),))
    assert not server.updates


def test_each_edit_is_a_message_at_the_time_of_the_edit(server, channel, inbox):
    original = server.say("a", at=NOON)
    server.edit(original, "b", at=NOON + HOUR)
    server.edit(original, "c", at=NOON + HOUR)
    channel.poll(inbox)
    assert [(m.text, m.received_at) for m in inbox.messages] == [("a", NOON), ("b", NOON + HOUR), ("c", NOON + HOUR)]


def test_forwards_name_their_author_where_telegram_does(server, channel, inbox):
    server.say("a", at=NOON + HOUR, forwarded_from=(2002, NOON))
    server.say("b", forward_origin={"type": "hidden_user", "sender_user_name": "Пётр", "date": int(NOON.timestamp())})
    channel.poll(inbox)
    assert [(m.forwarded_from, m.forwarded_at) for m in inbox.messages] == [("telegram:2002", NOON), ("unknown", NOON)]
    assert (inbox.messages[0].sender, inbox.messages[0].received_at) == ("telegram:1001", NOON + HOUR)


def test_photos_voice_and_huge_files_are_faults_that_keep_the_caption(server, channel, inbox):
    file = {"file_id": "f", "file_unique_id": "f"}
    server.say("фото", photo=[file | {"width": 1, "height": 1}])
    server.say(voice=file | {"duration": 3})
    server.say(document=file | {"file_size": 10**9})
    server.say(file=("above Telegram's own limit", bytes(20_000_001)))
    channel.poll(inbox)
    assert [(m.text, m.fault) for m in inbox.messages] == [("фото", "media"), ("", "media"), *[("", "too_big")] * 2]


def test_what_is_not_for_us_is_confirmed_and_dropped(server, channel, inbox):
    server.say("/status@Club_Robot R8CR", chat=-500)
    server.say("/status@other_bot", chat=-500)
    server.say("from a bot", **{"from": BOT})
    server.say(chat=-500, new_chat_members=[BOT])
    server.push({"some_new_kind": {}})
    server.say("anonymous admin", chat=-500, sender_chat={"id": -500, "type": "supergroup"}, **{"from": BOT})
    channel.poll(inbox)
    assert (inbox.texts, server.updates) == (["/status R8CR", "anonymous admin"], [])


def test_an_update_that_the_library_cannot_parse_blocks_no_other(server, channel, inbox):
    server.push({"message": {"text": "no chat and no date"}})
    server.say("a", photo=[{}])
    server.say("b")
    channel.poll(inbox)
    assert [(m.text, m.fault) for m in inbox.messages] == [("", "unreadable"), ("a", "media"), ("b", "")]
    assert b"no chat and no date" in inbox.messages[0].files[0].content
    assert not server.updates


def test_more_than_a_batch_and_then_ids_that_restart(server, channel, inbox):
    for number in range(130):
        server.say(str(number))
    channel.poll(inbox)
    server.next_update_id = 7
    server.say("after a week")
    assert channel.wait(50)
    channel.poll(inbox)
    assert inbox.texts == [*map(str, range(130)), "after a week"]


def test_a_reply_quotes_its_message_unless_that_is_deleted(server, channel):
    server.say("a")
    channel.send(Outgoing("a1", "telegram:1001", "", "<b>*да*", reply_to="1"))
    channel.send(Outgoing("a2", "telegram:1001", "", "да", reply_to="99"))
    assert server.sent == [Sent("1001", "<b>*да*", "1"), Sent("1001", "да")]
    assert not any("parse_mode" in request.form for request in server.requests)


def test_a_reply_follows_a_group_that_became_a_supergroup(server, channel):
    server.migrated["-500"] = -100500
    channel.send(Outgoing("a1", "telegram:-500", "", "да"))
    assert server.sent == [Sent("-100500", "да")]


@pytest.mark.parametrize(("body", "permanent"), [({"description": "bot was blocked"}, True), (b"<html>blocked", False)])
def test_a_block_by_the_person_is_permanent_but_not_one_by_a_filter(server, channel, body, permanent):
    server.fail("sendMessage", 403, body=body)
    with pytest.raises(ChannelError, match="blocked") as caught:
        channel.send(Outgoing("a1", "telegram:1001", "", "да"))
    assert caught.value.permanent == permanent


def test_retry_after_is_passed_on(server, channel, inbox):
    server.retry_after = 17
    server.fail("getUpdates", 429)
    with pytest.raises(ChannelError) as caught:
        channel.poll(inbox)
    assert caught.value.retry_after == timedelta(seconds=17)


def test_a_webhook_is_found_by_poll_and_by_check(server, channel, inbox):
    server.webhook_url = "https://example.org/hook"
    for call in (channel.check, lambda: channel.poll(inbox)):
        with pytest.raises(ChannelError, match="Something else takes"):
            call()
