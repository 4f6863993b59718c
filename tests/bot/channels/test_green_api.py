from datetime import timedelta

import pytest

from bot.channels.base import ChannelError, File, Outgoing
from tests.support.green_api import TOKEN, GreenApiServer
from tests.support.service import Sent, seconds

DAY = timedelta(days=1)


@pytest.fixture
def server():
    with GreenApiServer(pace=0) as server:
        yield server


@pytest.fixture
def channel(server, connect):
    return connect(server)


def test_every_kind_of_message_is_read_or_deleted(server, channel, inbox):
    first = server.say("plain")
    for kind in ("extendedTextMessage", "quotedMessage"):
        quoted = {"quotedMessage": {"textMessage": "not this"}}
        server.say(data={"typeMessage": kind, "extendedTextMessageData": {"text": kind}} | quoted)
    server.say(data={"typeMessage": "editedMessage", "editedMessageData": {"textMessage": "edit", "stanzaId": first}})
    server.say(data={"typeMessage": "imageMessage", "fileMessageData": {"caption": "photo"}})
    server.say("{{SWE001}}")
    server.say(data={"typeMessage": "deletedMessage", "deletedMessageData": {"stanzaId": first}})
    server.say(data={"typeMessage": "reactionMessage", "extendedTextMessageData": {"text": "👍"}})
    server.push({"typeWebhook": "somethingNew"})
    server.push({"typeWebhook": "incomingMessageReceived"})
    channel.poll(inbox)
    assert inbox.texts == ["plain", "extendedTextMessage", "quotedMessage", "edit", "photo", "", ""]
    assert [message.fault for message in inbox.messages[3:]] == ["", "media", "unreadable", "unreadable"]
    assert inbox.messages[3].ref == first
    assert not server.queue and not any(message.for_robot for message in inbox.messages)


@pytest.mark.parametrize(
    ("messenger", "sender", "chat", "addresses"),
    [
        ("whatsapp", "79000000001@c.us", None, ("whatsapp:79000000001", "whatsapp:79000000001")),
        ("whatsapp", "555@lid", "120363@g.us", ("whatsapp:555@lid", "whatsapp:120363@g.us")),
        ("max", "10000001", None, ("max:10000001", "max:10000001")),
    ],
)
def test_the_answer_goes_to_the_chat_of_the_message(server, connect, inbox, messenger, sender, chat, addresses):
    channel, message_id = connect(server, messenger=messenger), server.say("a", sender=sender, chat=chat)
    channel.poll(inbox)
    [message] = inbox.messages
    assert (channel.kind, message.sender, message.chat) == (messenger, *addresses)
    channel.send(Outgoing("a1", message.chat, "", "да", reply_to=message.ref))
    assert server.sent == [Sent(chat or sender, "да", message_id)]


def test_after_downtime_the_journal_gives_what_the_queue_dropped(server, channel, inbox):
    inbox.now -= 3 * DAY
    server.say("known", at=inbox.now)
    channel.poll(inbox)
    server.say("dropped", at=inbox.now + DAY, file=("R8CR.cbr", b"QSO"))
    server.queue.clear()
    server.say("queued")
    inbox.now += 3 * DAY
    channel.poll(inbox)
    channel.poll(inbox)
    assert inbox.texts == ["known", "queued", "dropped"]
    assert (inbox.messages[2].files, inbox.messages[2].backlog) == ((File("R8CR.cbr", b"QSO"),), False)
    assert sum("lastIncomingMessages" in request.path for request in server.requests) == 2


def test_a_first_start_reads_the_journal_back_to_the_horizon(server, channel, inbox):
    server.say("ancient", at=inbox.horizon - DAY)
    server.say("recent", at=inbox.now - 2 * DAY)
    server.queue.clear()
    channel.poll(inbox)
    assert [(message.text, message.backlog) for message in inbox.messages] == [("recent", True)]


def test_an_expired_link_is_renewed_and_the_token_never_goes_to_the_files_host(server, channel, inbox):
    server.say(file=("R8CR.cbr", b"QSO"))
    server.fail("/files/", 403)
    channel.poll(inbox)
    assert inbox.messages[0].files == (File("R8CR.cbr", b"QSO"),)
    downloads = [f"{request.url} {request.headers}" for request in server.requests if "/files/" in request.path]
    assert len(downloads) == 2 and TOKEN not in "".join(downloads)


def test_a_notification_that_will_not_go_is_an_error_and_not_a_loop(server, channel, inbox):
    server.say("a")
    server.fail("deleteNotification", 200, times=100, body={"result": False})
    with pytest.raises(ChannelError, match="receiptId"):
        channel.poll(inbox)
    assert inbox.texts == ["a"]


def test_a_failed_message_of_ours_is_reported(server, channel, inbox):
    status = {"typeWebhook": "outgoingMessageStatus", "chatId": "79000000001@c.us", "timestamp": seconds(None)}
    server.push(status | {"idMessage": "A", "status": "delivered"})
    server.push(status | {"idMessage": "B", "status": "noAccount"})
    channel.poll(inbox)
    assert [(message.fault, message.text) for message in inbox.messages] == [("undelivered", "noAccount")]


def test_an_unlinked_number_is_down_until_it_is_linked_again(server, channel, inbox):
    server.state = "notAuthorized"
    server.push({"typeWebhook": "stateInstanceChanged", "stateInstance": server.state})
    for call in (channel.check, lambda: channel.poll(inbox), lambda: channel.poll(inbox)):
        with pytest.raises(ChannelError, match=r"notAuthorized.*QR"):
            call()
    server.state = "authorized"
    channel.poll(inbox)
    server.settings["incomingWebhook"] = "no"
    with pytest.raises(ChannelError, match="incomingWebhook"):
        channel.check()


@pytest.mark.parametrize(
    ("status", "words", "permanent"),
    [(466, "quota", False), (400, "instance is starting", False), (400, "bad chatId", True)],
)
def test_only_a_refusal_of_this_one_message_is_permanent(server, channel, status, words, permanent):
    server.fail("sendMessage", status, body={"message": words})
    with pytest.raises(ChannelError, match=words) as caught:
        channel.send(Outgoing("a1", "whatsapp:79000000001", "", "да"))
    assert caught.value.permanent == permanent


def test_a_refused_quote_does_not_cost_the_reply(server, channel):
    server.fail("sendMessage", 400, body={"message": "quotedMessageId not found"})
    channel.send(Outgoing("a1", "whatsapp:79000000001", "", "да", reply_to="gone"))
    assert server.sent == [Sent("79000000001@c.us", "да")]
