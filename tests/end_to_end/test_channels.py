"""Every channel through the whole robot, with its real client library."""

from contextlib import ExitStack
from datetime import date
from types import SimpleNamespace

import pytest
from flask import Flask

from bot import api
from bot.channels.webhook import webhook_blueprint
from bot.documents.exports import results_json
from bot.intake.chat_import import import_chat
from bot.intake.handing import hand_in
from bot.running.polling import StoreInbox, configured_channels
from bot.store import stages
from tests.support.green_api import GreenApiServer
from tests.support.home import CASES, Home, case_reports, logrobot, settings, utc
from tests.support.mail import MailServers, make_mail, text_of
from tests.support.sms import SmsServer
from tests.support.telegram import TelegramServer
from tests.support.whatsapp_cloud import WhatsAppCloudServer

DAY = "2019-12-14"
AT = utc("2019-12-14 17:30")
REPORT = "R8CR-SO: 144-RV9CQ"
SERVERS = {
    "email": MailServers,
    "telegram": TelegramServer,
    "green": GreenApiServer,
    "cloud": WhatsAppCloudServer,
    "sms": SmsServer,
}


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Starts the named services and a robot that uses them."""
    with ExitStack() as stack:

        def start(*names, organizers=(), **options):
            servers = {name: stack.enter_context(SERVERS[name]()) for name in names}
            for name, value in (pair for server in servers.values() for pair in server.env.items()):
                monkeypatch.setenv(name, value)
            tables = "".join(server.toml(**options) for server in servers.values())
            home = Home(tmp_path, settings("sverdlovsk-vhf", organizers=organizers, more=tables))
            return SimpleNamespace(home=home, **servers)

        yield start


def webhook(home):
    [channel] = [channel for channel in configured_channels(home.robot) if channel.name == "whatsapp_cloud"]
    app = Flask(__name__)
    app.register_blueprint(webhook_blueprint(channel, StoreInbox(home.robot, channel)))
    return app.test_client()


def say(on, name, text):
    server = getattr(on, name)
    if name == "email":
        server.deliver(make_mail(text), AT)
    else:
        server.say(text, at=AT)


def receipts(on, name):
    return [text_of(each) if name == "email" else each.text for each in getattr(on, name).sent]


def test_a_stage_over_every_channel_gives_the_table_that_score_gives(start):
    on = start(*SERVERS)
    home = on.home
    texts = {name[:-4]: content.decode() for name, content in case_reports("sverdlovsk").items()}
    home.round("2019-12-14 17:00")
    say(on, "email", texts["R8CR"])
    say(on, "telegram", texts["RV9CQ"])
    say(on, "green", texts["R9CZ"])
    on.cloud.say(texts["R9CZZ"], sender="79000000002", at=AT)
    assert on.cloud.deliver(webhook(home)) == 200
    say(on, "sms", texts["UB8CBU"])
    home.now = AT
    hand_in(home.robot, "web", "UA9JZZ-SO: 144-RV9CQ")
    hand_in(home.robot, "submit", texts["UA9JZZ"])
    export = f"14.12.2019, 22:30 - Иван: {texts['R9FZZ']}".encode()
    import_chat(home.robot, "chat.txt", export, list(home.robot.contests.values()), None, None)
    (home.path / "inbox/R9FZZ.txt").write_text(texts["R9FZZ"], encoding="utf-8")

    home.round("2019-12-14 18:00")
    for name, call in zip(SERVERS, ("R8CR", "RV9CQ", "R9CZ", "R9CZZ", "UB8CBU"), strict=True):
        [receipt] = receipts(on, name)
        assert call in receipt.splitlines()[0]
        assert "принят." in receipt
    home.round("2019-12-19 17:01")

    stored = results_json(stages.load_results(home.store, home.dossier(DAY).id, detail=True), detail=True)
    assert stored == api.score("sverdlovsk-vhf", [CASES / "sverdlovsk/reports"], stage=date(2019, 12, 14), detail=True)
    assert home.state(DAY) == "final"
    assert [len(receipts(on, name)) for name in SERVERS] == [2] * 5


class Crash(BaseException):
    pass


@pytest.mark.parametrize("name", SERVERS)
def test_a_crash_between_storing_and_confirming_loses_and_doubles_nothing(start, monkeypatch, name):
    on, store = start(name), StoreInbox.store
    on.home.round("2019-12-14 17:00")
    say(on, name, REPORT)

    def store_and_crash(self, incoming, cursors=None):
        store(self, incoming)  # without the cursors, which is the worst that a crash could leave
        if incoming:
            raise Crash

    def fetch():
        if name == "cloud":
            on.cloud.deliver(webhook(on.home))
        on.home.round("2019-12-14 18:00")

    with monkeypatch.context() as crashing, pytest.raises(Crash):
        crashing.setattr(StoreInbox, "store", store_and_crash)
        fetch()
    on.home.restart()
    fetch()
    on.home.round("2019-12-14 18:01")

    assert on.home.store.value("SELECT count(*) FROM messages") == 1
    assert (on.home.statuses(DAY), len(receipts(on, name))) == ([("R8CR", "accepted")], 1)


@pytest.mark.parametrize("status", [429, 503])
@pytest.mark.parametrize(
    ("name", "fetching", "sending"),
    [("telegram", "getUpdates", "sendMessage"), ("green", "receive", "sendMessage"), ("sms", "inbox", "/message")],
)
def test_a_service_that_refuses_for_a_while_costs_only_time(start, name, fetching, sending, status):
    on = start(name)
    on.home.round("2019-12-14 17:00")
    say(on, name, REPORT)
    getattr(on, name).fail(fetching, status)
    getattr(on, name).fail(sending, status)
    for minute in (10, 20, 30, 40):
        on.home.round(f"2019-12-14 18:{minute}")
    assert (on.home.statuses(DAY), len(receipts(on, name))) == ([("R8CR", "accepted")], 1)


def test_telegram_is_left_alone_for_as_long_as_it_asks(start):
    on = start("telegram")
    on.telegram.retry_after = 600
    on.telegram.say(REPORT, at=AT)
    on.telegram.fail("getUpdates", 429)
    on.home.round("2019-12-14 18:00")
    on.home.round("2019-12-14 18:09")
    assert on.home.reports(DAY) == []
    on.telegram.fail("sendMessage", 429)
    on.home.round("2019-12-14 18:11")
    on.home.round("2019-12-14 18:20")
    assert (len(on.home.reports(DAY)), on.telegram.sent) == (1, [])
    on.home.round("2019-12-14 18:22")
    assert len(on.telegram.sent) == 1


def test_a_telegram_edit_is_judged_by_its_own_time(start):
    on = start("telegram")
    message = on.telegram.say(REPORT, at=AT)
    on.telegram.edit(message, f"{REPORT}, R9CZ", at=utc("2019-12-19 17:00:00"))
    on.telegram.edit(message, f"{REPORT}, R9CZ, R8CK", at=utc("2019-12-19 17:00:01"))
    on.home.round("2019-12-19 18:00")
    assert [(row.status, row.qsos) for row in on.home.reports(DAY)] == [("superseded", 1), ("accepted", 2), ("late", 3)]


def test_a_channel_that_is_down_holds_the_results_and_the_organizer_hears_by_another(start):
    on = start("telegram", "sms", organizers=["sms:+79000000009"])
    home = on.home
    on.sms.say(REPORT, at=AT)
    home.round("2019-12-19 16:00")
    on.telegram.say("RV9CQ-SO: 144-R8CR", at=utc("2019-12-19 16:30"))
    on.telegram.fail("getUpdates", 502, times=100)

    def alerts():
        return [letter.subject for letter in home.new_letters() if letter.purpose == "alert" and letter.sent_at]

    home.round("2019-12-19 17:05")
    assert (home.state(DAY), alerts()) == ("closed", ["Итоги задерживаются: не работает канал telegram"])
    home.round("2019-12-19 23:00")
    assert alerts() == ["Канал telegram не работает с 19.12.2019 16:00 UTC"]
    home.round("2019-12-20 17:05")
    assert (home.state(DAY), home.entries(DAY)["R8CR"].score) == ("preliminary", 0)
    assert alerts() == ["Канал telegram не работает так долго, что сообщения теряются"]

    on.telegram.mend()
    home.round("2019-12-20 18:00")
    assert (home.state(DAY), home.entries(DAY)["R8CR"].score) == ("final", 1)


def test_the_table_is_announced_to_a_chat(tmp_path, monkeypatch):
    with TelegramServer() as telegram:
        monkeypatch.setenv(*next(iter(telegram.env.items())))
        more = f'{telegram.toml()}[publish]\nannounce = ["telegram:-100"]\nsite_url = "https://club.example.org/"'
        home = Home(tmp_path, settings("sverdlovsk-vhf", organizers=[], more=more))
        telegram.say(REPORT, at=AT)
        home.round("2019-12-20 10:00")
    [announcement] = [sent.text for sent in telegram.sent if sent.to == "-100"]
    assert "R8CR" in announcement
    assert (tmp_path / "site" / announcement.split("https://club.example.org/")[1]).is_file()


def test_no_secret_shows_when_everything_fails(start):
    on = start(*SERVERS, organizers=["telegram:1", "whatsapp:79000000001", "sms:+79000000001"])
    for name in ("telegram", "green", "cloud", "sms"):
        getattr(on, name).fail("/", 500, times=1000)
    hand_in(on.home.robot, "submit", REPORT)
    at = ("--now", "2019-12-14T18:00:00Z", "--home", on.home.path)

    runs = [logrobot("run", "--once", *at), logrobot("doctor", *at[2:]), logrobot("desk", *at)]

    assert [done.returncode for done in runs] == [0, 1, 0]
    assert runs[1].stdout.count("Scripted failure") + runs[1].stdout.count("Failed for") >= 4
    stored = b"".join(path.read_bytes() for path in on.home.path.glob("logrobot.db*")).decode(errors="replace")
    assert "Zq7" not in stored + "".join(done.stdout + done.stderr for done in runs)
