import json
import sys

from bot.running import publishing
from bot.running.health import troubles
from tests.support.home import JUDGE, Home, settings


def test_a_failed_upload_is_retried_and_the_organizer_is_told_if_it_lasts(tmp_path):
    target = tmp_path / "host/site"
    copy = "import shutil, sys, os; os.stat(os.path.dirname(sys.argv[2])); shutil.copytree(*sys.argv[1:])"
    command = json.dumps([sys.executable, "-c", copy, "{site}", str(target)])
    home = Home(tmp_path / "home", settings("sverdlovsk-vhf", more=f"[publish]\ncommand = {command}"))

    home.round("2019-12-14 18:00")
    assert home.new_letters() == []
    assert "FileNotFoundError" in troubles(home.robot)[0]
    home.round("2019-12-14 19:00")
    assert [letter.address for letter in home.new_letters()] == [JUDGE]

    target.parent.mkdir()
    home.round("2019-12-14 19:11")
    home.round("2019-12-14 19:30")  # copying twice would fail
    assert ((target / "index.html").exists(), troubles(home.robot)) == (True, [])


def test_the_site_is_built_only_when_something_on_it_has_changed(tmp_path, monkeypatch):
    home = Home(tmp_path, settings("sverdlovsk-vhf"))
    home.round()
    builds = []
    monkeypatch.setattr("bot.site.build.build_site", lambda *_: builds.append(home.now) or [])
    home.receive("Привет", subject="Письмо")
    home.round("2019-12-14 19:00")
    assert builds == []
    home.receive("R8CR-SO: 144-R9CZ")
    publishing.publish(home.robot)
    assert len(builds) == 1


def test_a_broken_diploma_template_stops_no_results_and_diplomas_follow_its_mending(tmp_path):
    (tmp_path / "own.typ").write_text("#oops(", encoding="utf-8")
    home = Home(tmp_path, settings("sverdlovsk-vhf", organizers=[], more='[publish]\ndiploma_template = "own.typ"'))
    home.receive("R8CR-SO: 144-R9CZ")
    home.receive("R9CZ-SO: 144-R8CR", "telegram:1001")
    home.round("2020-01-03 10:00")
    assert [letter.purpose for letter in home.new_letters()] == ["result", "result"]
    assert "own.typ" in troubles(home.robot)[0]

    (tmp_path / "own.typ").write_text("Диплом", encoding="utf-8")
    home.round("2020-01-03 10:01")
    assert (len(list(tmp_path.glob("outbox/telegram*.pdf"))), troubles(home.robot)) == (1, [])
