import re
from datetime import UTC, date, datetime, timedelta

import pytest

from config.calendar import choose_stage, latest_stage, local_zone, next_stages, open_stages, stage_on, stages_between
from config.errors import UserError
from config.rules import load_contest, parse_contest, shipped_names
from tests.support.rule_texts import small_contest

HOURS = 'periods = { start = "10:00", last_minute = "11:59" }\n'
SECOND = timedelta(seconds=1)


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def days(stages):
    return [f"{stage.day:%m-%d}" for stage in stages]


def shipped(name):
    return load_contest(name).rules


@pytest.mark.parametrize(
    ("name", "day", "start", "end", "tours", "deadline", "last_deadline"),
    [
        ("sverdlovsk-vhf", "2019-12-28", "16:00", "2019-12-28 17:00", 1, "2020-01-02 17:00", None),
        ("perm-minitest", "2017-03-01", "16:00", "2017-03-01 17:00", 6, "2017-03-02 18:59:59", None),
        ("volgograd-vhf", "2020-11-19", "18:30", "2020-11-19 19:00", 6, "2020-11-26 19:00", None),
        ("srr-jr-region", "2019-02-16", "13:00", "2019-02-16 15:00", 4, "2019-02-21 23:59:59", "2019-02-26 23:59:59"),
        ("primorye-field-day", "2022-07-02", "09:00", "2022-07-03 04:00", 16, "2022-07-13 04:00", None),
    ],
)
def test_shipped_stages_are_those_of_the_regulations(name, day, start, end, tours, deadline, last_deadline):
    stage = stage_on(shipped(name), date.fromisoformat(day))
    assert (stage.start, stage.end, len(stage.tours)) == (utc(f"{day} {start}"), utc(end), tours)
    assert (stage.deadline, stage.last_deadline) == (utc(deadline), utc(last_deadline or deadline))


def test_protocols_and_notices_are_due_as_the_regulations_say():
    assert choose_stage(load_contest("srr-jr-region"), None).protocol_due.date() == date(2019, 3, 28)
    assert choose_stage(load_contest("volgograd-vhf"), None).notices_due == utc("2020-11-18 18:30")


@pytest.mark.parametrize("name", shipped_names())
def test_a_new_years_edition_changes_only_its_date(name):
    old = load_contest(name)
    first = next_stages(old.rules, utc("2000-01-01"), 1)[0]
    shift = date(first.day.year + 28, first.day.month, first.day.day) - first.day  # the weekdays recur in 28 years
    text, edits = re.subn(rf"(dates = \[|since = ){first.day}", rf"\g<1>{first.day + shift}", old.text)
    rules = parse_contest(name, text).rules
    stage = next_stages(rules, utc("2000-01-01"), 1)[0]
    assert (edits, stage.start, stage.last_deadline) == (1, first.start + shift, first.last_deadline + shift)
    assert not re.search(r"(19|20)\d\d", " ".join([rules.title, *rules.reports.markers, *rules.reports.contest_tags]))


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("until = 2030-01-19", ["01-05", "01-12", "01-19"]),
        ("weeks = [2, 4]", ["01-12", "01-26", "02-09", "02-23", "03-09", "03-23"]),
        ("weeks = -1", ["01-26", "02-23", "03-30"]),
        ("weeks = 5", ["03-30"]),
        ("weeks = 1, months = [2, 7]", ["02-02"]),
    ],
)
def test_recurrence(keys, expected):
    rules = small_contest(schedule=HOURS + f'recurring = {{ weekday = "saturday", since = 2030-01-01, {keys} }}').rules
    assert days(stages_between(rules, date(2029, 1, 1), date(2030, 3, 31))) == expected


def test_a_stage_is_moved_by_cancelling_it_and_adding_a_date():
    text = load_contest("sverdlovsk-vhf").text.replace("cancelled = []", "cancelled = [2019-12-28]")
    rules = parse_contest("x", text.replace("dates = []", "dates = [2019-12-29, 2019-12-14]")).rules
    assert days(next_stages(rules, utc("2019-12-01"), 3)) == ["12-14", "12-29", "01-11"]


def test_yearly_stages_are_found_years_ahead_and_back():
    repeat = 'recurring = { weekday = "sunday", weeks = 1, months = 7, since = 2030-01-01 }'
    rules = small_contest(schedule=HOURS + repeat).rules
    assert [stage.day.year for stage in next_stages(rules, utc("2020-01-01"), 3)] == [2030, 2031, 2032]
    assert latest_stage(rules, utc("2033-06-01")).day == date(2032, 7, 4)


@pytest.mark.parametrize(
    ("zone", "period", "start", "end"),
    [
        ("Asia/Vladivostok", 'start = "08:00", last_minute = "11:59"', "2030-01-04 22:00", "2030-01-05 02:00"),
        ("UTC-3:30", 'start = "22:00", last_minute = "01:59"', "2030-01-06 01:30", "2030-01-06 05:30"),
        ("МСК+2", 'day = 3, start = "10:00", last_minute = "10:59"', "2030-01-08 05:00", "2030-01-08 06:00"),
    ],
)
def test_a_stage_is_named_by_the_utc_date_of_its_start(zone, period, start, end):
    schedule = f'timezone = "{zone}"\nclock = "local"\ndates = 2030-01-05\nperiods = {{ {period} }}'
    rules = small_contest(schedule=schedule).rules
    stage = stage_on(rules, utc(start).date())
    assert (stage.start, stage.end) == (utc(start), utc(end))
    assert stage_on(rules, date(2030, 1, 5)) is None
    assert open_stages(rules, stage.start) == [latest_stage(rules, stage.start)] == [stage]


def test_local_hours_hold_across_a_change_to_summer_time():
    schedule = HOURS + 'timezone = "Europe/Sofia"\nclock = "local"\ndates = [2030-03-30, 2030-04-06]'
    rules = small_contest(schedule=schedule).rules
    winter, summer = next_stages(rules, utc("2030-01-01"), 2)
    assert (winter.start.hour, summer.start.hour) == (8, 7)
    assert winter.deadline.astimezone(local_zone(rules.schedule)).isoformat() == "2030-04-04T12:00:00+03:00"


def test_a_deadline_counts_from_the_day_of_the_last_minute():
    schedule = 'dates = 2030-01-05\nperiods = { start = "20:00", last_minute = "23:59" }'
    contest = small_contest(schedule=schedule, deadlines='reports = { days = 1, at = "12:00" }')
    assert choose_stage(contest, None).deadline == utc("2030-01-06 12:00")


def test_a_stage_is_open_from_its_start_to_its_last_deadline_inclusive():
    rules = shipped("srr-jr-region")
    start, last = utc("2019-02-16 13:00"), utc("2019-02-26 23:59:59")
    assert [len(open_stages(rules, now)) for now in (start - SECOND, start, last, last + SECOND)] == [0, 1, 1, 0]
    assert latest_stage(rules, start - SECOND) is None
    assert latest_stage(rules, utc("2040-01-01")).start == start


def test_several_stages_may_be_open_at_once():
    repeat = 'recurring = { weekday = "saturday", since = 2030-01-01 }'
    rules = small_contest(schedule=HOURS + repeat, deadlines="reports.days = 10").rules
    assert days(open_stages(rules, utc("2030-01-13"))) == ["01-05", "01-12"]


def test_a_wrong_or_missing_stage_is_answered_with_real_ones():
    contest = load_contest("sverdlovsk-vhf")
    with pytest.raises(UserError, match="--stage 2019-12-14"):
        choose_stage(contest, None)
    with pytest.raises(UserError, match="Nearest: 2019-12-14, 2019-12-28"):
        choose_stage(contest, date(2019, 12, 21))


@pytest.mark.parametrize("name", ["perm-minitest", "primorye-field-day"])
@pytest.mark.parametrize("day", [date.min, date.max])
def test_extreme_dates_do_not_overflow(name, day):
    contest, now = load_contest(name), utc(day.isoformat())
    with pytest.raises(UserError, match="has no stage"):
        choose_stage(contest, day)
    assert open_stages(contest.rules, now) == stages_between(contest.rules, day, day) == []
    assert len(next_stages(contest.rules, now, 1)) == (day == date.min)
