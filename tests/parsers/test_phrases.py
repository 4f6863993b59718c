import pytest

from parsers.phrases import calls_in, entry_notice, has_marker, own_words


def test_own_words_are_those_above_and_below_the_quote():
    text = "Стоп\n--\nИван\n\n20.12.2026 18:05, Судья пишет:\n> Напоминание\n\nИ ещё\nОтправлено с iPhone"
    assert own_words(text) == "Стоп\n\nИ ещё"


@pytest.mark.parametrize(
    ("text", "call"),
    [
        ("Заявка R4AZZ", "R4AZZ"),
        ("«заявка: r4аzz»", "R4AZZ"),
        ("R4AZZ - заявка на участие", "R4AZZ"),
        ("Привет, R4ABB! Примите заявку от R4AZZ", "R4AZZ"),
        ("Заявка\nПозывной R4A-901", "R4A-901"),
        ("Как подать заявку? R4AZZ", None),
        ("Отзываю заявку R4AZZ", None),
        ("Заявка на ремонт антенны, R4AZZ", None),
        ("Спасибо\n> Заявка R4AZZ", None),
        ("Заявка", None),
    ],
)
def test_entry_notice(text, call):
    assert entry_notice(text) == call


@pytest.mark.parametrize(("text", "found"), [("Fwd: ОТЧЁТ  PC-CK 12", True), ("отчетрсск", True), ("Отчет РС", False)])
def test_has_marker(text, found):
    assert has_marker(text, ["", "Отчет РС СК"]) == found


def test_calls_in():
    text = "r9саа-SO-144, R9CBB/P (LO88DA), R3A-901, UA3-170-101, r9cee@example.org, R9CAA-144"
    assert calls_in(text) == ["R9CAA", "R9CBB/P", "R3A-901", "UA3-170-101"]
