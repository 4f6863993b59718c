"""Nobody overwrites another's report, and the code lets an owner move between channels."""

from itertools import permutations
from pathlib import Path

import pytest

from bot.channels.base import File, Incoming
from bot.intake.handing import hand_in
from bot.store import messages
from config.calendar import next_stages
from config.rules import load_contest
from tests.support.home import JUDGE, Home, settings, utc

DAY = "2019-12-14"
OWNER = "owner@example.org"
FIRST, SECOND = "R8CR-SO: 144-RV9CQ", "R8CR-SO: 144-RV9CQ, R9CZ"


@pytest.fixture
def home(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf", organizers=[JUDGE, "telegram:1"]))
    home.receive(FIRST, OWNER)
    home.code = home.reports(DAY)[0].code
    home.now = utc("2019-12-15 10:00")
    return home


def statuses(home):
    return [row.status for row in home.reports(DAY)]


@pytest.mark.parametrize("sender", ["other@example.org", "telegram:1001", "whatsapp:79000000001", "sms:+79000000001"])
def test_another_sender_is_held_and_everyone_is_told(home, sender):
    answer = home.receive(SECOND, sender)

    assert statuses(home) == ["accepted", "held"]
    assert "ждёт решения судьи" in answer
    assert {letter.address for letter in home.letters} == {sender, OWNER, JUDGE, "telegram:1"}
    assert [letter.address for letter in home.letters if home.code in letter.text + letter.short_text] == [OWNER]
    assert OWNER not in answer


@pytest.mark.parametrize("spelling", ["код {}", "Код квитанции: {}.", "{}"])
@pytest.mark.parametrize("case", [str.upper, str.lower])
def test_the_code_moves_the_owner_to_another_channel(home, spelling, case):
    answer = home.receive(f"{SECOND} {spelling.format(case(home.code))}", "telegram:1001")
    assert "Замечаний нет" in answer
    home.receive(FIRST, "telegram:1001", "2019-12-16 10:00")
    home.receive(SECOND, OWNER, "2019-12-17 10:00")
    assert statuses(home) == ["superseded", "superseded", "superseded", "accepted"]


def test_the_code_alone_releases_a_held_report(home):
    home.receive(SECOND, "telegram:1001")
    assert "Код верен" in home.receive(home.code, "telegram:1001")
    assert statuses(home) == ["superseded", "accepted"]


def test_sending_again_with_the_code_leaves_nothing_held(home):
    home.receive(SECOND, "telegram:1001")
    home.receive(f"{SECOND}\n{home.code}", "telegram:1001", "2019-12-15 10:05")
    assert statuses(home) == ["superseded", "superseded", "accepted"]


def test_the_code_of_another_call_opens_nothing(home):
    home.receive("R9CZ-SO: 144-R8CR", "other@example.org")
    own_code = home.reports(DAY)[1].code
    home.receive(f"{SECOND}\nкод {own_code}", "other@example.org")
    assert home.statuses(DAY)[-1] == ("R8CR", "held")


def test_status_shows_no_code_to_a_held_sender(home):
    home.receive(SECOND, "telegram:1001")
    assert "Код" not in home.receive("/status", "telegram:1001")


def test_a_receipt_in_a_group_keeps_the_code_for_a_private_chat(home):
    answer = home.receive("R9CZ-SO: 144-R8CR", "telegram:1001", chat="telegram:-5", for_robot=False)
    code = home.reports(DAY)[1].code
    assert code not in answer
    assert code not in home.receive("/status", "telegram:1001", chat="telegram:-5", for_robot=False)
    assert code in home.receive("/status", "telegram:1001")


def test_an_upload_needs_the_code_to_replace_anything(home):
    hand_in(home.robot, "web", FIRST)
    hand_in(home.robot, "web", f"{SECOND}\nкод {home.code}")
    hand_in(home.robot, "web", "R9CZ-SO: 144-R8CR")
    hand_in(home.robot, "web", "R9CZ-SO: 430-R8CR")
    assert statuses(home) == ["superseded", "held", "accepted", "accepted", "held"]


def test_a_mail_sent_as_a_file_lends_nobody_its_from_line(home):
    saved = f"From: {OWNER}\r\nSubject: report\r\nMIME-Version: 1.0\r\n\r\n{SECOND}\r\n".encode()
    hand_in(home.robot, "web", "", [File("saved.eml", saved)])
    home.receive("", "telegram:1001", files={"saved.eml": saved})
    assert statuses(home) == ["accepted", "held", "held"]


def test_the_organizer_replaces_any_report_and_its_owner_stays_its_owner(home):
    hand_in(home.robot, "submit", SECOND)
    home.receive(FIRST, OWNER, "2019-12-16 10:00")
    assert statuses(home) == ["superseded", "superseded", "accepted"]


def test_mail_from_an_organizers_address_has_no_such_power(home):
    home.receive(SECOND, JUDGE)
    assert statuses(home) == ["accepted", "held"]


def test_an_organizers_forward_counts_from_the_time_of_the_original(home):
    original = {"forwarded_from": "telegram:1001", "forwarded_at": utc("2019-12-19 16:00")}
    home.receive("R9CZ-SO: 144-R8CR", "telegram:1", "2019-12-19 20:00", **original)
    home.receive("R9CZZ-SO: 144-R8CR", "telegram:2", "2019-12-19 20:00", **original)
    assert home.statuses(DAY)[1:] == [("R9CZ", "accepted"), ("R9CZZ", "late")]


def test_accepting_a_held_report_takes_the_call_from_an_impostor(home):
    home.receive(SECOND, "real@example.org")
    home.decide("accept", target=home.reports(DAY)[1].id)
    home.receive(f"{FIRST}\n{home.code}", OWNER, "2019-12-16 10:00")
    assert statuses(home) == ["superseded", "accepted", "held"]

    letters = home.tick("2019-12-20 10:00")
    assert [letter.address for letter in letters if letter.purpose == "result"] == ["real@example.org"]


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_the_order_of_fetching_does_not_change_which_report_stands(tmp_path, order):
    home = Home(tmp_path, settings("sverdlovsk-vhf"), "2019-12-21 10:00")
    times = ["2019-12-15 10:00", "2019-12-16 10:00", "2019-12-20 10:00"]
    for index in order:
        incoming = Incoming(str(index), utc(times[index]), "telegram:1001", text=FIRST)
        messages.add(home.store, "telegram", "telegram", incoming, home.now)
        home.tick()
    assert statuses(home) == ["superseded", "accepted", "late"]


def test_where_the_first_report_wins_a_second_is_told_so(tmp_path):
    rules = load_contest("sverdlovsk-vhf").text.replace("formats = ", 'keep = "first"\nformats = ')
    (tmp_path / "cup.toml").write_text(rules, encoding="utf-8")
    home = Home(tmp_path, settings("cup.toml"))
    home.receive(FIRST)
    assert "в зачёт идёт первый отчёт" in home.receive(SECOND, at="2019-12-15 10:00")
    assert statuses(home) == ["accepted", "superseded"]


def test_edi_files_replace_band_by_band(tmp_path):
    [example] = (Path(__file__).parents[3] / "config/examples").glob("iaru*.toml")
    rules = load_contest(str(example)).rules
    home = Home(tmp_path, settings(str(example)))
    [stage] = next_stages(rules, utc("2000-01-01"), 1)
    home.now = stage.end

    def edi(band, *calls):
        records = [f"{stage.start:%y%m%d;%H%M};{call};1;59;001;59;001;;KO85AA;1;;;;" for call in calls]
        head = ["[REG1TEST;1]", "PCall=R3AZZ", "PWWLo=KO85SS", "PSect=SINGLE", f"PBand={band} MHz"]
        return {f"{band}.edi": "\n".join([*head, f"[QSORecords;{len(calls)}]", *records]).encode()}

    home.receive(files=edi(144, "R3DZZ"))
    assert "добавлен к вашим файлам других диапазонов: 144" in home.receive(files=edi(432, "R3DZZ"))
    assert "заменяет файл диапазона 144" in home.receive(files=edi(144, "R3DZZ", "R3PZZ"))

    day = stage.day.isoformat()
    assert [row.status for row in home.reports(day)] == ["superseded", "accepted", "accepted"]
    home.now = stage.last_deadline.replace(year=stage.last_deadline.year + 1)
    home.tick()
    assert home.entries(day)["R3AZZ"].claimed_qsos == 3


@pytest.mark.parametrize(("again", "first_upload"), [(SECOND, "superseded"), ("R8CR-SO: 430-R9CZ", "held")])
def test_a_held_upload_needs_no_judge_once_the_owner_sends_the_same_with_his_code(home, again, first_upload):
    hand_in(home.robot, "web", SECOND)
    hand_in(home.robot, "web", f"{again}\nкод {home.code}")
    assert statuses(home) == ["superseded", first_upload, "accepted"]


def test_a_stranger_whose_held_report_the_owner_repeats_gains_no_right_to_the_call(home):
    home.receive(SECOND, "other@example.org")
    home.receive(SECOND, OWNER)
    assert "ждёт решения судьи" in home.receive(FIRST, "other@example.org")
    assert statuses(home) == ["superseded", "superseded", "accepted", "held"]
