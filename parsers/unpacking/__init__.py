"""Opens a message's mails, archives and office files, down to the texts in them.

Plain text is the hot path of judging, so each container's module is imported only when one is met.
"""

from collections.abc import Sequence

from config.decoding import decode
from config.texts import Text
from parsers import limits
from parsers.records import Document, Parcel, Refusal
from parsers.unpacking import kinds
from parsers.unpacking.members import Allowance, LimitError, Member, UnreadableError, failure, shown_name, too_big

_NEVER_TEXT = ("pdf", "old_office", "picture", "recording")


def unpack(text: str, files: Sequence[tuple[str, bytes]]) -> Parcel:
    """The documents of one message, and a refusal for all else in it. `text` is what was typed. Never raises."""
    opener = _Opener(Allowance(sum(len(raw) for _, raw in files)))
    if len(text) > limits.MAX_MESSAGE_BYTES:
        opener.parcel.refused.append(failure("message", too_big().text))
    elif text.strip():
        opener.parcel.documents.append(Document("message", decode(text.encode("utf-8", "replace")), "body"))
    for name, raw in files:
        opener.open_sent(Member(name or "file", raw), depth=0)
    return opener.parcel


class _Opener:
    def __init__(self, allowance: Allowance) -> None:
        self.parcel = Parcel()
        self.allowance = allowance

    def open_sent(self, file: Member, depth: int) -> None:
        """Opens what the sender attached. Past a limit all of that file is refused, and the others stand."""
        documents, refused = len(self.parcel.documents), len(self.parcel.refused)
        try:
            self._open(file, depth)
        except LimitError as error:
            del self.parcel.documents[documents:], self.parcel.refused[refused:]
            subject = self.parcel.mail.subject if self.parcel.mail and not depth else ""
            self.parcel.refused.append(failure(file.name, error.text, subject))

    def _open(self, file: Member, depth: int) -> None:
        if depth > limits.MAX_NESTING:
            raise LimitError("unpacking.too_deep", limit=limits.MAX_NESTING)
        try:
            self._open_by_kind(file, depth)
        except LimitError:
            raise
        except UnreadableError as error:
            self.parcel.refused.append(failure(file.name, error.text))
        except Exception:  # noqa: BLE001  # on damaged data the archive and XML libraries raise a dozen kinds
            self.parcel.refused.append(failure(file.name, Text("unpacking.broken")))

    def _open_by_kind(self, file: Member, depth: int) -> None:
        kind = kinds.signature(file.raw)
        if kind in _NEVER_TEXT:
            self.parcel.refused.append(Refusal(shown_name(file.name), Text(f"unpacking.is_{kind}")))
        elif kind:
            from parsers.unpacking.containers import contents

            for item in contents(kind, file, self.allowance):
                self._add(item, depth)
        elif kinds.is_mail(file.raw, expected=file.is_mail or file.name.lower().endswith(".eml")):
            self._open_mail(file, depth)
        else:
            self._add(_text_file(file), depth)

    def _open_mail(self, file: Member, depth: int) -> None:
        from parsers.unpacking.mail import Mail

        mail = Mail(file)
        try:
            items = mail.contents()
        finally:  # even a mail past a limit has a sender to tell
            if not depth and not self.parcel.mail:
                self.parcel.mail = mail.headers
        for item in items:
            if isinstance(item, Member) and not depth:
                self.open_sent(item, depth + 1)
            else:
                self._add(item, depth)

    def _add(self, item: Member | Document | Refusal, depth: int) -> None:
        if isinstance(item, Member):
            self.allowance.take_member()
            self._open(item, depth + 1)
        elif isinstance(item, Document):
            self.parcel.documents.append(item)
        else:
            self.parcel.refused.append(item)


def _text_file(file: Member) -> Document | Refusal:
    if len(file.raw) > limits.MAX_MESSAGE_BYTES:
        raise too_big()
    text = decode(file.raw, file.charset)
    if kinds.is_binary(text):
        return Refusal(shown_name(file.name), Text("unpacking.is_binary"))
    if kinds.is_html(text):
        from parsers.unpacking.html_text import html_text

        text = html_text(text)
    if not text or text.isspace():
        raise UnreadableError("unpacking.empty")
    return Document(shown_name(file.name), text)
