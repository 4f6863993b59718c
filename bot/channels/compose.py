"""An outgoing message as a mail."""

import mimetypes
import re
from base64 import encodebytes
from contextlib import suppress
from datetime import UTC, datetime
from email.header import Header
from email.utils import format_datetime
from urllib.parse import quote

from bot.channels.base import File, Outgoing

_MESSAGE_ID = re.compile(r"<?([!-;=?-~]{1,900})>?")
_LONGEST_THREAD = 20
_LONGEST_SUBJECT = 300
_BOUNDARY = "=_part"  # no line of base64 starts with a dash, so any boundary is safe


def compose_mail(message: Outgoing, sender: str) -> bytes:
    """Written by hand, since `EmailMessage` takes longer than sending and decodes what looks encoded in a subject."""
    sender = wire_address(sender)
    answered = _message_ids(message.reply_to)
    thread = list(dict.fromkeys(_message_ids(*message.references) + answered))
    del thread[1:-_LONGEST_THREAD]
    headers = {
        "From": sender,
        "To": wire_address(message.to),
        "Subject": _subject(message.subject),
        "Date": format_datetime(datetime.now(UTC)),
        "Message-ID": f"<{message.id}@{sender.rpartition('@')[2]}>",
        "In-Reply-To": "".join(answered),
        "References": "\n ".join(thread),
        "Auto-Submitted": "auto-replied" if message.reply_to else "auto-generated",
        "X-Auto-Response-Suppress": "OOF, AutoReply",
        "MIME-Version": "1.0",
    }
    head = "".join(f"{name}: {value}\n" for name, value in headers.items() if value)
    return (head + _body(message)).replace("\n", "\r\n").encode("utf-8", "replace")


def wire_address(address: str) -> str:
    """The address on one line, with a domain such as пример.рф in its ASCII form."""
    name, at, domain = " ".join(address.split()).rpartition("@")
    with suppress(UnicodeError):
        domain = domain.encode("idna").decode()
    return name + at + domain


def media_type(file: File) -> str:
    guess = mimetypes.guess_type(file.name)[0]
    # A part of type message/* may not be in base64.
    return guess if guess and not guess.startswith("message/") else "application/octet-stream"


def _message_ids(*written: str) -> list[str]:
    return [f"<{match[1]}>" for one in written if (match := _MESSAGE_ID.fullmatch(one.strip()))]


def _subject(written: str) -> str:
    line = " ".join(written.split())[:_LONGEST_SUBJECT].encode("utf-8", "replace").decode()
    if line.isascii() and line.isprintable() and "=?" not in line:
        return line
    return Header(line, "utf-8", header_name="Subject").encode()


def _body(message: Outgoing) -> str:
    text = _part("text/plain; charset=utf-8", re.sub(r"\r?\n", "\r\n", message.text).encode("utf-8", "replace"))
    if not message.files:
        return text
    parts = "".join(f"--{_BOUNDARY}\n{part}" for part in (text, *map(_attachment, message.files)))
    return f'Content-Type: multipart/mixed; boundary="{_BOUNDARY}"\n\n{parts}--{_BOUNDARY}--\n'


def _attachment(file: File) -> str:
    name = quote(" ".join(file.name.split())[-100:], safe="", errors="replace")
    parameter = f"filename*=utf-8''{name}" if "%" in name else f'filename="{name}"'
    return f"Content-Disposition: attachment;\n {parameter}\n{_part(media_type(file), file.content)}"


def _part(content_type: str, content: bytes) -> str:
    return f"Content-Type: {content_type}\nContent-Transfer-Encoding: base64\n\n{encodebytes(content).decode()}\n"
