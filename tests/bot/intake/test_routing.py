import pytest

from config.errors import UserError
from config.rules import load_contest, shipped_names
from tests.support.home import JUDGE, Home, case_reports, settings

REPORT = "R8CR-SO: 144-RV9CQ"


def twin(folder, original, name, *changes):
    text = load_contest(original).text
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    (folder / f"{name}.toml").write_text(text, encoding="utf-8")
    return f"{name}.toml"


@pytest.fixture
def doubtful(tmp_path):
    cup = twin(tmp_path, "sverdlovsk-vhf", "cup", ("Отчет РС СК", "Кубок клуба"), ("Ежемесячные", "Клубные"))
    return Home(tmp_path, settings("sverdlovsk-vhf", cup))


@pytest.mark.parametrize(
    ("case", "file", "at", "contest", "day"),
    [
        ("sverdlovsk", "R8CR.txt", "2020-11-14 18:00", "sverdlovsk-vhf", "2020-11-14"),
        ("perm", "1.txt", "2020-11-19 10:00", "perm-minitest", "2020-11-18"),
        ("volgograd", "R4AZZ.cbr", "2020-11-19 18:59", "volgograd-vhf", "2020-11-19"),
        ("volgograd", "R4A-901.cbr", "2020-11-26 10:00", "volgograd-vhf", "2020-11-19"),
        ("region", "R3AZZ.cbr", "2019-02-20 17:00", "srr-jr-region", "2019-02-16"),
        ("primorye", "RA0LZZ.cbr", "2022-07-06 17:00", "primorye-field-day", "2022-07-02"),
    ],
)
def test_with_all_five_contests_each_report_finds_its_own(tmp_path, case, file, at, contest, day):
    home = Home(tmp_path, settings(*shipped_names()))
    answer = home.receive("", "telegram:1001", at, files={file: case_reports(case)[file]})
    assert [row.status for row in home.reports(day, contest)] == ["accepted"]
    assert "не принят" not in answer.lower()


def test_with_all_five_contests_an_impossible_claim_gets_its_own_reason(tmp_path):
    home = Home(tmp_path, settings(*shipped_names()), "2019-12-18 18:00")
    answer = home.receive("UB9FAAE корреспондентов 2 связей 13", "sms:+79000000001")
    assert "13" in answer
    assert "SO-QRP" not in answer


def test_the_number_in_the_marker_does_not_choose_the_stage(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf"))
    home.receive(REPORT, at="2020-01-02 10:00", subject="Отчет РС СК 11")
    assert home.statuses("2019-12-28") == [("R8CR", "accepted")]


def test_a_marker_settles_a_doubt(doubtful):
    doubtful.receive(REPORT, subject="кубок клуба")
    assert doubtful.statuses("2019-12-14", "cup") == [("R8CR", "accepted")]


@pytest.mark.parametrize("reply", ["2", "cup", "Это на кубок клуба"])
def test_in_doubt_the_sender_is_asked_and_his_answer_keeps_the_arrival_time(doubtful, reply):
    question = doubtful.receive(REPORT, at="2019-12-19 16:59")
    assert "2. Клубные" in question
    assert JUDGE in [letter.address for letter in doubtful.letters]

    assert doubtful.receive(reply, at="2019-12-20 10:00", subject="Re: Отчёт").startswith("Отчёт R8CR принят")
    assert doubtful.statuses("2019-12-14", "cup") == [("R8CR", "accepted")]


def test_an_unplaced_report_keeps_results_preliminary_until_the_judge_places_it(doubtful):
    doubtful.receive("RV9CQ-SO: 144-R8CR", "rv9cq@example.org", subject="Отчет РС СК")
    doubtful.receive(REPORT)
    doubtful.tick("2019-12-20 10:00")
    assert doubtful.state("2019-12-14") == "preliminary"

    decided = doubtful.decide("assign", "2019-12-14", target=doubtful.message_id)
    assert (doubtful.state("2019-12-14"), doubtful.entries("2019-12-14")["RV9CQ"].score) == ("final", 1)

    doubtful.decide("undo", target=decided.decision.id)
    assert (doubtful.state("2019-12-14"), list(doubtful.entries("2019-12-14"))) == ("preliminary", ["RV9CQ"])
    doubtful.decide("dismiss", target=doubtful.message_id)
    assert doubtful.state("2019-12-14") == "final"


def test_sending_again_with_a_marker_clears_the_doubt(doubtful):
    doubtful.receive(REPORT)
    doubtful.receive(REPORT, subject="Отчет РС СК")
    doubtful.tick("2019-12-20 10:00")
    assert doubtful.state("2019-12-14") == "final"


def test_a_message_with_no_report_cannot_be_assigned(doubtful):
    doubtful.receive("Привет!", subject="Как дела")
    with pytest.raises(UserError, match="holds no report"):
        doubtful.decide("assign", "2019-12-14", target=doubtful.message_id)
    assert doubtful.message.state == "ignored"


def test_of_two_contests_on_one_day_the_tag_chooses(tmp_path):
    cup = twin(tmp_path, "primorye-field-day", "cup", ("R0L-FD-VHF", "OUR-CUP"))
    home = Home(tmp_path, settings(cup, "primorye-field-day"), "2022-07-04 10:00")
    home.receive(files={"RA0LZZ.cbr": case_reports("primorye")["RA0LZZ.cbr"]})
    assert (home.statuses(), home.statuses(contest="primorye-field-day")) == ([], [("RA0LZZ", "accepted")])


@pytest.mark.parametrize(
    ("changes", "statuses"),
    [
        ([(b"R0L-FD-VHF-2022", b"OTHER")], [("RA0LZZ", "accepted")]),
        ([(b"2022-07-02", b"2022-06-02")], [("RA0LZZ", "accepted")]),
        ([(b"R0L-FD-VHF-2022", b"OTHER"), (b"2022-07-02", b"2022-06-02")], []),
    ],
)
def test_a_wrong_tag_or_date_is_kept_but_both_together_are_another_contests_log(tmp_path, changes, statuses):
    home = Home(tmp_path, settings("primorye-field-day"), "2022-07-04 10:00")
    log = case_reports("primorye")["RA0LZZ.cbr"]
    for old, new in changes:
        log = log.replace(old, new)
    answer = home.receive(files={"RA0LZZ.cbr": log})
    assert home.statuses() == statuses
    assert ("Замечания:" if statuses else "неясно") in answer


def test_next_years_date_in_the_rule_file_does_not_turn_away_this_years_reports(tmp_path):
    text, logs = load_contest("volgograd-vhf").text, case_reports("volgograd")
    (tmp_path / "cup.toml").write_text(text, encoding="utf-8")
    home = Home(tmp_path, settings("cup.toml"), now="2020-11-20 10:00")
    home.receive(files={"log.cbr": logs["R4AZZ.cbr"]})
    (tmp_path / "cup.toml").write_text(text.replace("[2020-11-19]", "[2021-11-19] "), encoding="utf-8")
    home.tick()

    home.receive(files={"log.cbr": logs["RA4AYY.cbr"]})
    home.receive(files={"log.cbr": logs["UA4BXX.cbr"]}, at="2020-12-01 10:00")
    assert home.statuses("2020-11-19") == [("R4AZZ", "accepted"), ("RA4AYY", "accepted"), ("UA4BXX", "late")]
    assert "ещё не начались" in home.receive(files={"log.cbr": logs["RN4AWW.cbr"].replace(b"2020-", b"2021-")})
