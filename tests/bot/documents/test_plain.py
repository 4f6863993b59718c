from bot.documents.plain import receipts_text, results_text, ubn_text
from config.rules import load_contest
from scoring.results import Line, PartnerLoss, Prize
from tests.support.stage_views import junior_entries, ranked, stage_view

JUNIOR = load_contest("srr-jr-region").rules


def test_results_are_a_short_line_for_each_entry():
    text = results_text(JUNIOR, junior_entries(), "ru")
    assert text.startswith(
        "Группа SINGLE-OP (один оператор), зона 1\n"
        "1. R3AZZ — 32 (связей: 8 из 9)\n"
        "2. UA1AXX/3 — 30,4 (связей: 8 из 9)\n"
        "R3PWW — 32 (вне зачёта, связей: 8 из 9)\n\n"
    )
    assert text.endswith("Сняты с зачёта\nRA3DYY — Снято больше 30 % связей.\n\nНе прислали отчёт\nR3NZZ")


def test_a_bare_claim_has_no_qso_counts():
    entry = ranked("R1A", claimed_qsos=None, counted_qsos=None)
    assert results_text(JUNIOR, [entry], "ru").endswith("\n1. R1A — 32")
    assert "None" not in ubn_text(JUNIOR, entry, "ru")


def test_no_entries():
    assert results_text(JUNIOR, [], "en") == "There are no entries."


def test_the_ubn_tells_everything_lost_and_nothing_that_counted():
    entry = ranked(
        "R1A",
        2,
        claimed_score=36,
        notes=["8 × 4 = 32."],
        advice=["Проверьте часы."],
        prizes=[Prize("diploma", 2)],
        lines=[
            Line(1, 12, "good", "R3AZZ", "7", "ok", 1, "Подтверждена."),
            Line(2, 13, "QSO:   mine", "R3DZZ", "3.5", "busted_exchange", 0.5, "Ваша ошибка.", "QSO: his"),
        ],
        partner_losses=[PartnerLoss("R3EZZ", "QSO: theirs", None, "У вас этой связи нет.")],
    )
    assert ubn_text(JUNIOR, entry, "ru").split("\n\n") == [
        "R1A — 2-е место\nГруппа SINGLE-OP (один оператор), зона 1",
        "Заявленный результат: 36\nРезультат после проверки: 32\nЗасчитано связей: 8 из 9\n8 × 4 = 32.",
        "Незасчитанные связи (1)",
        "Строка 13, R3DZZ, 3.5 МГц — ошибка в принятом номере\nВаша ошибка.\n"
        "У вас: QSO: mine\nУ корреспондента: QSO: his",
        "Связи с вами, которые потеряли корреспонденты (1)",
        "R3EZZ: У вас этой связи нет.\nУ корреспондента: QSO: theirs",
        "Обратите внимание (сами по себе эти замечания результат не меняют)\n• Проверьте часы.",
        "Награды\n• Диплом II степени",
    ]


def test_the_ubn_opens_with_the_reason_for_a_disqualification():
    lines = ubn_text(JUNIOR, ranked("R1A", None, status="disqualified", status_reason="Why."), "en").splitlines()
    assert (lines[0], lines[2]) == ("R1A — disqualified", "Why.")


def test_receipts_are_in_local_time():
    assert receipts_text(JUNIOR, stage_view([]).receipts, "ru") == (
        "Получено отчётов: 1\n1. R3AZZ — принят: SINGLE-OP, 21 связь, заявлено 777 очков, 16.02.2019 20:05 UTC+3, сайт"
    )
