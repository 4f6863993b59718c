"""The short fault run. `make faults` is the long one."""

from dataclasses import replace

from tests.support.kills import Tally, fault_run
from tests.support.mail import MailServers


def test_random_kills_lose_and_double_nothing(tmp_path):
    with MailServers(dovecot=True) as mail:
        tally = fault_run(tmp_path, mail, messages=45, kills=4, stages=1)
    assert replace(tally, resent=0) == Tally(messages=45, kills=4, stages_published=1)
