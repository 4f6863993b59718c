import textwrap
from datetime import UTC, datetime

import pytest

from parsers.logs.operators import read_operators
from parsers.records import Operator
from tests.support.reading import CLAIMS, JUNIOR, LISTS, PRIMORYE, VOLGOGRAD, only, problems, read, refusal_of

HEADER = "START-OF-LOG: 3.0\nCALLSIGN: R3AZZ\n"
WHEN = "3620 PH 2019-02-16 1305"
MINUTE = int(datetime(2019, 2, 16, 13, 5, tzinfo=UTC).timestamp()) // 60
GOOD = {JUNIOR: "16001 R3DYY 19002", VOLGOGRAD: "59 001 R3DYY 57 002", PRIMORYE: "53WE 001 R3DYY 63UG 002"}
GOOD[CLAIMS] = "59 001 LO88DA R3DYY 57 002 LO87AA"
LOG = f"""{HEADER}CONTEST: SRR-JR-REGION
OPERATORS: Иванов, Иван, Иванович, 2003, 2, R3AZZ, 3
QSO: {WHEN} R3AZZ 16001 R3DYY 19002
QSO: 7100 PH 2019-02-16 1306 R3AZZ 16002 R3PWW 15003
END-OF-LOG:"""


def second_line(line, contest):
    """A line between good ones, so that both the quick and the careful way of reading see it."""
    good = f"QSO: {WHEN} R3AZZ {GOOD[contest]}"
    report = only(read(f"{HEADER}{good}\n{line}\n{good}", contest))
    assert fields(report.qsos[0]) == fields(report.qsos[2])
    return report


def fields(qso):
    return qso.call, qso.band, qso.minute, qso.mode, qso.sent, qso.received, qso.kind


def essence(report):
    return report.call, report.operators, [fields(qso) for qso in report.qsos], problems(report)


def test_a_clean_log():
    report = only(read(LOG, JUNIOR, "file"))
    assert fields(report.qsos[0]) == ("R3DYY", "3.5", MINUTE, "PH", ("16", "1"), ("19", "2"), "qso")
    assert [(qso.line, qso.khz) for qso in report.qsos] == [(5, 3620), (6, 7100)]
    assert (report.header["CONTEST"], report.in_body, report.problems) == ("SRR-JR-REGION", False, [])


@pytest.mark.parametrize(
    "text",
    [
        LOG.replace("\n", "\r\n\r\n") + "\x1a",
        LOG.replace("\n", "\r").replace(" ", "\t"),
        LOG.replace(" ", "\u00a0").replace("-", "–"),
        LOG.replace("3.0", "2.0\nCATEGORY: SINGLE-OP ALL LOW\nCLUB:\nMY-TAG: 1"),
        LOG.replace("START-OF-LOG: 3.0\n", "").replace("END-OF-LOG:", "73\nС уважением, Иван R3AZZ"),
        f"Здравствуйте! Тема: отчёт\nSubject: log\n\n{LOG}\nEmail: r3azz@example.org",
        LOG.replace("QSO", "QSО").replace("CALLSIGN", "САLLSIGN").replace("PH", "РН").replace("R3AZZ", "R3АZZ"),
        LOG.replace("QSO: ", "  qso:").replace("CALLSIGN: R3AZZ", "Callsign : r3azz (ваш позывной)"),
        LOG.replace("QSO:", "QSO"),
        LOG.replace("QSO: ", ""),
        LOG.replace("QSO: ", "1 "),
        LOG.replace("QSO: ", "QSO; "),
        LOG.replace("QSO: ", "QSO - "),
        LOG.replace("QSO: ", "QSO:: "),
        LOG.replace("CALLSIGN:", "CALLSIGN").replace("OPERATORS", "Операторы"),
        LOG.replace("CALLSIGN", "Call sign").replace("OPERATORS", "OPERATOR 1"),
        LOG.replace("QSO: 3", "QSO: freq mo date time call\nSOAPBOX: Best QSO: 600 km\nQSO: 3").replace(
            "END", "QSO:\nEND"
        ),
        LOG.replace("\nQSO", "QSO"),
        *(LOG.replace(", ", " ").replace(" ", mark).replace("\n", mark * 3 + "\n") for mark in (";", ",", " | ")),
        "\n".join(f'"{line}";;' for line in LOG.split("\n")),
        "\n".join(",".join(f'"{cell}"' for cell in line.split()) for line in LOG.replace(",", "").split("\n")),
        LOG.replace("\n", " "),
        "\n".join(textwrap.fill(line, 30) for line in LOG.split("\n")),
        *(textwrap.fill(LOG, width, break_on_hyphens=False) for width in (20, 33, 47, 72)),
    ],
)
def test_a_rough_log_reads_as_the_clean_one(text):
    assert essence(only(read(text, JUNIOR))) == essence(only(read(LOG, JUNIOR)))


@pytest.mark.parametrize(
    ("start", "band", "khz"),
    [
        ("144300 FM 16.02.2019 13:05", "144", 144300),
        ("145.5 ssb 2019/02/16 1305Z", "144", 145500),
        ("145,500 МГц ЧМ 16.02.19 13.05", "144", 145500),
        ("432 PH 20190216 13:05:59", "430", None),
        ("70см PH 2019-2-16 1305", "430", None),
        ("1.2G PH 2019-02-16 1305", "1200", None),
        ("144FM 02/16/2019 130500", "144", None),
        ("145 500 NFM 16-Feb-2019 13,05", "144", 145500),
        ("145.500.00 ФМ 16.фев.19 1305 UTC", "144", 145500),
        ("145500000 F3E 16.02.2019г. 13 05", "144", 145500),
        ("80 PH 2019-02-16T13:05", "3.5", None),
        ("430 PH 16022019 1305", "430", None),
    ],
)
def test_frequencies_dates_and_times(start, band, khz):
    qso = second_line(f"QSO: {start} R3AZZ {GOOD[VOLGOGRAD]}", VOLGOGRAD).qsos[1]
    assert (qso.band, qso.khz, qso.minute, qso.mode, qso.kind) == (band, khz, MINUTE, "PH", "qso")


@pytest.mark.parametrize(
    ("contest", "rest"),
    [
        (JUNIOR, "R3AZZ 16 001 R3DYY 19 0002"),
        (JUNIOR, "R3AZZ 59 16001 R3DYY 59 19 002"),
        (JUNIOR, "R3AZZ 5916001 R3DYY 19/002 1"),
        (JUNIOR, "R3AZZ 16001R3DYY 19002"),
        (JUNIOR, "R3AZZ16001 R3DYY19002"),
        (VOLGOGRAD, "R3AZZ 59001 R3DYY 57002"),
        (VOLGOGRAD, "R3AZZ 59 001R3DYY 57 2 0"),
        (PRIMORYE, "R3AZZ PN53WE 001 R3DYY pn63ug 002"),
        (PRIMORYE, "R3AZZ 59 53WЕ001 R3DYY63UG 002"),
        (CLAIMS, "R3AZZ 59001LO88DA R3DYY 57 002LO87AA"),
    ],
)
def test_glued_fields_and_a_stray_rs_are_split(contest, rest):
    report = second_line(f"QSO: {WHEN} {rest}", contest)
    assert (fields(report.qsos[1]), report.problems) == (fields(report.qsos[0]), [])


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        (f"{WHEN} R3AZZ 59 R3DYY 57 002", "bad_exchange"),
        (f"{WHEN} R3AZZ 001 59 R3DYY 57 002", "bad_exchange"),
        (f"{WHEN} R3AZZ 59 R3DYY 001 57 002", "bad_exchange"),
        (f"{WHEN} R3AZZ 59 001 57 002", "bad_exchange"),
        (f"{WHEN} R3AZZ 59 001 R3DYY 57 0\ufffd2", "bad_exchange"),
        (f"{WHEN} R3AZZ 59 001 R3D\x00YY 57 002", "bad_exchange"),
        (f"{WHEN} R3AZZ 59 0019A1A 57 002", "bad_exchange"),
        (f"{WHEN} 59 001 R3DYY 57 002", "bad_own_call"),
        ("3620 2019-02-16 1305 R3AZZ 59 001 R3DYY 57 002", "bad_mode"),
        ("3620 PH 2019-02-30 1305 R3AZZ 59 001 R3DYY 57 002", "bad_date"),
        ("3620 PH 2019-02-16 1365 R3AZZ 59 001 R3DYY 57 002", "bad_time"),
        ("PH 3620 2019-02-16 1305 R3AZZ 59 001 R3DYY 57 002", "bad_frequency"),
        ("3620 PH", "short_line"),
        (f"{WHEN} R3AZZ 59 001 R3DYY 57 002 " + "x" * 3000, "long_line"),
    ],
)
def test_a_bad_line_is_named_and_costs_only_itself(line, fault):
    report = second_line(f"QSO: {line}", VOLGOGRAD)
    assert [qso.kind for qso in report.qsos] == ["qso", "unreadable", "qso"]
    assert (problems(report), report.problems[0].severity) == ([(4, fault)], "error")
    assert report.problems[0].quote.startswith(f"QSO: {line[:20]}")


@pytest.mark.parametrize(
    "rest", ["59 001 LO28BB R3DYY 57 002 LO28AA", "59 001 R3DYY 57 002 12", "59 001 R3DYY 57 002 (повтор)"]
)
def test_what_the_contest_does_not_ask_for_is_passed_over_with_one_warning(rest):
    report = only(read(HEADER + f"QSO: {WHEN} R3AZZ {rest}\n" * 3, VOLGOGRAD))
    assert {(qso.sent, qso.call, qso.received) for qso in report.qsos} == {(("59", "1"), "R3DYY", ("57", "2"))}
    assert problems(report) == [(3, "extra_fields")]


def test_a_column_of_points_never_fills_a_gap():
    lines = [f"QSO: {WHEN} R3AZZ 59 001 R3DYY {end}" for end in ("57 002 12", "57 12", "57 002 12", "57 002 12")]
    report = only(read(HEADER + "\n".join(lines), VOLGOGRAD))
    assert [qso.received for qso in report.qsos] == [("57", "2"), (), ("57", "2"), ("57", "2")]


def test_an_unreadable_line_keeps_what_could_be_read():
    qso = second_line(f"QSO: {WHEN} R3AZZ 16007 R3PWW", JUNIOR).qsos[1]
    assert fields(qso) == ("R3PWW", "3.5", MINUTE, "PH", ("16", "7"), (), "unreadable")


@pytest.mark.parametrize("contest", [VOLGOGRAD, None])
def test_a_transmitter_column_never_fills_a_gap(contest):
    lines = [f"QSO: {WHEN} R3AZZ 59 001 R3DYY {end}" for end in ("57 002 0", "57 002 1", "57 1", "57 002 0", "57 002")]
    report = only(read(HEADER + "\n".join(lines), contest))
    assert [qso.received for qso in report.qsos] == [("57", "2"), ("57", "2"), (), ("57", "2"), ("57", "2")]


@pytest.mark.parametrize(("call", "warned"), [("R100RK", 0), ("RA/DK2AI", 0), ("R3A-901", 0), ("RAEM", 0), ("LZ0", 1)])
def test_unusual_and_mistyped_calls_are_kept(call, warned):
    report = second_line(f"QSO: {WHEN} R3AZZ 16001 {call} 19002", JUNIOR)
    assert (report.qsos[1].call, report.qsos[1].kind, problems(report)) == (call, "qso", [(4, "odd_call")] * warned)


def test_x_qso():
    assert second_line(f"X-QSO: {WHEN} R3AZZ {GOOD[JUNIOR]}", JUNIOR).qsos[1].kind == "x_qso"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("1306", "1304", (6, "out_of_order")),
        ("1306 R3AZZ", "1306 R3AZY", (6, "own_call_differs")),
        ("1306 R3AZZ", "1306 R3AZZ/P", (6, "own_suffix_differs")),
        ("CALLSIGN: R3AZZ", "CALLSIGN:", (None, "call_from_lines")),
        ("CONTEST: SRR-JR-REGION", "ADDRESS: Почтовый адрес", (3, "template_left")),
        ("END-OF", "потом ещё сработал с R3EZZ\nEND-OF", (7, "line_skipped")),
        ("END-OF", "7100 1307 16003 R3EZZ 15004\nEND-OF", (7, "line_skipped")),
        ("END-OF", f"# QSO: {WHEN} R3AZZ 16003 R3EZZ 15004\nEND-OF", (7, "line_skipped")),
    ],
)
def test_warnings_cost_nothing(old, new, expected):
    report = only(read(LOG.replace(old, new), JUNIOR))
    assert (report.call, [qso.kind for qso in report.qsos], problems(report)) == ("R3AZZ", ["qso"] * 2, [expected])


@pytest.mark.parametrize(
    "header", ["CALLSIGN: R4A-901", "CALLSIGN: R4AZZ\nCATEGORY: б", "CALLSIGN: R4AZZ\nCATEGORY-TRANSMITTER: SWL"]
)
def test_an_observers_lines(header):
    own = header.split()[1]
    heard = ["R4BB 59 001 R4CC 59 002", f"{own} R4BB 59001 R4CC", "R4BB - R4CC 59 002", "R4BB 59 001 R4CC 59 000"]
    report = only(read("\n".join([header, *(f"QSO: {WHEN} {line}" for line in heard)]), VOLGOGRAD))
    first, second = ("59", "1"), ("59", "2")
    assert report.observer and {(qso.call, qso.other) for qso in report.qsos} == {("R4BB", "R4CC")}
    assert [(qso.sent, qso.received) for qso in report.qsos] == [
        (first, second),
        (first, ()),
        ((), second),
        (first, ()),
    ]


@pytest.mark.parametrize(
    ("rest", "sent", "received"),
    [
        ("599 014 R3DYY 599 MA", ("599", "14"), ("599", "MA")),
        ("59 001 LO88DA R3DYY 59 002 LO87AA", ("59", "1", "LO88DA"), ("59", "2", "LO87AA")),
        ("16 001 R3DYY 19002", ("16", "1"), ("19", "2")),
        ("599 KW R3DYY 599 12 MA", ("599", "KW"), ("599", "12", "MA")),
    ],
)
def test_without_rules_the_layout_is_inferred(rest, sent, received):
    (qso,) = only(read(f"{HEADER}QSO: {WHEN} R3AZZ {rest}")).qsos
    assert (qso.sent, qso.call, qso.received) == (sent, "R3DYY", received)


@pytest.mark.parametrize("log", [LOG, LOG.replace("START-OF-LOG: 3.0", "").replace("END-OF-LOG:", "")])
def test_several_logs_in_one_text_each_read_again_alone(log):
    reports = read(log + "\n" + log.replace("R3AZZ", "R3BZZ"), JUNIOR).reports
    assert [(report.call, report.qsos[0].line) for report in reports] == [("R3AZZ", 5), ("R3BZZ", 12)]
    assert [only(read(report.text, JUNIOR)) for report in reports] == reports


@pytest.mark.parametrize(
    ("text", "contest", "said"),
    [
        (HEADER + "END-OF-LOG:", JUNIOR, "no QSO line"),
        (HEADER + "QSO:\nQSO:", JUNIOR, "no QSO line"),
        (f"Верно ли так?\nQSO: {WHEN} R3AZZ {GOOD[JUNIOR]}", JUNIOR, "does not state your call"),
        (LOG, CLAIMS, "Not one QSO"),
        (LOG, LISTS, "does not take"),
        ("<ADIF_VER:5>3.1.0 <EOH>\n<CALL:5>R3DYY <BAND:3>80M <EOR>", JUNIOR, "ADIF"),
        ("date;time;call;band\n14.12.2019;16:05;R9CBB;144\n14.12.2019;16:07;R9CDD;144", LISTS, "table"),
        ("13:05 R3DYY 16001 19002\n13:06 R3PWW 16002 15003\n13:07 R3EZZ 16003 15001", JUNIOR, "table"),
    ],
)
def test_what_cannot_be_judged_is_refused_and_never_taken_as_empty(text, contest, said):
    attempted, reason = refusal_of(read(text, contest, "file"))
    assert attempted and said in reason


IVANOV = ("Иванов", "Иван", "Иванович")


@pytest.mark.parametrize(
    ("line", "people"),
    [
        ("Иванов, Иван, Иванович, 1975, КМС, R1ZZZ, 1,", [Operator(*IVANOV, 1975, "КМС", "R1ZZZ", 1)]),
        ("Иванов Иван Иванович 1975 КМС R1ZZZ 1", [Operator(*IVANOV, 1975, "КМС", "R1ZZZ", 1)]),
        ("Иванов Иван Иванович, 1975, 1 (разряд), r1zzz, 2 (категория)", [Operator(*IVANOV, 1975, "1", "R1ZZZ", 2)]),
        ("Иванов, Иван, Иванович, 12.03.2004, 2, , 3", [Operator(*IVANOV, 2004, "2", "", 3)]),
        ("Иванов, Иван, Иванович, 2004, ?, ?, 3", [Operator(*IVANOV, 2004, "", "", 3)]),
        ("Иван Иванович Иванов, 2004 г.р., 1 юн.", [Operator(*IVANOV, 2004, "1ю")]),
        ("Иванов, Иван, Иванович, , б/р, R1ZZZ, 3", [Operator(*IVANOV, None, "б/р", "R1ZZZ", 3)]),
        ("Иванов, ?, Иванович, 2004", [Operator("Иванов", "", "Иванович", 2004)]),
        ("Иванов, Иван, , 2004, III", [Operator("Иванов", "Иван", "", 2004, "III")]),
        ("Иванов Иван Иванович, 1970, МС, , 1, тренер", [Operator(*IVANOV, 1970, "МС", "", 1, coach=True)]),
        ("Иванов Иван Иванович 2004; Петров 2005", [Operator(*IVANOV, 2004), Operator("Петров", birth_year=2005)]),
        ("Иванов Иван Иванович, 2004, Петров, 2005", [Operator(*IVANOV, 2004), Operator("Петров", birth_year=2005)]),
        ("R2ZZ UA3ZZZ @RK3ZZZ", [Operator(call="R2ZZ"), Operator(call="UA3ZZZ")]),
        ("?, ?, ?, ?, ?, ?, ?,", []),
        ("Иванов; Иван; Иванович; 12.03.04; к.м.с.; R1ZZZ; 3кат", [Operator(*IVANOV, 2004, "к.м.с.", "R1ZZZ", 3)]),
        ("Иванов Иван Иванович 12 марта 2004 года", [Operator(*IVANOV, 2004)]),
        ("1. Иванов Иван Иванович 2004 2. Петров 2005", [Operator(*IVANOV, 2004), Operator("Петров", birth_year=2005)]),
        ("ПЕТРОВ 2004 КМС СИДОРОВ 2005", [Operator("ПЕТРОВ", "", "", 2004, "КМС"), Operator("СИДОРОВ", "", "", 2005)]),
        (
            "Петров 2004 (тренер Иванов Иван Иванович)",
            [Operator("Петров", "", "", 2004), Operator(*IVANOV, coach=True)],
        ),
        (
            "Петров 1970 тренер Иванов Иван Иванович 2004",
            [Operator("Петров", birth_year=1970, coach=True), Operator(*IVANOV, 2004)],
        ),
        ("Иванов Иван Иванович 1970 тренер Спортшколы", [Operator(*IVANOV, 1970, coach=True)]),
    ],
)
def test_operators(line, people):
    assert read_operators(line) == people


@pytest.mark.parametrize(
    ("line", "kinds"),
    [
        ("QSO: ???", ["qso", "unreadable", "qso"]),
        ("QSO: не разобрал", ["qso", "unreadable", "qso"]),
        ("QSO: ----- -- ----------", ["qso", "qso"]),
        ("QSO: частота вид дата время", ["qso", "qso"]),
    ],
)
def test_only_a_templates_line_is_passed_over(line, kinds):
    report = only(read(LOG.replace("QSO: 7100", f"{line}\nQSO: 7100"), JUNIOR))
    assert [qso.kind for qso in report.qsos] == kinds
