import pytest

from bot.channels.folder import Folder
from tests.support.home import Home, settings, utc
from tests.support.inbox import MemoryInbox
from tests.support.mail import make_mail

DAY = "2019-12-14"


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setattr("bot.site.build.build_site", lambda *_: [])
    (tmp_path / "inbox/папка").mkdir(parents=True)
    return Home(tmp_path, settings("sverdlovsk-vhf", organizers=[]))


def test_a_file_arrives_at_the_round_that_finds_it_and_is_answered_in_the_outbox(home):
    (home.path / "inbox/папка/отчёт 1.txt").write_bytes("Отчёт\r\nR8CR-SO: 144-R9CZ".encode("cp1251"))
    (home.path / "inbox/Thumbs.db").write_bytes(b"\0")
    home.round("2019-12-15 10:00")
    home.round("2019-12-15 11:00")

    assert [(row.kind, row.received_at) for row in home.reports(DAY)] == [("inbox", utc("2019-12-15 10:00"))]
    [reply] = (home.path / "outbox").iterdir()
    assert reply.read_text(encoding="utf-8").startswith("Отчёт R8CR принят.")
    assert (home.path / "inbox-done/отчёт 1.txt").exists()


def test_an_earlier_text_put_there_again_is_a_new_report(home):
    for minute, partners in enumerate(["R9CZ", "R9CZ, RV9CQ", "R9CZ"]):
        (home.path / "inbox/r.txt").write_text(f"R8CR-SO: 144-{partners}", encoding="utf-8")
        home.round(f"2019-12-15 10:0{minute}")
    assert [(row.status, row.qsos) for row in home.reports(DAY)][1:] == [("superseded", 2), ("accepted", 1)]
    assert len(list((home.path / "inbox-done").iterdir())) == 3


def test_a_saved_mail_is_answered_to_its_sender(home):
    (home.path / "inbox/saved.eml").write_bytes(make_mail("R8CR-SO: 144-R9CZ"))
    home.round()
    assert [path.name.split(".")[0] for path in (home.path / "outbox").iterdir()] == ["entrant@example"]


def test_a_file_that_is_still_being_copied_waits(tmp_path):
    folder, inbox, path = Folder(tmp_path, "robot@example.org", patient=True), MemoryInbox(), tmp_path / "inbox/r.txt"
    folder.poll(inbox)
    for content in (b"R8CR-SO: 144-R9", b"R8CR-SO: 144-R9CZ"):
        path.write_bytes(content)
        folder.poll(inbox)
        assert path.exists()
    folder.poll(inbox)
    assert (tmp_path / "inbox-done/r.txt").read_bytes() == b"R8CR-SO: 144-R9CZ"
