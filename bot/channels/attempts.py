"""How long a message that cannot be downloaded is tried, before it is stored as unreadable."""

from datetime import datetime, timedelta

from pydantic import BaseModel

_FEWEST_TRIES = 5
_SHORTEST_TIME = timedelta(hours=1)


class Attempts(BaseModel):
    since: datetime
    count: int = 0

    def give_up(self, now: datetime) -> bool:
        """Counts a failure. Both limits must pass, so that neither quick retries nor our own downtime lose it."""
        self.count += 1
        self.since = min(self.since, now)  # the clock may have been set back
        return self.count >= _FEWEST_TRIES and now - self.since >= _SHORTEST_TIME
