import pytest

from tests.support.reading import CLAIMS, JUNIOR, VOLGOGRAD, only, problems, read, refusal_of, rules_with

EDI = """[REG1TEST;1]
TName=Cup
PCall=r3azz/p
PWWLo=KO85AA
PSect=SINGLE
PBand=145 MHz
RName=Иванов Иван
[Remarks]
PCall=R3XXX
[QSORecords;2]
160507;1402;R3DYY;1;59;001;57;004;;KO86BB;156;;N;N;
160507;1417;R3PWW;2;599;002;579;008;;ko84cc;169;;N;;D
[END;]"""
QSOS = [
    ("R3DYY", "144", "PH", ("59", "1", "KO85AA"), ("57", "4", "KO86BB")),
    ("R3PWW", "144", "CW", ("599", "2", "KO85AA"), ("579", "8", "KO84CC")),
]


def qsos(report):
    return [(qso.call, qso.band, qso.mode, qso.sent, qso.received) for qso in report.qsos if qso.kind == "qso"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        ("REG1TEST", "REGITEST"),
        ("[REG1TEST;1]", ""),
        ("[END;]", "73, Иван"),
        ("160507", "20160507"),
        ("59;001;57;004", "59001;;57004;"),
        ("004;;KO86BB", "004/ KO86BB;;"),
        (";", " ; "),
        (";", "\t"),
        (";", ","),
        ("\n", ";;;\n"),
        ("\n", " "),
        ("PBand=145 MHz", '"PBand=145 MHz"'),
        ("145 MHz", "144-146 MHz (2m)"),
        ("KO85AA", "KO 85 AA"),
        (";1;59", ";SSB;59"),
    ],
)
def test_a_rough_file_reads_as_the_clean_one(old, new):
    report = only(read(EDI.replace(old, new)))
    assert (report.format, report.call, qsos(report), report.problems) == ("edi", "R3AZZ/P", QSOS, [])
    assert report.qsos[1].minute - report.qsos[0].minute == 15
    assert {"CATEGORY-BAND": "144", "CATEGORY": "SINGLE", "NAME": "Иванов Иван"}.items() <= report.header.items()


@pytest.mark.parametrize(
    ("old", "new", "expected", "good"),
    [
        ("Records;2", "Records;5", (10, "edi_count"), 2),
        ("R3DYY", "ERROR", (11, "edi_cancelled"), 1),
        ("R3DYY", "", (11, "edi_call"), 1),
        (";1402;", ";2561;", (11, "bad_time"), 1),
        ("160507;1402", "161307;1402", (11, "edi_date"), 1),
        ("57;004", "57;", (11, "edi_exchange"), 1),
    ],
)
def test_each_fault_is_named(old, new, expected, good):
    report = only(read(EDI.replace(old, new)))
    assert (problems(report), qsos(report)) == ([expected], QSOS[-good:])


def test_each_band_in_one_file_is_a_report_that_reads_again_alone():
    reports = read(EDI + "\n" + EDI.replace("145 MHz", "1,3 GHz")).reports
    assert [report.header["CATEGORY-BAND"] for report in reports] == ["144", "1200"]
    assert [only(read(report.text)) for report in reports] == reports


def test_values_go_to_the_rules_fields_by_kind():
    assert only(read(EDI, rules_with(VOLGOGRAD, reports={"formats": ("edi",)}))).qsos[0].received == ("57", "4")
    with_age = EDI.replace("PSect", "PExch=16\nPSect").replace(";;K", ";19;K")
    qso = only(read(with_age, rules_with(JUNIOR, reports={"formats": ("edi",)}))).qsos[0]
    assert (qso.sent, qso.received) == (("16", "1"), ("19", "4"))


@pytest.mark.parametrize(
    ("text", "contest", "said"),
    [
        (EDI, CLAIMS, "an EDI log, which this contest does not take"),
        (EDI.replace("145 MHz", ""), None, "PBand"),
        (EDI.replace("KO85AA", ""), None, "PWWLo"),
        (EDI.partition("160507")[0], None, "no QSO line"),
    ],
)
def test_refusals(text, contest, said):
    attempted, reason = refusal_of(read(text, contest))
    assert attempted and said in reason
