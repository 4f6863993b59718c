import gzip
import shutil
import struct
import subprocess
import sys
import zipfile

import pytest

from parsers import limits
from parsers.unpacking import unpack
from tests.support.wrappings import LOG, mail, multipart, rar, seven_zipped, tarred, zipped

RAW = LOG.encode()
needs_bsdtar = pytest.mark.skipif(not shutil.which("bsdtar"), reason="bsdtar is not installed")


@pytest.fixture
def small_limits(monkeypatch):
    monkeypatch.setattr(limits, "MAX_MESSAGE_BYTES", limits.MIB)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2 * limits.MIB)
    monkeypatch.setattr(limits, "MAX_MEMBERS", 50)


def reasons(parcel):
    assert all(refused.reason.render("ru") for refused in parcel.refused)
    return [refused.reason.key.removeprefix("unpacking.") for refused in parcel.refused]


def test_a_whole_contest_in_one_archive():
    parcel = unpack("", [("all.zip", zipped({f"{number}.log": RAW for number in range(4000)}))])
    assert (len(parcel.documents), parcel.refused) == (4000, [])


def test_a_small_file_earns_a_small_allowance():
    [refused] = unpack("", [("a.gz", gzip.compress(bytes(limits.MIB)) * 1000)]).refused
    assert refused.reason.key == "unpacking.unpacks_too_big"
    assert refused.reason.values["limit"] < limits.MAX_UNPACKED_BYTES // limits.MIB


@pytest.mark.usefixtures("small_limits")
@pytest.mark.parametrize(
    "pack",
    [
        zipped,
        lambda members: gzip.compress(tarred(members)),
        lambda members: zipped({name: zipped({name: content}) for name, content in members.items()}),
        pytest.param(seven_zipped, marks=needs_bsdtar),
        pytest.param(lambda members: zipped(members, zipfile.ZIP_LZMA), marks=needs_bsdtar),
    ],
)
@pytest.mark.parametrize(("count", "size", "reason"), [(3, 900_000, "unpacks_too_big"), (51, 1, "too_many_members")])
def test_an_archive_past_a_limit_is_refused_whole_and_the_next_file_stands(pack, count, size, reason):
    parcel = unpack("", [("R1ZZZ.zip", pack({f"{n}": b"x" * size for n in range(count)})), ("good.log", RAW)])
    assert reasons(parcel) == [reason]
    assert parcel.refused[0].attempted
    assert [document.name for document in parcel.documents] == ["good.log"]


@pytest.mark.usefixtures("small_limits")
@pytest.mark.parametrize("pack", [zipped, tarred])
def test_one_big_member_is_refused_alone(pack):
    parcel = unpack("", [("a", pack({"big": b"x" * (limits.MIB + 1), "good.log": RAW}))])
    assert (reasons(parcel), len(parcel.documents)) == (["too_big"], 1)


def test_a_false_size_is_not_believed():
    packed = zipped({"a": bytes(limits.MIB)}).replace(struct.pack("<I", limits.MIB), struct.pack("<I", 10))
    assert reasons(unpack("", [("a.zip", packed)])) == ["broken"]


@pytest.mark.parametrize(
    "wrap", [gzip.compress, lambda raw: zipped({"a": raw}), lambda raw: mail("Content-Type: message/rfc822", raw)]
)
def test_nesting(wrap):
    raw = RAW
    for _ in range(limits.MAX_NESTING):
        raw = wrap(raw)
    assert [document.text for document in unpack("", [("a", raw)]).documents] == [LOG]
    assert reasons(unpack("", [("a", wrap(raw))])) == ["too_deep"]


def nested_multiparts(depth):
    return b"".join(b"Content-Type: multipart/mixed; boundary=%d_\n\n--%d_\n" % (n, n) for n in range(depth))


@pytest.mark.usefixtures("small_limits")
@pytest.mark.parametrize(
    ("rest", "reason"),
    [
        (nested_multiparts(5000), "too_deep"),
        (nested_multiparts(1) + b"\n--0_\n" * 5000, "too_many_parts"),
        (b"X-Long: " + b"a" * 300_000 + b"\n\n", "headers_too_long"),
        (nested_multiparts(1) + b"X-Many: a\n" * 90_000, "headers_too_long"),
        (b"\n" * 1_000_001, "too_many_lines"),
        (b"\n" + b"x" * limits.MIB, "too_big"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_mail_past_a_limit_keeps_its_sender(rest, reason):
    parcel = unpack("", [("message.eml", b"From: op@example.org\nSubject: R1ZZZ\n" + rest)])
    assert reasons(parcel) == [reason]
    assert (parcel.mail.sender, parcel.refused[0].attempted) == ("op@example.org", True)


@pytest.mark.usefixtures("small_limits")
def test_one_attachment_past_a_limit_does_not_cost_the_mail():
    bomb = b"Content-Type: application/gzip\n\n" + gzip.compress(bytes(3 * limits.MIB))
    parcel = unpack("", [("message.eml", multipart(bomb, b"Content-Type: text/plain; name=a\n\n" + RAW))])
    assert (reasons(parcel), [document.text for document in parcel.documents]) == (["unpacks_too_big"], [LOG])


def test_xml_entities_are_not_expanded():
    xml = '<!DOCTYPE d [<!ENTITY a "aaaa">]><p>&a;</p>'
    assert reasons(unpack("", [("a.docx", zipped({"word/document.xml": xml}))])) == ["broken"]


def test_a_huge_pax_header_is_not_parsed():
    assert reasons(unpack("", [("a.tar", tarred({"1" * 500_000: RAW}))])) == ["broken"]


def test_deep_html_is_read():
    [document] = unpack("", [("a", b"<div><b><blockquote>" * 20_000 + b"R1ZZZ")]).documents
    assert document.text == "> > > > > R1ZZZ\n"


def test_a_hung_helper_is_ended(monkeypatch):
    start = subprocess.Popen
    monkeypatch.setattr(limits, "MAX_UNPACKING_SECONDS", 0.2)
    monkeypatch.setattr(shutil, "which", lambda name: name)
    hang = [sys.executable, "-c", "import threading; threading.Event().wait()"]
    monkeypatch.setattr(subprocess, "Popen", lambda _, **options: start(hang, **options | {"env": None}))
    assert reasons(unpack("", [("a.rar", rar("a", RAW))])) == ["too_slow"]
