from datetime import date, timedelta

from config.rules import load_contest
from scoring.results import Entry, Prize, StageResults
from scoring.standings import period_results

FIRST = date(2019, 12, 14)
SECOND = FIRST + timedelta(1)


def entry(call, score, group="SO", status="ranked", subject="SV", **fields):
    return Entry(call, status, group, score=score, subject=subject, **fields)


def standings(*stages, name="sverdlovsk-vhf", period="2019-12"):
    results = [StageResults(name, FIRST + timedelta(n), entries) for n, entries in enumerate(stages)]
    return period_results(load_contest(name), period, results[::-1], "ru")


def rows(results):
    return [(row.entry.call, row.entry.group, row.entry.place, row.entry.score) for row in results.entries]


def test_a_month_sums_its_stages_and_one_stage_is_enough():
    first = entry("R9CA", 3, name="Иванов")
    results = standings([first, entry("R9CB", 7)], [entry("R9CA", 4), entry("R9CC", 9)])
    assert rows(results) == [("R9CC", "SO", 1, 9), ("R9CA", "SO", 2, 7), ("R9CB", "SO", 2, 7)]
    assert results.days == [FIRST, SECOND]
    assert (results.entries[1].scores, results.entries[1].entry.name) == ({FIRST: 3, SECOND: 4}, "Иванов")
    assert results.entries[1].entry.prizes == [Prize("diploma", 2)]
    assert (first.score, first.prizes) == (3, [])


def test_points_stay_in_their_group_but_taking_part_is_awarded_once():
    results = standings([entry("R9FA", 3, subject="PM")], [entry("R9FA", 4, "SO-QRP", subject="PM")])
    assert rows(results) == [("R9FA", "SO-QRP", 1, 4), ("R9FA", "SO", 1, 3)]
    assert [[prize.place for prize in row.entry.prizes] for row in results.entries] == [[1, None], [1]]


def test_only_ranked_stages_earn_a_ranked_standing():
    results = standings(
        [entry("R9CA", 1), entry("R9CB", 5, status="unranked"), entry("R9CD", None, None, "no_log")],
        [entry("R9CA", 8, status="disqualified"), entry("R9CB", 6, status="checklog")],
    )
    assert rows(results) == [("R9CA", "SO", 1, 1), ("R9CB", "SO", None, 5)]
    never_ranked = results.entries[1].entry
    assert (never_ranked.status, never_ranked.prizes) == ("unranked", [])
    assert "не вошёл в зачёт" in never_ranked.status_reason


def test_a_year_gives_medals_and_sums_fractions_exactly():
    results = standings([entry("R9CA", 0.1), entry("R9CB", 0.3)], [entry("R9CA", 0.2)], period="2019")
    assert [row.entry.prizes for row in results.entries] == [[Prize("medal", 1)]] * 2


def test_participation_counts_stages_whatever_their_scores():
    stages = [[entry("R9FA", 0), *([entry("R9FB", 90)] if week else [])] for week in range(20)]
    results = standings(*stages, name="perm-minitest", period="2019")
    assert rows(results) == [("R9FA", "SO", 1, 20), ("R9FB", "SO", 2, 19)]
    assert [len(row.entry.prizes) for row in results.entries] == [1, 0]


def test_a_period_without_stages_is_empty():
    assert standings().entries == []
