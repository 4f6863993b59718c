from dataclasses import replace
from datetime import UTC, datetime

from bot.site.paths import calendar_path
from bot.views import ContestView
from config.rules import load_contest, parse_contest
from tests.support.site import build, site_files
from tests.support.views import case_view, contest_view


def events(home, name):
    raw = site_files(home)[calendar_path(name)]
    assert raw.startswith(b"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:")
    assert raw.endswith(b"\r\nEND:VCALENDAR\r\n")
    assert all(len(line) <= 75 and "\n" not in line.decode() for line in raw.split(b"\r\n"))
    blocks = raw.decode().replace("\r\n ", "").split("BEGIN:VEVENT\r\n")[1:]
    found = [dict(line.split(":", 1) for line in block.splitlines()) for block in blocks]
    assert len({event["UID"] for event in found}) == len(found)
    assert all("DTSTAMP" in event for event in found)
    return found


def test_each_period_and_the_deadline_that_the_judges_set_are_events(tmp_path):
    view = case_view("primorye", "open")
    view = replace(view, stage=replace(view.stage, deadline=datetime(2022, 7, 20, tzinfo=UTC)))
    build(tmp_path, [contest_view(view)], datetime(2022, 7, 5, tzinfo=UTC))
    assert [(event["DTSTART"], event.get("DTEND")) for event in events(tmp_path, "primorye-field-day")] == [
        ("20220702T090000Z", "20220702T130000Z"),
        ("20220703T000000Z", "20220703T040000Z"),
        ("20220720T000000Z", None),
    ]


def test_a_title_is_escaped_and_a_recurring_contest_runs_a_year_ahead(tmp_path):
    text = load_contest("perm-minitest").text.replace('title = "', r'title = "А, Б; В\\Г\nEND:VEVENT ', 1)
    build(tmp_path, [ContestView(parse_contest("cup", text), [], [], {})])
    found = events(tmp_path, "cup")
    assert found[0]["SUMMARY"].startswith(r"А\, Б\; В\\Г END:VEVENT ")
    assert found[-1]["DTSTART"] > "20210112"
