"""Whole seasons, with the judge at the command line."""

import io
import json

import openpyxl

from bot.running.publishing import publish
from bot.store import letters
from config.calendar import stages_between
from tests.support.home import JUDGE, Home, case_reports, logrobot, settings, utc
from tests.support.pdf import pdf_pages


def awards(home):
    queued = (letter for letter in home.new_letters() if letter.purpose == "award")
    return [letters.outgoing(home.store, letter.id) for letter in queued]


def test_primorye_from_the_first_log_to_the_final_protocol(tmp_path):
    home = Home(tmp_path, settings("primorye-field-day"))

    def command(*arguments):
        done = logrobot(*arguments, "--home", tmp_path)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def site():
        return "".join(path.read_text(encoding="utf-8") for path in (tmp_path / "site").rglob("*.html"))

    def places():
        results = json.loads(command("results", "primorye-field-day", "--json"))
        return results["state"], [entry["call"] for entry in results["entries"] if entry["group"] == "A-2"]

    home.receive_case("primorye", "2022-07-04 10:00")
    fourth = case_reports("primorye")["RA0LSS.cbr"].replace(b"RA0LSS", b"RA0LPP")  # so that A-2 gets awards
    home.receive(sender="ra0lpp@example.org", files={"RA0LPP.cbr": fourth})
    home.round()
    assert "UA0LRR" in site()
    assert "R0LQQ" not in site()

    home.round("2022-07-13 04:00:01")
    assert places() == ("preliminary", ["UB0LUU", "RA0LSS", "UA0LRR", "RA0LPP"])
    assert "R0LQQ" in site()

    home.receive("Протест. RA0LSS работал из машины на ходу.", "ua0lrr@example.org", "2022-07-15 10:00")
    home.round("2022-07-24 00:00")
    assert (home.state(), awards(home)) == ("protests", [])
    assert "Протест № 1" in command("desk", "--now", "2022-07-24")

    signed = ("--who", "Главный судья", "--why", "Пункт 5.6.1", "--now", "2022-07-25")
    moved = command("decide", "strike", "primorye-field-day", "RA0LSS", "1", *signed)
    assert "UA0LRR: было — 3-е место в A-2, 192 очка; стало — 2-е место" in moved
    told = {letter.address for letter in home.new_letters() if letter.purpose == "result"}
    assert told == {"ua0lrr@example.org", "ra0lss@example.org", "ra0lpp@example.org"}
    command("decide", "uphold", "1", *signed)

    state, order = places()
    assert (state, order[:2]) == ("final", ["UB0LUU", "UA0LRR"])
    assert "Пункт 5.6.1" in site()
    sent = {letter.to: letter.files for letter in awards(home)}
    assert "II степени" in " ".join(pdf_pages(sent["ua0lrr@example.org"][0].content)[0].split())
    pdf, xlsx = sent[JUDGE]
    assert "Пункт 5.6.1" in "".join(pdf_pages(pdf.content))
    cells = [str(cell.value) for row in openpyxl.load_workbook(io.BytesIO(xlsx.content)).active.rows for cell in row]
    assert {"UA0LRR", "2003"} <= set(cells)
    assert "2003" not in site()
    assert "не изменились" in command("rejudge", "primorye-field-day")


def test_a_sverdlovsk_year_with_monthly_diplomas_and_the_years_medallists(tmp_path, monkeypatch):
    # Two dozen protocols would take most of the suite's time, and are tested elsewhere.
    monkeypatch.setattr("bot.site.build.build_site", lambda *_: [])
    home = Home(tmp_path, settings("sverdlovsk-vhf", organizers=[]))
    year = stages_between(
        home.robot.contests["sverdlovsk-vhf"].rules, utc("2020-01-01").date(), utc("2020-12-31").date()
    )
    assert len(year) == 24
    for stage in year:
        home.now = stage.end
        on_430 = "\n430-{}" if stage.day.month == 3 else ""
        home.receive("R8CR-SO: 144-R9CZ" + on_430.format("R9CZ"), "r8cr@example.org")
        home.receive("R9CZ-SO-QRP: 144-R8CR" + on_430.format("R8CR"), "sms:+79000000001")
    home.tick("2020-12-31 17:00:00")
    publish(home.robot)
    assert len([letter for letter in awards(home) if letter.to == "r8cr@example.org"]) == 11

    home.tick("2020-12-31 17:00:01")
    publish(home.robot)
    december, medal = (letter for letter in awards(home) if letter.to == "r8cr@example.org")
    assert "декабр" in pdf_pages(december.files[0].content)[0]
    assert ("2020 год" in medal.text, "едаль" in medal.text, medal.files) == (True, True, ())
    standings = json.loads(
        logrobot("results", "sverdlovsk-vhf", "--period", "2020", "--json", "--home", tmp_path).stdout
    )
    assert [(e["call"], e["score"], [a["kind"] for a in e["awards"]]) for e in standings["entries"]] == [
        ("R9CZ", 28, ["medal"]),
        ("R8CR", 28, ["medal"]),
    ]
