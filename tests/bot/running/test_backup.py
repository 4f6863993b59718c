import sqlite3
import zipfile
from contextlib import closing

import pytest

from bot.running.backup import back_up, keep_daily_copy, restore
from config.errors import UserError
from config.rules import load_contest
from tests.support.home import Home, logrobot, settings, utc

DAY = "2019-12-14"


@pytest.fixture
def home(tmp_path):
    (tmp_path / "old/rules").mkdir(parents=True)
    (tmp_path / "old/rules/cup.toml").write_text(load_contest("sverdlovsk-vhf").text, encoding="utf-8")
    (tmp_path / "old/secrets.env").write_text("# no secrets yet\n", encoding="utf-8")
    home = Home(tmp_path / "old", settings("rules/cup.toml", more="keep_backups = 2"))
    home.receive_case("sverdlovsk", "2019-12-14 18:00")
    return home


def test_a_copy_taken_during_a_write_restores_to_a_robot_that_carries_on(home, tmp_path):
    with closing(sqlite3.connect(home.store.path)) as writer:
        writer.execute("UPDATE reports SET call = 'HALF-DONE'")
        assert logrobot("backup", tmp_path / "copy.zip", "--home", home.path).returncode == 0
    assert sorted(zipfile.ZipFile(tmp_path / "copy.zip").namelist()) == [
        "logrobot.db",
        "logrobot.toml",
        "rules/cup.toml",
    ]

    assert logrobot("restore", tmp_path / "copy.zip", "--home", tmp_path / "new").returncode == 0

    new = Home(tmp_path / "new", (tmp_path / "new/logrobot.toml").read_text(encoding="utf-8"))
    new.round("2019-12-20 10:00")
    home.tick("2019-12-20 10:00")
    assert new.entries(DAY) == home.entries(DAY)
    assert (new.path / "site/index.html").exists()


def test_restoring_over_a_home_sets_its_data_aside(home, tmp_path):
    back_up(home.robot, tmp_path / "copy.zip")
    home.receive("R8CK-SO: 144-R8CR")
    home.store.close()

    aside = restore(tmp_path / "copy.zip", home.path)

    home.restart()
    with closing(sqlite3.connect(aside / "logrobot.db")) as old:
        assert (len(home.reports(DAY)), *old.execute("SELECT count(*) FROM reports").fetchone()) == (7, 8)


def test_a_damaged_copy_is_refused_and_changes_nothing(home, tmp_path):
    with zipfile.ZipFile(tmp_path / "bad.zip", "w") as archive:
        archive.writestr("logrobot.db", "not a database" * 100)
    for path in (tmp_path / "bad.zip", home.path / "logrobot.toml", tmp_path / "absent.zip"):
        with pytest.raises(UserError, match="not a backup"):
            restore(path, home.path)
    assert len(home.reports(DAY)) == 7


def test_one_copy_a_day_is_kept_and_old_ones_go(home):
    for at in ("2019-12-14 19:00", "2019-12-14 20:00", "2019-12-15 10:00", "2019-12-17 10:00"):
        home.now = utc(at)
        keep_daily_copy(home.robot)
    names = sorted(path.name for path in (home.path / "backups").iterdir())
    assert names == ["daily-2019-12-15.zip", "daily-2019-12-17.zip"]
