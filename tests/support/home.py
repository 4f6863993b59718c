"""A real robot in a temporary folder, on a clock that the test moves."""

import json
import os
import subprocess
import sys
from datetime import UTC, date, datetime, timedelta
from itertools import count
from pathlib import Path
from types import SimpleNamespace

from bot.channels.addresses import kind_of
from bot.channels.base import File, Incoming
from bot.desk.deciding import decide
from bot.desk.requests import Request
from bot.intake.queue import read_new
from bot.robot import Robot
from bot.running.polling import configured_channels, enrol
from bot.running.rounds import do_what_is_due, run_round
from bot.stages import dossier as dossiers
from bot.store import messages, reports, stages
from config.rules import load_contest
from tests.support.mail import make_mail

CASES = Path(__file__).parent.parent / "cases"
JUDGE = "judge@example.org"
_CUP_DAY = datetime.now(UTC).date() - timedelta(days=2)


def utc(written):
    return datetime.fromisoformat(written).replace(tzinfo=UTC)


def settings(*contests, organizers=(JUDGE,), more=""):
    return f"contests = {json.dumps(contests)}\norganizers = {json.dumps(organizers)}\n{more}"


def case_reports(name):
    return {path.name: path.read_bytes() for path in sorted((CASES / name / "reports").iterdir())}


def write_cup(folder, deadline, more=""):
    """cup.toml: a Sverdlovsk stage of the day before yesterday, whose window closes at `deadline`."""
    text, days = load_contest("sverdlovsk-vhf").text, (deadline.date() - _CUP_DAY).days
    text = text.replace("recurring = {", "# {").replace("dates = []", f"dates = [{_CUP_DAY}]")
    text = text.replace('days = 5, at = "17:00:00"', f'days = {days}, at = "{deadline:%H:%M:%S}"')
    (folder / "next.toml").write_text(text.replace("formats =", f"{more}\nformats ="), encoding="utf-8")
    (folder / "next.toml").replace(folder / "cup.toml")


def logrobot(*arguments, env=None, **options):
    """The real command in a process of its own."""
    command = [sys.executable, "-m", "bot", *map(str, arguments)]
    return subprocess.run(command, env=os.environ | (env or {}), capture_output=True, encoding="utf-8", **options)


class Home:
    def __init__(self, path, toml, now="2019-12-14 18:00"):
        self.path = path
        self.now = utc(now)
        self._keys = count()
        self._seen = 0
        path.mkdir(parents=True, exist_ok=True)
        (path / "logrobot.toml").write_text(toml, encoding="utf-8")
        self.restart()

    def restart(self):
        self.robot = Robot(self.path, lambda: self.now)
        self.store = self.robot.store

    def round(self, at=None):
        """What `logrobot run --once` does."""
        self._set(at)
        self.robot.reread_rules()
        configured = configured_channels(self.robot)
        enrol(self.robot, configured)
        run_round(self.robot, configured)

    def tick(self, at=None):
        """Reads and judges, with no channel and no site. Returns the letters that this queued."""
        self._set(at)
        self.robot.reread_rules()
        read_new(self.robot)
        do_what_is_due(self.robot)
        return self.new_letters()

    def receive(self, text="", sender="entrant@example.org", at=None, *, files=None, subject="Отчёт", **more):
        """Stores a message as its channel would, and reads it. Returns the answer to its sender, or None."""
        self._set(at)
        key, kind = str(next(self._keys)), kind_of(sender)
        if kind == "email":
            mail = make_mail(text, sender=sender, subject=subject, files=files, headers=more.pop("headers", None))
            incoming = Incoming(key, self.now, files=(File("message.eml", mail),), **more)
        else:
            more = {"chat": sender, "for_robot": kind == "telegram"} | more
            attached = tuple(File(*file) for file in (files or {}).items())
            incoming = Incoming(key, self.now, sender, text=text, files=attached, **more)
        self.message_id = messages.add(self.store, kind, kind, incoming, self.now)
        read_new(self.robot)
        self.letters = self.new_letters()
        return next((letter.text for letter in self.letters if letter.address == (incoming.chat or sender)), None)

    def receive_case(self, name, at):
        """Each report by mail, from its own address."""
        for file, content in case_reports(name).items():
            assert self.receive(sender=f"{Path(file).stem.lower()}@example.org", at=at, files={file: content})

    def new_letters(self):
        letters = self.store.all(SimpleNamespace, "SELECT * FROM letters WHERE id > ? ORDER BY id", self._seen)
        self._seen = letters[-1].id if letters else self._seen
        return letters

    def decide(self, kind, day=None, **fields):
        fields.setdefault("contest", next(iter(self.robot.contests)))
        day = date.fromisoformat(day) if day else None
        return decide(self.robot, Request(kind, "Главный судья", "Так решила коллегия", day=day, **fields))

    def dossier(self, day=None, contest=None):
        return dossiers.find(self.robot, contest or next(iter(self.robot.contests)), day and date.fromisoformat(day))

    def reports(self, day=None, contest=None):
        dossier = self.dossier(day, contest)
        return reports.of_stage(self.store, dossier.id) if dossier else []

    def statuses(self, day=None, contest=None):
        return [(row.call, row.status) for row in self.reports(day, contest)]

    def state(self, day=None, contest=None):
        return self.dossier(day, contest).row.state

    def entries(self, day=None, contest=None):
        results = stages.load_results(self.store, self.dossier(day, contest).id, detail=True)
        return {entry.call: entry for entry in results.entries} if results else None

    @property
    def message(self):
        return messages.get(self.store, self.message_id)

    def _set(self, at):
        self.now = utc(at) if at else self.now
