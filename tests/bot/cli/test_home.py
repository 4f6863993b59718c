"""The commands that work on a robot's folder."""

import os
import re
import select
import sqlite3
import subprocess
import sys

import pytest

from config.schema import parse_toml
from config.settings import Settings, load_settings
from tests.support.home import CASES, settings
from tests.support.mail import ADDRESS, PASSWORD, MailServers

STAGE = ("perm-minitest", "--stage", "2017-03-01")


@pytest.mark.parametrize("language", ["ru", "en"])
def test_init_asks_nothing_without_a_terminal_and_every_commented_setting_is_valid(
    run, tmp_path, monkeypatch, language
):
    monkeypatch.setattr("bot.cli.common.terminal.language", language)
    assert run("init", "--home", tmp_path / "new").code == 0
    assert (len(load_settings(tmp_path / "new").contests), load_settings(tmp_path / "new").language) == (5, language)
    assert run("init", "--home", tmp_path / "new").code == 2

    text = (tmp_path / "new/logrobot.toml").read_text(encoding="utf-8").replace("our-cup", "sverdlovsk-vhf")
    everything = parse_toml(Settings, re.sub(r"(?m)^# (?=\[|[a-z_]+ = )", "", text), "")
    assert everything.email and everything.telegram and everything.web and everything.publish.ftp


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_init_at_a_terminal_asks_and_tries_the_connection(tmp_path):
    with MailServers() as mail:
        dialogue = [
            ("Какие соревнования", "9"),
            ("Какие соревнования", "4, 1"),
            ("Почтовый адрес", ADDRESS),
            ("IMAP", f"127.0.0.1:{mail.imap_port} none"),
            ("SMTP", f"127.0.0.1:{mail.smtp.port} none"),
            ("не виден", PASSWORD),
            ("Адрес судьи", "Judge@example.org"),
            ("Запустить робота", ""),
        ]
        ours, theirs = os.openpty()
        command = [sys.executable, "-m", "bot", "init", "--home", tmp_path]
        with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, start_new_session=True):
            os.close(theirs)
            screen = b""
            try:
                for question, answer in dialogue:
                    start = len(screen)
                    while question.encode() not in screen[start:]:
                        assert select.select([ours], [], [], 30)[0], screen.decode()
                        screen += os.read(ours, 4096)
                    os.write(ours, f"{answer}\n".encode())
            finally:
                os.close(ours)

    assert "Всё работает" in screen.decode()
    written = load_settings(tmp_path)
    assert (written.contests, written.organizers) == (("sverdlovsk-vhf", "perm-minitest"), ("judge@example.org",))
    assert PASSWORD not in screen.decode() + (tmp_path / "logrobot.toml").read_text(encoding="utf-8")
    assert (tmp_path / "secrets.env").stat().st_mode & 0o077 == 0


def test_submit_takes_a_local_arrival_time(run, home):
    done = run("submit", "--text", "UB9FAAA 18*5=90", "--at", "02.03.2017 23:59")
    assert (done.code, done.out.splitlines()[0]) == (0, "Отчёт UB9FAAA принят.")
    assert run("submit", CASES / "perm/reports/6.txt", "--at", "2017-03-01 22:10").code == 1
    assert run("receipts", *STAGE, "--json").json == {
        "receipts": [
            {
                "call": "UB9FAAA",
                "status": "accepted",
                "channel": "submit",
                "received_at": "2017-03-02T18:59:00Z",
                "qsos": 18,
            }
        ]
    }
    assert "02.03.2017 23:59 UTC+5" in run("receipts", *STAGE).out


def test_results_say_why_there_are_none_and_then_show_them(run, home):
    assert run("receipts", *STAGE, "--json").json == {"receipts": []}
    assert "нет принятых отчётов" in run("results", *STAGE).err
    run("submit", CASES / "perm/reports", "--at", "2017-03-01 22:10")
    assert "после 02.03.2017 23:59:59 UTC+5" in run("results", *STAGE).err

    assert run("run", "--once", "--now", "2017-03-03T00:00:00+05:00").code == 0

    results = run("results", *STAGE, "--json").json
    assert (results["state"], results["entries"][0]["call"]) == ("final", "UB9FAAB")
    assert run("results", "perm-minitest", "--period", "2017", "--json").json["state"] == "final"
    assert "UB9FAAB" in run("results", "perm-minitest", "--period", "2017").out
    assert "Есть за: 2017" in run("results", "perm-minitest", "--period", "2017-03").err
    assert run("protocol", *STAGE, "--to", "out").code == 0
    assert sorted(path.suffix for path in (home / "out").iterdir()) == [".pdf", ".xlsx"]


def test_a_judge_sees_a_late_report_reads_it_and_decides(run, home):
    now = ("--now", "2017-03-04")
    run("submit", "--text", "UB9FAAA 18*5=90\x1b[2J", *now)
    assert "logrobot decide accept 1" in run("desk", *now).out
    shown = run("message", 1).out
    assert ("UB9FAAA 18*5=90" in shown, "\x1b" in shown) == (True, False)

    assert run("decide", "accept", 1, "--why", "Звонил вовремя").code == 2
    assert "Решение № 1 записано" in run("decide", "accept", 1, "--who", "Судья", "--why", "[b]Звонил[/b]", *now).out
    assert run("decide", "clock", "perm-minitest", "UB9FAAA", "-300", *STAGE[1:], "--who", "С", "--why", "П").code == 0
    assert "[b]Звонил[/b]" in run("decisions", *STAGE).out
    assert run("results", *STAGE, "--json").json["entries"][0]["score"] == 90


def test_an_imported_report_that_was_edited_is_pointed_out_and_can_be_rejected(run, home):
    lines = ["Иван: UB9FAAA 18*5 <Сообщение изменено>", "Пётр: UB9FAAB 12*4", "Олег: привет <Сообщение изменено>"]
    (home / "chat.txt").write_text("".join(f"02.03.2017, 23:55 - {line}\n" for line in lines), encoding="utf-8")
    now = ("--now", "2017-03-03T10:00Z")
    said = " ".join(run("import-chat", "chat.txt", *now).out.split())
    assert re.findall(r"Отчёт (\w+) от .{0,40} потом изменил.*? logrobot decide reject (\d+)", said) == [
        ("UB9FAAA", "1")
    ]
    assert run("decide", "reject", 1, "--who", "Судья", "--why", "правка после срока", *now).code == 0
    assert [entry["call"] for entry in run("results", *STAGE, "--json").json["entries"]] == ["UB9FAAB"]


def test_status_tells_a_monitor_whether_polling_is_alive(run, home):
    assert run("status").code == 1
    run("run", "--once", "--now", "2017-03-01T10:00:00Z")
    assert run("status", "--json", "--now", "2017-03-01T10:05:00Z").json["alive"]
    stopped = run("status", "--now", "2017-03-01T11:00:00Z")
    assert (stopped.code, "не работает с 01.03.2017 10:00 UTC" in stopped.out) == (1, True)


def test_one_broken_rule_file_is_reported_and_only_all_of_them_stop_the_robot(run, home):
    (home / "cup.toml").write_text('titel = "Кубок"', encoding="utf-8")
    for contests, code in ((["cup.toml", "perm-minitest"], 0), (["cup.toml"], 2)):
        (home / "logrobot.toml").write_text(settings(*contests), encoding="utf-8")
        done = run("run", "--once")
        assert (done.code, "titel" in done.err, "title" in done.err) == (code, True, True)
    assert run("doctor").code == 1


def test_a_database_from_a_later_version_is_left_alone(run, home):
    run("status")
    with sqlite3.connect(home / "logrobot.db") as db:
        db.execute("INSERT INTO _sqlite_migrations (migration_set, name) VALUES ('logrobot', 'from_the_future')")
    db.close()
    assert "более новая версия" in run("status").err


def test_secrets_come_from_their_file_and_a_missing_one_is_named(run, home, monkeypatch):
    monkeypatch.setattr(os, "environ", os.environ.copy())
    with MailServers() as mail:
        (home / "logrobot.toml").write_text(settings("perm-minitest", more=mail.toml()), encoding="utf-8")
        assert "LOGROBOT_EMAIL_PASSWORD" in run("run", "--once").err
        (home / "secrets.env").write_text(f"LOGROBOT_EMAIL_PASSWORD = '{PASSWORD}'\r\n", encoding="utf-16")
        assert run("doctor").code == 0
