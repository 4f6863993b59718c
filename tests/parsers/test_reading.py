import pytest

from config.texts import Text
from parsers.free_text.tokens import MAX_LENGTH
from parsers.logs.sheets import MAX_LINES, MAX_LOGS
from parsers.records import Refusal
from tests.support.reading import CLAIMS, JUNIOR, LISTS, listed, only, read, read_mail, refusal_of

OLD, NEW = "R9CAA-SO: 144-R9CBB", "R9CAA-SO: 144-R9CDD"
LOG = "START-OF-LOG: 3.0\nCALLSIGN: R3AZZ\nQSO: 3620 PH 2019-02-16 1305 R3AZZ 16001 R3DYY 19002\nEND-OF-LOG:"
PHOTO = Refusal("photo.jpg", Text("parsers.empty"))
QUOTES = [
    '----------------\nКому: j@example.org;\nТема: {0};\n20.12.2026, 18:05, "Судья" <j@example.org>:\n> {0}',
    "> Воскресенье, 20 декабря 2026, 18:05 +03:00 от Судья <j@example.org>:\n> {0}",
    "--\nОтправлено из мобильной Почты Mail.ru\n\n"
    "Воскресенье, 20 декабря 2026, 18:05 от Судья <j@example.org>:\n\n> {0}",
    "вс, 20 дек. 2026 г. в 18:05, Судья R9CEE <\nj@example.org>:\n\n> {0}",
    "20 дек. 2026 г., в 18:05, Судья <j@example.org> написал(а):\n\n> {0}",
    "20.12.2026 18:05, Судья пишет:\n> {0}",
]
UNMARKED_QUOTES = [
    "От: Судья <j@example.org>\nОтправлено: 20 декабря 2026 г. 18:05\nКому: Иван\nТема: Отчет\n\n{0}",
    "-----Исходное сообщение-----\nОт: Судья\n\n{0}",
    '20.12.2026, 18:05, "Судья" <j@example.org>:\n{0}',
]


@pytest.mark.parametrize("contest", [LISTS, CLAIMS, JUNIOR, None])
@pytest.mark.parametrize(
    "text",
    [
        "",
        "UB9FAAA 73",
        "UB9FAAA 73 88",
        "UB9FAAA буду на 145.500",
        "UB9FAAA 145 500",
        "Я на 144. UB9FAAA",
        "R9CAA на 145.500 с R9CBB",
        "Буду в 20\nUB9FAAA",
        "Привет, встреча в кабинете 12. 73! UB9FAAA",
        "Продам антенну 4x9 элементов на 144, недорого.\nR9CAA QRP",
        "Иван UB9FAAA тел. 24-12-18",
        "Спасибо за письмо.\n--\nИван UB9FAAA\nПермь, Ленина 12-4\n8 912 000 00 00",
        "Вчера работал с R9CAA QRP на 144, слышал R9CBB",
        "R9CAA so I will be on 144 with R9CBB tomorrow evening",
        "Наши репитеры теперь такие: 145.600 - RR9CA, 433.100 - RR9CB",
        "R9CAA: почему не засчитана связь на 144 с R9CBB?",
        "Протест R9CAA: связь 144 R9CBB была",
        "Когда следующий минитест? UB9FAAA, дом 12",
        "Провёл 18 связей на даче, UB9FAAA",
        "Заявка R4AZZ",
        "Callsign: R9CAA\nName: Ivan\nEmail: r9caa@example.org",
    ],
)
def test_an_ordinary_letter_is_not_even_an_attempt(text, contest):
    assert not refusal_of(read(text, contest, known_group=lambda call: "SO"))[0]


@pytest.mark.parametrize("quote", QUOTES + UNMARKED_QUOTES)
def test_a_reply_counts_only_for_its_own_words(quote):
    quoted = quote.format(OLD)
    assert not refusal_of(read_mail(f"Re: {OLD}", f"Спасибо!\n\n{quoted}", LISTS))[0]
    assert not refusal_of(read(quoted, LISTS, "file"))[0]
    report = only(read_mail(f"Re: {OLD}", f"{NEW}\n\n{quoted}", LISTS))
    assert (listed(report), report.problems) == ("144-R9CDD", [])


@pytest.mark.parametrize("quote", QUOTES)
def test_a_correction_may_follow_the_quote(quote):
    text = f"{quote.format(OLD)}\n\n{NEW}"
    (qso,) = only(read(text, LISTS)).qsos
    assert (qso.call, qso.line) == ("R9CDD", text.count("\n") + 1)


@pytest.mark.parametrize(
    ("subject", "wrapping", "mark"),
    [
        ("", '-------- Пересылаемое сообщение --------\n14.12.2019, 22:10, "Иван" <i@example.org>:\n\n{}', ""),
        ("", "От Ивана\n---------- Forwarded message ---------\nFrom: <i@example.org>\nSubject: x\n\n{}", ""),
        ("", "Начало переадресованного сообщения:\n\n> От: Иван <i@example.org>\n> Тема: отчёт\n>\n{}", "> "),
        ("FW: отчёт", "От: Иван <i@example.org>\nОтправлено: 14 декабря\n\n{}", ""),
        ("Отчет", "Добрый вечер!\n{}", "> "),
    ],
)
@pytest.mark.parametrize(("text", "contest"), [(OLD, LISTS), (LOG, JUNIOR)])
def test_a_forwarded_or_indented_report_is_inside_the_quote(subject, wrapping, mark, text, contest):
    body = wrapping.format(mark + text.replace("\n", f"\n{mark}"))
    report = only(read_mail(subject, body, contest))
    assert listed(report) == listed(only(read(text, contest)))
    assert only(read(report.text, contest)).qsos == report.qsos


def test_thanks_above_a_quoted_log_or_forward_is_no_report():
    assert not refusal_of(read("Спасибо\n> " + LOG.replace("\n", "\n> "), JUNIOR))[0]
    quoted = f"Понял\n20.12.2026 18:05, Судья пишет:\n> ---- Forwarded message ----\n> {OLD}"
    assert not refusal_of(read(quoted, LISTS))[0]


@pytest.mark.parametrize(
    ("subject", "body"),
    [
        (f"{OLD} 430-R9CDD", ""),
        (f"{OLD} 430-R9CDD", "Всё написал в теме, проверьте пожалуйста\n--\nОтправлено с iPhone"),
        (f"{OLD} 430-R9CDD", f"{OLD}\n430-R9CDD"),
        (f"Отчет РС СК 12 {OLD}", "430-R9CDD"),
        (OLD, "R9CAA-SO: 430-R9CDD"),
        ("Отчет РС СК 12 R9CAA-SO", "144-R9CBB\n430-R9CDD"),
        ("Отчет R9CAA SO", f"{OLD}\n430-R9CDD"),
        ("R9CAA-SO", "R9CAA: 144-R9CBB\n430-R9CDD"),
    ],
)
def test_subject_and_body_make_one_report(subject, body):
    report = only(read_mail(subject, body, LISTS))
    assert (report.group, listed(report), report.problems) == ("SO", "144-R9CBB 430-R9CDD", [])
    assert only(read(report.text, LISTS)).qsos == report.qsos


@pytest.mark.parametrize(
    ("subject", "body"),
    [
        ("UB9FAAA 18 5", ""),
        ("UB9FAAA 18*5", "18*5"),
        ("Минитест UB9FAAA", "90"),
        ("UB9FAAA 90", "Спасибо, было весело!"),
    ],
)
def test_a_claim_in_the_subject(subject, body):
    assert only(read_mail(subject, body, CLAIMS)).claim.score == 90


def test_a_covering_letter_is_passed_over_but_other_attachments_are_named():
    reading = read_mail("R3AZZ 16 связей", "Мой отчёт: 18*5=90, R3AZZ", JUNIOR, files=[LOG, "привет"], refused=[PHOTO])
    assert [(report.call, report.in_body) for report in reading.reports] == [("R3AZZ", False)]
    assert [(refusal.source, refusal.attempted) for refusal in reading.refused] == [
        ("photo.jpg", False),
        ("1.txt", False),
    ]


def test_a_log_both_pasted_and_attached_is_one_report():
    assert not only(read_mail("", LOG, JUNIOR, files=[LOG])).in_body
    assert only(read_mail("", LOG, JUNIOR)).in_body


def test_a_heading_above_a_photo_is_not_an_empty_report():
    reading = read_mail("R9CAA-SO", "", LISTS, refused=[PHOTO])
    assert (reading.reports, [refusal.attempted for refusal in reading.refused]) == ([], [False, True])


@pytest.mark.parametrize(
    ("text", "attempted", "said"),
    [
        pytest.param(LOG + "\n" * MAX_LINES, True, str(MAX_LINES), id="a log's lines"),
        pytest.param("a\n" * (MAX_LINES + 1), False, str(MAX_LINES), id="a letter's lines"),
        pytest.param(f"{LOG}\n" * (MAX_LOGS + 1), True, str(MAX_LOGS), id="logs"),
        pytest.param("a " * MAX_LENGTH, False, str(MAX_LENGTH), id="free text"),
    ],
)
def test_past_a_limit_the_refusal_names_it(text, attempted, said):
    found, reason = refusal_of(read(text))
    assert found == attempted and said in reason
