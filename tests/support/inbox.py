"""A channel's side of the store, in memory, and channels made from a stand-in's settings."""

from datetime import UTC, datetime, timedelta

from bot.channels.registry import make_channels
from config.schema import parse_toml
from config.settings import Settings


class Crash(BaseException):
    """Stands for kill -9: nothing catches it."""


class MemoryInbox:
    def __init__(self):
        self.now = datetime.now(UTC)
        self.horizon = self.now - timedelta(days=7)
        self.cursors = {}
        self.crash = None  # "before" or "after" the next commit that holds a message
        self.offered = 0  # messages given to `store`, known ones included
        self._messages = {}

    @property
    def messages(self):
        return list(self._messages.values())

    @property
    def texts(self):
        return [message.text for message in self.messages]

    def cursor(self, name):
        return self.cursors.get(name)

    def store(self, messages, cursors=None):
        crash = None
        if messages:
            crash, self.crash = self.crash, None
        if crash != "before":
            self.offered += len(messages)
            for message in messages:
                self._messages.setdefault(message.key, message)
            self.cursors.update(cursors or {})
        if crash:
            raise Crash


def channel_from(toml):
    [channel] = make_channels(parse_toml(Settings, f'contests = ["any"]\n{toml}', "logrobot.toml"))
    return channel
