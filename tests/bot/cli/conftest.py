import pytest

from tests.support.home import settings


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setattr("bot.site.build.build_site", lambda *_: [])
    (tmp_path / "logrobot.toml").write_text(settings("perm-minitest", organizers=[]), encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path
