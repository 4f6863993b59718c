import io
import re
import shutil
from datetime import date
from pathlib import Path

import pytest
from pypdf import PdfReader

from bot.documents.diplomas import default_template, diplomas
from config.errors import UserError
from config.rules import load_contest
from scoring.results import Person, Prize
from tests.support.pdf import pdf_pages
from tests.support.stage_views import AWKWARD, CLUB, JUNIOR_DAY, TEAM, ranked

JUNIOR = load_contest("srr-jr-region")
WINNER = ranked("R3AZZ", name="Тестов Иван", prizes=[Prize("diploma", 1)])


def page_of(entry, contest=JUNIOR, when=JUNIOR_DAY, language="ru", template=None):
    ((_, pdf),) = diplomas(contest, when, entry, language, template)
    (page,) = pdf_pages(pdf)
    return page


def missing(phrases, page):
    """Letter-spaced headings come out of a PDF with spaces in them."""
    return [phrase for phrase in phrases if phrase.replace(" ", "") not in page.replace(" ", "")]


def test_a_teams_diploma_names_everyone():
    prize = Prize("diploma", 2, club=CLUB, coach="Учителев Семён")
    page = page_of(ranked("RK3ATT", group="MULTI-OP", operators=TEAM, score=30.4, prizes=[prize]))
    phrases = ["ДИПЛОМ II степени", "награждается команда радиостанции RK3ATT", "за 2-е место", "30,4 очка", CLUB]
    assert missing([*phrases, "Тренер — Учителев Семён", "16 февраля 2019 года", *(p.name for p in TEAM)], page) == []
    assert "2003" not in page


@pytest.mark.parametrize(
    ("contest", "when", "prize", "phrases"),
    [
        ("sverdlovsk-vhf", "2020-05", Prize("diploma", 3), ["по итогам мая 2020 года", "награждается радиостанция"]),
        (
            "perm-minitest",
            "2019",
            Prize("certificate", title="за усердие"),
            ["итогам 2019 года", "в 21 этапе", "за усердие"],
        ),
        ("volgograd-vhf", date(2020, 11, 19), Prize("certificate", 4), ["СЕРТИФИКАТ", "за 4-е место", "21 очко"]),
        ("srr-jr-region", JUNIOR_DAY, Prize("diploma"), ["за участие"]),
        ("srr-jr-region", JUNIOR_DAY, Prize("diploma", 2, "среди новичков"), ["среди новичков (2-е место)"]),
    ],
)
def test_wording(contest, when, prize, phrases):
    assert missing(phrases, page_of(ranked("R8CR", score=21, prizes=[prize]), load_contest(contest), when)) == []


def test_english():
    page = page_of(ranked("R3A-901", group="SWL", prizes=[Prize("diploma", 1)]), language="en")
    assert missing(["is awarded to the observer", "for 1st place", "16 February 2019"], page) == []


def test_names_stay_text():
    assert missing(AWKWARD, page_of(ranked("R1A", operators=[Person(n) for n in AWKWARD], prizes=WINNER.prizes))) == []


def test_far_too_much_text_shrinks_to_stay_clear_of_the_signatures():
    prize = Prize("diploma", 1, club=CLUB * 5, coach="Я" * 300)
    ((_, pdf),) = diplomas(JUNIOR, JUNIOR_DAY, ranked("R1A", operators=TEAM * 4, prizes=[prize]), "ru", None)
    (page,) = PdfReader(io.BytesIO(pdf)).pages
    heights = {}
    page.extract_text(visitor_text=lambda text, matrix, *_: heights.setdefault(text.strip()[:6], matrix[5]))
    assert heights["16 фев"] > heights["награж"] > heights["Группа"] > heights["Главны"] + 50


def test_only_paper_prizes_are_files_and_each_has_a_safe_name_of_its_own():
    entry = ranked("UA1AXX/3", prizes=[Prize("diploma", 1), Prize("medal", 1), Prize("diploma", 1, "за QRP")])
    assert [name for name, _ in diplomas(JUNIOR, JUNIOR_DAY, entry, "ru", None)] == [
        "UA1AXX_3-2019-02-16-SINGLE-OP-diploma.pdf",
        "UA1AXX_3-2019-02-16-SINGLE-OP-diploma-2.pdf",
    ]


def test_a_copy_of_the_default_template_gives_the_same_bytes(tmp_path):
    copy = Path(shutil.copy(default_template(), tmp_path / "наш диплом.typ"))
    assert diplomas(JUNIOR, JUNIOR_DAY, WINNER, "ru", copy) == diplomas(JUNIOR, JUNIOR_DAY, WINNER, "ru", None)


def test_a_clubs_template_loads_its_picture_and_gets_the_documented_fields(tmp_path):
    (tmp_path / "emblem.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>', "utf-8")
    template = tmp_path / "ours.typ"
    template.write_text('#image("emblem.svg") #json(bytes(sys.inputs.data)).keys().join(" ")', "utf-8-sig")
    manual = (Path(__file__).parents[3] / "docs/documents.md").read_text("utf-8").partition("| Field |")[2]
    documented = re.findall(r"`(\w+)`", "".join(re.findall(r"^\| (.*?) \|", manual, re.MULTILINE)))
    assert sorted(page_of(WINNER, template=template).split()) == sorted(documented)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (b"\n#nonsense", "unknown variable: nonsense"),
        (b'#image("gone.png")', "gone.png"),
        (None, "ours.typ"),
        ("Диплом".encode("cp1251"), "(?i)utf-8"),
    ],
)
def test_a_broken_template_is_explained(tmp_path, source, message):
    template = tmp_path / "ours.typ"
    if source:
        template.write_bytes(source)
    with pytest.raises(UserError, match=message):
        diplomas(JUNIOR, JUNIOR_DAY, WINNER, "ru", template)
