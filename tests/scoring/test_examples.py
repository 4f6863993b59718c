from pathlib import Path

from config.rules import load_contest
from scoring.decisions import Ruling, Submission
from tests.support.air import A, Air, B, C, D, judge_reports, judge_texts, read, verdicts

EXAMPLES = Path(__file__).parents[2] / "config/examples"
IARU = load_contest("iaru-vhf.toml", EXAMPLES)


def edi(call, locator, band, *records, section="SINGLE"):
    """A record is its time, the call, the serial sent, the serial received and the locator received."""
    rows = ["160507;{};{};1;59;{};59;{};;{};0;;;;".format(*record.split()) for record in records]
    header = ["[REG1TEST;1]", "TDate=20160507;20160508", f"PCall={call}", f"PWWLo={locator}", f"PSect={section}"]
    return "\n".join([*header, f"PBand={band} MHz", "[Remarks]", f"[QSORecords;{len(rows)}]", *rows, "[END;]"])


def test_a_point_per_started_kilometre_and_only_the_copier_loses():
    entries = judge_texts(
        IARU,
        edi(
            "OZ1AA",
            "JO55WW",
            144,
            "1400 OZ2BB 001 001 JO65FR",
            "1410 OZ3CC 002 001 JO55WX",
            "1420 OZ4DD 003 009 JO65FR",
        ),
        edi("OZ2BB", "JO65FR", 145, "1408 OZ1AA 001 001 JO55WW", section="Multi"),
        edi("OZ3CC", "JO55WW", 144, "1410 OZ1AA 001 002 JO55WW"),
    )
    lines = [(line.verdict, line.points) for line in entries["OZ1AA"].lines]
    assert lines == [("ok", 44), ("busted_exchange", 0), ("ok_no_log", 44)]
    assert [(e.call, e.group, e.score) for e in entries.values()][1:] == [
        ("OZ3CC", "SINGLE", 1),
        ("OZ2BB", "MULTI", 44),
    ]


def test_band_files_make_one_entry_and_replace_band_by_band():
    entries = judge_texts(
        IARU,
        edi("OZ1AA", "JO55WW", 432, "1500 OZ2BB 001 001 JO65FR"),
        edi("OZ1AA", "JO55WW", 144, "1400 OZ9ZZ 001 001 JO65FR"),
        edi("OZ1AA", "JO55WW", 145, "1400 OZ2BB 001 001 JO65FR"),
    )
    assert [(line.number, line.band, line.call) for line in entries["OZ1AA"].lines] == [
        (1, "144", "OZ2BB"),
        (2, "430", "OZ2BB"),
    ]
    assert (len(entries), entries["OZ1AA"].score) == (1, 88)


def test_a_band_file_for_checking_confirms_and_leaves_the_entry_ranked():
    (timely,) = read(IARU.rules, "a.edi", edi("OZ1AA", "JO55WW", 144, "1400 OZ9ZZ 001 001 JO65FR"))
    (late,) = read(IARU.rules, "b.edi", edi("OZ1AA", "JO55WW", 432, "1500 OZ2BB 001 001 JO65FR"))
    (partner,) = read(IARU.rules, "c.edi", edi("OZ2BB", "JO65FR", 432, "1500 OZ1AA 001 001 JO55WW"))
    entries = judge_reports(IARU, [timely, Submission(late, checklog=True), partner])
    assert (entries["OZ1AA"].status, entries["OZ1AA"].claimed_qsos, verdicts(entries["OZ2BB"])) == ("ranked", 1, ["ok"])


def test_a_corrected_locator_is_also_the_one_that_an_edi_log_sent():
    logs = (
        edi("OZ1AA", "JO55AA", 144, "1400 OZ2BB 001 001 JO65FR"),
        edi("OZ2BB", "JO65FR", 144, "1400 OZ1AA 001 001 JO55WW"),
    )
    assert judge_texts(IARU, *logs)["OZ2BB"].score == 0
    assert judge_texts(IARU, *logs, rulings=[Ruling("locator", "OZ1AA", "JO55WW")])["OZ2BB"].score == 44


def test_districts_per_band_with_part_credit():
    air = Air(str(EXAMPLES / "hf-districts.toml"), exchange="599 {serial} {own}")
    air.station(A, "MA01", category_power="LOW").station(B, "MO22").station(C, "SV05")
    air.own[D] = "VG03"
    air.qso(0, A, B, ours={"received": "579 001 MO22"}).qso(1, A, B, mode="PH").qso(2, A, B, freq="7020")
    entries = air.qso(3, A, C, ours={"received": "599 001 SV06"}).qso(4, A, D, theirs=False).judge()
    lines = [(line.verdict, line.points) for line in entries[A].lines]
    assert lines == [("ok", 4), ("ok", 2), ("ok", 4), ("busted_exchange", 2), ("ok_no_log", 2)]
    assert (entries[A].group, entries[A].multiplier, entries[A].score, entries[C].score) == ("SO-LP", 3, 42, 4)
