import pytest

from config.errors import UserError
from tests.support.rule_texts import small_contest

HOURS = 'periods = [{ start = "10:00", last_minute = "11:59" }]'
TWO = 'dates = [2030-01-05{}]\nperiods = [{{ start = "19:00", last_minute = "22:59" }}, {{ {}start = "10:00", last_minute = "20:59" }}]'  # noqa: E501
MONDAYS = HOURS + '\nrecurring = { weekday = "monday", since = 2030-01-01'
BANDS = 'bands = ["144", "430"]\n'
LOCATORS = '[reports]\nlocation = "locator"'


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({"schedule": HOURS}, "schedule.dates: there is no stage at all"),
        ({"schedule": HOURS + "\ndates = 2030-01-05\ncancelled = 2030-01-05"}, "no stage at all"),
        ({"schedule": MONDAYS + ", until = 2029-01-01 }"}, "schedule.recurring: no day fits"),
        ({"schedule": MONDAYS + " }\ncancelled = 2030-01-15"}, "no stage is set for 2030-01-15"),
        ({"schedule": TWO.format("", "")}, "schedule.periods[2]: this period starts before"),
        ({"schedule": TWO.format(", 2030-01-06", "day = 1, ")}, "2030-01-05, 2030-01-06 overlap"),
        ({"schedule": HOURS.replace("11:59", "12:00") + "\ndates = 2030-01-05\ntour_minutes = 30"}, 'probably "11:59"'),
        ({"deadlines": 'reports = { days = 0, at = "11:00" }'}, "deadlines.reports: this deadline comes before"),
        ({"deadlines": "reports.days = 5\nchecklogs.days = 4"}, "deadlines.checklogs: this comes before reports"),
        ({"deadlines": "reports.days = 5\nchecklogs.days = 9\nprotocol.days = 7"}, "deadlines.protocol"),
        ({"more": '[[groups]]\nname = "а"'}, "groups[2].name: the name “а” is already taken"),
        ({"more": '[[groups]]\nname = "B"\naliases = "A"'}, "groups[2].aliases"),
        ({"groups": 'name = "A"\nmin_operators = 3\nmax_operators = 2'}, "max_operators: this must be at least 3"),
        ({"groups": 'name = "A"\nbands = "7"'}, "groups[1].bands: not among qsos.bands: 7"),
        ({"groups": 'name = "A"\nmodes = "CW"', "qsos": BANDS + 'modes = "FM"'}, "not among qsos.modes: CW"),
        ({"more": "[observers]\ntwo_sided_points = 3"}, "no group for them"),
        ({"more": '[[zones]]\nname = "1"'}, "nobody falls in this zone"),
        ({"more": '[[zones]]\nname = "1"\nsubjects = "MA"\n[[zones]]\nname = "2"\nsubjects = "MA"'}, "zone: MA"),
        ({"more": '[[zones]]\nname = "1"\nsubjects = "MA"\n[[zones]]\nname = "1"\nsubjects = "MO"'}, "already taken"),
        ({"more": '[standings]\nby = "participation"'}, "together with standings.periods"),
        ({"more": "[admission]\nsubjects = []"}, "admission.subjects"),
        ({"more": '[[awards]]\nkind = "cup"\ngroups = "Z"'}, "“Z” will not do. Possible values: A."),
        ({"more": '[[awards]]\nkind = "cup"\nperiod = "year"'}, 'Add "year" to standings.periods'),
        ({"more": '[[awards]]\nkind = "cup"\nmin_stages = 2'}, "only over a month or a year"),
        ({"more": '[[awards]]\nkind = "cup"\nplaces = 1\nfrom_place = 4'}, "cannot go together with places"),
        ({"more": '[[awards]]\nkind = "cup"\nto = "foreign"\noutside_subjects = "MA"'}, "cannot go together"),
        ({"more": '[[awards]]\nkind = "cup"\nbest = 3'}, "together with title"),
        ({"qsos": BANDS + "channels_khz = 145.5"}, "Frequencies are in kilohertz"),
        ({"qsos": BANDS + "forbidden_segments = { from_khz = 7040, below_khz = 7060 }"}, "none of the contest's bands"),
        ({"qsos": BANDS + "allowed_segments = { from_khz = 145500, below_khz = 145500 }"}, "must be above 145500"),
        ({"qsos": BANDS + 'exchange = { kind = "previous_serial" }'}, "needs a serial"),
        ({"qsos": BANDS + 'exchange = { kind = "serial", first = "locator" }'}, "exchange[1].first"),
        ({"qsos": BANDS + 'serials = "per_band"'}, "qsos.serials: this needs a serial"),
        ({"more": "[disqualification]\nmax_serial_slips_percent = 5"}, "needs a serial"),
        (
            {"qsos": BANDS + 'exchange = { kind = "text", name = "area" }', "more": '[[multipliers]]\nof = "exchange"'},
            "qsos.exchange has: area",
        ),
        ({"more": '[[bonuses]]\nof = "call"\nfield = "x"\npoints = 1'}, "bonuses[1].field"),
        ({"more": "[repeats]\nother_call_ends_gap = true"}, "together with gap_minutes"),
        ({"more": "[crosscheck]\nenabled = false\nno_log_percent = 50"}, "together with enabled = true"),
        ({"more": '[reports]\nformats = "call_list"\n[repeats]\nonce_per = "tour"'}, "has no times"),
        ({"points": "per_km = 1"}, "points[1]: this needs locators"),
        ({"more": '[[multipliers]]\nof = "square"'}, "this needs locators"),
        ({"points": 'bands = "144"\npoints = 1'}, "fits a QSO on 430 MHz."),
        ({"points": 'modes = "CW"\npoints = 1'}, "on 144 MHz, in PH."),
        ({"points": "below_km = 50\npoints = 1\n[[points]]\nfrom_km = 51\npoints = 2", "more": LOCATORS}, "over 50 km"),
        ({"points": 'partner = "same_country"\npoints = 1'}, "with a partner in another country"),
        ({"points": 'partner_subjects = "MA"\npoints = 1'}, "a subject not named here"),
        ({"more": '[[points]]\nbands = "430"\npoints = 2'}, "points[2]: this row can never apply"),
        ({"points": 'bands = ["144", "430"]'}, "Give points or per_km"),
    ],
)
def test_keys_that_contradict_each_other_are_refused(tables, expected):
    with pytest.raises(UserError) as caught:
        small_contest(**tables)
    assert expected in str(caught.value)
    assert len(caught.value.text.render("ru").splitlines()) == 2


@pytest.mark.parametrize(
    "conditions",
    [
        ['partner = "same_subject"', 'partner = "other_subject"', 'partner = "other_country"'],
        ['partner = "same_subject"', 'partner = "same_country"', ""],
        ['partner_subjects = "MA"', 'partner_outside_subjects = "MA"', 'partner = "other_country"'],
        ["below_km = 50", "from_km = 50\nbelow_km = 100", "from_km = 100"],
    ],
)
def test_rows_that_together_cover_every_qso_are_taken(conditions):
    rows = "\n[[points]]\n".join(f"{condition}\npoints = 1" for condition in conditions)
    assert len(small_contest(LOCATORS, points=rows).rules.points) == 3
