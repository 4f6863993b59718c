"""Coverage-guided fuzzing of our parsers, outside the test suite. docs/limits.md says how to run it.

python -m tests.fuzz.fuzz TARGET [libFuzzer options]
"""

import contextlib
import gzip
import sys
import tempfile
from datetime import UTC
from email.message import EmailMessage
from functools import partial
from pathlib import Path

import atheris

from tests.support import wrappings

with atheris.instrument_imports(include=["config", "parsers"]):
    import parsers.unpacking.containers
    import parsers.unpacking.mail  # noqa: F401  # imported lazily otherwise, and so not instrumented
    from config.decoding import decode
    from config.errors import UserError
    from config.roster import parse_roster
    from config.rules import load_contest, parse_contest
    from parsers.chat_export import read_chat_export
    from parsers.reading import read_parcel
    from parsers.unpacking import unpack

CASES = Path(__file__).parents[1] / "cases"
LOG = wrappings.LOG.encode("cp1251")
EDI = (
    b"[REG1TEST;1]\nTName=Cup\nTDate=20160507;20160508\nPCall=R1ZZZ\nPWWLo=KO59AA\nPSect=SO\nPBand=144 MHz\n[Remarks]\n"
    b"[QSORecords;1]\n160507;1401;R3ZZZ;1;59;001;59;002;;KO85AA;600;;N;N;\n[END;]\n"
)
CHATS = [
    "14.12.2019, 22:05 - Иван: a.txt (файл добавлен)\nR1ZZZ SO <Сообщение изменено>\n".encode(),
    "[12/14/19, 10:05:33\u202fPM] Ivan: \u200e<attached: a.txt>\n[1/2/20, 1:05:33 AM] Ivan: image omitted\n".encode(),
]


def _check_text(*texts):
    """Raises on a lone surrogate, which could be neither stored nor sent."""
    "".join(texts).encode()


def _check_phrases(phrases):
    _check_text(*(phrase.render(language) for phrase in phrases for language in ("ru", "en")))


def _decoding(raw):
    declared, _, content = raw.partition(b"\n")
    text = decode(content, declared.decode("latin-1"))
    _check_text(text)
    assert not set(text) & {"\r", "\0"}


def _containers(raw):
    parcel = unpack("", [("file", raw)])
    _check_text(*(document.name + document.text for document in parcel.documents))
    _check_phrases(refusal.reason for refusal in parcel.refused)


def _mail(raw):
    parcel = unpack("", [("message.eml", b"Received: by mx\n" + raw)])
    _check_text(*(document.name + document.text for document in parcel.documents))
    # `unpack` turns any exception into this refusal, and no mail is so bad as to earn it.
    assert ("message.eml", "unpacking.broken") not in [(item.source, item.reason.key) for item in parcel.refused]
    if headers := parcel.mail:
        answer = EmailMessage()
        answer["To"], answer["Subject"], answer["In-Reply-To"] = headers.sender, headers.subject, headers.message_id
        assert answer["To"] == headers.sender
        _check_text(headers.sender_name, headers.subject, headers.bounce or "")


def _chat_export(raw):
    with contextlib.suppress(UserError):
        _check_text(*(message.author + message.text for message in read_chat_export("chat", raw, UTC)))


def _organizers_file(read, raw):
    try:
        read(raw)
    except UserError as error:
        _check_phrases([error.text])


def _roster(raw):
    _check_text(*parse_roster(raw, "roster.csv").values())


def _rule_file(raw):
    parse_contest("cup", decode(raw))


def _reports(rule_sets, raw):
    for rules in rule_sets:
        for parcel in (unpack("", [("file", raw)]), unpack(decode(raw), [])):
            reading = read_parcel(parcel, rules)
            _check_phrases(problem.message for report in reading.reports for problem in report.problems)
            _check_phrases(refusal.reason for refusal in reading.refused)


def _report_target(contests, seeds):
    return partial(_reports, [None, *(load_contest(name).rules for name in contests)]), seeds


def _cases(*names):
    return [path.read_bytes() for name in names for path in (CASES / name / "reports").iterdir()]


def _container_seeds():
    texts = [pack(wrappings.LOG) for pack in (wrappings.docx_of, wrappings.odt_of, wrappings.rtf_of)]
    archives = [pack({"a.log": LOG}) for pack in (wrappings.zipped, wrappings.tarred, wrappings.winmail)]
    return [*texts, *archives, gzip.compress(LOG), b"<html><blockquote><pre>a&#1040;</pre><td><p>b<br><!-- -->"]


def _mail_seeds():
    parts = [
        wrappings.mail("Content-Type: text/plain; charset=koi8-r; format=flowed", "a \nb\nbegin 644 a\n!80\n`\nend"),
        wrappings.mail("Content-Type: text/html\nContent-Transfer-Encoding: quoted-printable", "<p>=D0=90"),
        wrappings.mail("Content-Disposition: inline; filename*0*=utf-8''%D0\nContent-Transfer-Encoding: base64"),
        wrappings.mail("Content-Type: message/delivery-status", "Action: failed\nMessage-ID: <a@b>"),
        wrappings.mail("Content-Type: message/rfc822", wrappings.mail()),
    ]
    headers = ['From: "Я" <a@пример.example>\nSubject: =?utf-8?B?0JA=?=\nMessage-ID: <a@b>', "X-Failed-Recipients: a@b"]
    return [*parts, *(wrappings.multipart(*parts, headers=header) for header in headers)]


TARGETS = {
    "decoding": lambda: (_decoding, [b"koi8-r\n" + LOG, b"\n" + wrappings.LOG.encode("utf-16-le")]),
    "mail": lambda: (_mail, _mail_seeds()),
    "containers": lambda: (_containers, _container_seeds()),
    "chat_export": lambda: (_chat_export, [*CHATS, wrappings.zipped({"_chat.txt": CHATS[0], "a.txt": LOG})]),
    "call_list": lambda: _report_target(["sverdlovsk-vhf"], _cases("sverdlovsk", "sverdlovsk-as-typed")),
    "claim": lambda: _report_target(["perm-minitest"], _cases("perm")),
    "ermak": lambda: _report_target(
        ["srr-jr-region", "volgograd-vhf", "primorye-field-day"], _cases("region-observer", "volgograd", "primorye")
    ),
    "edi": lambda: _report_target(["primorye-field-day"], [EDI]),
    "roster": lambda: (partial(_organizers_file, _roster), ['Список\nПозывной;Город\nR9CAA;"Серов"\n'.encode()]),
    "rule_file": lambda: (
        partial(_organizers_file, _rule_file),
        [load_contest(name).text.encode() for name in ("perm-minitest", "sverdlovsk-vhf", "srr-jr-region")],
    ),
}


def main():
    if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
        sys.exit(f"Name a target: {', '.join(TARGETS)}")
    check, seeds = TARGETS[sys.argv[1]]()
    corpus = Path(tempfile.mkdtemp(prefix=f"fuzz-{sys.argv[1]}-"))
    for number, seed in enumerate(seeds):
        (corpus / f"seed-{number}").write_bytes(seed)
    atheris.Setup([sys.argv[0], "-timeout=10", f"-artifact_prefix={corpus}/", *sys.argv[2:], str(corpus)], check)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
