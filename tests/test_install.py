"""The wheel, built with no network, and the demo run from it on a system with no UTF-8 locale and no time zones."""

import ast
import json
import os
import re
import subprocess
import sys
import threading
import tomllib
import zipfile
from collections import Counter
from configparser import ConfigParser
from email import message_from_bytes, policy
from importlib.metadata import packages_distributions
from itertools import takewhile
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest
from hatchling.builders.wheel import WheelBuilder

from config.rules import shipped_names
from tests.support.loopback import wait_until
from tests.support.pdf import pdf_pages

ROOT = Path(__file__).parents[1]
PACKAGES = ("bot", "config", "parsers", "scoring")
SOURCES = [
    path.relative_to(ROOT)
    for package in PACKAGES
    for path in (ROOT / package).rglob("*")
    if path.is_file() and not any(part.startswith((".", "__pycache__")) for part in path.relative_to(ROOT).parts)
]
BARE_SYSTEM = {"LANG": "C", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONTZPATH": ""}


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "installed")
    return folder / "installed"


def start(unpacked, folder, *arguments):
    """As the installed script would, making sure that the code is the wheel's and not the checkout's."""
    entry_points = ConfigParser()
    entry_points.read(unpacked.glob("*.dist-info/entry_points.txt"), encoding="utf-8")
    module, function = entry_points["console_scripts"]["logrobot"].split(":")
    script = f"import {module} as cli; assert cli.__file__.startswith({str(unpacked)!r}); cli.{function}()"
    return subprocess.Popen(
        [sys.executable, "-c", script, *arguments],
        cwd=folder,
        env=BARE_SYSTEM | {"PYTHONPATH": str(unpacked), "SYSTEMROOT": os.environ.get("SYSTEMROOT", "")},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )


def test_every_file_of_the_packages_travels_and_nothing_else(unpacked):
    files = {path.relative_to(unpacked) for path in unpacked.rglob("*") if path.is_file()}
    assert {path for path in files if not re.search("dist-info|__pycache__", str(path))} == set(SOURCES)


def test_the_dependencies_are_what_the_source_imports():
    nodes = [
        node for path in SOURCES if path.suffix == ".py" for node in ast.walk(ast.parse((ROOT / path).read_bytes()))
    ]
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    outside = {name.partition(".")[0] for name in names} - sys.stdlib_module_names - set(PACKAGES)
    providers = packages_distributions()
    imported = {providers[name][0].lower().replace("_", "-") for name in outside}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = {re.match(r"[\w-]+", line)[0] for line in project["dependencies"]}
    assert imported - declared <= {"markupsafe", "pydantic-core", "werkzeug"}  # parts of Jinja, pydantic and Flask
    assert declared - imported == {"tzdata"}  # which zoneinfo finds by itself
    lock = (ROOT / "requirements.lock").read_text(encoding="utf-8")
    assert declared <= set(re.findall(r"^([\w-]+)==", lock, re.M))
    assert "://" not in lock


def test_the_demo_ends_by_itself_and_a_second_one_serves(unpacked, tmp_path):
    """One test, since each run takes seconds and parallel workers would each repeat a fixture."""
    with start(unpacked, tmp_path, "demo") as process:
        printed, errors = process.communicate()
    assert (process.returncode, errors) == (0, "")
    home = tmp_path / "logrobot-demo"
    check_printed(printed, home)
    check_site(home / "site")
    letters = check_letters(home / "outbox")

    with start(unpacked, tmp_path, "demo", "--serve") as process:
        watchdog = threading.Timer(240, process.kill)  # or a demo that never invites us would hang the suite
        watchdog.start()
        try:
            told = read_invitation(process.stdout)
            assert len(list((home / "outbox").iterdir())) == letters  # it began anew
            with httpx.Client(base_url=told.url, follow_redirects=True, trust_env=False, timeout=60) as client:
                check_pages(client, told)
        finally:
            watchdog.cancel()
            process.terminate()
        assert (process.communicate()[1], process.returncode) == ("", 0)


def check_printed(printed, home):
    assert "Отчёт R9CAA принят.\n  │ Он заменяет отчёт, полученный 11.06.2022 22:05 UTC+5" in printed
    assert str(home.resolve() / "site" / "index.html") in printed
    rows = {" ".join(line.split()) for line in printed.splitlines()}
    assert rows >= {
        "SINGLE-OP 1 R3AZZ 17 16 80",  # five subjects
        "A 1 RA4AYY 14 13 13",
        "SO 1 UB9FAAB 20 20 100",
        "A-1 1 RA0LZZ 27 26 6489",  # with the QSO that the protest brought back
        "SO-QRP 1 R9CAA 8 8 12",  # 7 by the corrected report, and 5
    }


def check_site(site):
    def read(path):
        return json.loads(path.read_bytes())

    results = [read(path) for path in site.glob("*/????-??-??/results.json")]
    assert {(each["contest"], each["state"]) for each in results} == {(name, "final") for name in shipped_names()}
    statuses = Counter(row["status"] for path in site.glob("*/*/receipts.json") for row in read(path)["receipts"])
    assert statuses == {"accepted": 36, "superseded": 1, "late": 1, "held": 1}
    stage = site / "primorye-field-day" / "2022-07-02"
    assert (stage / "index.html").read_text(encoding="utf-8").count("<circle") == 10
    [diploma] = stage.glob("diplomas/RA0LZZ*")
    assert "Кедров Андрей Викторович" in pdf_pages(diploma.read_bytes())[0]


def check_letters(outbox):
    mails = [message_from_bytes(path.read_bytes(), policy=policy.default) for path in outbox.glob("*.eml")]
    assert {mail["To"].partition("@")[2] for mail in mails} == {"example.org"}
    attached = {(mail["To"], part.get_filename()) for mail in mails for part in mail.iter_attachments()}
    assert ("r9caa@example.org", "R9CAA-2022-06-SO-QRP-diploma.pdf") in attached
    assert ("judge@example.org", "primorye-field-day-2022-07-02.xlsx") in attached
    return len(list(outbox.iterdir()))


def read_invitation(lines):
    printed = "".join(takewhile(lambda line: "Ctrl+C" not in line, lines))
    labels = {"url": "Отправка отчёта", "example": "такой", "login": "логин", "password": "запуск"}
    return SimpleNamespace(**{name: re.search(f"{label}: (.+)", printed)[1] for name, label in labels.items()})


def check_pages(client, told):
    assert client.base_url.host == "127.0.0.1"
    assert "Отчёт R9CGG принят" in client.post("/", data={"text": told.example, "action": "send"}).text
    form = client.get("/desk")
    assert "neighbour@example.org" not in form.text
    csrf = re.search(r'name="csrf" value="(\w+)"', form.text)[1]
    desk = client.post(form.url, data={"csrf": csrf, "login": told.login, "password": told.password})
    assert "neighbour@example.org" in desk.text
    wait_until(lambda: "R9CGG" in client.get("/site/sverdlovsk-vhf/2022-07-23/").text)
