import io
import zipfile

import pytest

from bot.intake.chat_import import import_chat
from tests.support.home import Home, settings, utc

DAY = "2019-12-14"
CHAT = """\
30.11.2019, 22:05 - Иван: R8CR-SO: 144-R9CZ
14.12.2019, 22:05 - Иван: Отчет РС СК 12
R8CR-SO-QRP: 144-RV9CQ
14.12.2019, 22:07 - Иван: 430-RV9CQ
15.12.2019, 09:00 - Пётр: Всем доброе утро!
19.12.2019, 22:00 - +7 900 000-00-02: RV9CQ-SO: 144-R8CR
19.12.2019, 22:01 - Пётр: R9CZ-SO: 144-R8CR
"""


def zipped(text):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("_chat.txt", text)
    return buffer.getvalue()


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path, settings("sverdlovsk-vhf", more='chat_exports = ["sverdlovsk-vhf"]'), "2019-12-20 10:00")


def imported(home, raw):
    return import_chat(home.robot, "chat", raw, list(home.robot.contests.values()), None, None)


def test_each_message_has_its_own_time_and_importing_twice_changes_nothing(home):
    first = imported(home, CHAT.encode())
    rows = [(row.call, row.status, row.qsos) for row in home.reports(DAY)]
    assert rows == [("R8CR", "superseded", 1), ("R8CR", "accepted", 2), ("RV9CQ", "accepted", 1), ("R9CZ", "late", 1)]
    assert home.reports(DAY)[0].received_at == utc("2019-12-14 17:05")
    assert (len(first.new), first.older) == (5, 1)

    second = imported(home, zipped(CHAT))
    assert (second.new, second.known, len(home.reports(DAY))) == ([], 5, 4)
    assert {letter.address for letter in home.tick()} == {"judge@example.org"}


def test_results_wait_for_an_export_made_after_the_deadline(home):
    home.now = utc("2019-12-16 10:00")
    imported(home, CHAT.encode().partition(b"19.12")[0])
    home.tick("2019-12-20 10:00")
    assert home.state(DAY) == "preliminary"

    imported(home, CHAT.encode())
    home.tick()
    assert (home.state(DAY), home.entries(DAY)["R8CR"].score) == ("final", 1)
