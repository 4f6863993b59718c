"""A mail's subject, its text and its attachments, however they are wrapped."""

import re

from config.decoding import decode
from parsers import limits
from parsers.records import Document
from parsers.unpacking import kinds, mime
from parsers.unpacking.html_text import html_text
from parsers.unpacking.mail_headers import is_automatic_answer, read_headers, with_bounce
from parsers.unpacking.members import LimitError, Member, shown_name
from parsers.unpacking.wrappings import split_uuencoded

_LAST_MIME_HEADER = re.compile(rb".*\n(?:Content-Type|MIME-Version|From):", re.IGNORECASE | re.DOTALL)
_UNFOLDED_LINE = re.compile(rb"\n(?![ \t]|[!-9;-~]++:)")
_LOG_START = re.compile(r"\s*(?:START-OF-LOG|\[REG1TEST)", re.IGNORECASE)
_STUB = re.compile(r"\bhtml\b|\bmime\b|plain[- ]text|текстов\w+ верси", re.IGNORECASE)
_MAX_STUB_LENGTH = 400
_LOG_LINE = re.compile(r"[A-Z][A-Z-]{2,24}:")


class Mail:
    """The headers are read apart from the rest, so that they are known even for a mail past a limit."""

    def __init__(self, file: Member) -> None:
        raw = file.raw.removeprefix(b"\xef\xbb\xbf").lstrip(b"\r\n")
        self._name = shown_name(file.name)
        self._head = kinds.mail_head(raw)
        head = _refolded(self._head)
        self._raw = head + raw[len(self._head) :]
        self._files: list[Member] = []
        self.headers = read_headers(mime.parse(head[: limits.MAX_HEADER_BYTES]))

    def contents(self) -> list[Member | Document]:
        self._check_size()
        root = mime.parse(self._raw)
        if self.headers.automatic and is_automatic_answer(root):
            self.headers = with_bounce(self.headers, root)
            return []
        body, uuencoded = split_uuencoded(self._text(root, first=True))
        mime.check_part_count(len(uuencoded))
        texts = [Document(self._name, self.headers.subject, "subject"), Document(self._name, body, "body")]
        files = [file for file in self._files if not (file.is_mail and self.headers.automatic)]
        return [*(document for document in texts if document.text.strip()), *files, *uuencoded]

    def _check_size(self) -> None:
        if len(self._raw) > limits.MAX_MESSAGE_BYTES:
            raise LimitError("unpacking.too_big", limit=limits.MAX_MESSAGE_BYTES // limits.MIB)
        if len(self._head) > limits.MAX_HEADER_BYTES:
            raise mime.headers_too_long()
        if max(self._raw.count(b"\n"), self._raw.count(b"\r")) > limits.MAX_MAIL_LINES:
            raise LimitError("unpacking.too_many_lines", limit=limits.MAX_MAIL_LINES)

    def _text(self, part: mime.Part, *, first: bool) -> str:
        """What a part adds to the body. Attachments are gathered on the way, from every alternative."""
        if not part.is_multipart():
            return self._leaf_text(part, first=first)
        if part.media_type == "multipart/alternative":
            plain_first = sorted(part.children, key=lambda child: child.media_type != "text/plain")
            versions = [text for child in plain_first if (text := self._text(child, first=first)).strip()]
            return next((text for text in versions if not _is_stub(text)), versions[-1] if versions else "")
        texts: list[str] = []
        for child in part.children:  # Apple Mail cuts the body into pieces around each attachment
            if (text := self._text(child, first=first and not texts)).strip():
                texts.append(text)
        return "\n".join(texts)

    def _leaf_text(self, part: mime.Part, *, first: bool) -> str:
        charset = part.charset
        content = part.content
        if _is_typed(part) and not kinds.signature(content):
            text = decode(content, charset)
            if part.media_type == "text/html" or kinds.is_html(text):
                return html_text(text)
            if first or not _LOG_START.match(text):
                flowed = part.parameter("format").lower() == "flowed"
                return _unflowed(text, delete_space=part.parameter("delsp").lower() == "yes") if flowed else text
        if content or part.file_name:
            name = part.file_name or f"{self._name}/{len(self._files) + 1}"
            self._files.append(Member(name, content, charset, part.media_type in ("message/rfc822", "message/global")))
        return ""


def _refolded(head: bytes) -> bytes:
    """A header broken over lines with no indent would end the headers there, and hide those that follow."""
    known = _LAST_MIME_HEADER.match(head)
    return _UNFOLDED_LINE.sub(b"\n ", known[0]) + head[known.end() :] if known else head


def _is_typed(part: mime.Part) -> bool:
    # A multipart whose boundary is lost is read as it stands.
    textual = part.media_type in ("text/plain", "text/html") or part.media_type.startswith("multipart/")
    return textual and not part.file_name and not part.header("content-disposition").lower().startswith("attachment")


def _is_stub(text: str) -> bool:
    """Such as "This message needs an HTML viewer"."""
    return len(text) < _MAX_STUB_LENGTH and (bool(_STUB.search(text)) or not any(map(str.isalnum, text)))


def _unflowed(text: str, *, delete_space: bool) -> str:
    """RFC 3676: a line that ends in a space goes on in the next one of the same quote depth."""
    pieces: list[str] = []
    open_quotes = None
    for line in text.split("\n"):
        quotes = line[: len(line) - len(line.lstrip(">"))]
        content = line[len(quotes) :].removeprefix(" ")
        # Loggers pad their lines with spaces, and not every client trims them.
        if quotes != open_quotes or content == "-- " or _LOG_LINE.match(content):
            pieces.append(f"\n{quotes} " if quotes else "\n")
        soft = content.endswith(" ") and content != "-- "
        pieces.append(content[:-1] if soft and delete_space else content)
        open_quotes = quotes if soft else None
    return "".join(pieces)[1:]
