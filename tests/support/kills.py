"""The fault run: reports through real mail servers while the robot is killed at random moments."""

import os
import random
import sqlite3
import subprocess
import sys
import time
from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass
from datetime import timedelta
from itertools import islice, product
from string import ascii_uppercase

from tests.support.home import settings, utc
from tests.support.mail import make_mail

STAGES = ("2020-01-11", "2020-01-25", "2020-02-08", "2020-02-22")

# Says when its imports are done, so that a kill falls in the round and not in Python's start-up.
_ROUND = """
import bot.running.rounds, bot.channels.mail, bot.site.build, bot.cli
print(flush=True)
bot.cli.main()
"""


@dataclass(frozen=True)
class Tally:
    messages: int
    kills: int
    lost: int = 0
    stored_twice: int = 0
    without_one_receipt: int = 0  # counted by Message-ID
    without_one_result: int = 0
    stages_published: int = 0
    resent: int = 0  # letters that left again under the same Message-ID


class _Rounds:
    def __init__(self, home, env, rng):
        self.kills = 0
        self._home, self._env, self._rng = home, os.environ | env, rng
        self._usual_seconds = defaultdict(lambda: 0.5)

    def whole(self, now):
        with self._start(now) as robot:
            assert robot.wait() == 0

    def killed(self, now, work):
        """The moment is drawn from the time that this kind of work takes, which is learned as it goes."""
        with self._start(now) as robot:
            started = time.monotonic()
            try:
                assert robot.wait(self._rng.uniform(0, self._usual_seconds[work])) == 0
                self._usual_seconds[work] = time.monotonic() - started
                return False
            except subprocess.TimeoutExpired:
                robot.kill()
        self._usual_seconds[work] *= 1.3
        self.kills += 1
        return True

    def _start(self, now):
        command = [sys.executable, "-c", _ROUND, "run", "--once", "--home", self._home, "--now", now.isoformat()]
        robot = subprocess.Popen(command, env=self._env, stdout=subprocess.PIPE)
        robot.stdout.readline()
        return robot


def fault_run(home, mail, *, messages, kills, stages=4, seed=0):
    """Seven in ten kills fall on intake and the rest on judging and publishing."""
    toml = settings("sverdlovsk-vhf", organizers=[], more=mail.toml(daily_cap=0))
    (home / "logrobot.toml").write_text(toml, encoding="utf-8")
    rounds, calls = _Rounds(home, mail.env, random.Random(seed)), _calls(messages // stages)
    share = kills // stages
    for number, day in enumerate(STAGES[:stages], 1):
        now, steps = utc(f"{day} 18:00"), max(1, share * 7 // 10)
        for step in range(steps):
            for index in range(step, len(calls), steps):
                mail.deliver(make_mail(_report(calls, index), sender=f"{calls[index]}.{day}@example.org"), now)
            rounds.killed(now, "intake")
        while rounds.kills < share * number:
            rounds.killed(now + timedelta(days=6), "judging")
        rounds.whole(now + timedelta(days=6))
    return _tally(
        home, mail, [f"{call.lower()}.{day}@example.org" for day in STAGES[:stages] for call in calls], rounds
    )


def _calls(count):
    return [f"R9C{''.join(letters)}" for letters in islice(product(ascii_uppercase, repeat=2), count)]


def _report(calls, index):
    """Each works his neighbours in a ring. The first three also work each other, or all would share first place."""
    leaders = [call for call in calls[:3] if call != calls[index]]
    extra = f" 430-{', '.join(leaders)}" if index < 3 else ""
    return f"{calls[index]}-SO: 144-{calls[index - 1]}, {calls[(index + 1) % len(calls)]}{extra}"


def _tally(home, mail, senders, rounds):
    with closing(sqlite3.connect(home / "logrobot.db")) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        stored = [sender for (sender,) in db.execute("SELECT sender FROM messages")]
        accepted = [sender for (sender,) in db.execute("SELECT sender FROM reports WHERE status = 'accepted'")]
    receipts, results = defaultdict(set), defaultdict(set)
    for letter in mail.sent:
        if letter["In-Reply-To"]:
            receipts[letter["To"]].add(letter["Message-ID"])
        elif letter["Subject"].startswith("Результат"):
            results[letter["To"]].add(letter["Message-ID"])
    return Tally(
        messages=len(senders),
        kills=rounds.kills,
        lost=len(set(senders) - set(accepted)),
        stored_twice=len(stored) - len(set(stored)),
        without_one_receipt=sum(len(receipts[sender]) != 1 for sender in senders),
        without_one_result=sum(len(results[sender]) != 1 for sender in senders),
        stages_published=len(list(home.glob("site/*/????-??-??/results.json"))),
        resent=len(mail.sent) - len({letter["Message-ID"] for letter in mail.sent}),
    )
