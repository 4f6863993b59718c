import pytest

from config.rules import load_contest
from scoring.awards import give_prizes
from scoring.results import Entry, Person, Prize


def table(group, size, **fields):
    return [Entry(f"R{n}{group}", "ranked", group, place=n, score=100 - n, **fields) for n in range(1, size + 1)]


def prizes(name, entries, period="stage", language="ru", stages=None):
    give_prizes(load_contest(name).rules, entries, period, language, stages)
    return [entry.prizes for entry in entries]


def kinds(name, entries):
    return [" ".join(prize.kind for prize in each) for each in prizes(name, entries)]


def test_volgograd_gives_each_place_its_own_prizes():
    stations = ["diploma medal cup", "diploma medal", "diploma medal", "certificate", "certificate"]
    observers = ["diploma", "diploma", "diploma", "certificate", "certificate"]
    assert kinds("volgograd-vhf", table("A", 5) + table("SWL", 5)) == stations + observers


def test_only_ranked_entries_of_the_same_table_make_up_its_size():
    others = [Entry("R9A", status, "A") for status in ("unranked", "checklog", "disqualified", "no_log")]
    assert set(kinds("volgograd-vhf", table("A", 4) + table("SWL", 4) + others)) == {""}
    assert set(kinds("volgograd-vhf", table("A", 3, zone="1") + table("A", 3, zone="2"))) == {""}


def test_a_paper_log_wins_nothing_and_its_prize_passes_to_nobody():
    entries = table("A", 5)
    entries[0].wins_prizes = False
    assert kinds("volgograd-vhf", entries)[:4] == ["", "diploma medal", "diploma medal", "certificate"]


def test_primorye_plaques_go_to_two_groups_and_a_shared_place_is_awarded_twice():
    entries = table("B", 4) + table("A-2", 4) + table("A-1", 3)
    entries[3].place = 3
    assert kinds("primorye-field-day", entries) == ["diploma medal plaque", *["diploma medal"] * 6, "", "", "", ""]


@pytest.mark.parametrize(("language", "subject"), [("ru", "Москва"), ("en", "Moscow")])
def test_a_junior_diploma_names_the_club_or_else_the_subject(language, subject):
    entries = table("SINGLE-OP", 2, subject="MA")
    entries[0].club, entries[0].coach = "Искра", "Петров П. П."
    assert prizes("srr-jr-region", entries, language=language) == [
        [Prize("diploma", 1, club="Искра", coach="Петров П. П.")],
        [Prize("diploma", 2, club=subject)],
    ]


def test_a_foreigner_who_sent_a_log_gets_one_diploma_ranked_or_not():
    statuses = ("ranked", "unranked", "no_log")
    entries = [Entry(f"EW{n}ZZ", status, "SINGLE-OP", str(n), foreign=True) for n, status in enumerate(statuses)]
    assert kinds("srr-jr-region", [*entries, Entry("R3AZZ", "unranked", "SINGLE-OP")]) == ["diploma", "diploma", "", ""]


def test_the_best_of_a_licence_category_are_taken_across_zones_with_ties():
    rows = [(90, 2), (80, 3), (70, 3), (60, 3), (60, 3), (50, 3), (99, None)]
    entries = [
        Entry(f"R{n}AA", "ranked", "SINGLE-OP", str(n % 2), score=score, operators=[Person("", licence_category=kind)])
        for n, (score, kind) in enumerate(rows)
    ]
    places = [[prize.place for prize in each if prize.title] for each in prizes("srr-jr-region", entries)]
    assert places == [[], [1], [2], [3], [3], [], []]


def test_awards_keep_to_their_period_and_are_not_doubled_by_a_second_call():
    entries = table("SO", 4, subject="SV")
    entries[3].subject = "PM"
    assert prizes("sverdlovsk-vhf", entries) == [[]] * 4
    assert prizes("sverdlovsk-vhf", entries, "month")[2:] == [
        [Prize("diploma", 3)],
        [Prize("diploma", None, "за участие")],
    ]
    assert prizes("sverdlovsk-vhf", entries, "year")[2:] == [[Prize("medal", 3)], []]


def test_a_certificate_needs_its_number_of_stages():
    given = prizes("perm-minitest", table("SO", 3), "year", stages={"R1SO": 20, "R2SO": 19})
    assert given == [[Prize("certificate", None, "за активное участие")], [], []]
