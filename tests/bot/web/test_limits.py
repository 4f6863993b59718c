from datetime import timedelta

import pytest
from werkzeug.wrappers import Request

from bot.web.limits import Limit, Limiter, LimitError, client_address
from tests.support.home import utc

NOW = utc("2019-12-14 18:00")
LIMIT = Limit("web.too_many_forms", 3, 10)


@pytest.mark.parametrize(
    ("peer", "forwarded", "trusted", "address"),
    [
        ("127.0.0.1", "192.0.2.1", False, "127.0.0.1"),
        ("127.0.0.1", "198.51.100.9, 192.0.2.1", True, "192.0.2.1"),
        ("127.0.0.1", "nonsense", True, "127.0.0.1"),
        ("127.0.0.1", "", True, "127.0.0.1"),
        ("2001:db8::1:2", "", False, "2001:db8::/64"),
        ("::ffff:192.0.2.1", "", False, "192.0.2.1"),
    ],
)
def test_whose_request_it_is(peer, forwarded, trusted, address):
    assert client_address(Request({"REMOTE_ADDR": peer, "HTTP_X_FORWARDED_FOR": forwarded}), trusted) == address


def test_the_wait_is_until_there_is_room_and_a_refusal_costs_nothing():
    limiter = Limiter()
    for minute in range(3):
        limiter.spend(NOW + timedelta(minutes=minute), (LIMIT, "a", 1))
    with pytest.raises(LimitError) as refusal:
        limiter.spend(NOW + timedelta(minutes=5), (LIMIT, "b", 3), (LIMIT, "a", 2))
    assert refusal.value.seconds == 6 * 60
    limiter.spend(NOW + timedelta(minutes=11), (LIMIT, "b", 3), (LIMIT, "a", 2))
