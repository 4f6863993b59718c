"""7z, RAR and rare ZIP methods, through libarchive's bsdtar, which rewrites them as a tar on its standard output."""

import os
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from parsers.unpacking.members import Allowance, Member, UnreadableError

_RAR4_FILE, _RAR4_PASSWORD = 0x74, 0x04


def as_tar(file: Member, allowance: Allowance) -> Member:
    if _is_encrypted_rar4(file.raw):
        raise UnreadableError("unpacking.encrypted")
    program = _program()
    if not program:
        raise UnreadableError("unpacking.helper_missing")
    try:
        with tempfile.TemporaryDirectory(prefix="logrobot-") as folder:
            # A 7z keeps its index at the end, so it cannot be read from a pipe.
            Path(folder, "archive").write_bytes(file.raw)
            return Member(file.name, _convert(program, Path(folder), allowance))
    except OSError as error:
        raise UnreadableError("unpacking.helper_failed", error=error.strerror) from error


def _is_encrypted_rar4(raw: bytes) -> bool:
    """Goes by the first member. bsdtar would unpack the cipher text without a word."""
    member = 7 + int.from_bytes(raw[12:14], "little")  # past the signature and the main header
    kind, flags = raw[member + 2 : member + 4].ljust(2)
    return raw.startswith(b"Rar!\x1a\x07\0") and kind == _RAR4_FILE and bool(flags & _RAR4_PASSWORD)


def _program() -> str | None:
    if sys.platform == "win32":  # by its full path, since Git's GNU tar may come first on PATH
        return shutil.which("bsdtar") or shutil.which(Path(os.environ.get("SYSTEMROOT", ""), "System32", "tar.exe"))
    return shutil.which("bsdtar")


def _convert(program: str, folder: Path, allowance: Allowance) -> bytes:
    seconds = allowance.seconds_left()
    # It reads strangers' files, so it gets none of the secrets in our environment. The locale keeps Cyrillic names.
    environment = {"LC_ALL": "C.UTF-8", "SYSTEMROOT": os.environ.get("SYSTEMROOT", "")}
    command = [program, "-c", "-f", "-", "--format", "pax", "@archive"]
    with (
        (folder / "errors").open("w+b") as errors,
        subprocess.Popen(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors
        ) as process,
    ):
        assert process.stdout
        timer = threading.Timer(seconds, process.kill)
        timer.start()
        try:
            tar = allowance.read(process.stdout)
            status = process.wait()
        finally:
            timer.cancel()
            process.kill()
        errors.seek(0)
        complaint = errors.read(4096).lower()
    allowance.seconds_left()  # raises if it was the timer that ended the program
    if b"encrypt" in complaint:
        raise UnreadableError("unpacking.encrypted")
    # It can exit with 0 after padding a damaged member with zeros.
    if status or complaint:
        raise UnreadableError("unpacking.broken")
    return tar
