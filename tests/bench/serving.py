"""The running robot: a deadline rush, the delay of a receipt, and what it costs to wait."""

import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from itertools import islice, product
from pathlib import Path
from statistics import median
from string import ascii_uppercase

from bot.channels.base import File, Incoming
from bot.store import letters, messages
from tests.bench.measuring import LOGROBOT, Row, best_of, run
from tests.support.home import Home, settings, write_cup
from tests.support.loopback import free_port, wait_until
from tests.support.mail import PASSWORD, MailServers, make_mail
from tests.support.telegram import TelegramServer

_CALLS = [f"R9C{''.join(letters)}" for letters in islice(product(ascii_uppercase, repeat=3), 1000)]
_HEAVY = {"apscheduler", "babel", "flask", "httpx", "imapclient", "jinja2", "pydantic", "rapidfuzz", "regex", "rich"}
_HEAVY |= {"sqlite_utils", "telegram", "typst", "waitress", "xlsxwriter"}

_BARE = """
import smtplib, ssl, sys, time
from imapclient import IMAPClient
user, password, ca_file, imap_port, smtp_port = sys.argv[1:]
context, started = ssl.create_default_context(cafile=ca_file), time.perf_counter()
with IMAPClient("127.0.0.1", int(imap_port), ssl_context=context) as imap:
    imap.login(user, password)
    imap.select_folder("INBOX", readonly=True)
    fetched = imap.fetch(imap.search(), ["INTERNALDATE", "BODY.PEEK[]"])
with smtplib.SMTP_SSL("127.0.0.1", int(smtp_port), "example.org", context=context) as smtp:
    smtp.login(user, password)
    for mail in fetched.values():
        smtp.sendmail(user, "entrant@example.org", mail[b"BODY[]"])
print(time.perf_counter() - started)
"""


def rush(folder):
    """1,000 reports lie in the mailbox. Both sides are timed from connecting until the last letter has left."""
    with MailServers(dovecot=True) as mail:
        for index, call in enumerate(_CALLS):
            report = f"{call}-SO: 144-{', '.join(_CALLS[index - step] for step in range(1, 11))}"
            mail.deliver(make_mail(report, sender=f"{call}@example.org"))
        turns = [(_bare_seconds(mail), _robot_seconds(folder / f"rush{turn}", mail)) for turn in range(5)]
    bare, ours = (len(_CALLS) / min(seconds) for seconds in zip(*turns, strict=True))
    measured = f"{ours:.0f} a second; bare fetch and send {bare:.0f}; {ours / bare:.2f} of that"
    yield Row("A rush of 1,000 mails, stored and answered", measured, "0.5", ours >= bare / 2)


def waiting(folder):
    with MailServers(dovecot=True) as mail, TelegramServer() as telegram:
        tables = f"{mail.toml()}{telegram.toml()}[web]\nport = {free_port()}\n"
        with _running(folder / "waiting", tables, mail.env | telegram.env) as robot:
            time.sleep(5)
            by_mail = _delays(lambda text: mail.deliver(make_mail(text)), mail.smtp.envelopes, _CALLS[:10])
            by_chat = _delays(telegram.say, telegram.sent, _CALLS[10:20])
            write_cup(folder / "waiting", datetime.now(UTC))
            wait_until(lambda: list(folder.glob("waiting/site/*/*/protocol.xlsx")), 120)
            time.sleep(10)
            memory = int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{robot.pid}/status").read_text())[1]) / 1024
    for what, delays in (("IMAP IDLE", by_mail), ("Telegram long polling", by_chat)):
        measured = f"median {median(delays):.2f} s, worst of 10 {max(delays):.2f} s"
        yield Row(f"From arrival to receipt, {what}", measured, "2 s", max(delays) <= 2)
    yield Row(
        "The idle robot with mail, Telegram and web, after publishing a stage",
        f"{memory:.0f} MiB",
        "100 MiB",
        memory < 100,
    )


def idle_round(folder):
    with MailServers(dovecot=True) as mail:
        os.environ.update(mail.env)
        homes = [_home_with(folder / f"idle{count}", mail, count) for count in (100, 100_000)]
        turns = [[_round_seconds(home) for home in homes] for _ in range(40)]
    few, many = (1000 * median(seconds) for seconds in zip(*turns, strict=True))
    measured = f"{few:.1f} ms with 100, {many:.1f} ms with 100,000"
    yield Row("An idle round, by stored messages", measured, "the same, within 10%", many <= 1.1 * few)


def help_page(folder):
    [quickest] = best_of(5, [*LOGROBOT, "--help"])
    traced = subprocess.run([sys.executable, "-X", "importtime", "-m", "bot", "--help"], capture_output=True, text=True)
    loaded = sorted(_HEAVY & set(re.findall(r"\| +(\w+)", traced.stderr)))
    measured = f"{quickest.seconds:.2f} s; heavy libraries: {', '.join(loaded) or 'none'}"
    yield Row("`logrobot --help`", measured, "none", not loaded)


@contextmanager
def _running(home, tables, env):
    home.mkdir()
    write_cup(home, datetime.now(UTC) + timedelta(hours=1))
    (home / "logrobot.toml").write_text(settings("cup.toml", organizers=[], more=tables), encoding="utf-8")
    with subprocess.Popen([*LOGROBOT, "run", "--home", home], env=os.environ | env, stdout=subprocess.PIPE) as robot:
        try:
            robot.stdout.readline()
            yield robot
        finally:
            robot.terminate()


def _robot_seconds(home, mail):
    mail.smtp.clear()
    with _running(home, mail.toml(daily_cap=0), mail.env):
        started = time.perf_counter()
        wait_until(lambda: len(mail.smtp.envelopes) >= len(_CALLS), 300)
        seconds = time.perf_counter() - started
    assert all("принят." in letter.get_content().splitlines()[0] for letter in mail.sent[:: len(_CALLS) // 20])
    return seconds


def _bare_seconds(mail):
    servers = (mail.certificate.ca_file, mail.imap_port, mail.smtp.port)
    return float(run(sys.executable, "-c", _BARE, mail.user, PASSWORD, *servers).out)


def _delays(send, answers, calls):
    delays = []
    for call in calls:
        before, started = len(answers), time.perf_counter()
        send(f"{call}-SO: 144-R8CR")
        wait_until(lambda before=before: len(answers) > before)
        delays.append(time.perf_counter() - started)
        time.sleep(1.1)
    return delays


def _home_with(folder, mail, count):
    """So many messages, each read and answered."""
    home = Home(folder, settings("sverdlovsk-vhf", more=mail.toml()))
    with home.store.transaction():
        for number in range(count):
            at = home.now - timedelta(hours=number)
            incoming = Incoming(
                str(number), at, f"{number % 500}@example.org", files=(File("message.eml", b"x" * 500),)
            )
            messages.add(home.store, "email", "email", incoming, at)
            letters.queue(home.store, str(number), incoming.sender, letters.Letter("receipt", "Re", "x" * 500), at)
        home.store.write("UPDATE messages SET state = 'done'")
        home.store.write("UPDATE letters SET state = 'sent', sent_by = 'email', sent_at = queued_at")
    home.round()
    return home


def _round_seconds(home):
    started = time.perf_counter()
    home.round()
    return time.perf_counter() - started
