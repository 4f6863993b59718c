import pytest

from parsers.records import Claim
from tests.support.reading import CLAIMS, only, problems, read, refusal_of, rules_with


@pytest.mark.parametrize(
    "text",
    [
        "UB9FAAA 18*5=90",
        "ub9fааа 18х5",
        "UB9FAAA: 5 x 18 = 90 73!",
        "UB9FAAA **18** × **5**",
        "UB9FAAA 18 на 5",
        "UB9FAAA 18 5",
        "UB9FAAA 5,18",
        "UB9FAAA Иван LO88DA 18/5",
        "UB9FAAA-18-5-90",
        "90=18*5 UB9FAAA",
        "UB9FAAA связей 18, корреспондентов 5",
        "UB9FAAA корреспондентов: 5 связей: 18",
        "UB9FAAA 18связей 5корр",
        "UB9FAAA QSO=18 корр=5",
        "UB9FAAA провёл 18 связей с 5 корреспондентами, итого 90 очков",
        "UB9FAAA 18 связей, результат 90",
        "Мини-тест №12 от 01.03.2017 UB9FAAA 18 5",
        "Спасибо всем, было весело!\nUB9FAAA 18 5",
        "Результат вчерашнего мини-теста: 18*5=90\nС уважением, Иван UB9FAAA\n+7 912 000-00-00",
        "UB9FAAA: QSO-18, корр.-5, очки-90",
        "UB9FAAA 18 QSO x 5 = 90",
        "UB9FAAA18*5=90",
        "UB9FAAA 18 связей, 5 участников",
        "ub9faaa 18 svyazey 5 korr itogo 90",
        "UB9FAAA 18 умножить на 5 равно 90",
        "UB9FAAA 152-й минитест: за 6 туров 18 связей, 5 корреспондентов, 10 Вт",
        "Минитест, 12 градусов, ветер 7\nUB9FAAA связей 18, корреспондентов 5, итого 90",
        "Антенна 4x9. UB9FAAA 18*5=90",
        "UB9FAAA ошибся, не 17*5, а 18*5=90",
        "UB9FAAA 18 5\nМощность 5 Вт",
        "UB9FAAA 18 5\nРаботал с UB9FAAB, UB9FAAC",
        "UB9FAAB, привет! Мой результат 18*5=90. UB9FAAA",
    ],
)
def test_every_form_of_a_claim(text):
    report = only(read(text, CLAIMS))
    assert (report.call, report.group, report.claim, problems(report)) == ("UB9FAAA", "SO", Claim(90, 18, 5), [])


@pytest.mark.parametrize(
    "text", ["UB9FAAA 42", "UB9FAAA\n42", "Минитест 1 марта UB9FAAA 42 очка, 73!", "UB9FAAA 42 73"]
)
def test_the_result_alone(text):
    assert only(read(text, CLAIMS)).claim == Claim(42)


def test_73_may_be_a_count():
    assert only(read("UB9FAAA 73 15", CLAIMS)).claim == Claim(1095, 73, 15)


def test_a_wrong_product_is_recomputed():
    report = only(read("UB9FAAA 18х5=95", CLAIMS))
    assert (report.claim, problems(report)) == (Claim(90, 18, 5), [(1, "wrong_product")])


@pytest.mark.parametrize("text", ["UB9FAAA 144\nUB9FAAB 12*4", "UB9FAAA 144, UB9FAAB 12 4"])
def test_two_claims_in_one_message(text):
    assert [(one.call, one.claim.score) for one in read(text, CLAIMS).reports] == [("UB9FAAA", 144), ("UB9FAAB", 48)]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("UB9FAAA 13 2", "at most 6"),
        ("UB9FAAA связей 5 корреспондентов 18", "more correspondents"),
        ("UB9FAAA 97", "gives 97"),
        ("UB9FAAA 18 связей", "not clear"),
        ("UB9FAAA 18 связей с пятью корреспондентами", "not clear"),
        ("UB9FAAA вместо 17*5=85 должно быть 18*5=90", "not clear"),
        ("UB9FAAA (9+9)*5=90", "not clear"),
        ("18*5=90", "call is missing"),
        ("R9CAA-SO: 144-R9CBB", "does not take"),
    ],
)
def test_an_impossible_claim_is_refused_with_the_reason(text, said):
    attempted, reason = refusal_of(read(text, CLAIMS))
    assert attempted and said in reason


def test_the_partners_of_a_typed_log_claim_nothing():
    assert read("UB9FAAA\n21:01 UB9FAAB 59 12\n21:02 UB9FAAC 59 14", CLAIMS).reports == []


def test_the_limit_comes_from_the_rules():
    two_bands = rules_with(CLAIMS, qsos={"bands": ("144", "430")}, repeats={"once_per": ("tour", "band")})
    assert only(read("UB9FAAA 24 2", two_bands)).claim == Claim(48, 24, 2)
    assert "at most 12" in refusal_of(read("UB9FAAA 25 2", two_bands))[1]
