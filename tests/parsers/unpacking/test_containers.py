import bz2
import gzip
import lzma
import random
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from parsers.records import Document
from parsers.unpacking import unpack
from tests.support import wrappings
from tests.support.wrappings import JPEG, LOG, docx, rar, seven_zipped, tarred, zipped

RAW = LOG.encode("cp1251")
needs_bsdtar = pytest.mark.skipif(not shutil.which("bsdtar"), reason="bsdtar is not installed")
WRAPPED = {
    "plain": RAW,
    "zip": zipped({"a.log": RAW}),
    "zip in zip": zipped({"in.zip": zipped({"a.log": RAW})}),
    "gzip": gzip.compress(RAW),
    "bzip2": bz2.compress(RAW),
    "xz": lzma.compress(RAW),
    "tar.gz": gzip.compress(tarred({"a.log": RAW})),
    "docx": wrappings.docx_of(LOG),
    "odt": wrappings.odt_of(LOG),
    "rtf": wrappings.rtf_of(LOG),
    "html": b"<!DOCTYPE html><title>x</title><pre>" + RAW + b"</pre>",
    "winmail.dat": wrappings.winmail({"a.log": RAW}),
    "mail": wrappings.multipart(b"Content-Type: application/octet-stream\n\n" + RAW),
}


def texts(raw, name="file.bin"):
    parcel = unpack("", [(name, raw)])
    assert parcel.refused == []
    return [document.text for document in parcel.documents]


def refusal(raw, name="file.bin"):
    parcel = unpack("", [(name, raw)])
    [refused] = parcel.refused
    assert parcel.documents == []
    assert refused.reason.render("ru") != refused.reason.render("en")
    return refused.reason.key.removeprefix("unpacking."), refused.attempted


@pytest.mark.parametrize("kind", WRAPPED)
def test_a_log_is_found_by_content(kind):
    assert texts(WRAPPED[kind], "photo.jpg") == [LOG]


@needs_bsdtar
def test_7z_rar_and_rare_zip_methods():
    assert texts(rar("a.log", RAW)) == [LOG]
    assert texts(zipped({"a.log": RAW}, zipfile.ZIP_BZIP2)) == [LOG]
    parcel = unpack("", [("all.7z", seven_zipped({"Отчёт.log": RAW, "b/c.log": RAW}))])
    assert parcel.documents == [Document("all.7z/Отчёт.log", LOG), Document("all.7z/b/c.log", LOG)]


@needs_bsdtar
def test_damaged_or_encrypted_7z_and_rar():
    packed = seven_zipped({"a.log": RAW})
    assert refusal(packed[:100], "R1ZZZ.7z") == ("broken", True)
    assert refusal(packed[:60] + b"xx" + packed[62:]) == ("broken", False)
    assert refusal(rar("a.log", RAW)[:-30]) == ("broken", False)
    assert refusal(rar("a.log", RAW, encrypted=True)) == ("encrypted", False)


def test_a_missing_helper_is_named(monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _: None)
    [refused] = unpack("", [("R1ZZZ.rar", rar("a.log", RAW))]).refused
    assert "bsdtar" in refused.reason.render("ru")
    assert refused.attempted


def test_typed_text_is_a_body():
    assert unpack("R1ZZZ SO\r\n144 \ud800", []).documents == [Document("message", "R1ZZZ SO\n144 ?", "body")]
    assert unpack(" \n", []).documents == []


@pytest.mark.parametrize("text", ["MZ5A SO 144", "ID3A SO", "BM2AA 144", "PK1A", "<ADIF_VER:5>3.1.0 <EOH>", "a\x03b"])
def test_text_that_resembles_a_signature_is_text(text):
    assert texts(text.encode()) == [text]


def test_member_names_in_cp866_and_litter():
    packed = zipped({"#####.log": RAW, "__MACOSX/._a.log": b"\0\5\x16\7", "folder/": b""})
    parcel = unpack("", [("a.zip", packed.replace(b"#####", "Отчёт".encode("cp866")))])
    assert (parcel.documents, parcel.refused) == ([Document("a.zip/Отчёт.log", LOG)], [])


def test_names_are_fit_to_show():
    [short, long] = unpack("", [("a\r\n\x1b\u202e\udc80b", RAW), ("x" * 9999 + ".log", RAW)]).documents
    assert short.name == "a b"
    assert len(long.name) == 120
    assert long.name.endswith("x.log")


@pytest.mark.parametrize("pack", [zipped, tarred, pytest.param(seven_zipped, marks=needs_bsdtar)])
def test_no_member_is_written(pack, tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    assert texts(pack({"../out.log": RAW, str(tmp_path / "absolute.log"): RAW, "here.log": RAW})) == [LOG] * 3
    assert list(tmp_path.rglob("*.log")) == []


def test_one_bad_member_does_not_cost_the_others():
    packed = zipped({"R2ZZZ.log": b"damaged", "p.jpg": JPEG, "b.log": RAW}, zipfile.ZIP_STORED)
    parcel = unpack("", [("a.zip", packed.replace(b"damaged", b"DAMAGED"))])
    assert [document.text for document in parcel.documents] == [LOG]
    assert [(item.source, item.attempted) for item in parcel.refused] == [
        ("a.zip/R2ZZZ.log", True),
        ("a.zip/p.jpg", False),
    ]


@pytest.mark.parametrize(
    ("raw", "reason"),
    [
        (b"%PDF-1.7\n", "is_pdf"),
        (JPEG, "is_picture"),
        (b"OggS\0\2", "is_recording"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "is_old_office"),
        (zipped({"xl/workbook.xml": "<a/>"}), "is_spreadsheet"),
        (zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}), "is_spreadsheet"),
        (random.Random(1).randbytes(5000), "is_binary"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_text_is_named(raw, reason):
    assert refusal(raw, "R1ZZZ.log") == (reason, False)


@pytest.mark.parametrize(
    ("name", "attempted"),
    [("r1zzz.zip", True), ("UA9CZZ_P.zip", True), ("отчёт.zip", True), ("catalog.zip", False), ("IMG2019.zip", False)],
)
def test_a_broken_archive_is_an_attempt_if_its_name_says_so(name, attempted):
    assert refusal(WRAPPED["zip"][:-30], name) == ("broken", attempted)


def test_encrypted_and_empty():
    packed = bytearray(WRAPPED["zip"])
    packed[packed.index(b"PK\1\2") + 8] |= 1
    assert refusal(bytes(packed))[0] == "encrypted"
    assert refusal(zipped({})) == ("empty", False)
    assert refusal(b"", "R1ZZZ.cbr") == ("empty", True)


def test_word_tables_tabs_and_deleted_text():
    cells = "".join(f"<w:tc><w:p><w:r><w:t>{word}</w:t></w:r></w:p></w:tc>" for word in ("QSO:", "3500"))
    paragraph = (
        "<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr><w:t>R1</w:t><w:del><w:delText>X</w:delText></w:del>"
        "<w:t>ZZZ</w:t><w:tab/><w:t>SO</w:t><w:br/><w:t>144</w:t></w:p>"
    )
    assert texts(docx(f"{paragraph}<w:tbl><w:tr>{cells}</w:tr></w:tbl>")) == ["R1ZZZ\tSO\n144\nQSO: 3500 \n"]


def test_rtf_with_unicode_fields_and_tables():
    raw = (
        rb"{\rtf1\ansicpg1252{\info{\author X}}\u1048\'3f\u1074?{\uc0\u1072\u1085}\u-10179?\u-8704?\line "
        rb"{\field{\*\fldinst HYPERLINK x}{\fldrslt op@example.org}}\par QSO:\cell 3500\cell\row}"
    )
    assert texts(raw) == ["Иван😀\nop@example.org\nQSO: 3500 \n"]


def test_a_plain_log_imports_no_container_library():
    code = (
        "import sys, parsers.records; before = set(sys.modules); from parsers.unpacking import unpack;"
        "unpack('', [('a.log', b'CALLSIGN: R1ZZZ \\xff')]);"
        "print([m for m in ('email', 'zipfile', 'tarfile', 'subprocess', 'html') if m in set(sys.modules) - before])"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, cwd=Path(__file__).parents[3], check=True)
    assert run.stdout.strip() == b"[]"


@given(st.sampled_from(list(WRAPPED)), st.integers(0, 600), st.integers(0, 600), st.binary(max_size=20))
def test_damaged_bytes_are_read_or_refused(kind, start, length, noise):
    raw = WRAPPED[kind]
    parcel = unpack("", [("file", raw[:start] + noise + raw[start + length :])])
    assert parcel.documents or parcel.refused or kind in ("mail", "winmail.dat")
    assert all(f"{document.name}{document.text}".encode() for document in parcel.documents)
