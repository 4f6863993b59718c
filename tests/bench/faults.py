"""The long fault run: `make faults`."""

import sys
import tempfile
from dataclasses import asdict, replace
from pathlib import Path

from tests.support.kills import Tally, fault_run
from tests.support.mail import MailServers

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, MailServers(dovecot=True) as mail:
        tally = fault_run(Path(home), mail, messages=2000, kills=100)
    for name, count in asdict(tally).items():
        print(f"{name.replace('_', ' '):20} {count:5}")
    sys.exit(replace(tally, resent=0) != Tally(messages=2000, kills=100, stages_published=4))
