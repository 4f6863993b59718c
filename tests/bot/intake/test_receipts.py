import re

import pytest

from tests.support.home import JUDGE, Home, case_reports, settings

DAY = "2019-12-14"
REPORT = "R8CR-SO-QRP: 144-RV9CQ, R9CZ, R8CK\n430-RV9CQ"


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path, settings("sverdlovsk-vhf"))


def test_a_receipt_says_what_was_understood(home):
    answer = home.receive(REPORT, subject="Отчет РС СК 12", headers={"Message-ID": "<first@example.org>"})

    assert answer.startswith("Отчёт R8CR принят.")
    for part in (
        "(Свердловская область), этап 14.12.2019",
        "Группа: SO-QRP",
        "Связей: 4 (144 МГц — 3, 430 МГц — 1)",
        "Заявленный результат: 5 очков",
        "19.12.2019 22:00 UTC+5 (19.12.2019 17:00 UTC)",
        "первый отчёт",
        home.reports(DAY)[0].code,
    ):
        assert part in answer
    [letter] = home.letters
    assert (letter.subject, letter.reply_to) == ("Re: Отчет РС СК 12", "<first@example.org>")


def test_a_receipt_can_be_in_english(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf", more='language = "en"'))
    answer = home.receive(REPORT)
    assert "The report of R8CR is accepted." in answer
    assert "Claimed score: 5 points" in answer


def test_a_problem_is_quoted_with_its_line(tmp_path):
    home = Home(tmp_path, settings("volgograd-vhf"), "2020-11-20 10:00")
    log = case_reports("volgograd")["R4AZZ.cbr"].replace(b"2020-11-19 1831", b"2020-11-19 18x1")

    answer = home.receive(files={"R4AZZ.cbr": log})

    assert answer.startswith("Отчёт R4AZZ принят.")
    assert re.search(r"Ошибка в строке 13\..*\n> QSO: 430 PH 2020-11-19 18x1", answer)


def test_a_correction_says_what_it_replaces(home):
    home.receive(REPORT, at="2019-12-14 18:00")
    answer = home.receive(REPORT + ", R9CZ", at="2019-12-15 10:00")

    assert "заменяет отчёт, полученный 14.12.2019 23:00 UTC+5" in answer
    assert home.statuses(DAY) == [("R8CR", "superseded"), ("R8CR", "accepted")]


@pytest.mark.parametrize(
    ("second", "warning"),
    [("R8CR-SO-QRP: 430-RV9CQ", "нет связей на 144 МГц"), ("R8CR-SO: 144-R9CZ\n430-R9CZ", "было 4, а в новом 2")],
)
def test_a_report_that_shrinks_says_so_first(home, second, warning):
    home.receive(REPORT)
    assert warning in home.receive(second, at="2019-12-15 10:00").splitlines()[0]


@pytest.mark.parametrize(("at", "status"), [("2019-12-19 17:00:00", "accepted"), ("2019-12-19 17:00:01", "late")])
def test_the_deadline_is_inclusive(home, at, status):
    answer = home.receive(REPORT, at=at)
    assert home.statuses(DAY) == [("R8CR", status)]
    assert ("опоздал" in answer) == (status == "late")


def test_a_late_report_displaces_nothing_and_the_judge_hears_of_it(home):
    home.receive(REPORT)
    answer = home.receive("R8CR-SO: 144-R9CZ", at="2019-12-20 10:00")

    assert "В силе остаётся отчёт, присланный раньше" in answer
    assert home.statuses(DAY) == [("R8CR", "accepted"), ("R8CR", "late")]
    assert [letter.subject for letter in home.letters if letter.address == JUDGE] == ["Опоздал отчёт R8CR"]


def test_two_people_in_one_message_get_one_answer(home):
    answer = home.receive("R8CR-SO: 144-R9CZ\n\nR9CZ-SO: 144-R8CR")
    assert home.statuses(DAY) == [("R8CR", "accepted"), ("R9CZ", "accepted")]
    assert answer.count("принят.") == 2
    assert len(home.letters) == 1


def test_a_report_in_the_subject_alone_counts(home):
    home.receive(subject="R8CR-SO: 144-R9CZ, RV9CQ")
    assert [(row.call, row.qsos) for row in home.reports(DAY)] == [("R8CR", 2)]


def test_a_missing_group_is_asked_for_unless_an_earlier_report_settles_it(home):
    assert "не принят" in home.receive("R8CR: 144-R9CZ")
    home.receive(REPORT)
    assert "Группа: SO-QRP" in home.receive("R8CR: 144-R9CZ", at="2019-12-28 18:00")
    assert "не принят" in home.receive("R8CR: 144-R9CZ", "stranger@example.org")

    home.tick("2020-01-03 00:00")
    assert home.entries("2019-12-28")["R8CR"].group == "SO-QRP"


def test_a_report_split_over_two_chat_messages_is_joined(home):
    home.receive("R8CR-SO: 144-R9CZ, RV9CQ\n73! Иван", "telegram:1001", "2019-12-14 18:00")
    answer = home.receive("430-RV9CQ", "telegram:1001", "2019-12-14 18:04")

    assert "Связей: 3 (144 МГц — 2, 430 МГц — 1)" in answer
    assert "не принят" in home.receive("430-R9CZ", "telegram:1001", "2019-12-15 18:00")
    assert "не принят" in home.receive("430-R9CZ", "telegram:1002")


def test_a_log_that_a_chat_program_cut_in_two_is_joined(tmp_path):
    home = Home(tmp_path, settings("volgograd-vhf"), "2020-11-20 10:00")
    lines = case_reports("volgograd")["R4AZZ.cbr"].decode("cp1251").splitlines()
    home.receive("\n".join(lines[:15]), "telegram:1001")
    home.receive("\n".join(lines[15:]), "telegram:1001")
    assert [(row.status, row.qsos) for row in home.reports()] == [("superseded", 4), ("accepted", 10)]


def test_a_receipt_by_sms_fits_one_message(tmp_path):
    home = Home(tmp_path, settings("perm-minitest"), "2017-03-01 17:10")
    home.receive("UB9FAAA 18*5=90", "sms:+79000000001")
    assert re.fullmatch(r"UB9FAAA за 01\.03 принят\. Очков: 90\. Код \S{9}", home.letters[0].short_text)
    assert len(home.letters[0].short_text) <= 70


def test_after_the_first_deadline_a_log_is_a_check_log_and_never_displaces(tmp_path):
    home = Home(tmp_path, settings("srr-jr-region"))
    logs = case_reports("region")
    home.receive("", "telegram:1", "2019-02-21 23:59:59", files={"a.cbr": logs["R3AZZ.cbr"]})
    home.receive("", "telegram:1", "2019-02-22 00:00:00", files={"a.cbr": logs["R3AZZ.cbr"]})
    answer = home.receive("", "telegram:2", "2019-02-26 23:59:59", files={"b.cbr": logs["RA3DYY.cbr"]})
    home.receive("", "telegram:3", "2019-02-27 00:00:00", files={"c.cbr": logs["UA1AXX.cbr"]})

    assert "только для контроля" in answer
    assert home.statuses() == [("R3AZZ", "accepted"), ("R3AZZ", "late"), ("RA3DYY", "checklog"), ("UA1AXX", "late")]
    home.tick()
    entries = home.entries()
    assert (entries["RA3DYY"].status, "UA1AXX" in entries) == ("checklog", False)
    assert [line.verdict for line in entries["R3AZZ"].lines[:2]] == ["ok", "no_log"]


def test_a_log_mailed_to_a_contest_that_takes_no_mail_is_pointed_to_the_upload_page(tmp_path):
    web = '[web]\npublic_url = "https://robot.example.org"'
    home = Home(tmp_path, settings("srr-jr-region", more=web), "2019-02-17 10:00")

    answer = home.receive(files={"R3AZZ.cbr": case_reports("region")["R3AZZ.cbr"]})

    assert "не принят" in answer
    assert "https://robot.example.org" in answer
    assert home.reports() == []


def test_a_report_before_the_first_stage_is_told_when_that_is(home):
    assert "ещё не начались" in home.receive(REPORT, at="2019-12-10 10:00")


@pytest.mark.parametrize("sender", ["entrant@example.org", "telegram:1001"])
def test_a_refusal_does_not_show_our_own_name_for_the_text(tmp_path, sender):
    answer = Home(tmp_path, settings("sverdlovsk-vhf")).receive("Отчёт: 144-R9CZ, RV9CQ", sender)
    assert ("• Текст сообщения: " in answer, "message" in answer) == (True, False)


def test_between_two_deadlines_every_answer_names_the_one_that_is_still_ahead(tmp_path):
    home = Home(tmp_path, settings("srr-jr-region"), now="2019-02-23 10:00")
    log = {"log.cbr": case_reports("region")["R3AZZ.cbr"]}
    answers = [home.receive(files=log), home.receive("", "telegram:1", files=log), home.receive("/help", "telegram:1")]
    assert ["для контроля можно прислать до 27.02.2019 02:59:59" in answer for answer in answers] == [True] * 3


def test_the_counts_by_band_add_up_when_a_qso_cannot_be_read(tmp_path):
    answer = Home(tmp_path, settings("sverdlovsk-vhf")).receive("R9CZZ-SO: 144-R9CAA, R9CBB 340-R9CDD")
    assert "Связей: 3 (144 МГц — 2, не прочитано — 1)" in answer
