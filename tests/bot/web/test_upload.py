import re
import sqlite3
from datetime import timedelta

import pytest

from bot.store import messages
from bot.web import limits, parcels, upload
from tests.support.home import Home, case_reports, settings, utc
from tests.support.web import Visitor

REPORT = "R8CR-SO: 144-RV9CQ, R9CZ"
DAY = "2019-12-14"


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path, settings("sverdlovsk-vhf", "srr-jr-region", more="[web]"))


@pytest.fixture
def entrant(home):
    return Visitor(home).open("/")


def stored(home):
    return home.store.value("SELECT count(*) FROM messages")


def code_on(visitor):
    return re.search(r"[A-Z]{4}-[A-Z]{4}", visitor.text)[0]


def test_a_checked_file_is_not_stored_and_is_then_sent_byte_for_byte(home, entrant):
    home.now = utc("2019-02-16 18:00")
    log = case_reports("region")["R3AZZ.cbr"]
    entrant.submit(files={"мой отчёт.cbr": log}, action="check")
    assert "Отчёт ещё не отправлен" in entrant.text
    assert "Позывной: R3AZZ" in entrant.text
    assert stored(home) == 0

    entrant.submit(action="send")
    assert "Отчёт R3AZZ принят." in entrant.text
    assert [(file.name, file.content) for file in messages.files(home.store, 1)] == [("мой отчёт.cbr", log)]
    saved = entrant.follow("Сохранить квитанцию").response
    assert saved.headers["Content-Disposition"].startswith("attachment")
    assert saved.data.decode("utf-8-sig").strip() == messages.get(home.store, 1).answer


def test_a_newly_chosen_file_replaces_the_checked_one(home, entrant):
    entrant.submit(files={"a.txt": b"R9CZ-SO: 144-R8CR"}, action="check")
    entrant.submit(files={"b.txt": REPORT.encode()}, action="send")
    assert home.statuses(DAY) == [("R8CR", "accepted")]


def test_a_double_tap_is_one_report_but_an_edited_form_is_another(home, entrant):
    address, data = entrant.fill(text=REPORT, action="send")
    first = entrant.post(address, data).path
    assert entrant.post(address, data).path == first
    assert stored(home) == 1
    data["text"] = "R9CZ-SO: 144-R8CR"
    assert entrant.post(address, data).path != first
    assert home.statuses(DAY) == [("R8CR", "accepted"), ("R9CZ", "accepted")]


def test_a_stranger_with_the_same_text_gets_neither_the_receipt_nor_the_code_nor_the_qsos(home, entrant):
    code = code_on(entrant.submit(text=REPORT, action="send"))
    stranger = Visitor(home, entrant.app).open("/").submit(text="R8CR-SO: 144-R9FZZ", action="check")
    assert "Отчёт R8CR на этот этап уже есть" in stranger.text
    assert "R9CZ" not in stranger.html.css_first("form").text()
    stranger.submit(text=REPORT, action="send")
    assert stranger.path != entrant.path
    assert code not in stranger.response.text
    assert stranger.open(f"/?replace={stranger.path.rpartition('/')[2]}").typed("code") == ""
    assert stranger.open("/receipt/1").status == 404
    assert home.statuses(DAY) == [("R8CR", "accepted"), ("R8CR", "held")]


@pytest.mark.parametrize("given", [{"text": "R8CR-SO: 144-R9CZ"}, {"files": {"a.txt": b"R8CR-SO: 144-R9CZ"}}])
def test_the_receipts_link_replaces_the_report_and_the_old_receipt_says_so(home, entrant, given):
    old = entrant.submit(text=REPORT, action="send").path
    entrant.follow("Заменить отчёт").submit(action="check", **given)
    assert not entrant.html.css("[role=alert]")
    entrant.submit(action="send")
    assert [(row.status, row.qsos) for row in home.reports(DAY)] == [("superseded", 2), ("accepted", 1)]
    assert messages.get(home.store, 2).state == "done"
    assert entrant.open(old).html.css_first(".badge").text() == "заменён или отклонён"


def test_the_receipt_shows_the_judges_decision(home, entrant):
    home.now = utc("2019-12-20 10:00")
    assert "опоздал" in entrant.submit(text=REPORT, action="send").text
    home.decide("accept", target=1)
    assert "Так решила коллегия" in entrant.open(entrant.path).text


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"text": " "}, "Выберите файл"),
        ({"text": f"\n{REPORT}", "code": "BCDF-GHJK"}, "Код квитанции не подходит"),
        ({"text": REPORT, "contest": "../other"}, "Таких соревнований"),
    ],
)
def test_a_wrong_form_says_why_and_keeps_what_was_typed(home, entrant, typed, words):
    entrant.submit(action="send", **typed)
    assert (entrant.status, entrant.typed("text"), stored(home)) == (400, typed["text"], 0)
    assert words in entrant.text


@pytest.mark.parametrize("action", ["check", "send"])
@pytest.mark.parametrize("content", [b"", b"\xff\xd8\xff\xe0\0\0JFIF", "привет".encode()])
def test_what_is_no_report_is_plainly_refused(entrant, action, content):
    entrant.submit(files={"photo.jpg": content}, action=action)
    assert entrant.html.css_first(".notice.error").text().strip()
    assert "Сохранить квитанцию" not in entrant.text


def test_a_report_is_stamped_when_it_arrives_not_when_it_is_read(home, entrant, monkeypatch):
    home.now = arrived = utc("2019-12-19 17:00")
    posted_files = parcels.posted_files

    def slowly():
        home.now += timedelta(minutes=1)
        return posted_files()

    monkeypatch.setattr(parcels, "posted_files", slowly)
    entrant.submit(text=REPORT, action="send")
    assert [(row.received_at, row.status) for row in home.reports(DAY)] == [(arrived, "accepted")]


@pytest.mark.parametrize("limit", ["MAX_MESSAGE_BYTES", "LONGEST_REQUEST"])
def test_too_much_is_refused_in_russian(home, entrant, monkeypatch, limit):
    monkeypatch.setattr(parcels, limit, 1000)
    entrant.submit(files={"a.txt": b"x" * 1001}, action="send")
    assert entrant.status in (400, 413)
    assert "Слишком много данных" in entrant.text
    assert stored(home) == 0


def test_past_the_limit_an_address_waits_and_keeps_its_file_while_others_go_on(home, entrant, monkeypatch):
    monkeypatch.setattr(limits, "REPORTS", limits.Limit("web.too_many_reports", 1, 60))
    entrant.submit(text=REPORT, action="send")
    entrant.open("/").submit(files={"a.txt": b"R9CZ-SO: 144-R8CR"}, action="send")
    assert (entrant.status, entrant.response.headers["Retry-After"]) == (429, "3600")
    assert "через 60 минут" in entrant.text
    other = Visitor(home, entrant.app, REMOTE_ADDR="192.0.2.7").open("/")
    assert other.submit(text="RV9CQ-SO: 144-R8CR", action="send").status == 200
    home.now += timedelta(hours=1)
    assert "Отчёт R9CZ принят." in entrant.submit(action="send").text


def test_large_files_run_out_without_barring_a_usual_report(entrant, monkeypatch):
    monkeypatch.setattr(limits, "USUAL_BYTES", 100)
    monkeypatch.setattr(limits, "BYTES_OF_ALL", limits.Limit("web.storage_busy", 300, 60))
    statuses = [entrant.open("/").submit(files={"a.bin": bytes(200)}, action="send").status for _ in range(2)]
    assert statuses == [200, 429]
    assert "принят." in entrant.open("/").submit(text=REPORT, action="send").text


def test_markup_stays_text(entrant):
    entrant.submit(text=f"{REPORT}, </textarea><i>x</i>", files={"<i>x</i>.txt": b"<i>x"}, action="check")
    assert entrant.typed("text").endswith("</textarea><i>x</i>")
    assert not entrant.html.css("i")
    assert not entrant.submit(action="send").html.css("i")


def test_a_full_disk_is_no_receipt(entrant, monkeypatch):
    def fail(*_, **__):
        raise sqlite3.OperationalError("database or disk is full")

    monkeypatch.setattr(upload, "hand_in", fail)
    entrant.submit(text=REPORT, action="send")
    assert (entrant.status, "У робота сбой" in entrant.text) == (503, True)


def test_english_by_the_setting(tmp_path):
    entrant = Visitor(Home(tmp_path, settings("sverdlovsk-vhf", more='language = "en"\n[web]'))).open("/")
    assert "Send a report" in entrant.text
    assert "Save the receipt" in entrant.submit(text=REPORT, action="send").text
