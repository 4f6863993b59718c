import os
import shutil
import subprocess
import sys
from dataclasses import replace
from datetime import date, timedelta

import pytest

from bot.site import downloads, swap
from bot.site.paths import contest_folder, entry_path, period_path, stage_path
from scoring.results import Prize
from tests.support.site import NOW, build, site_files, words
from tests.support.stage_views import ranked, stage_view
from tests.support.views import case_view, contest_view

DAYS = [date(2019, 12, 14), date(2019, 12, 28)]


@pytest.fixture
def made(monkeypatch):
    """Notes each stage whose detail is loaded and each PDF asked for; Typst itself is too slow to call so often."""
    noted = []

    def protocol(view, language, public):
        noted.append(("protocol", view.stage.day))
        return b"protocol"

    def diplomas(contest, when, entry, language, template):
        noted.append(("diploma", when))
        return [(f"{entry.call}-{entry.group}.pdf", b"diploma")]

    monkeypatch.setattr(downloads, "protocol_pdf", protocol)
    monkeypatch.setattr(downloads, "diplomas", diplomas)
    return noted


@pytest.fixture
def month(made):
    def watched(view):
        return replace(view, load_detail=lambda: made.append(("detail", view.stage.day)) or view.load_detail())

    return [watched(case_view("sverdlovsk", day=day)) for day in DAYS]


def test_unchanged_input_makes_nothing_again_and_touches_no_file(tmp_path, month, made):
    build(tmp_path, [contest_view(*month, final=True)])
    assert {("detail", DAYS[0]), ("protocol", DAYS[1]), ("diploma", "2019-12")} <= set(made)
    before = {name: (content, (tmp_path / "site" / name).stat()) for name, content in site_files(tmp_path).items()}
    made.clear()
    build(tmp_path, [contest_view(*month, final=True)], NOW + timedelta(hours=3))
    assert made == []
    assert site_files(tmp_path) == {name: content for name, (content, _) in before.items()}
    assert all((tmp_path / "site" / name).stat().st_mtime_ns == was.st_mtime_ns for name, (_, was) in before.items())


def test_only_the_revised_stage_is_made_again_and_the_site_equals_a_fresh_one(tmp_path, month, made):
    build(tmp_path, [contest_view(*month)])
    other = case_view("sverdlovsk", day=DAYS[1]).load_detail()
    gone, other.entries[0].score = other.entries.pop(), 999
    month[1] = replace(month[1], revision=2, results=other, load_detail=lambda: other)
    made.clear()
    build(tmp_path, [contest_view(*month)])
    assert made == [("protocol", DAYS[1])]
    assert entry_path("sverdlovsk-vhf", DAYS[1], gone.call) not in site_files(tmp_path)
    (tmp_path / "fresh").mkdir()
    build(tmp_path / "fresh", [contest_view(*month)])
    assert site_files(tmp_path) == site_files(tmp_path / "fresh")


@pytest.mark.parametrize(
    ("settings", "again"),
    [({"language": "en"}, {"detail", "protocol"}), ({"club": "Эфир"}, {"detail"}), ({"keep_backups": 1}, set())],
)
def test_a_setting_renews_only_what_it_affects(tmp_path, month, made, settings, again):
    build(tmp_path, [contest_view(month[0])])
    made.clear()
    build(tmp_path, [contest_view(month[0])], **settings)
    assert {kind for kind, _ in made} == again


def test_damage_to_the_site_is_mended_even_without_hard_links(tmp_path, month, monkeypatch):
    def no_links(*_):
        raise OSError("not supported")

    build(tmp_path, [contest_view(*month)])
    whole = site_files(tmp_path)
    monkeypatch.setattr(os, "link", no_links)
    shutil.rmtree(tmp_path / "site/sverdlovsk-vhf/2019-12-14/ubn")
    (tmp_path / "site/sverdlovsk-vhf/2019-12-28/protocol.pdf").write_bytes(b"")
    build(tmp_path, [contest_view(*month)])
    assert site_files(tmp_path) == whole
    (tmp_path / "site/.parts.json").write_bytes(b"[1")
    build(tmp_path, [contest_view(*month)])
    assert site_files(tmp_path) == whole


def test_a_failed_build_leaves_the_old_site(tmp_path, month):
    build(tmp_path, [contest_view(*month)])
    whole = site_files(tmp_path)
    with pytest.raises(ZeroDivisionError):
        build(tmp_path, [contest_view(month[0], replace(month[1], load_detail=lambda: 1 / 0))], club="Другой")
    assert site_files(tmp_path) == whole
    assert [path.name for path in tmp_path.iterdir() if path.is_dir()] == ["site"]


@pytest.mark.parametrize("exchange", [True, False])
@pytest.mark.parametrize("left", [[], [".site.new"], [".site.old"], [".site.new", ".site.old", "no site"]])
def test_what_a_kill_leaves_is_healed(tmp_path, monkeypatch, exchange, left):
    if not exchange:
        monkeypatch.setattr(swap, "_exchange", lambda *_: False)
    for name in {"site", *left} - ({"site", "no site"} if "no site" in left else set()):
        (tmp_path / name).mkdir()
        (tmp_path / name / "before").touch()
    with swap.replacing(tmp_path / "site") as new:
        assert (tmp_path / "site/before").exists()
        (new / "after").touch()
    assert [path.relative_to(tmp_path).as_posix() for path in tmp_path.glob("*/*")] == ["site/after"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs renameat2")
def test_the_swap_is_one_step_and_keeps_a_link(tmp_path, monkeypatch):
    (tmp_path / "www").mkdir()
    (tmp_path / "site").symlink_to(tmp_path / "www")
    monkeypatch.delattr(swap, "_rename")
    with swap.replacing(tmp_path / "site") as new:
        (new / "after").touch()
    assert (tmp_path / "site").is_symlink()
    assert (tmp_path / "www/after").exists()


def test_diplomas_wait_until_results_are_final(tmp_path, made):
    for state, final in (("protests", False), ("final", True)):
        stage = stage_view([ranked("R3AZZ", prizes=[Prize("diploma", 1)])], state=state)
        build(tmp_path, [contest_view(stage), contest_view(case_view("sverdlovsk"), final=final)])
        folders = {name.partition("/diplomas/")[0] for name in site_files(tmp_path) if "/diplomas/" in name}
        assert folders == ({"srr-jr-region/2019-02-16", "sverdlovsk-vhf/2019-12"} if final else set())
        assert ("Диплом I степени (PDF)" in words(tmp_path, period_path("sverdlovsk-vhf", "2019-12"))) == final


def test_a_broken_document_is_reported_and_tried_again(tmp_path, monkeypatch):
    view = stage_view([ranked(call, prizes=[Prize("diploma", 1)]) for call in ("R3AZZ", "R3GZZ")])
    page, settings = stage_path(view.contest.name, view.stage.day), {"publish": {"diploma_template": "our.typ"}}
    (tmp_path / "our.typ").write_text("#no-such-thing", encoding="utf-8")
    monkeypatch.setattr(downloads, "protocol_pdf", lambda *_, public: 1 / 0)
    faults = [fault.render("en") for fault in build(tmp_path, [contest_view(view)], **settings)]
    assert len(faults) == 2
    assert "protocol.pdf" in faults[0]
    assert "no-such-thing" in faults[1]
    assert "R3GZZ" in words(tmp_path, page)
    assert "PDF" not in words(tmp_path, page)

    (tmp_path / "our.typ").write_text("Диплом", encoding="utf-8")
    monkeypatch.setattr(downloads, "protocol_pdf", lambda *_, public: b"protocol")
    assert build(tmp_path, [contest_view(view)], **settings) == []
    assert words(tmp_path, page).count("PDF") == 3


def test_a_new_picture_in_the_template_renews_the_diplomas(tmp_path, made):
    contests = [contest_view(stage_view([ranked("R3AZZ", prizes=[Prize("diploma", 1)])]))]
    (tmp_path / "our.typ").write_text('#image("logo.png")', encoding="utf-8")
    for picture in (b"one", b"one", b"two"):
        (tmp_path / "logo.png").write_bytes(picture)
        build(tmp_path, contests, publish={"diploma_template": "our.typ"})
    assert [kind for kind, _ in made].count("diploma") == 2


def test_any_contest_name_gives_its_own_plain_folder():
    folders = [contest_folder(name) for name in ("cup", "Cup", "Кубок", "Поле", "calls", "..", "a b", "style.css")]
    assert len(set(folders)) == len(folders)
    assert all(folder.replace("-", "").isalnum() and folder.isascii() and folder != "calls" for folder in folders)


def test_importing_the_builder_loads_no_document_library():
    script = "import sys, bot.site.build; sys.exit(bool({'typst', 'xlsxwriter'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
