"""Makes the containers that logs arrive in."""

import io
import struct
import subprocess
import tarfile
import zipfile
import zlib
from xml.sax.saxutils import escape

LOG = (
    "START-OF-LOG: 3.0\nCALLSIGN: R1ZZZ\nOPERATORS: Ёлкин, Пётр, Ильич, 1975, КМС\n"
    "QSO: 3500 PH 2019-02-16 1311 R1ZZZ 16005 R3DZZ 15025\nEND-OF-LOG:\n"
)
JPEG = b"\xff\xd8\xff\xe0\0\x10JFIF\0" + bytes(range(256))


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(members):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return buffer.getvalue()


def seven_zipped(members):
    command = ["bsdtar", "-cf", "-", "--format", "7zip", "--options", "compression-level=1", "@-"]
    return subprocess.run(
        command, input=zipped(members), capture_output=True, check=True, env={"LC_ALL": "C.UTF-8"}
    ).stdout


def rar(name, content, *, encrypted=False):
    """RAR 4 with one stored member: no free program writes RAR."""

    def block(kind, flags, fields):
        header = struct.pack("<BHH", kind, flags, 7 + len(fields)) + fields
        return struct.pack("<H", zlib.crc32(header) & 0xFFFF) + header

    size = len(content)
    entry = struct.pack("<IIBIIBBHI", size, size, 2, zlib.crc32(content), 0x4E500000, 20, 0x30, len(name), 0x20)
    member = block(0x74, 0x8000 | 4 * encrypted, entry + name.encode()) + content
    return b"Rar!\x1a\x07\0" + block(0x73, 0, bytes(6)) + member + block(0x7B, 0x4000, b"")


def docx(body):
    xml = f'<w:document xmlns:w="urn:example"><w:body>{body}</w:body></w:document>'
    return zipped({"[Content_Types].xml": "<Types/>", "word/document.xml": xml})


def docx_of(text):
    return docx("".join(f"<w:p><w:r><w:t>{escape(line)}</w:t></w:r></w:p>" for line in text.splitlines()))


def odt_of(text):
    lines = (escape(line).replace(" ", "<text:s/>") for line in text.splitlines())
    xml = "<office:text>" + "".join(f"<text:p>{line}</text:p>" for line in lines) + "</office:text>"
    return zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": xml})


def rtf_of(text):
    body = "".join(chr(byte) if byte < 128 else f"\\'{byte:x}" for byte in text.encode("cp1251"))
    head = r"{\rtf1\ansi\ansicpg1251{\fonttbl{\f0\fcharset204 Calibri;}}{\*\generator Riched20}\pard\f0 "
    return (head + body.replace("\n", "\\par\r\n") + "}\r\n\0").encode()


def winmail(members):
    def attribute(number, value):
        return struct.pack("<BII", 2, number, len(value)) + value + struct.pack("<H", sum(value) & 0xFFFF)

    files = (
        attribute(0x69002, bytes(14)) + attribute(0x18010, name.encode("cp1251") + b"\0") + attribute(0x6800F, content)
        for name, content in members.items()
    )
    return b"\x78\x9f\x3e\x22\1\0" + attribute(0x89006, b"\0\0\1\0") + b"".join(files)


def mail(headers="", body="text", encoding="utf-8"):
    """A mail exactly as written. A From in `headers` wins, being the first."""
    head = "".join(f"{line}\n" for line in [*headers.splitlines(), "From: op@example.org"]).encode(encoding)
    return head.replace(b"\n", b"\r\n") + b"\r\n" + (body.encode(encoding) if isinstance(body, str) else body)


def multipart(*parts, subtype="mixed", headers="", boundary="cut"):
    body = b"".join(b"--%s\r\n%s\r\n" % (boundary.encode(), part) for part in parts) + b"--%s--" % boundary.encode()
    return mail(f"Content-Type: multipart/{subtype}; boundary={boundary}\n{headers}", body)
