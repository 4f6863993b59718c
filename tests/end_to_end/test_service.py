"""`logrobot run` as a process, on the real clock and its own scheduler."""

import json
import os
import subprocess
import sys
from datetime import UTC, datetime, timedelta

import pytest

from tests.support.home import logrobot, settings, write_cup
from tests.support.loopback import wait_until
from tests.support.mail import MailServers, make_mail, text_of
from tests.support.telegram import TelegramServer


@pytest.mark.skipif(os.name == "nt", reason="Windows has no SIGTERM to send")
def test_the_scheduler_answers_judges_and_publishes_by_itself_while_another_channel_hangs(tmp_path):
    with MailServers() as mail, TelegramServer() as telegram:
        telegram.fail("/", "hang", times=100)
        tables = mail.toml(poll_seconds=1) + telegram.toml(timeout=600)
        write_cup(tmp_path, datetime.now(UTC) + timedelta(hours=1))
        (tmp_path / "logrobot.toml").write_text(settings("cup.toml", organizers=[], more=tables), encoding="utf-8")
        env = mail.env | telegram.env | {"LOGROBOT_HOME": str(tmp_path)}
        command = [sys.executable, "-m", "bot", "run"]
        with subprocess.Popen(command, env=os.environ | env, stdout=subprocess.PIPE, encoding="utf-8") as robot:
            try:
                assert "Робот работает" in robot.stdout.readline()
                second = logrobot("run", "--once", env=env)
                assert (second.returncode, "уже работает" in second.stderr) == (2, True)

                mail.deliver(make_mail("R8CR-SO: 144-R9CZ"))
                (tmp_path / "inbox").mkdir(exist_ok=True)
                (tmp_path / "inbox/R9CZ.txt").write_text("R9CZ-SO: 144-R8CR", encoding="utf-8")
                assert "Отчёт R8CR принят" in text_of(wait_until(lambda: mail.sent)[0])
                wait_until(lambda: list(tmp_path.glob("outbox/R9CZ*")))

                # The judge brings the deadline forward, and stops waiting for the channel that hangs.
                write_cup(tmp_path, datetime.now(UTC), 'channels = ["email"]')
                result = wait_until(lambda: mail.sent[1:], 60)[0]
                assert result["Subject"].startswith("Результат R8CR")
                wait_until(lambda: list(tmp_path.glob("site/**/results.json")), 60)
            finally:
                robot.terminate()
                code = robot.wait(20)
            assert (code, robot.stdout.read().strip()) == (0, "Робот остановлен.")
        results = json.loads(logrobot("results", "cup", "--json", env=env).stdout)
        assert (results["state"], [entry["score"] for entry in results["entries"]]) == ("final", [1, 1])
