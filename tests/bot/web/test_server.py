import os
import socket
import subprocess
import sys
from datetime import timedelta

import httpx
import pytest

from bot.running.doctor import examine
from bot.web.server import serving
from tests.support.home import Home, settings
from tests.support.loopback import HOST, free_port, listening, wait_until
from tests.support.web import Visitor
from tests.support.whatsapp_cloud import WhatsAppCloudServer


def test_run_serves_the_pages_and_the_webhook_and_stops_on_sigterm(tmp_path):
    port = free_port()
    url = f"http://{HOST}:{port}"
    with WhatsAppCloudServer() as meta, httpx.Client(base_url=url, trust_env=False, follow_redirects=True) as client:
        (tmp_path / "logrobot.toml").write_text(settings("sverdlovsk-vhf", more=meta.toml(port=port)))
        command = [sys.executable, "-m", "bot", "run", "--home", tmp_path]
        with subprocess.Popen(command, env=os.environ | meta.env, stdout=subprocess.PIPE, encoding="utf-8") as robot:
            try:
                assert "Робот работает" in robot.stdout.readline()
                assert f"{url}/desk" in robot.stdout.readline() + robot.stdout.readline()
                meta.say("R9CZ-SO: 144-R8CR")
                assert meta.deliver(url) == 200
                assert "Отчёт R8CR" in client.post("/", data={"text": "R8CR-SO: 144-R9CZ", "action": "send"}).text
                assert "R9CZ" in wait_until(lambda: meta.sent)[0].text
                assert client.get("/health").json().keys() == {"ok", "alive", "last_round"}
            finally:
                robot.terminate()
            assert robot.wait(30) == 0
    assert not listening(port)


def test_a_busy_port_is_named_but_does_not_trouble_a_single_round(tmp_path, run):
    with socket.create_server((HOST, 0)) as taken:
        port = taken.getsockname()[1]
        (tmp_path / "logrobot.toml").write_text(settings("sverdlovsk-vhf", more=f"[web]\nport = {port}"))
        done = run("run", "--home", tmp_path)
        assert (done.code, f"Порт {port} уже занят" in done.err) == (2, True)
        assert run("run", "--once", "--home", tmp_path).code == 0


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ('[whatsapp_cloud]\nphone_number_id = "100"', "нужен раздел [web]"),
        ('[web]\npublic_url = "robot.example.org"', "robot.example.org"),
    ],
)
def test_wrong_settings_are_named(tmp_path, run, more, words):
    (tmp_path / "logrobot.toml").write_text(settings("sverdlovsk-vhf", more=more))
    for command in ("run", "doctor"):
        done = run(command, "--home", tmp_path)
        assert (done.code, words in done.err) == (2, True)


def test_the_doctor_advises_on_the_proxy_and_on_judges(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf", more='[web]\npublic_url = "https://robot.example.org"'))
    advice = " ".join(finding.text for finding in examine(home.robot) if finding.part == "web")
    assert "trust_proxy" in advice
    assert "logrobot judge add" in advice


def test_under_a_folder_of_the_clubs_site_links_keep_to_it(tmp_path):
    web = f'[web]\nport = {free_port()}\npublic_url = "https://club.example.org/robot/"'
    home = Home(tmp_path, settings("sverdlovsk-vhf", more=web))
    with serving(home.robot) as url, httpx.Client(base_url=url, trust_env=False) as client:
        for address in ("/robot", "/robot/", "/"):
            assert 'action="/robot/"' in client.get(address).text
        assert client.get("/robot/desk").headers["Location"].startswith("/robot/desk/sign-in")
        assert "Path=/robot/desk" in client.get("/robot/desk/sign-in").headers["Set-Cookie"]


def test_health_follows_polling_and_the_site_gives_only_its_own_files(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf"))
    visitor = Visitor(home)
    assert (visitor.open("/health").status, visitor.open("/site/").status) == (503, 404)
    home.round()
    home.store.set_fact("upload-error", "530 club@ftp.example.org")
    assert visitor.open("/health").response.json == {"ok": False, "alive": True, "last_round": "2019-12-14T18:00:00Z"}
    assert visitor.status == 200
    home.now += timedelta(hours=1)
    assert visitor.open("/health").status == 503

    for folder in ("/site", "/site/", "/site/sverdlovsk-vhf", "/site/calls/"):
        assert (visitor.open(folder).status, visitor.path) == (200, f"{folder.rstrip('/')}/index.html")
    for hidden in ("../logrobot.toml", "%2e%2e/logrobot.db", ".parts.json", "a%00.html", "nothing"):
        assert visitor.open(f"/site/{hidden}").status == 404
