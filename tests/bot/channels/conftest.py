import pytest

from tests.support.inbox import MemoryInbox, channel_from


@pytest.fixture
def inbox():
    return MemoryInbox()


@pytest.fixture
def connect(monkeypatch):
    """Makes the channel for a server, as a freshly started robot would."""
    channels = []

    def make(server, env=None, **settings):
        for name, value in (server.env | (env or {})).items():
            monkeypatch.setenv(name, value)
        channels.append(channel_from(server.toml(**settings)))
        return channels[-1]

    yield make
    for channel in channels:
        channel.finish_sending()
        channel.close()
