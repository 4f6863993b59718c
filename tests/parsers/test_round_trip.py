"""A report in random real-life spellings reads back as itself, and no text raises."""

import textwrap
from datetime import UTC, datetime, timedelta

from hypothesis import given
from hypothesis import strategies as st

from parsers.phrases import calls_in, entry_notice, own_words
from parsers.reading import is_continuation
from parsers.records import Claim
from tests.support.reading import CLAIMS, JUNIOR, LISTS, PRIMORYE, VOLGOGRAD, only, read, read_mail, rules_of

CYRILLIC = dict(zip("ABEKMHOPCTX0", "АВЕКМНОРСТХØ", strict=True))
BANDS = {"144": ["144", "145", "2м", "2 m", "144 МГц", "145.500"], "430": ["430", "432", "433", "435", "70 см", "70cm"]}
DASHES = ["-", " - ", "–", " — ", "\u00a0−\u00a0"]
GREETINGS = ["", "Добрый вечер!\n", "Отчет РС СК 12\n\n", "Здравствуйте, Сергей. Высылаю результаты субботы\n"]
ENDINGS = [
    "",
    " 73!",
    " 👍",
    "\n73! Иван {}",
    "\n\nС уважением, {}, тел. +7 900 144-43-00",
    "\n--\nОтправлено с iPhone",
]
calls = st.builds(
    "{}{}{}".format,
    st.sampled_from(["R", "RA", "UB", "EW"]),
    st.integers(0, 9),
    st.text("ABCKXZ", min_size=2, max_size=3),
)
stations = st.lists(calls, min_size=2, max_size=9, unique=True)
randoms = st.randoms(use_true_random=True)


def typed(word, rng):
    word = "".join(CYRILLIC.get(letter, letter) if rng.random() < 0.3 else letter for letter in word)
    return word.lower() if rng.random() < 0.3 else word


def assert_reads_again(report, contest):
    assert report in read(report.text, contest, "body" if report.in_body else "file").reports


@given(stations, st.sampled_from(["SO", "SO-QRP"]), randoms)
def test_a_list_of_calls(names, group, rng):
    own, *partners = names
    worked = {band: rng.sample(partners, rng.randint(band == "144", len(partners))) for band in BANDS}
    written = rng.choice(["SO-QRP", "SO QRP", "QRP"]) if group == "SO-QRP" else group
    text = typed(own, rng) + rng.choice([*DASHES, " "]) + typed(written, rng) + rng.choice([":", " :", ""])
    for band, listed in worked.items():
        words = [typed(call, rng) for call in listed]
        numbered = "".join(f"\n{number}{rng.choice('.)')} {word}" for number, word in enumerate(words, 1))
        joined = rng.choice([", ", ",", "; ", " ", " и ", ",\n"]).join(words)
        text += rng.choice(["\n", " "]) + rng.choice(BANDS[band]) + rng.choice([*DASHES, ": "])
        text += rng.choice([numbered, joined, joined]) or "нет"
    report = only(read(rng.choice(GREETINGS) + text + rng.choice(ENDINGS).format(own), LISTS))
    assert (report.call, report.group, report.problems) == (own, group, [])
    assert [(qso.band, qso.call) for qso in report.qsos] == [(band, call) for band in worked for call in worked[band]]
    assert_reads_again(report, LISTS)


@given(calls, st.integers(1, 12), randoms)
def test_a_claim(call, partners, rng):
    qsos = rng.randint(partners, 6 * partners)
    forms = [
        "{q}*{p}={s}",
        "{q}х{p}",
        "{p} x {q} = {s}",
        "{q} {p}",
        "связей {q}, корреспондентов {p}",
        "{p} корр. {q} QSO",
    ]
    stated = rng.choice(forms).format(q=qsos, p=partners, s=qsos * partners)
    start = rng.choice(["", "Минитест ", "Добрый вечер!\n"]) + typed(call, rng) + rng.choice([" ", ": ", "\n", " — "])
    report = only(read(start + stated + rng.choice(ENDINGS).format(call), CLAIMS))
    assert (report.call, report.claim, report.problems) == (call, Claim(qsos * partners, qsos, partners), [])
    assert_reads_again(report, CLAIMS)


@given(stations, st.sampled_from([JUNIOR, VOLGOGRAD]), randoms)
def test_a_log(names, contest, rng):
    own, *partners = names
    lead, forms = ("16", ["{} {:03}", "{}{:03}", "59 {}{:03}"]) if contest == JUNIOR else ("59", ["{} {}", "{}{:03}"])
    stamp = rng.choice(["%Y-%m-%d %H%M", "%d.%m.%Y %H:%M"])
    lines, expected = ["START-OF-LOG: 3.0", f"CALLSIGN: {typed(own, rng)}"], []
    for serial, call in enumerate(partners, 2):
        time, received = datetime(2019, 2, 16, 13, tzinfo=UTC) + timedelta(minutes=7 * serial), rng.randint(2, 999)
        sides = [rng.choice(forms).format(lead, number) for number in (serial, received)]
        words = [
            "QSO:",
            "3620",
            rng.choice(["PH", "РН", "ssb"]),
            f"{time:{stamp}}",
            own,
            sides[0],
            typed(call, rng),
            sides[1],
        ]
        lines.append(rng.choice([" ", "   ", "\t", "\u00a0"]).join(words))
        expected.append((call, time.timestamp() // 60, (lead, str(serial)), (lead, str(received))))
    text = rng.choice(["\n", "\r\n", "\n\n"]).join([*lines, rng.choice(["END-OF-LOG:", ""])])
    if rng.random() < 0.3:
        text = textwrap.fill(" ".join(text.split()), rng.randint(25, 80), break_on_hyphens=False)
    report = only(read(text, contest))
    assert (report.call, report.problems) == (own, [])
    assert [(qso.call, qso.minute, qso.sent, qso.received) for qso in report.qsos] == expected
    assert_reads_again(report, contest)


PIECES = [
    *"\n\n\n   -:;,.*=/>()x²٣ß\x00\x1c\ud800",
    *("R9CAA", "R9CBB", "R3A-901", "SO", "QRP", "144", "430", "18", "5", "73", "0", "9" * 30, "нет", "связей", "корр"),
    *("QSO: ", "QSO: 3620 PH 2019-02-16 1305 ", "R3AZZ 16001 ", "CALLSIGN: ", "OPERATORS: ", "START-OF-LOG:", "1975"),
    *("[REG1TEST;1]\nPCall=R3AZZ\nPBand=144\nPWWLo=KO85AA\n", "[QSORecords;1]\n", "160507;1402;R3DYY;1;59;"),
    *("-- Forwarded message --", "18:05, Судья пишет:", "От: a@example.org", "Заявка "),
]
texts = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=40).map("".join)


@given(texts, texts, st.sampled_from([None, LISTS, CLAIMS, JUNIOR, PRIMORYE]))
def test_any_text_gives_a_report_or_a_reason(subject, body, contest):
    reading = read_mail(subject, body, contest, files=[subject + body])
    messages = [refusal.reason for refusal in reading.refused]
    messages += [problem.message for report in reading.reports for problem in report.problems]
    assert reading.reports or reading.refused
    assert all(message.render("ru") and message.render("en") for message in messages)
    for report in reading.reports:
        again = read(report.text, contest).reports
        assert (report.call, report.qsos, report.claim) in [(one.call, one.qsos, one.claim) for one in again]
    assert entry_notice(body) is None or calls_in(body)
    assert len(own_words(body)) <= len(body)
    assert not is_continuation(body, rules_of(CLAIMS))
