"""The command line run inside the test's own process, which saves a second a call."""

import json
import logging
import signal
import sys
from dataclasses import dataclass

import pytest

from bot.cli import main
from bot.cli.common import terminal


@dataclass
class Done:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def run(capsys, monkeypatch):
    monkeypatch.delenv("LOGROBOT_HOME", raising=False)
    monkeypatch.setattr(terminal, "language", "ru")
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.setattr(logging.root, "handlers", [])

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["logrobot", *map(str, arguments)])
        capsys.readouterr()
        with pytest.raises(SystemExit) as exit_:
            main()
        return Done(exit_.value.code, *capsys.readouterr())

    return run
