"""A report as a form carries it: text, new files, and files that were chosen before."""

import hashlib
import secrets
import threading
from base64 import b64decode, b64encode
from collections.abc import Sequence

from flask import abort, request

from bot.channels.base import File
from bot.intake.codes import take_codes
from bot.robot import Robot
from bot.web.limits import LONGEST_REQUEST
from bot.web.pages import field
from config.errors import UserError
from parsers.limits import MAX_MESSAGE_BYTES, MAX_NAME_LENGTH, MIB
from parsers.records import Document, Parcel

reading = threading.BoundedSemaphore(2)  # uploads in memory at once


def posted_files() -> list[File]:
    """A browser cannot be told to choose a file again, so the page carries it. A new choice replaces those."""
    request.max_content_length = LONGEST_REQUEST
    chosen = [each for each in request.files.getlist("files") if each.filename]
    files = [File(str(each.filename)[-MAX_NAME_LENGTH:], each.read()) for each in chosen]
    return files or [_unpacked(value) for value in request.form.getlist("kept")]


def carried(files: Sequence[File]) -> list[tuple[str, str]]:
    """Each file's name, and the value of a `kept` field that brings it back. Too much is not carried."""
    if size_of("", files) > MAX_MESSAGE_BYTES:
        return []
    return [(file.name, f"{b64encode(file.content).decode()} {file.name}") for file in files]


def size_of(text: str, files: Sequence[File]) -> int:
    return len(text.encode()) + sum(len(file.content) for file in files)


def require_report(text: str, files: Sequence[File]) -> None:
    if not text.strip() and not files:
        raise UserError("web.nothing_given")
    if size_of(text, files) > MAX_MESSAGE_BYTES:
        raise UserError("web.too_large", limit=MAX_MESSAGE_BYTES // MIB)


def real_code(robot: Robot, written: str) -> str:
    """The code of a receipt as it is stored, or "" if none was typed."""
    if not written.strip():
        return ""
    if not (codes := take_codes(robot.store, Parcel([Document("", written.strip()[:50], "body")]))):
        raise UserError("web.no_such_code")
    return min(codes)


def form_token() -> str:
    """Tells one filling of a form from another. It stays the same while the form goes back and forth."""
    token = request.form.get("token", "")
    return token if len(token) == 32 else secrets.token_hex(16)


def key_of(*parts: object, files: Sequence[File] = ()) -> str:
    """The same for the same form sent twice, and unguessable to anyone else."""
    sums = [(file.name, hashlib.sha256(file.content).digest()) for file in files]
    return hashlib.sha256(ascii((form_token(), request.endpoint, parts, sums)).encode()).hexdigest()[:32]


def typed(*names: str) -> dict[str, str]:
    return {name: field(name) for name in names}


def _unpacked(value: str) -> File:
    content, _, name = value.partition(" ")
    try:
        return File(name[-MAX_NAME_LENGTH:], b64decode(content, validate=True))
    except ValueError:
        abort(400)
