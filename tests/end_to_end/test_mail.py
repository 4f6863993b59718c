"""The robot's main job, against real IMAP and SMTP servers."""

import csv
import json
from datetime import timedelta
from pathlib import Path

import pytest

from tests.support.home import JUDGE, Home, case_reports, logrobot, settings, utc
from tests.support.mail import MailServers, make_mail, text_of

PLOVDIV = Path(__file__).parents[3] / "shared/real-logs/plovdiv-2017"
PLOVDIV_RULES = Path(__file__).parents[2] / "config/examples/plovdiv-2017.toml"


@pytest.fixture
def mail(request, monkeypatch):
    with MailServers(dovecot=getattr(request, "param", "") == "dovecot") as servers:
        monkeypatch.setenv(*next(iter(servers.env.items())))
        yield servers


def sent_to(mail, address):
    return [each for each in mail.sent if each["To"] == address]


def command(home, *arguments):
    done = logrobot(*arguments, "--home", home.path, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("mail", ["pymap", "dovecot"], indirect=True)
def test_a_sverdlovsk_month(tmp_path, mail):
    home = Home(tmp_path, settings("sverdlovsk-vhf", more=mail.toml()))
    reports = {Path(name).stem: content.decode() for name, content in case_reports("sverdlovsk").items()}

    def send(call, at, text=None, **more):
        letter = make_mail(text or reports[call], sender=f"{call.lower()}@example.org", **more.pop("mail", {}))
        mail.deliver(letter, utc(at), **more)

    send("R8CR", "2019-12-14 17:05", "R8CR-SO-QRP: 144-RV9CQ", mail={"headers": {"Message-ID": "<one@example.org>"}})
    for call in ("RV9CQ", "R9CZ", "R9CZZ", "R9FZZ"):
        send(call, "2019-12-14 17:10")
    send("UA9JZZ", "2019-12-14 17:20", folder=mail.spam)
    home.round("2019-12-14 18:00")
    [receipt] = sent_to(mail, "r8cr@example.org")
    assert (receipt["In-Reply-To"], receipt["Auto-Submitted"]) == ("<one@example.org>", "auto-replied")
    assert text_of(receipt).startswith("Отчёт R8CR принят.")

    # The robot is switched off from here until after the deadline.
    mail.move_all(mail.spam, "INBOX")
    send("R8CR", "2019-12-15 09:00")
    vacation = {"subject": "Автоответ", "headers": {"Auto-Submitted": "auto-replied"}}
    send("R9CZ", "2019-12-15 09:01", "Я в отпуске.\n\nR9CZ-SO: 430-R8CR", mail=vacation)
    send("UB8CBU", "2019-12-19 17:00:00")
    backdated = {"headers": {"Date": "Thu, 19 Dec 2019 10:00:00 +0000"}}
    send("R8CK", "2019-12-19 17:00:01", "R8CK-SO: 144-R8CR", mail=backdated)
    home.restart()
    home.round("2019-12-22 08:00")

    rows = command(home, "receipts", "sverdlovsk-vhf", "--stage", "2019-12-14")["receipts"]
    assert [(row["call"], row["status"]) for row in rows if row["status"] != "accepted"] == [
        ("R8CR", "superseded"),
        ("R8CK", "late"),
    ]
    assert (len(rows), rows[-2]["received_at"], rows[-2]["channel"]) == (9, "2019-12-19T17:00:00Z", "email")
    assert "опоздал" in text_of(*sent_to(mail, "r8ck@example.org"))
    assert [each["Subject"][:10] for each in sent_to(mail, "r9cz@example.org")] == ["Re: Отчёт", "Результат "]
    assert len(sent_to(mail, "ua9jzz@example.org")) == 2
    assert "R8CK" in text_of(sent_to(mail, "r8cr@example.org")[-1])
    assert any(each["Subject"].startswith("Итоги") and "RV9CQ" in text_of(each) for each in sent_to(mail, JUDGE))

    count = len(mail.sent)
    home.round("2019-12-23 08:00")
    assert len(mail.sent) == count

    send("R9CZ", "2019-12-28 17:30", "R9CZ-SO: 430-UB8CBU")
    send("UB8CBU", "2019-12-28 17:31", "UB8CBU-SO-QRP: 430-R9CZ")
    home.round("2020-01-02 17:00:01")
    month = command(home, "results", "sverdlovsk-vhf", "--period", "2019-12")
    assert month["state"] == "final"
    assert {entry["call"]: (entry["place"], entry["score"]) for entry in month["entries"]} == {
        "R8CR": (1, 6),
        "R9CZZ": (2, 4),
        "UB8CBU": (2, 4),
        "RV9CQ": (1, 10),
        "R9CZ": (2, 5),
        "UA9JZZ": (3, 4),
        "R9FZZ": (None, 0),
    }
    [diploma] = sent_to(mail, "rv9cq@example.org")[-2].iter_attachments()
    assert diploma.get_content().startswith(b"%PDF")
    pages = [path.read_text(encoding="utf-8") for path in (tmp_path / "site").rglob("*.html")]
    assert any("декабрь 2019" in page.lower() and "RV9CQ" in page for page in pages)
    assert not any("@example.org" in page for page in pages)


@pytest.mark.skipif(not PLOVDIV.exists(), reason="the real logs are not part of the project")
def test_the_real_plovdiv_logs_get_receipts_and_their_official_scores(tmp_path, mail):
    home = Home(tmp_path, settings(str(PLOVDIV_RULES), organizers=[], more=mail.toml()))
    for number, path in enumerate(sorted((PLOVDIV / "logs").iterdir())):
        letter = make_mail("73", sender=f"{path.stem}@example.org", subject="log", files={path.name: path.read_bytes()})
        mail.deliver(letter, utc("2017-08-19 12:00") + timedelta(minutes=number))

    home.round("2017-08-20 12:00")
    assert sum(" принят" in text_of(each).splitlines()[0] for each in mail.sent) == len(mail.sent) == 47

    home.round("2017-08-26 11:00:01")
    with (PLOVDIV / "official.csv").open(encoding="utf-8") as file:
        official = {row["call"]: int(row["points"]) for row in csv.DictReader(file)}
    entries = command(home, "results", "plovdiv-2017")["entries"]
    assert {entry["call"]: entry["score"] for entry in entries} == official


def test_a_first_start_answers_no_old_mail_and_imports_it_only_when_asked(tmp_path, mail):
    home = Home(tmp_path, settings("sverdlovsk-vhf", more=mail.toml()))
    for call, partner, at in (
        ("R8CR", "R9CZ", "2019-12-14"),
        ("R9CZ", "R8CR", "2019-12-15"),
        ("R8CK", "R9CZ", "2021-03-14"),
    ):
        mail.deliver(make_mail(f"{call}-SO: 144-{partner}", sender=f"{call}@example.org"), utc(f"{at} 18:00"))

    home.round("2021-03-15 10:00")
    assert home.store.value("SELECT count(*) FROM messages") == 1
    assert {each["To"] for each in mail.sent} == {"r8ck@example.org", JUDGE}

    done = logrobot("run", "--once", "--now", "2021-03-15T11:00", "--import-since", "2019-12-01", "--home", tmp_path)
    assert done.returncode == 0, done.stderr
    assert (home.entries("2019-12-14")["R8CR"].score, len(home.reports("2021-03-13"))) == (1, 1)
    assert {each["To"] for each in mail.sent} == {"r8ck@example.org", JUDGE}


def test_with_no_smtp_server_replies_are_written_to_a_folder(tmp_path, mail):
    home = Home(tmp_path, settings("sverdlovsk-vhf", organizers=[], more=mail.toml(smtp=None)))
    mail.deliver(make_mail("R8CR-SO: 144-R9CZ"), utc("2019-12-14 17:30"))
    home.round()
    [reply] = (tmp_path / "outbox").iterdir()
    assert (reply.suffix, b"To: entrant@example.org" in reply.read_bytes()) == (".eml", True)
