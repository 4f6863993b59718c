"""Where each page lies. A path is both a relative URL and a file under the site's folder, and needs no quoting."""

import re
from datetime import date

from bot.documents.words import safe_name

FOLDER = "site"  # in the home folder
FRONT_PATH = "index.html"
CALLS_PATH = "calls/index.html"

_PLAIN_NAME = re.compile(r"(?!(?:calls|con|prn|aux|nul|com[0-9]|lpt[0-9])$)[a-z0-9]+(?:[-_][a-z0-9]+)*")


def contest_folder(contest_name: str) -> str:
    """A contest is named by its rule file, which may be called anything."""
    return contest_name if _PLAIN_NAME.fullmatch(contest_name) else safe_name(f"{contest_name}.").lower()


def event_folder(contest_name: str, when: date | str) -> str:
    """The folder of a stage, by its day, or of a period."""
    return f"{contest_folder(contest_name)}/{when}"


def contest_path(contest_name: str) -> str:
    return f"{contest_folder(contest_name)}/index.html"


def rules_path(contest_name: str) -> str:
    return f"{contest_folder(contest_name)}/rules.html"


def calendar_path(contest_name: str) -> str:
    return f"{contest_folder(contest_name)}/calendar.ics"


def stage_path(contest_name: str, day: date) -> str:
    return f"{event_folder(contest_name, day)}/index.html"


def entry_path(contest_name: str, day: date, call: str) -> str:
    """The UBN page, which every entry but a `no_log` one has once its stage is judged."""
    return f"{event_folder(contest_name, day)}/ubn/{safe_name(call)}.html"


def period_path(contest_name: str, period: str) -> str:
    return f"{event_folder(contest_name, period)}/index.html"


def call_path(call: str) -> str:
    return f"calls/{safe_name(call)}.html"
