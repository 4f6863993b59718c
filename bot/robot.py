"""One robot: its folder, settings, contests, database and clock."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path

from bot.channels.addresses import normal_address
from bot.rulebook import file_stamps, read_rulebook
from bot.store import letters
from bot.store.database import FILE_NAME, Store
from bot.store.letters import Letter
from config.errors import UserError
from config.rules import Contest
from config.settings import Settings, contest_name, load_secrets, load_settings
from config.texts import Text

DAY = timedelta(days=1)
_MAX_ALERTS_A_DAY = 50  # to each organizer; the desk shows every case regardless

Clock = Callable[[], datetime]


class Robot:
    """Threads share one. `clock` stands in for the real time, and `settings` for the file."""

    def __init__(self, home: Path, clock: Clock | None = None, settings: Settings | None = None) -> None:
        self.home = home
        self.settings = settings or load_settings(home)
        self.language = self.settings.language
        self.organizers = [normal_address(address) for address in self.settings.organizers]
        self._clock = clock or (lambda: datetime.now(UTC))
        load_secrets(home)
        self.store = Store(home / FILE_NAME)
        self.rulebook = read_rulebook(home, self.settings, self.store)

    @property
    def now(self) -> datetime:
        return self._clock().astimezone(UTC).replace(microsecond=0)

    @property
    def contests(self) -> dict[str, Contest]:
        return self.rulebook.contests

    @property
    def web_url(self) -> str | None:
        return self.settings.web.url if self.settings.web else None

    def contest(self, name_or_path: str) -> Contest:
        name = name_or_path if name_or_path in self.contests else contest_name(name_or_path)
        if name in self.contests:
            return self.contests[name]
        raise self.rulebook.faults.get(name) or UserError("robot.not_run", name=name, contests=list(self.contests))

    def reread_rules(self) -> None:
        if file_stamps(self.home, self.settings) != self.rulebook.stamps:
            self.rulebook = read_rulebook(self.home, self.settings, self.store)

    def say(self, key: str, /, **values: object) -> str:
        return Text(key, **values).render(self.language)

    def site_link(self, path: str) -> str | None:
        """The public address of a page of the site, if the site has one."""
        web = self.settings.web
        base = self.settings.publish.site_url or (web and web.public_url and f"{web.public_url}/site")
        return f"{base.rstrip('/')}/{path}" if base else None

    def send(self, key: str, address: str, letter: Letter, via: str = "") -> None:
        """Queues a letter, unless one with this key was ever queued."""
        letters.queue(self.store, key, address, letter, self.now, via)

    def tell_organizers(self, key: str, letter: Letter) -> None:
        for address in self.organizers:
            if not letters.is_queued(self.store, f"{key}:{address}"):
                self.send(f"{key}:{address}", address, letter)

    def alert(self, key: str, text: str) -> None:
        """Tells the organizers of something that needs them. The first line is the subject."""
        sent = letters.count_queued(self.store, "alert", self.now - DAY, self.now)
        if sent < _MAX_ALERTS_A_DAY * len(self.organizers):
            web = self.settings.web
            desk = "\n\n" + self.say("alert.desk", url=web.public_url) if web and web.public_url else ""
            self.tell_organizers(key, Letter("alert", text.partition("\n")[0].rstrip(".")[:150], text + desk))
