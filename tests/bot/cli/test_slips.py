"""The slips of a judge who is new to the command line."""

import io
import sys
from datetime import UTC, datetime

import pytest

from bot.cli import interview
from bot.desk.requests import read_moment
from bot.running.rounds import sole_robot
from bot.web import judges
from config.errors import UserError
from config.rules import load_contest
from tests.support.home import settings

NOW = ("--now", "2017-03-04")


class Keyboard(io.StringIO):
    def isatty(self):
        return True


def test_a_decision_typed_as_the_desk_gave_it_asks_who_and_why(run, home, monkeypatch):
    run("submit", "--text", "UB9FAAA 18*5=90", *NOW)
    assert "=== Текст сообщения ===" in run("message", 1).out
    command = run("desk", *NOW).out.partition("→ принять: logrobot ")[2].splitlines()[0].split()
    assert '--who "И. И. Иванов" --why' in run(*command).err

    monkeypatch.setattr(sys, "stdin", Keyboard("Судья\nЗвонил вовремя\n"))
    assert "стало — 1-е место" in run(*command, *NOW).out  # though the stage had no results before
    assert "Звонил вовремя" in run("decisions", "perm-minitest", "--stage", "1.3.2017").out


def test_one_round_is_summed_up_for_a_person_and_not_for_cron(run, home, monkeypatch):
    assert run("run", "--once", *NOW).out == ""
    (home / "inbox/report.txt").write_text("UB9FAAA 18*5=90", encoding="utf-8")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert "Получено сообщений: 1," in run("run", "--once", *NOW).out

    assert "робот не запущен" in run("status", *NOW).out
    with sole_robot(home):
        assert "Робот работает" in run("status", *NOW).out


def test_a_copied_rule_file_is_found_without_its_ending_and_its_old_date_is_pointed_out(run, home):
    run("contests", "copy", "volgograd-vhf", "cup")
    assert interview._contests("cup, 1", home) == ["cup.toml", "perm-minitest"]
    (home / "logrobot.toml").write_text(settings("cup.toml"), encoding="utf-8")
    done = run("doctor")
    assert (done.code, done.out.splitlines()[-1]) == (0, "Всё работает, но прочитайте строки со знаком «!».")
    assert "! cup: все этапы уже прошли" in done.out


@pytest.mark.parametrize("typed", ["robot@example.org", "https://mail.example.org", "imap.example.org:99999"])
def test_what_is_no_server_is_asked_again(typed):
    with pytest.raises(UserError):
        interview._server(typed)


def test_a_mistyped_password_is_asked_again(run, home, monkeypatch):
    typed, saved = iter(["short", "long password 1", "long password 2", "long password 3", "long password 3"]), []
    monkeypatch.setattr(sys, "stdin", Keyboard())
    monkeypatch.setattr("getpass.getpass", lambda _: next(typed))
    monkeypatch.setattr(judges, "save", lambda store, judge, password: saved.append(password))
    assert (run("judge", "add", "ivanov").code, saved) == (0, ["long password 3"])


@pytest.mark.parametrize(
    ("call", "remedy"),
    [
        ("submit UB9FAAA", "поставьте перед ним --text"),
        ("restore logrobot.toml", "не резервная копия робота, или она повреждена. Копии лежат в папке backups"),
        ("init", "Робот здесь уже настроен"),
        ("desk --home elsewhere", "командой cd"),
    ],
)
def test_a_slip_is_answered_with_its_remedy(run, home, call, remedy):
    done = run(*call.split())
    assert (done.code, remedy in done.err) == (2, True), done.err


def test_the_stage_offered_as_an_example_is_a_recent_one(run, home):
    day = datetime.fromisoformat(run("receipts", "perm-minitest").err.split()[-1].rstrip(".") + "T00:00Z")
    assert (datetime.now(UTC) - day).days <= 8


@pytest.mark.parametrize(
    ("more", "remedy"),
    [
        ('[email]\naddress = "a@mail.ru"\n# [web]\nport = 8080', "web, publish.ftp. Проверьте, что заголовок"),
        ('[email]\naddress = "a@mail.ru"\npassword_env = "qwertyuiopasdfgh"', "secrets.env"),
        ('[publish.ftp]\nhost = "127.0.0.1"\nuser = "a"\npassword_env = "qwertyuiopasdfgh"', "secrets.env"),
    ],
)
def test_a_slip_in_the_settings_is_explained_and_shows_no_password(run, home, more, remedy):
    (home / "logrobot.toml").write_text(settings("perm-minitest", more=more), encoding="utf-8")
    done = run("status")
    assert (done.code, remedy in done.err, "qwerty" in done.err) == (2, True, False), done.err


@pytest.mark.parametrize("day", ["2026-20-12", "20-12-2026", "20/12/2026", "20.12.26"])
def test_a_wrong_date_in_a_rule_file_is_called_a_date(run, home, day):
    (home / "cup.toml").write_text(load_contest("volgograd-vhf").text.replace("[2020-11-19]", f"[{day}]"), "utf-8")
    error = run("contests", "explain", "cup.toml").err
    assert ("schedule.dates" in error, "скобка" in error) == (True, False), error


def test_a_time_needs_no_leading_zeros():
    assert read_moment("5.3.2030, 9:05", None) == datetime(2030, 3, 5, 9, 5, tzinfo=UTC)
    assert read_moment("2030-03-05T09:05:01.5Z", None).microsecond == 500_000
