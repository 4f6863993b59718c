import base64
import binascii
import gzip
import html
from email.message import EmailMessage

import pytest
from hypothesis import given
from hypothesis import strategies as st

from parsers.unpacking import unpack
from tests.support.wrappings import JPEG, LOG, docx_of, mail, multipart, winmail, zipped

RAW = LOG.encode("cp1251")
HTML = "Content-Type: text/html"


def opened(raw):
    return unpack("", [("message.eml", raw)])


def found(raw, origin):
    return [document.text for document in opened(raw).documents if document.origin == origin]


def attachment(content, headers="Content-Type: application/octet-stream"):
    return mail(f"{headers}\nContent-Transfer-Encoding: base64", base64.encodebytes(content))


def word(raw, charset="utf-8"):
    return f"=?{charset}?B?{base64.b64encode(raw).decode()}?="


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251", "koi8-r", "cp866"])
@pytest.mark.parametrize("charset", ["", "win-1251", "cp-1251", "x-cp1251", "koi8r", "x-mac-cyrillic", "unknown-8bit"])
def test_a_wrong_unknown_or_absent_charset(charset, encoding):
    assert found(mail(f"Content-Type: text/plain; charset={charset}", LOG, encoding), "body") == [LOG]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251", "koi8-r"])
def test_raw_8_bit_headers(encoding):
    headers = 'From: Иван Петров <Op@Example.org>\nSubject: Отчёт R1ZZZ\nContent-Type: text/plain; name="Отчёт.log"'
    parcel = opened(mail(headers, LOG, encoding))
    assert (parcel.mail.sender, parcel.mail.sender_name) == ("op@example.org", "Иван Петров")
    assert [(item.name, item.text) for item in parcel.documents] == [("message.eml", "Отчёт R1ZZZ"), ("Отчёт.log", LOG)]


@pytest.mark.parametrize(
    "subject",
    [
        word("Отчёт R1ZZZ".encode()),
        word("Отчёт".encode()[:3]) + "\n " + word("Отчёт R1ZZZ".encode()[3:]),
        word("Отчёт".encode("cp1251"), "unknown-8bit") + " R1ZZZ",
        word("Отчёт\r\nR1ZZZ".encode()).replace("=?=", "?="),
        "=?windows-1251?q?=CE=F2=F7=B8=F2_R1ZZZ?=",
        "Отчёт\nR1ZZZ",
    ],
)
def test_a_subject_alone_is_a_document(subject):
    parcel = opened(mail(f"Subject: {subject}", ""))
    assert [(document.origin, document.text) for document in parcel.documents] == [("subject", "Отчёт R1ZZZ")]
    assert parcel.mail.sender == "op@example.org"


@pytest.mark.parametrize(
    "parameter",
    [
        "filename*=utf-8''%D0%9B%D0%BE%D0%B3.txt",
        "filename*=cp1251'ru'%CB%EE%E3.txt",
        "filename*0*=utf-8''%D0%9B%D0;\n filename*1*=%BE%D0%B3; filename*2=.txt",
        f'filename="{word("Лог.txt".encode())}"',
        f"filename={word('Лог.txt'.encode())}",
    ],
)
def test_file_names(parameter):
    [document] = opened(attachment(RAW, f"Content-Disposition: attachment; {parameter}")).documents
    assert (document.name, document.text) == ("Лог.txt", LOG)


@pytest.mark.parametrize(
    ("author", "sender"),
    [
        ("a@", ""),
        ('"', ""),
        ("(" * 3000, ""),
        (".a <a@example.org>", "a@example.org"),
        ("Ivanov, Ivan <a@example.org>", "a@example.org"),
        ("a@example.org (Ivan <b@example.org>)", "a@example.org"),
        ('"<b@example.org>" <a@example.org>', "a@example.org"),
        (word(b"<b@example.org>\r\nBcc: x") + " <a@example.org>", "a@example.org"),
        (word("Иван <a@example.org>".encode()), "a@example.org"),
        ("a+log@пример.example", "a+log@xn--e1afmkfd.example"),
        ("иван@example.org", ""),
        ("<a,b@example.org>", ""),
        ("<=?utf-8?q?x?=@example.org>", ""),
    ],
    ids=lambda value: value[:40],
)
def test_the_sender_is_safe_or_absent(author, sender):
    parcel = opened(mail(f"From: {author}"))
    assert parcel.mail.sender == sender
    assert parcel.mail.sender_name.isprintable()
    assert [document.text for document in parcel.documents] == ["text"]


@pytest.mark.parametrize(
    "header",
    [
        "Message-ID: <>",
        "Message-ID: <[a@b]>",
        "Message-ID: <я@b>",
        "Date: yesterday",
        "Date: Sat, 14 Dec 2019 17:05:00 -0000",
        "Content-Type: text/plain; name*",
        "Content-Type: ;;",
        "Content-Type: multipart/mixed",
        "Content-Transfer-Encoding: восемь",
    ],
)
def test_a_malformed_header_costs_nothing(header):
    parcel = opened(mail(header))
    assert (parcel.mail.message_id, parcel.refused) == ("", [])
    assert [document.text for document in parcel.documents] == ["text"]


def test_a_subject_encoded_twice_cannot_break_the_answers_header():
    answer = EmailMessage()
    answer["Subject"] = opened(mail("Subject: " + word(word(b"a\r\nBcc: b@example.org").encode()))).mail.subject
    assert b"Bcc" not in answer.as_bytes()


def test_the_thread():
    headers = opened(mail("Message-Id:\n <c@[127.0.0.1]>\nReferences: <a@x>\n <b@x>\nIn-Reply-To: <b@x>")).mail
    assert (headers.message_id, headers.references) == ("<c@[127.0.0.1]>", ("<a@x>", "<b@x>"))


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("<div>R1ZZZ&nbsp;SO</div><div>144 -\n <b>R2</b>ZZ</div>", "R1ZZZ SO\n144 - R2ZZ\n"),
        ("a<br>b<blockquote>c<blockquote>d</blockquote></blockquote>e", "a\nb\n> c\n> > d\ne\n"),
        ('<head><style>p{}</style></head><!-- <p>x</p> --><a href="a>b">a</a>', "a\n"),
        ("<table><tr><td><p>QSO:</p></td><td><p>3500</p></td></tr><tr><td>x</table>", "QSO: 3500\nx\n"),
        ('<div style="white-space: pre-wrap"><div>a</div>b\nc</div>d\ne', "a\nb\nc\nd e\n"),
        ("Судья <j@example.org>: 1 < 2 &#" + "9" * 5000, "Судья <j@example.org>: 1 < 2 \ufffd\n"),
    ],
    ids=range(6),
)
def test_html_only(source, text):
    assert found(mail(HTML, source), "body") == [text]


@pytest.mark.parametrize(
    ("plain", "body"), [("plain", "plain"), (" \n", "rich\n"), ("Your client cannot show HTML.", "rich\n")]
)
def test_plain_text_is_preferred_unless_it_is_a_stub(plain, body):
    assert found(multipart(mail(body=plain), mail(HTML, "<p>rich"), subtype="alternative"), "body") == [body]


def test_flowed_text():
    body = "144 R2ZZ, \nR3ZZ\n> a \n> b\n-- \nQSO: 1 \nQSO: 2"
    expected = "144 R2ZZ, R3ZZ\n> a b\n-- \nQSO: 1 \nQSO: 2"
    assert found(mail("Content-Type: text/plain; format=flowed", body), "body") == [expected]
    assert found(mail("Content-Type: text/plain; format=flowed; delsp=yes", "R2 \nZZ"), "body") == ["R2ZZ"]


UUENCODED = b"begin 644 a.log\n" + b"".join(binascii.b2a_uu(RAW[n : n + 45]) for n in range(0, len(RAW), 45))
FORWARDED = multipart(mail(), attachment(RAW), headers="From: other@example.org", boundary="inner")
SHAPES = {
    "the whole message": attachment(RAW),
    "nameless text after the body": multipart(mail(), mail(body=RAW)),
    "inline": multipart(mail(), attachment(RAW, "Content-Disposition: inline; filename=a.log")),
    "mislabelled": multipart(mail(), attachment(zipped({"a": RAW}), "Content-Type: text/plain")),
    "in the HTML alternative": multipart(
        mail(), multipart(mail(HTML), attachment(RAW), mail(HTML), boundary="rich"), subtype="alternative"
    ),
    "forwarded": multipart(mail(), mail("Content-Type: message/rfc822", FORWARDED)),
    "forwarded in base64": multipart(mail(), attachment(FORWARDED, "Content-Type: message/rfc822")),
    "winmail.dat": multipart(mail(), attachment(winmail({"Отчёт.log": RAW}), "Content-Type: application/ms-tnef")),
    "uuencoded": mail(body=b"text\n" + UUENCODED + b"`\nend\n"),
    "cut short": multipart(mail(), attachment(RAW)).removesuffix(b"--cut--"),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_an_attached_log_is_found(shape):
    assert found(SHAPES[shape], "file") == [LOG]
    assert opened(SHAPES[shape]).mail.sender == "op@example.org"


def test_a_body_in_pieces_around_a_picture():
    parcel = opened(multipart(mail(body="R1ZZZ SO"), attachment(JPEG), mail(body="144 R2ZZ")))
    assert [document.text for document in parcel.documents] == ["R1ZZZ SO\n144 R2ZZ"]
    assert [refused.attempted for refused in parcel.refused] == [False]


@pytest.mark.parametrize("name", ["a.log", "a.eml"])
@pytest.mark.parametrize("text", [LOG, "CALLSIGN: R1ZZZ\nDATE: 2019\n\nQSO: 1", "From: R1ZZZ\nContent-Type: x\n" + LOG])
def test_a_log_is_never_a_mail(name, text):
    parcel = unpack("", [(name, text.encode())])
    assert (parcel.mail, [document.text for document in parcel.documents]) == (None, [text])


def test_a_saved_mail_is_known_without_its_name():
    assert unpack("", [("saved", b"From op Sat Dec 14\n" + SHAPES["inline"])]).mail.sender == "op@example.org"


@pytest.mark.parametrize(
    "header",
    [
        "Auto-Submitted: auto-replied (vacation)",
        "X-Autoreply: yes",
        "Precedence: auto_reply",
        "Return-Path: <>",
        "Subject: Автоответ: Re: R1ZZZ",
        "Subject: Автоматический ответ: отчёт",
        "Subject: Out of Office",
        "Content-Type: multipart/report; report-type=disposition-notification",
    ],
)
def test_an_automatic_answer_holds_no_report(header):
    parcel = opened(mail(header, LOG))
    assert (parcel.mail.automatic, parcel.mail.bounce, parcel.documents) == (True, None, [])


@pytest.mark.parametrize(
    "header",
    ["Auto-Submitted: auto-generated", "List-Id: <a.example.org>", "Precedence: Bulk", "From: no-reply@example.org"],
)
def test_a_list_or_a_form_is_automatic_but_its_own_text_is_kept(header):
    raw = multipart(mail(body=LOG), mail("Content-Type: message/rfc822", FORWARDED), headers=header)
    assert opened(raw).mail.automatic
    assert [document.text for document in opened(raw).documents] == [LOG]


@pytest.mark.parametrize(
    "header", ["Auto-Submitted: no", "Subject: Re: Автоответ", "Subject: В отпуске, но отчёт шлю", "Precedence: normal"]
)
def test_a_person_is_not_automatic(header):
    assert not opened(mail(header)).mail.automatic


RECEIPT = mail("Message-ID: <receipt1@example.org>", LOG)


def status_report(action):
    status = f"Final-Recipient: rfc822; r1zzz@example.org\nAction: {action}\nDiagnostic-Code: smtp; 550 No\n such user"
    parts = mail("Content-Type: message/delivery-status", status), mail("Content-Type: message/rfc822", RECEIPT)
    return multipart(mail(), *parts, subtype="report; report-type=delivery-status")


@pytest.mark.parametrize(
    "raw",
    [
        status_report("failed"),
        mail(
            "From: mailer-daemon@example.org\nX-Failed-Recipients: r1zzz@example.org", b"550 No such user\n" + RECEIPT
        ),
        attachment(b"r1zzz@example.org: 550 No such user\n\n" + RECEIPT, "From: MAILER-DAEMON"),
    ],
    ids=["report", "plain", "base64"],
)
def test_a_bounce(raw):
    parcel = opened(raw)
    assert (parcel.mail.automatic, parcel.mail.bounced_ids, parcel.documents) == (True, ("<receipt1@example.org>",), [])
    assert "r1zzz@example.org" in parcel.mail.bounce
    assert parcel.mail.bounce.endswith("550 No such user")


def test_a_delay_is_not_a_bounce():
    headers = opened(status_report("delayed")).mail
    assert (headers.automatic, headers.bounce) == (True, None)


@given(
    names=st.lists(st.sampled_from(["Иванов", "ПЕТРОВА", "Щукин", "Юрий", "Эдуард", "радиоклуб", "Пётр"]), min_size=2),
    encoding=st.sampled_from(["utf-8", "cp1251", "koi8-r", "cp866", "utf-16"]),
    declared=st.sampled_from(["", "utf-8", "us-ascii", "unknown-8bit", "iso-8859-1"]),
    transfer=st.sampled_from(["base64", "quoted-printable"]),
    shape=st.sampled_from(["plain", "html", "file", "zip", "gzip", "docx"]),
    line_end=st.sampled_from(["\n", "\r\n"]),
    forwards=st.integers(0, 2),
)
def test_a_text_comes_back_from_any_mail(names, encoding, declared, transfer, shape, line_end, forwards):
    text = f"CALLSIGN: R1ZZZ\nNAME: {' '.join(names)}\nSOAPBOX: <73> & 88\n"
    source = "".join(f"<div>{html.escape(line)}</div>" for line in text.splitlines()) if shape == "html" else text
    raw = source.replace("\n", line_end).encode(encoding)
    raw = {"zip": zipped({"a": raw}), "gzip": gzip.compress(raw), "docx": docx_of(text)}.get(shape, raw)
    message = EmailMessage()
    if shape in ("plain", "html"):
        message.set_content(raw, "text", shape, cte=transfer, params={"charset": declared})
    else:
        message.add_attachment(raw, "application", "octet-stream", cte=transfer)
    for _ in range(forwards):
        inner, message = message, EmailMessage()
        message.add_attachment(inner)
    assert [document.text for document in opened(message.as_bytes()).documents] == [text]


@given(st.sampled_from(["From", "Subject", "Content-Type", "Content-Disposition", "References"]), st.binary())
def test_any_header_is_survived(name, value):
    value = value.replace(b"\n", b"").replace(b"\r", b"")
    parcel = opened(name.encode() + b": " + value + b"\n" + mail())
    assert (parcel.documents[-1].text, parcel.refused) == ("text", [])
    assert f"{parcel.mail.subject}{parcel.mail.sender_name}".encode().count(b"\n") == 0
