from datetime import timedelta

import pytest
from flask import Flask

from bot.channels.base import ChannelError, File, Outgoing
from bot.channels.webhook import webhook_blueprint
from tests.support.inbox import Crash
from tests.support.service import Sent, seconds
from tests.support.whatsapp_cloud import VERIFY_TOKEN, WhatsAppCloudServer, signature

PATH = "/webhooks/whatsapp"
RESULT = Outgoing("a1", "whatsapp:79000000001", "", "Итоги:\n1 место")


@pytest.fixture
def server():
    with WhatsAppCloudServer() as server:
        yield server


@pytest.fixture
def robot(server, connect, inbox):
    return serving(connect(server), inbox)


def serving(channel, inbox):
    app = Flask(__name__)
    app.register_blueprint(webhook_blueprint(channel, inbox))
    return app.test_client()


def test_the_handshake_needs_the_verify_token(robot):
    query = {"hub.mode": "subscribe", "hub.challenge": "<i>42"}
    answer = robot.get(PATH, query_string=query | {"hub.verify_token": VERIFY_TOKEN})
    assert (answer.text, answer.mimetype) == ("<i>42", "text/plain")
    assert robot.get(PATH, query_string=query | {"hub.verify_token": "чужой"}).status_code == 403


def test_an_unsigned_or_huge_post_stores_nothing(robot, inbox):
    for headers in ({}, {"X-Hub-Signature-256": signature(b"other")}, {"X-Hub-Signature-256": "é"}):
        assert robot.post(PATH, data=b"{}", headers=headers).status_code == 403
    assert robot.post(PATH, data=bytes(5_000_000)).status_code == 413
    assert not inbox.messages


def test_a_signed_post_that_makes_no_sense_is_kept(robot, inbox):
    assert robot.post(PATH, data=b"[", headers={"X-Hub-Signature-256": signature(b"[")}).status_code == 200
    assert [message.fault for message in inbox.messages] == ["unreadable"]


def test_every_message_of_a_batch_is_stored(server, robot, inbox):
    server.say("a")
    server.say("log", file=("R8CR.cbr", b"QSO"))
    server.push({"messages": [{"type": "text"}]})
    server.say(type="image", image={"id": "x", "caption": "photo"})
    server.say(type="reaction")
    server.say("another number's")
    server.pending[-1]["value"]["metadata"] = {"phone_number_id": "200"}
    status = {"id": "wamid.B", "timestamp": str(seconds(None)), "recipient_id": "79000000001"}
    failed = status | {"status": "failed", "errors": [{"code": 131047, "title": "Re-engagement"}]}
    server.push({"statuses": [status | {"status": "read"}, failed]})
    assert server.deliver(robot) == 200
    assert inbox.texts == ["a", "log", "", "photo", "131047 Re-engagement"]
    assert [message.fault for message in inbox.messages] == ["", "", "unreadable", "media", "undelivered"]
    assert (inbox.messages[0].sender, inbox.messages[0].sender_name) == ("whatsapp:79000000001", "Иван")
    assert inbox.messages[1].files == (File("R8CR.cbr", b"QSO"),)


def test_a_person_without_a_number_is_answered(server, connect, inbox):
    channel, message_id = connect(server), server.say("a", sender="RU.123")
    server.deliver(serving(channel, inbox))
    channel.send(Outgoing("a1", inbox.messages[0].chat, "", "да", reply_to=inbox.messages[0].ref))
    assert server.sent == [Sent("RU.123", "да", message_id)]


@pytest.mark.parametrize("moment", ["before", "after"])
def test_a_crash_before_the_200_loses_nothing_and_doubles_nothing(server, robot, inbox, moment):
    server.say("a")
    server.say("b")
    inbox.crash = moment
    with pytest.raises(Crash):
        server.deliver(robot)
    assert (server.deliver(robot), inbox.texts) == (200, ["a", "b"])


def test_a_file_that_fails_makes_meta_retry_while_the_rest_is_stored(server, robot, inbox, caplog):
    server.say("log", file=("R8CR.cbr", b"QSO"))
    server.say("next")
    server.fail("/files/", 500)
    assert (server.deliver(robot), inbox.texts) == (503, ["next"])
    assert (server.deliver(robot), inbox.texts) == (200, ["next", "log"])
    assert "HTTP 500" in caplog.text and "Zq7" not in caplog.text


def test_a_file_that_is_gone_or_too_big_is_a_fault(server, robot, inbox, monkeypatch):
    monkeypatch.setattr("bot.channels.whatsapp_cloud.MAX_MESSAGE_BYTES", 2)
    server.say(file=("gone", b""), at=inbox.now - timedelta(hours=2))
    server.media.clear()
    server.say(file=("big", b"QSO"))
    assert server.deliver(robot) == 200
    assert [message.fault for message in inbox.messages] == ["unreadable", "too_big"]


def test_the_window_closes_after_a_day_even_across_a_restart(server, connect, robot, inbox):
    server.say("a")
    server.say("delivered late", at=inbox.now - timedelta(days=2))
    server.deliver(robot)
    plain, templated = connect(server), connect(server, template="contest_news")
    for channel in (plain, templated):
        channel.attach(inbox)
    templated.send(RESULT)
    inbox.now += timedelta(hours=25)
    with pytest.raises(ChannelError, match="24 hours") as caught:
        plain.send(RESULT)
    templated.send(RESULT)
    assert caught.value.permanent
    assert [(sent.template, sent.text) for sent in server.sent] == [
        ("", RESULT.text),
        ("contest_news", "Итоги: 1 место"),
    ]


def test_metas_own_word_on_the_window_is_understood(server, connect):
    server.closed_windows.add("79000000001")
    with pytest.raises(ChannelError, match=r"131047.*24 hours") as caught:
        connect(server).send(RESULT)
    connect(server, template="contest_news").send(RESULT)
    assert caught.value.permanent and [sent.template for sent in server.sent] == ["contest_news"]
