import io
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from bot.documents.protocol import protocol_pdf, protocol_xlsx
from scoring.results import Person
from tests.support.pdf import pdf_pages
from tests.support.stage_views import AWKWARD, junior_entries, ranked, stage_view


def sheet_of(view, language="ru", public=False):
    return load_workbook(io.BytesIO(protocol_xlsx(view, language, public=public))).active


def xlsx_text(view, language="ru", public=False):
    return " ".join(str(value) for row in sheet_of(view, language, public).values for value in row if value is not None)


def pdf_text(view, language="ru", public=False):
    return " ".join(pdf_pages(protocol_pdf(view, language, public=public)))


either = pytest.mark.parametrize("text_of", [xlsx_text, pdf_text])


@either
def test_the_protocol_has_all_that_a_judge_files(text_of):
    text = text_of(stage_view(junior_entries()))
    expected = [
        "Союз радиолюбителей России", "16 февраля 2019 года", "Окончательные результаты", "Квалификационный",
        "Тестов Иван Иванович 2002 2 Москва 9 8 8 4 32", "Учителев Семён", "Образцов Пётр Ильич 2004 1",
        "Отчёты для контроля", "RA3DYY: Снято больше 30 % связей.", "R3NZZ", "RK3ATT — диплом I степени, кубок",
        "Основание: сбой сайта.", "Решение отменено.", "Главный судья", "Главный секретарь",
    ]  # fmt: skip
    assert [phrase for phrase in expected if phrase not in text] == []
    assert "предварит" not in text.lower()


@either
def test_the_public_copy_omits_years_of_birth(text_of):
    text = text_of(stage_view(junior_entries()), public=True)
    assert "Образцов Пётр Ильич" in text
    assert [word for word in ("рождения", "2002", "2003", "2004", "2005") if word in text] == []


@either
def test_a_preliminary_protocol_says_so(text_of):
    view = replace(stage_view(junior_entries(), state="protests"), protests_until=datetime(2019, 3, 1, tzinfo=UTC))
    text = text_of(view, "en")
    assert "Preliminary results" in text
    assert "Protests are taken until 2019-03-01 03:00 UTC+3" in text


@either
def test_only_qualifying_groups_are_marked(text_of):
    entries = [ranked(call, group=group, zone=None) for call, group in [("R0A", "A-1"), ("R0B", "B"), ("R0C", "A-2")]]
    assert text_of(stage_view(entries, "primorye-field-day")).count("Квалификационный") == 2


@either
def test_names_stay_text(text_of):
    text = text_of(stage_view([ranked("R1A", name=name) for name in [*AWKWARD, "a\x00\nb"]]))
    assert [name for name in [*AWKWARD, "a b"] if name not in text] == []


@either
def test_a_stage_with_no_results_still_has_a_protocol(text_of):
    assert "Участников, приславших отчёт: 0" in text_of(replace(stage_view([], state="closed"), results=None))


def test_the_workbook_holds_no_formula_or_link_and_scores_are_numbers():
    operators = [Person(name, rank=name) for name in [*AWKWARD, "http://example.org"]]
    sheet = sheet_of(stage_view([ranked("R1A", score=30.4, operators=operators, coach="=1+1")]))
    cells = [cell for row in sheet.iter_rows() for cell in row]
    assert [cell for cell in cells if cell.data_type == "f" or cell.hyperlink] == []
    assert 30.4 in [cell.value for cell in cells]


def test_the_workbook_prints_on_a4_with_its_head_on_every_page():
    sheet = sheet_of(stage_view(junior_entries()))
    head = next(cell.row for cell in sheet["A"] if cell.value == "Место")
    assert sheet.print_title_rows == f"${head}:${head}"
    assert (sheet.page_setup.orientation, sheet.page_setup.paperSize, sheet.page_setup.fitToHeight) == (
        "landscape",
        9,
        0,
    )


def test_a_long_table_repeats_its_head_and_the_signatures_never_stand_alone():
    for count in (44, 46, 48):
        view = replace(stage_view([ranked(f"R{n}A", n + 1) for n in range(count)]), decisions=[])
        pages = pdf_pages(protocol_pdf(view, "ru", public=True))
        assert len(pages) > 1
        assert all("Группа SINGLE-OP" in page and "Позывной" in page for page in pages)
        assert "Главный секретарь" in pages[-1]


def test_the_pdf_drops_columns_that_nobody_fills():
    text = pdf_text(stage_view([ranked("R1A", multiplier=None)]))
    assert ("Очки" in text, "Множитель" in text, "Тренер" in text) == (True, False, False)


def test_files_are_dated_by_the_stage_and_so_are_repeatable():
    view = stage_view(junior_entries())
    pdf, xlsx = protocol_pdf(view, "ru", public=True), protocol_xlsx(view, "ru", public=True)
    assert (pdf, xlsx) == (protocol_pdf(view, "ru", public=True), protocol_xlsx(view, "ru", public=True))
    assert PdfReader(io.BytesIO(pdf)).metadata.creation_date.date() == view.stage.day
    assert load_workbook(io.BytesIO(xlsx)).properties.modified.date() == view.stage.day


def test_the_heading_names_the_discipline_and_the_venue():
    text = xlsx_text(stage_view([ranked("R4A", group="A", zone=None)], "volgograd-vhf"))
    assert "1450081411Я" in text
    assert "Волгоград и Волгоградская область" in text
