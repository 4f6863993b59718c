from dataclasses import replace

import pytest

from bot.channels.base import File
from bot.desk.attention import attention
from bot.desk.deciding import decide
from bot.desk.originals import original
from bot.desk.requests import Request
from bot.intake.handing import hand_in
from bot.stages.moves import Move
from bot.stages.viewing import stage_view
from config.errors import UserError
from scoring.results import Entry
from tests.support.home import Home, case_reports, settings

DAY = "2019-12-14"


@pytest.fixture
def sverdlovsk(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf"))
    home.receive_case("sverdlovsk", "2019-12-14 18:00")
    home.tick("2019-12-20 00:00")
    return home


@pytest.mark.parametrize(
    ("kind", "call", "value", "field", "expected"),
    [
        ("group", "UA0LYY", "а-2", "group", "A-2"),
        ("name", "UA0LYY", " Петров  Пётр ", "name", "Петров Пётр"),
        ("locator", "R0LXX", "pn53xc", "locator", "PN53XC"),
        ("subject", "RA0LSS", "хабаровский край", "subject", "HK"),
        ("checklog", "ra0lzz", "", "status", "checklog"),
        ("disqualify", "RA0LZZ", "", "status", "disqualified"),
        ("clock", "RA0LSS", "-600", "score", 0),
        ("strike", "RA0LSS", "1", "score", 0),
        ("credit", "R0CVV", "1", "counted_qsos", 2),
    ],
)
def test_a_decision_acts_at_once_is_published_and_can_be_reversed(primorye, kind, call, value, field, expected):
    before = primorye.entries()

    decided = primorye.decide(kind, call=call, value=value)
    assert getattr(primorye.entries()[call.upper()], field) == expected
    assert (call.upper() in [move.call for move in decided.moves]) == (kind != "name")

    primorye.decide("undo", target=decided.decision.id)
    assert primorye.entries() == before
    [row] = stage_view(primorye.robot, primorye.dossier()).decisions
    assert (row.who, row.what, row.why, row.reversed) == ("Главный судья", decided.what, "Так решила коллегия", True)


def test_a_disqualified_entrant_can_be_reinstated(primorye):
    primorye.decide("disqualify", call="RA0LZZ")
    moves = primorye.decide("reinstate", call="RA0LZZ").moves
    assert {move.call: (move.before.place, move.after.place) for move in moves} == {
        "RA0LZZ": (None, 1),
        "UA0LYY": (1, 2),
    }


def test_two_calls_can_be_treated_as_one(sverdlovsk):
    sverdlovsk.receive("R8CK/P-SO: 144-R8CR", "r8ck@example.org", "2019-12-19 10:00")
    sverdlovsk.tick("2019-12-20 00:00")
    sverdlovsk.decide("same_call", DAY, call="R8CK/P", value="R8CK")
    assert sverdlovsk.entries(DAY)["R8CR"].score == 7


def test_a_late_report_is_accepted_and_its_sender_told(sverdlovsk):
    sverdlovsk.receive("R8CK-SO: 144-R8CR", "r8ck@example.org")
    [item] = [item for item in attention(sverdlovsk.robot) if item.topic == "late"]
    assert "R8CK-SO: 144-R8CR" in "".join(text for _, text in original(sverdlovsk.robot, item.message_id).texts)

    decided = sverdlovsk.decide("accept", target=item.target)

    assert {move.call for move in decided.moves} == {"R8CK", "R8CR"}
    assert [each.purpose for each in sverdlovsk.new_letters() if each.address == "r8ck@example.org"] == [
        "receipt",
        "result",
    ]
    assert not [item for item in attention(sverdlovsk.robot) if item.topic == "late"]


def test_extending_a_deadline_reopens_the_stage_and_takes_the_late(sverdlovsk):
    sverdlovsk.receive("R8CK-SO: 144-R8CR", "r8ck@example.org")
    sverdlovsk.decide("extend", DAY, value="21.12.2019 22:00")

    view = stage_view(sverdlovsk.robot, sverdlovsk.dossier(DAY))
    assert (view.state, view.results, view.receipts[-1].status) == ("open", None, "accepted")
    assert "21.12.2019 17:00 UTC" in sverdlovsk.receive("R9CXX-SO: 144-R8CR", "x@example.org", "2019-12-21 17:00")
    sverdlovsk.tick("2019-12-21 17:00:01")
    assert (sverdlovsk.state(DAY), sverdlovsk.entries(DAY)["R8CR"].score) == ("final", 7)


def test_decisions_on_an_open_stage_are_not_published_before_its_results(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf"))
    home.receive("R8CR-SO: 144-R9CZ")
    home.decide("same_call", DAY, call="R8CR", value="R8CR/P")
    assert stage_view(home.robot, home.dossier(DAY)).decisions == []


def test_a_roster_edit_holds_for_its_stage_and_later_ones_and_touches_no_other_call(sverdlovsk):
    sverdlovsk.decide("roster", DAY, call="UA9JZZ", value="Серов")
    assert {entry.status for entry in sverdlovsk.entries(DAY).values()} == {"ranked"}

    sverdlovsk.receive_case("sverdlovsk", "2019-12-28 18:00")
    sverdlovsk.tick("2020-01-03 00:00")
    assert sverdlovsk.entries("2019-12-28")["R9FZZ"].status == "ranked"


def test_a_paper_log_is_listed_but_wins_no_prize(tmp_path):
    home = Home(tmp_path, settings("volgograd-vhf"), "2020-11-20 10:00")
    hand_in(home.robot, "submit", "", [File("R4AZZ.cbr", case_reports("volgograd")["R4AZZ.cbr"])], paper=True)
    home.tick("2020-12-01 00:00")
    assert (home.entries()["R4AZZ"].status, home.entries()["R4AZZ"].wins_prizes) == ("ranked", False)


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("group", {"call": "RA0LZZ", "value": "Z"}, "A-1, B, A-2"),
        ("group", {"call": "R9XYZ", "value": "B"}, "no accepted report"),
        ("locator", {"call": "RA0LZZ", "value": "PN53"}, "not a locator"),
        ("clock", {"call": "RA0LZZ", "value": "час"}, "not a shift"),
        ("credit", {"call": "RA0LZZ", "value": "11"}, "there are 10"),
        ("same_call", {"call": "RA0LZZ", "value": "привет"}, "does not look like a call"),
        ("extend", {"value": "2022-07-10"}, "must be later"),
        ("extend", {"value": "завтра"}, "Cannot read the time"),
        ("roster", {"call": "RA0LZZ", "value": "Серов"}, "has no roster"),
        ("accept", {"target": 1}, "accepted already"),
        ("accept", {"target": 10**30}, "no report"),
        ("uphold", {"target": 1}, "no undecided protest"),
        ("undo", {"target": 1}, "No decision"),
        ("dismiss", {"target": 1}, "does not wait"),
        ("rules", {}, "only for a final stage"),
    ],
)
def test_a_senseless_decision_is_refused_and_not_recorded(primorye, kind, fields, words):
    with pytest.raises(UserError, match=words):
        primorye.decide(kind, **fields)
    assert primorye.dossier().history == []


def test_a_decision_needs_who_and_why(primorye):
    with pytest.raises(UserError, match="author and its reason"):
        decide(primorye.robot, Request("checklog", "Судья", " ", "primorye-field-day", call="RA0LZZ"))


def test_a_decision_that_changes_only_the_count_of_qsos_says_so():
    before = Entry("R8CR", "ranked", "SO", place=1, score=5, counted_qsos=3)
    move = Move("R8CR", before, replace(before, counted_qsos=2))
    assert move.text("ru").render("ru") == "R8CR: засчитанных связей было 3, стало 2; место и очки прежние"
