from math import dist

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.site.charts import stage_chart
from bot.site.maps import entry_map, stage_map
from config.locators import locator_at
from scoring.results import Entry, Line
from tests.support.views import case_view


def worked(own, *locators):
    lines = [Line(1, 1, "", f"R{n}AA", "144", "ok", 1, "", locator=locator) for n, locator in enumerate(locators)]
    return Entry("R0ZZ", "ranked", locator=own, lines=lines)


def test_the_chart_counts_each_line_within_the_contest_once():
    view = case_view("primorye")
    entries = view.load_detail().entries
    bars = stage_chart(view, entries, "ru").bars
    assert [bar.label for bar in bars][::4] == ["09:00", "11:00", "00:00", "02:00"]
    assert sum(bar.counted for bar in bars) == sum(entry.counted_qsos for entry in entries)
    assert sum(bar.total for bar in bars) == sum(line.verdict != "out_of_time" for e in entries for line in e.lines)


@pytest.mark.parametrize(("west", "east", "km"), [("JO55WW", "JO65FR", 43.17), ("RP94XA", "AP04BA", 8.12)])
def test_the_map_is_to_scale_even_across_the_180th_meridian(west, east, km):
    drawn = entry_map(worked(west, east))
    own, other = drawn.stations
    assert own.own
    assert own.x < other.x
    assert dist((own.x, own.y), (other.x, other.y)) / drawn.scale_length * drawn.scale_km == pytest.approx(km, 0.02)
    assert {west[:4], east[:4]} <= {square.text for square in drawn.squares}


@given(st.lists(st.builds(locator_at, st.floats(-90, 90), st.floats(-180, 180)), min_size=2, max_size=8))
def test_any_stations_are_inside_the_map(locators):
    drawn = stage_map([worked(*locators)])
    assert len(drawn.stations) == len(set(locators))
    assert all(0 < station.x < drawn.width and 0 < station.y < drawn.height for station in drawn.stations)
