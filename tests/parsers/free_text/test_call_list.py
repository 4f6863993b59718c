import pytest

from parsers.reading import is_continuation, join_continuation
from tests.support.reading import CLAIMS, LISTS, listed, only, problems, read, refusal_of, rules_of, rules_with

CLEAN = "144-R9CBB 144-R9CDD 430-R9CBB"


@pytest.mark.parametrize(
    "text",
    [
        "R9CAA-SO-QRP: 144-R9CBB, R9CDD\n430-R9CBB",
        "r9саа – sо qrp : 144 — r9свв;r9cdd. 430 − r9cbb",
        "*R9CAA\u00a0QRP* 👍\n2м: R9C\u200bBB и R9CDD\n70 см: _R9CBB_",
        "R9CAA/SO-QRP 145 МГц R9CBB R9CDD 433 R9CBB",
        "R9CAA-S0-QRP-144-R9CBB,R9CDD-435-R9CBB",
        "SO-QRP R9CAA 2m R9CBB/R9CDD 70cm R9CBB",
        "R9CAA (SO, QRP)\n144:\n1. R9CBB\n2) R9CDD 59\n432:\n3 - R9CBB",
        "R9CAA-QRP:\n145,500 - R9CBB,\nR9CDD\n433.500 - R9CBB",
        "R9CAA-QRP: 144 и 430: R9CBB\n144R9CDD",
        "Позывной: R9CAA\nГруппа: SO-QRP\nДиапазон 144 МГц: R9CBB, R9CDD\nНа 430 были связи с R9CBB",
        "Добрый вечер, Сергей R9CEE!\nотчёт рс ск 12 за 14.12.2019\n"
        "1) R9CAA-SO-QRP: 144-R9CBB, R9CDD 430-R9CBB 73 de R9CAA",
        "R9CAA Иван Серов QRP\n144-R9CBB, R9CDD\n430-R9CBB. Всего 3 связи\nИван R9CAA, LO88DA\nr9cee@example.org",
        "R9CAA-QRP: 144-R9CBB, R9CDD\n430-R9CBB\nС уважением, Иван R9CAA, тел. +7 900 144-43-00",
        "R9CAA-QRP: 144-R9CBB, R9CDD\n430-R9CBB\n--\nR9CAA SO\n145.500 / 433.500\n8 (900) 144-43-00",
        "R9CAA-QRP: 144-R9CBB, R9CDD\n73! Иван\nP.S. ещё 430-R9CBB",
        "R9CAA-QRP: 144-R9CBB, R9CDD\nR9CAA-QRP: 430-R9CBB",
        "R9CAA-QRP\n144:\nR9CBB QRP\nR9CDD SO\n430:\nR9CBB QRP",
        "R9CAA-QRP: 144-R9CBB, R9CDD\n430-R9CBB\nКод квитанции: 7K3M9Q",
        "R9CAA QRP\nVHF: R9CBB R9CDD\nUHF: R9CBB",
        "R9CAA QRP\nНа двойке R9CBB, R9CDD\nсемидесятка: R9CBB",
        "R9CAA QRP\n2 метра: R9CBB R9CDD\n0,7 м - R9CBB",
        "R9CAA QRP\nУКВ 144: R9CBB R9CDD\n4З0-R9CBB",
        "R9CAA QRP\n1️⃣4️⃣4️⃣ R9CBB R9CDD\n43О-R9CBB",
        "R9CAA-QRP\n144\n2105 R9CBB 59 001\n21.17 R9CDD 57/58\n430\n21-45 R9CBB",
        "R9CAA-QRP\n144-430: R9CBB\n144: R9CDD",
        "R9CAA-QRP: 144-R9CBB,R9CDD430-R9CBB",
        "R9CAA-QRP: 144-R9CBB R9CDD/430-R9CBB",
        "R9CAA-QRP: 144-R9CBB, R9CDD = 2\n430-R9CBB = 1\nВсего: 3\n14.12.19г.",
        "R9CAA-QRP: 144-R9CBB, R9CDD\n430-R9CBB\nFT857D, 5 Вт\n624440, г. Серов, ул. Ленина, 144-12",
        "[14.12.2019 22:05] Иван: R9CAA-QRP: 144-R9CBB, R9CDD\n[14.12.2019 22:06] Иван: 430-R9CBB",
        "Для R9CEE от R9CAA\nQRP\n144-R9CBB, R9CDD\n430-R9CBB",
        "Это R9CAA, группа QRP. На 144 сработал с R9CBB и R9CDD, на 430 только с R9CBB.",
        "Группа QRP\nПозывной R9CAA\n144-R9CBB, R9CDD\n430-R9CBB",
    ],
)
def test_any_typing_reads_as_the_clean_one(text):
    report = only(read(text, LISTS))
    assert (report.call, report.group, problems(report)) == ("R9CAA", "SO-QRP", [])
    assert sorted(listed(report).split()) == CLEAN.split()


def test_unusual_calls_and_ones_own_in_a_list_are_kept():
    report = only(read("RAØLZZ-SO: 144-R100RK, RA/DK2AI, 9A1A, R3A-901, R9CBB/P, RA0LZZ", LISTS))
    assert [qso.call for qso in report.qsos] == ["R100RK", "RA/DK2AI", "9A1A", "R3A-901", "R9CBB/P", "RA0LZZ"]


@pytest.mark.parametrize("word", ["Вася", "RCDD", "R9ЦДД", "1234"])
def test_a_word_that_is_no_call_is_quoted(word):
    report = only(read(f"R9CAA-SO:\n144-R9CBB, {word}, R9CDD", LISTS))
    assert listed(report) == "144-R9CBB 144-R9CDD"
    assert problems(report) == [(2, "not_a_call")]
    assert word in report.problems[0].message.render("ru")


def test_calls_after_a_mistyped_band_do_not_shift_to_the_band_before():
    report = only(read("R9CAA-SO: 144-R9CBB\n340-R9CDD", LISTS))
    assert [(qso.band, qso.kind) for qso in report.qsos] == [("144", "qso"), ("", "unreadable")]
    assert problems(report) == [(2, "not_a_band")]


@pytest.mark.parametrize(
    "line",
    [
        "Спасибо R9CDD за тест",
        "Завтра буду на 145.500 вместе с R9CDD",
        "73! R9CDD",
        "R9CDD звал, но он меня не принял",
        "С R9CDD связи не было",
        "Привет R9CDD!",
    ],
)
def test_a_call_in_a_sentence_is_named_and_not_counted(line):
    report = only(read(f"R9CAA-SO: 144-R9CBB\n{line}", LISTS))
    assert (listed(report), problems(report)) == ("144-R9CBB", [(2, "call_outside_list")])


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        ("R9CAA-SO: связей нет", []),
        ("R9CAA SO 0 связей", []),
        ("R9CAA-SO: 144 - нет, 430 - не было, сломалась антенна", []),
        ("R9CAA-SO:", [(None, "no_qsos")]),
        ("Отчет РС СК 12\nR9CAA SO\n144-\n430-\n73! Иван", [(None, "no_qsos")]),
    ],
)
def test_a_report_may_be_empty_on_purpose(text, warnings):
    report = only(read(text, LISTS))
    assert (report.call, report.qsos, problems(report)) == ("R9CAA", [], warnings)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("R9CAA: 144-R9CBB", "names no group"),
        ("R9CAA 144 R9CBB", "names no group"),
        ("R9CAA-MO: 144-R9CBB", "names no group"),
        ("R9CAA-SO: R9CBB, R9CDD", "No band is named before R9CBB"),
        ("R9CAA-SO\nR9CBB 144\nR9CDD 430", "No band is named before R9CBB"),
        ("144-R9CBB, R9CDD", "your call and group"),
        ("R9CAA-SO\n144\t430\nR9CBB\tR9CDD", "No band is named before R9CBB"),
        ("144-R9CBB\nR9CAA-SO", "your call and group"),
        ("R9CAA-SO: отчет на фото", "No QSO could be read"),
        ("R9CAA-SO: 144-Р9ЦББ", "No QSO could be read"),
        ("UB9FAAA 18*5=90", "does not take"),
    ],
)
def test_a_doubtful_report_gets_a_question_and_the_right_form(text, said):
    attempted, reason = refusal_of(read(text, LISTS))
    assert attempted and said in reason and rules_of(LISTS).reports.example in reason


def test_an_earlier_report_settles_the_group_and_the_sender_is_told():
    known = {"R9CAA": "SO-QRP"}.get
    report = only(read("R9CAA: 144-R9CBB", LISTS, known_group=known))
    assert (report.group, problems(report)) == ("SO-QRP", [(None, "group_from_earlier")])
    assert only(read("R9CAA-SO: 144-R9CBB", LISTS, known_group=known)).group == "SO"


def test_one_group_and_one_band_need_not_be_named():
    rules = rules_with(CLAIMS, reports={"formats": ("call_list",)})
    report = only(read("R9FAA: R9FBB, R9FDD", rules))
    assert (report.group, listed(report)) == ("SO", "144-R9FBB 144-R9FDD")


@pytest.mark.parametrize(
    "text",
    [
        "R9CAA-SO: 144-R9CBB,\nR9CBB-SO-QRP: 144-R9CAA",
        "R9CAA SO 144 R9CBB R9CBB QRP 144 R9CAA",
        "1) R9CAA SO\n144-R9CBB\n73!\nИ за сына:\n2) R9CBB QRP\n144-R9CAA",
    ],
)
def test_two_peoples_reports_are_two(text):
    found = [(report.call, report.group, listed(report)) for report in read(text, LISTS).reports]
    assert found == [("R9CAA", "SO", "144-R9CBB"), ("R9CBB", "SO-QRP", "144-R9CAA")]


@pytest.mark.parametrize("ending", ["", ",", "\n73! Иван", "\n--\nИван R9CAA, +7 900 000-00-00", "\nСпасибо за тест"])
@pytest.mark.parametrize("rest", ["430-R9CBB", "Забыл добавить 70 см: R9CBB", "430 R9CBB 73!"])
def test_a_report_split_over_two_messages_is_joined(ending, rest):
    earlier = only(read(f"R9CAA-SO: 144-R9CBB, R9CDD{ending}", LISTS))
    assert is_continuation(rest, rules_of(LISTS))
    assert listed(only(read(join_continuation(earlier.text, rest), LISTS))) == CLEAN


@pytest.mark.parametrize("text", ["R9CAA-SO: 430-R9CBB", "R9CBB", "буду на 433.500 с R9CBB", "Я на 144 R9CBB", ""])
def test_other_messages_continue_nothing(text):
    assert not is_continuation(text, rules_of(LISTS))


@pytest.mark.parametrize(
    ("written", "group"), [("-sо-qrp:", "SO-QRP"), (" SO QRP", "SO-QRP"), ("-А-1:", "A-1"), (":", None)]
)
def test_without_rules_the_group_is_as_written(written, group):
    report = only(read(f"R9CAA{written}\n144:\n1. R9CBB\n2. R9CDD\n430 - R9CBB"))
    assert (report.format, report.group, listed(report)) == ("call_list", group, CLEAN)


@pytest.mark.parametrize("text", ["R9CAA-SO144-R9CBB", "R9CAA не QRP, SO: 144-R9CBB"])
def test_a_group_run_into_its_band_or_named_beside_a_denied_one(text):
    report = only(read(text, LISTS))
    assert (report.group, listed(report)) == ("SO", "144-R9CBB")


def test_words_between_a_band_and_its_calls_do_not_leave_them_on_the_band_before():
    report = only(read("R9CAA SO. На 144 две связи: R9CBB, R9CDD. На 430 МГц одну: R9CBB", LISTS))
    assert listed(report) == CLEAN


def test_a_band_after_its_call_is_warned_of():
    report = only(read("R9CAA-SO: 144-R9CBB\nR9CDD на 430", LISTS))
    assert (listed(report), problems(report)) == ("144-R9CBB 144-R9CDD", [(2, "band_after_call")])


@pytest.mark.parametrize(
    "text", ["R9CAA-SO спасибо", "Мой отчет дошел? R9CAA-SO", "Итоги:\n1. R9CAA SO 12 очков\n2. R9CBB SO 10 очков"]
)
def test_a_call_and_a_group_in_talk_are_no_empty_report(text):
    assert not refusal_of(read(text, LISTS))[0]
