import pytest

from tests.support.home import Home, settings


@pytest.fixture
def primorye(tmp_path):
    """The Primorye case just judged, and open to protests."""
    home = Home(tmp_path, settings("primorye-field-day"))
    home.receive_case("primorye", "2022-07-04 10:00")
    home.tick("2022-07-14 00:00")
    return home
