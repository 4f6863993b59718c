"""What all the channels over HTTP promise alike."""

import threading
import traceback
from datetime import timedelta

import pytest

from bot.channels.base import ChannelError, File, Outgoing
from config.errors import UserError
from tests.support.green_api import GreenApiServer
from tests.support.inbox import Crash
from tests.support.loopback import HOST, free_port, wait_until
from tests.support.sms import SmsServer
from tests.support.telegram import TelegramServer
from tests.support.whatsapp_cloud import WhatsAppCloudServer

pytestmark = pytest.mark.filterwarnings("ignore:.*retry_after")

ADDRESSES = {
    TelegramServer: "telegram:1001",
    GreenApiServer: "whatsapp:79000000001",
    WhatsAppCloudServer: "whatsapp:79000000001",
    SmsServer: "sms:+79000000001",
}
SENDING = {TelegramServer: "/send", GreenApiServer: "/send", WhatsAppCloudServer: "/messages"}


def using(*servers):
    return pytest.mark.parametrize("server", servers, indirect=True)


every = using(*ADDRESSES)
polled = using(TelegramServer, GreenApiServer, SmsServer)
queued = using(TelegramServer, GreenApiServer)


@pytest.fixture
def server(request):
    with request.param() as server:
        yield server


def reply(server, text="Принято", **more):
    return Outgoing("a1", ADDRESSES[type(server)], "", text, **more)


@polled
@pytest.mark.parametrize("moment", ["before", "after"])
def test_a_crash_around_the_commit_loses_nothing_and_doubles_nothing(server, connect, inbox, moment):
    for text in "abc":
        server.say(text)
    inbox.crash = moment
    with pytest.raises(Crash):
        connect(server).poll(inbox)
    connect(server).poll(inbox)
    assert sorted(inbox.texts) == ["a", "b", "c"]
    assert {message.sender for message in inbox.messages} == {ADDRESSES[type(server)]}


@polled
@pytest.mark.parametrize("status", [429, 500, 502, "drop"])
def test_a_failed_poll_is_made_good_by_the_next(server, connect, inbox, status):
    channel = connect(server)
    server.say("a")
    server.fail("/", status, after=1)
    with pytest.raises(ChannelError) as caught:
        channel.poll(inbox)
    assert bool(caught.value.retry_after) == (status == 429)
    channel.poll(inbox)
    assert inbox.texts == ["a"]


@every
@pytest.mark.parametrize(("status", "body"), [(401, None), (429, None), (503, None), (200, b"<html>Blocked")])
def test_failures_keep_the_reply_and_show_no_secret(server, connect, caplog, status, body):
    caplog.set_level("DEBUG")
    channel = connect(server)
    server.fail("/", status, times=2, body=body)
    for call in (channel.check, lambda: channel.send(reply(server))):
        with pytest.raises(ChannelError) as caught:
            call()
        error = caught.value
        shown = "".join(traceback.format_exception(error)) + error.text.render("ru") + repr(error.text) + caplog.text
        assert not any(secret in shown for secret in (*channel.secrets, "Zq7"))
        assert (error.__cause__, error.__context__, error.permanent) == (None, None, False)
    assert set(server.env.values()) <= set(channel.secrets)


@every
def test_the_servers_own_words_are_passed_on(server, connect):
    server.fail("/", 500, body={"description": "Disk on fire"})
    with pytest.raises(ChannelError, match=r"Disk on fire.*passing fault"):
        connect(server).check()


@every
def test_a_hung_service_times_out(server, connect):
    server.fail("/", "hang")
    with pytest.raises(ChannelError, match="did not answer in time"):
        connect(server, timeout=0.1).send(reply(server))


@every
def test_only_the_channels_own_proxy_is_used(server, connect, monkeypatch):
    nowhere = f"http://{HOST}:{free_port()}"
    for name in ("HTTP_PROXY", "http_proxy", "ALL_PROXY"):
        monkeypatch.setenv(name, nowhere)
    for name in ("NO_PROXY", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
    assert connect(server).check()[0].render("ru")
    behind_proxy = nowhere + ("/v26.0" if isinstance(server, WhatsAppCloudServer) else "")
    assert connect(server, api_url=behind_proxy, proxy=server.url).check()
    channel = connect(server, proxy=nowhere.replace("//", "//me:pr0xy%21@"))
    with pytest.raises(ChannelError, match="proxy"):
        channel.check()
    assert {"pr0xy!", "pr0xy%21"} <= set(channel.secrets)


@using(*SENDING)
def test_a_long_reply_is_split_and_a_retry_goes_on_where_it_stopped(server, connect):
    channel, lines = connect(server), [f"{number} связь 📻 {'.' * 60}" for number in range(400)]
    message = reply(server, "\n".join(lines), files=(File("Диплом.pdf", b"%PDF"),))
    server.fail(SENDING[type(server)], 429, after=1)
    with pytest.raises(ChannelError) as caught:
        channel.send(message)
    assert caught.value.retry_after and len(server.sent) == 1
    channel.send(message)
    assert [line for sent in server.sent for line in sent.text.splitlines()] == lines
    assert server.sent[-1].files == {"Диплом.pdf": b"%PDF"}


@queued
def test_a_file_that_fails_waits_without_blocking_and_survives_a_restart(server, connect, inbox):
    connect(server).poll(inbox)
    server.say("log", file=("R8CR.cbr", b"QSO"))
    server.say("next")
    server.fail("/file", 503, times=100)
    with pytest.raises(ChannelError, match="will be tried again") as caught:
        connect(server).poll(inbox)
    assert inbox.texts == ["next"]
    assert "Zq7" not in f"{caught.value} {inbox.cursors}"
    server.mend()
    connect(server).poll(inbox)
    assert (inbox.texts, inbox.messages[1].files) == (["next", "log"], (File("R8CR.cbr", b"QSO"),))


@queued
def test_a_file_that_never_comes_is_given_up_after_many_tries_and_an_hour(server, connect, inbox):
    channel = connect(server)
    server.say("log", file=("R8CR.cbr", b"QSO"))
    server.fail("/file", 404, times=100)
    for _ in range(4):
        with pytest.raises(ChannelError):
            channel.poll(inbox)
        inbox.now += timedelta(hours=1)
    channel.poll(inbox)
    assert [(message.text, message.fault) for message in inbox.messages] == [("log", "unreadable")]


@queued
def test_a_file_above_the_limit_is_not_kept(server, connect, inbox, monkeypatch):
    monkeypatch.setattr("bot.channels.web_client.MAX_MESSAGE_BYTES", 5000)
    server.say("log", file=("R8CR.cbr", b"x" * 5001))
    connect(server).poll(inbox)
    assert [(message.text, message.fault, message.files) for message in inbox.messages] == [("log", "too_big", ())]


@queued
def test_wait_wakes_for_a_message_and_confirms_nothing(server, connect, inbox):
    server.pace = 1
    channel = connect(server)
    threading.Thread(target=lambda: wait_until(lambda: server.requests) and server.say("a")).start()
    assert channel.wait(50)
    assert channel.wait(50)
    server.pace = 0
    channel.poll(inbox)
    assert inbox.texts == ["a"]


@queued
def test_wait_declines_when_the_service_fails_or_does_not_hold_the_request(server, connect):
    channel = connect(server)
    server.fail("/", 500)
    assert not channel.wait(50)
    server.fail("/", 200, body={"ok": True, "result": []} if isinstance(server, TelegramServer) else b"null")
    assert not channel.wait(50)


@queued
def test_a_token_that_would_change_the_address_is_refused_unseen(server, connect):
    with pytest.raises(UserError, match="Copy the token again") as caught:
        connect(server, env=dict.fromkeys(server.env, "abc/ Zq7"))
    assert "Zq7" not in str(caught.value)
