import pytest

from bot.demo.folder import fresh_home
from config.errors import UserError
from tests.support.home import logrobot

TOML = 'contests = ["perm-minitest"]\n'


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def put(home, name):
    (home / name).parent.mkdir(parents=True, exist_ok=True)
    (home / name).write_text("mine", encoding="utf-8")


def refusal(home):
    with pytest.raises(UserError) as caught, fresh_home(home, TOML):
        pass
    return caught.value.text.key


@pytest.mark.parametrize("name", ["logrobot.toml", "logrobot.db", "site/index.html", "notes.txt"])
def test_a_folder_that_was_never_a_demo_is_left_alone(tmp_path, name):
    put(tmp_path, name)
    before = contents(tmp_path)
    assert refusal(tmp_path) == refusal(tmp_path / name) == "demo.not_ours"
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["logrobot.toml", "secrets.env", "inbox/R8CR.txt", "inbox-done/R8CR.txt", "notes.txt"])
def test_a_demo_that_someone_made_his_own_is_left_alone(tmp_path, name):
    with fresh_home(tmp_path, TOML):
        put(tmp_path, name)
    before = contents(tmp_path)
    assert refusal(tmp_path) == "demo.not_ours"
    assert contents(tmp_path) == before


def test_a_demo_still_running_is_left_alone(tmp_path):
    with fresh_home(tmp_path, TOML):
        put(tmp_path, "logrobot.db")
        assert refusal(tmp_path) == "robot.already_running"
        assert (tmp_path / "logrobot.db").exists()


def test_the_real_robots_home_in_the_environment_is_not_the_demos(tmp_path):
    put(tmp_path, "logrobot-demo/notes.txt")
    done = logrobot("demo", cwd=tmp_path, env={"LOGROBOT_HOME": str(tmp_path / "real")})
    assert (done.returncode, done.stdout) == (2, "")
    assert "logrobot-demo есть ваши файлы" in done.stderr
    assert not (tmp_path / "real").exists()
