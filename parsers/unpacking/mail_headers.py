"""Who wrote a mail, in which thread, and whether a person did."""

import re
from dataclasses import replace

from config.decoding import decode
from parsers.records import MailHeaders
from parsers.unpacking.members import one_line
from parsers.unpacking.mime import Part, header_text

_QUOTED_OR_COMMENT = re.compile(r'"(?:\\.|[^"\\])*+"|\([^()]*+\)')
_BRACKETED_ADDRESS = re.compile(r"<\s*([^<>@\s]++@[^<>@\s]++)\s*>")
_BARE_ADDRESS = re.compile(r"(?<![^\s,;:<])([^\s,;:<>@]++@[^\s,;<>@]++)(?!@)")
# ASCII with nothing to quote, and no "=?" for a mail library to take for an encoded word.
_SAFE_ADDRESS = re.compile(
    r"(?!.*=\?)[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@[a-z0-9-]+(?:\.[a-z0-9-]+)*", re.ASCII
)
_MAX_ADDRESS = 254
_MESSAGE_ID = re.compile(rb"<(?![^<>]{0,250}=\?)[\w!#$%&'*+/=?^`{|}~.@-]{1,250}(?:(?<=@)\[[\w.:]{1,50}\])?>")

_NO_REPLY = re.compile(r"(?:.*[-_.+])?(?:no[-_.]?reply|do[-_.]?not[-_.]?reply|mailer-daemon|postmaster)(?:[-_.+].*)?")
_AUTO_REPLY_HEADERS = ("x-autoreply", "x-autorespond", "x-autoresponder", "x-autoreply-from")
_AUTO_REPLY_SUBJECT = re.compile(
    r"\W*(?:автоответ|автоматический ответ|нет на (?:месте|работе)|вне офиса|(?:я )?в отпуске\W*(?:$|re:)"
    r"|auto(?:matic|mated)?[- ]?(?:reply|response)|auto:|out of (?:the )?office|(?:on )?vacation\W*(?:$|re:|reply))",
    re.IGNORECASE,
)
_DELIVERY_FIELD = re.compile(r"^(Final-Recipient|Action|Status|Diagnostic-Code):(.*(?:\n[ \t].*)*)", re.I | re.M)
_QUOTED_ID = re.compile(rb"^[> ]{0,8}Message-ID:\s{0,8}(<[^<>\s]{1,250}>)", re.IGNORECASE | re.MULTILINE)
_QUOTED_HEADERS = re.compile(r"^(?:Received|Return-Path|Message-ID|From|DKIM-Signature):", re.IGNORECASE | re.MULTILINE)
_MAX_BOUNCE_LENGTH = 600
_BOUNCE_BYTES_READ = 32 * 1024  # of each part
_MAX_REFERENCES = 50


def read_headers(head: Part) -> MailHeaders:
    sender, name = _author(head)
    thread = _MESSAGE_ID.findall(head.raw_header("references") + head.raw_header("in-reply-to"))
    own_id = _MESSAGE_ID.search(head.raw_header("message-id"))
    return MailHeaders(
        sender=sender,
        sender_name=name,
        subject=head.header("subject"),
        message_id=own_id[0].decode() if own_id else "",
        references=tuple(reference.decode() for reference in dict.fromkeys(thread))[-_MAX_REFERENCES:],
        automatic=is_automatic_answer(head) or _is_mass_mail(head) or bool(_NO_REPLY.fullmatch(sender.split("@")[0])),
    )


def _author(head: Part) -> tuple[str, str]:
    # The address is sought before encoded words are opened, so that a display name cannot supply it.
    source = decode(head.raw_header("from")[:1024], head.charset)
    for text in (source, header_text(source.encode())):
        bare = _QUOTED_OR_COMMENT.sub(" ", text)
        if found := _BRACKETED_ADDRESS.search(bare) or _BARE_ADDRESS.search(bare):
            name = header_text(text.replace(found[0], "").encode()).strip("\"'() ").replace('\\"', '"')
            return _safe_address(found[1]), name
    return "", ""


def _safe_address(address: str) -> str:
    local, _, domain = address.partition("@")
    try:
        address = (local.encode("ascii") + b"@" + domain.rstrip(".").encode("idna")).decode().lower()
    except UnicodeError:
        return ""
    return address if len(address) <= _MAX_ADDRESS and _SAFE_ADDRESS.fullmatch(address) else ""


def is_automatic_answer(head: Part) -> bool:
    """A bounce, a read receipt or a vacation reply: whatever report it holds is a quotation."""
    return (
        _is_bounce(head)
        or head.media_type == "multipart/report"
        or _keyword(head, "return-path") == "<>"
        or _keyword(head, "auto-submitted") == "auto-replied"
        or "auto_reply" in (_keyword(head, "precedence"), _keyword(head, "x-precedence"))
        or any(head.has(name) and _keyword(head, name) not in ("no", "false") for name in _AUTO_REPLY_HEADERS)
        or bool(_AUTO_REPLY_SUBJECT.match(head.header("subject")))
    )


def _is_mass_mail(head: Part) -> bool:
    return (
        _keyword(head, "auto-submitted") not in ("", "no")
        or _keyword(head, "precedence") in ("bulk", "junk", "list")
        or head.has("list-id")
        or head.has("list-unsubscribe")
    )


def _is_bounce(head: Part) -> bool:
    author = head.raw_header("from").lower()
    return (
        b"mailer-daemon" in author
        or (b"postmaster@" in author and _keyword(head, "return-path") == "<>")
        or head.has("x-failed-recipients")
        or head.parameter("report-type").lower() == "delivery-status"
    )


def _keyword(head: Part, name: str) -> str:
    return re.split(r"[;(]", head.header(name).lower())[0].replace(" ", "")


def with_bounce(headers: MailHeaders, mail: Part) -> MailHeaders:
    """Adds what failed and why, if the mail is a bounce."""
    if not _is_bounce(mail):
        return headers
    parts = [(part, part.content[:_BOUNCE_BYTES_READ]) for part in mail.walk() if isinstance(part, Part)]
    status = "\n".join(decode(content) for part, content in parts if part.media_type.endswith("delivery-status"))
    fields = [(name.lower(), value.split(";", 1)[-1]) for name, value in _DELIVERY_FIELD.findall(status)]
    actions = [value.lower() for name, value in fields if name == "action"]
    if actions and not any("fail" in action for action in actions):
        return headers  # delayed or delivered
    words = [value for name, value in fields if name != "action"]
    if not any(name == "diagnostic-code" for name, _ in fields):
        texts = (decode(text, part.charset) for part, text in parts if part.media_type == "text/plain")
        words += [mail.header("x-failed-recipients"), _QUOTED_HEADERS.split(next(texts, ""))[0]]
    quoted = [found for _, content in parts for found in _QUOTED_ID.findall(content) if _MESSAGE_ID.fullmatch(found)]
    return replace(
        headers,
        bounce=one_line(" ".join(words))[:_MAX_BOUNCE_LENGTH] or headers.subject,
        bounced_ids=tuple(dict.fromkeys(found.decode() for found in quoted)) or headers.references[-1:],
    )
