import pytest

from config.rules import load_contest
from tests.support.air import PERSON, A, Air, B, C, D, E, judge_texts, verdicts


def test_a_constant_clock_offset_is_told_to_its_owner_and_his_partners():
    air = Air().qso(0, B, C)
    for minute, (call, lag) in enumerate({B: 20, C: 21, D: 20}.items(), 1):
        air.qso(minute, A, call, ours={"minute": minute + lag})
    entries = air.judge()
    assert verdicts(entries[A]) == ["time_mismatch"] * 3
    assert ["на -20 мин" in text for text in entries[A].advice] == [True]
    assert all([f"у {A} были неверно" in text for text in entries[call].advice] == [True] for call in (B, C, D))


def test_a_victim_of_one_wrong_clock_is_not_blamed():
    air = Air(repeats={"once_per": []})
    for minute in range(4):
        air.qso(minute, A, B, ours={"minute": minute + 20})
    assert not air.judge()[B].advice


def test_local_time_is_seen_without_any_partner():
    (advice,) = Air().qso(180, A, B, theirs=False).qso(200, A, C, theirs=False).judge()[A].advice
    assert "местное время: оно на 3 ч больше" in advice


def test_a_run_on_the_wrong_band():
    air = Air().qso(0, A, E)
    for minute, call in enumerate((B, C, D), 1):
        air.qso(minute, A, call, theirs={"freq": "7020"})
    entries = air.judge()
    assert (entries[A].score, entries[E].advice) == (1, [])
    assert "3.5 МГц, а у корреспондентов — 7 МГц" in entries[A].advice[0]
    assert f"в отчёте {A} серия" in entries[B].advice[0]


def test_a_suffix_is_told_to_both():
    entries = Air().qso(0, A, B, ours={"call": f"{B}/3"}).judge()
    assert entries[A].advice == entries[B].advice
    assert f"{B}/3" in entries[A].advice[0]


def test_a_typo_in_free_text_is_advised_and_not_credited():
    entries = judge_texts(load_contest("sverdlovsk-vhf"), "R9CAA-SO: 144-R9CBD", "R9CBB-SO: 144-R9CAA")
    assert (verdicts(entries["R9CAA"]), verdicts(entries["R9CBB"])) == (["no_log"], ["not_in_log"])
    assert all("опечатка" in entry.advice[0] for entry in entries.values())


def test_a_wrong_band_in_free_text():
    entries = judge_texts(load_contest("sverdlovsk-vhf"), "R9CAA-SO: 144-R9CBB", "R9CBB-SO: 430-R9CAA")
    assert all(verdicts(entry) == ["not_in_log"] and "в диапазоне" in entry.advice[0] for entry in entries.values())


def test_a_moving_station_is_left_to_the_judge():
    air = Air(qsos={"warn_moving": True}).qso(0, f"{A}/M", B)
    entry = air.judge()[f"{A}/M"]
    assert (entry.score, len(entry.advice)) == (1, 1)
    assert air.warnings(f"{A}/M") == air.warnings(B) == ["moving"]


def test_a_suffix_is_not_also_taken_for_a_typo():
    texts = "R9CAA-SO: 144-R9CDD/P", "R9CDD-SO: 144-R9CAA", "R9CFF-SO: 144-R9CAA"
    entries = judge_texts(load_contest("sverdlovsk-vhf"), *texts)
    assert (len(entries["R9CAA"].advice), entries["R9CFF"].advice) == (1, [])


@pytest.mark.parametrize(
    ("call", "age", "header", "advised"),
    [
        (A, 19, {"operators": "Иванов Иван Иванович"}, None),
        (A, 20, {"operators": "Иванов Иван Иванович"}, "возрастным условиям"),
        (A, 20, {}, None),
        (A, 14, {"operators": f"{PERSON}\nПетров Пётр Петрович 2005"}, "(2) не подходит для группы SINGLE-OP"),
        (A, 14, {"category_operator": "MULTI-OP"}, "(1) не подходит для группы MULTI-OP"),
        ("R100AA", 14, {}, "Зону не удалось определить"),
    ],
)
def test_a_doubt_about_eligibility_reaches_the_judge_and_changes_nothing(call, age, header, advised):
    entry = (
        Air("srr-jr-region", exchange=f"{age}{{serial}}", freq="3620", mode="PH").alone(call, **header).judge()[call]
    )
    assert entry.status == "ranked"
    assert [advised in text for text in entry.advice] == ([True] if advised else [])
