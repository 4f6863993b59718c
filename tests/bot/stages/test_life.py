import json

import pytest

from bot.desk.deciding import judge_again
from bot.running.publishing import publish
from bot.stages.viewing import contest_view
from config.rules import load_contest
from tests.support.home import CASES, JUDGE, Home, settings, utc

DAY = "2019-12-14"


@pytest.fixture
def home(tmp_path):
    (tmp_path / "cup.toml").write_text(load_contest("sverdlovsk-vhf").text, encoding="utf-8")
    home = Home(tmp_path, settings("cup.toml"))
    home.receive_case("sverdlovsk", "2019-12-14 18:00")
    return home


def edit_rules(home, old, new):
    path = home.path / "cup.toml"
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def scores(home, day=DAY):
    return {call: entry.score for call, entry in home.entries(day).items()}


def by_purpose(letters, purpose):
    return [letter for letter in letters if letter.purpose == purpose]


def test_a_stage_is_judged_once_when_its_window_closes(home):
    home.tick("2019-12-19 17:00:00")
    assert (home.state(DAY), home.entries(DAY)) == ("open", None)

    letters = home.tick("2019-12-19 17:00:01")

    expected = json.loads((CASES / "sverdlovsk/case.json").read_text(encoding="utf-8"))["entries"]
    assert (home.state(DAY), scores(home)) == ("final", {call: entry["score"] for call, entry in expected.items()})
    own = {letter.address: letter.text for letter in by_purpose(letters, "result")}
    assert len(own) == 7
    assert "R8CK" in own["r8cr@example.org"]
    assert [letter.subject.split(":")[0] for letter in letters if letter.address == JUDGE] == [
        "Срок приёма истёк, список принятых отчётов (7)",
        "Итоги",
    ]
    assert home.tick("2019-12-25 00:00") == []


def test_organizers_get_the_list_daily_while_it_changes(home):
    [first] = home.tick()
    assert "R8CK (1)" in first.text
    home.receive("R8CK-SO: 144-R8CR", "r8ck@example.org", "2019-12-14 18:30")
    assert home.tick() == []
    [second] = home.tick("2019-12-15 10:00")
    assert ("(8)" in second.subject, "R8CK (1)" in second.text) == (True, False)
    assert home.tick("2019-12-16 10:00") == []


def test_stages_with_no_reports_or_only_late_ones_pass_in_silence(home):
    home.tick("2019-12-20 00:00")
    home.receive("R8CR-SO: 144-R9CZ", at="2020-01-05 10:00")
    assert home.tick("2020-06-01 00:00") == []
    assert [view.stage.day.isoformat() for view in contest_view(home.robot, "cup").stages] == [DAY]


def test_a_held_report_keeps_results_preliminary_and_diplomas_at_home(home):
    home.receive("R8CR-SO: 144-R9CZ", "stranger@example.org")
    letters = home.tick("2020-01-05 00:00")
    publish(home.robot)
    assert home.state(DAY) == "preliminary"
    assert "1 отчёт ждёт решения судьи" in by_purpose(letters, "list")[-1].text
    assert by_purpose(home.new_letters(), "award") == []

    home.decide("reject", target=home.reports(DAY)[-1].id)
    publish(home.robot)
    letters = home.new_letters()
    assert home.state(DAY) == "final"
    assert by_purpose(letters, "result") == []
    assert "r8cr@example.org" in [letter.address for letter in by_purpose(letters, "award")]


def test_a_timely_report_fetched_after_judging_is_counted_and_only_those_affected_are_told(home):
    home.tick("2019-12-20 00:00")
    home.receive("R8CK-SO: 144-R8CR", "r8ck@example.org", "2019-12-19 16:00")
    letters = by_purpose(home.tick("2019-12-20 01:00"), "result")
    assert {letter.address for letter in letters} == {"r8ck@example.org", "r8cr@example.org"}
    assert "было — 1-е место в SO-QRP, 6 очков; стало — 1-е место в SO-QRP, 7 очков" in "".join(
        each.text for each in letters
    )


def test_an_open_stage_follows_the_rule_file_and_a_final_one_does_not(home):
    edit_rules(home, "points = 3", "points = 30")
    home.tick("2019-12-20 00:00")
    before = home.entries(DAY)
    assert before["RV9CQ"].score == 64

    edit_rules(home, "points = 30", "points = 3")
    edit_rules(home, "since = 2019-12-14", "since = 2020-01-11")
    home.tick("2020-01-12 00:00")
    assert judge_again(home.robot, home.dossier(DAY)) == []
    assert home.entries(DAY) == before


def test_a_judge_may_apply_corrected_rules_to_a_final_stage(home):
    home.tick("2019-12-20 00:00")
    edit_rules(home, "points = 3", "points = 30")
    home.tick()
    decided = home.decide("rules", DAY)
    assert scores(home)["RV9CQ"] == 64
    home.decide("undo", target=decided.decision.id)
    assert scores(home)["RV9CQ"] == 10


def test_a_report_that_the_edited_rules_cannot_read_is_not_dropped_in_silence(home):
    edit_rules(home, 'formats = ["call_list"]', 'formats = ["ermak"]')
    alerts = by_purpose(home.tick("2019-12-20 00:00"), "alert")
    assert sum("больше не читается" in alert.subject for alert in alerts) == 7


def test_a_broken_rule_file_goes_on_by_its_last_good_version_but_is_not_final(home):
    edit_rules(home, "[deadlines]", "[dedlines]")
    [alert] = by_purpose(home.tick(), "alert")
    assert "deadlines" in alert.text
    assert "принят." in home.receive("R8CK-SO: 144-R8CR", "r8ck@example.org")
    home.tick("2019-12-20 00:00")
    assert home.state(DAY) == "preliminary"

    edit_rules(home, "[dedlines]", "[deadlines]")
    home.tick()
    assert home.state(DAY) == "final"


def test_reports_for_a_rule_file_that_never_loaded_wait_for_it(tmp_path):
    (tmp_path / "cup.toml").write_text("title = ", encoding="utf-8")
    home = Home(tmp_path, settings("perm-minitest", "cup.toml"), "2019-12-18 18:00")
    assert home.receive("R8CR-SO: 144-R9CZ") is None
    assert "принят." in home.receive("UB9FAAA 18*5=90", "sms:+79000000001")

    (tmp_path / "cup.toml").write_text(load_contest("sverdlovsk-vhf").text, encoding="utf-8")
    home.tick("2019-12-25 00:00")
    assert home.statuses(DAY, "cup") == [("R8CR", "accepted")]


def test_the_roster_of_the_settings_admits(tmp_path):
    roster = json.dumps(str(CASES / "sverdlovsk-roster/roster.csv"))
    home = Home(tmp_path, settings("sverdlovsk-vhf", more=f"rosters.sverdlovsk-vhf = {roster}"))
    home.receive_case("sverdlovsk", "2019-12-14 18:00")
    home.tick("2019-12-20 00:00")
    assert (scores(home)["RV9CQ"], home.entries(DAY)["UA9JZZ"].status) == (4, "unranked")


def test_a_clock_that_ran_ahead_and_came_back_loses_no_report(home):
    home.tick("2030-01-01 00:00")
    assert "принят." in home.receive("R8CK-SO: 144-R8CR", "r8ck@example.org", "2019-12-15 10:00")
    home.tick()
    assert contest_view(home.robot, "cup").stages[0].results is None
    home.tick("2019-12-20 00:00")
    assert (home.state(DAY), scores(home)["R8CR"]) == ("final", 7)


def test_a_month_is_final_only_after_its_last_stage(home):
    def month():
        return next(view for view in contest_view(home.robot, "cup").periods if view.results.period == "2019-12")

    home.tick("2019-12-20 00:00")
    assert not month().final
    home.now = utc("2020-01-02 17:00:01")
    assert month().final
