"""How much one address may ask of the server. The counts are kept in memory."""

import threading
from collections import deque
from dataclasses import dataclass
from datetime import datetime, timedelta
from ipaddress import IPv6Address, ip_address, ip_network
from math import ceil

from werkzeug.wrappers import Request

from config.errors import UserError
from parsers.limits import MAX_MESSAGE_BYTES, MIB

LONGEST_REQUEST = MAX_MESSAGE_BYTES * 4 // 3 + MIB  # checked files come back in base64
USUAL_BYTES = MIB // 4  # a report up to this size is taken however many large ones have come

_MOST_KEYS = 20_000


@dataclass(frozen=True, slots=True)
class Limit:
    phrase: str
    most: int
    minutes: int


# A whole club may sit behind one address, and each member checks his report several times.
FORMS = Limit("web.too_many_forms", 300, 10)
REPORTS = Limit("web.too_many_reports", 200, 60)
PROTESTS = Limit("web.too_many_protests", 10, 60)
BYTES = Limit("web.too_many_bytes", 100 * MIB, 24 * 60)
BYTES_OF_ALL = Limit("web.storage_busy", 1024 * MIB, 24 * 60)
ATTEMPTS_FROM_AN_ADDRESS = Limit("web.too_many_attempts", 10, 15)
ATTEMPTS_AT_A_LOGIN = Limit("web.too_many_attempts", 30, 15)

Charge = tuple[Limit, str, int]  # whose it is, and how much


class LimitError(UserError):
    def __init__(self, limit: Limit, wait: timedelta) -> None:
        self.seconds = max(1, ceil(wait.total_seconds()))
        super().__init__(limit.phrase, minutes=ceil(self.seconds / 60))


class Limiter:
    def __init__(self) -> None:
        self._spent: dict[tuple[Limit, str], deque[tuple[datetime, int]]] = {}
        self._lock = threading.Lock()

    def spend(self, now: datetime, *charges: Charge) -> None:
        """Counts all the charges, or raises `LimitError` and counts none."""
        with self._lock:
            for charge in charges:
                self._require_room(now, *charge)
            for limit, key, amount in charges:
                spent = self._spent.pop((limit, key), deque())
                spent.append((now, amount))
                self._spent[limit, key] = spent
            while len(self._spent) > _MOST_KEYS:
                del self._spent[next(iter(self._spent))]  # the one longest unused

    def refund(self, now: datetime, *charges: Charge) -> None:
        with self._lock:
            for limit, key, amount in charges:
                if (now, amount) in (spent := self._spent.get((limit, key), deque())):
                    spent.remove((now, amount))

    def _require_room(self, now: datetime, limit: Limit, key: str, amount: int) -> None:
        span, spent = timedelta(minutes=limit.minutes), self._spent.get((limit, key), deque())
        while spent and abs(now - spent[0][0]) >= span:  # a clock that was put back locks nobody out
            spent.popleft()
        excess = sum(each for _, each in spent) + amount - limit.most
        for at, each in spent if excess > 0 else ():
            if (excess := excess - each) <= 0:
                raise LimitError(limit, at + span - now)


def client_address(request: Request, trust_proxy: bool) -> str:
    """Only the last forwarded address is the proxy's own word. An IPv6 subscriber has a whole /64."""
    forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip() if trust_proxy else ""
    try:
        address = ip_address(forwarded or request.remote_addr or "")
    except ValueError:
        return request.remote_addr or ""
    if isinstance(address, IPv6Address):
        return str(address.ipv4_mapped or ip_network((int(address), 64), strict=False))
    return str(address)
