"""The files in deploy/, as far as they can be checked without a booted systemd or a Docker engine."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from bot.web.limits import LONGEST_REQUEST
from config.web_settings import Web
from parsers.limits import MIB

ROOT = Path(__file__).parents[1]


def text(name):
    return (ROOT / "deploy" / name).read_text(encoding="utf-8")


def analyze(folder, *arguments):
    """The unit as shipped, but for the program's path, which must exist."""
    if not (program := shutil.which("systemd-analyze")):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("there is no systemd-analyze on PATH")
    unit = folder / "logrobot.service"
    unit.write_text(text(unit.name).replace("/opt/logrobot/bin", str(Path(sys.executable).parent)), encoding="utf-8")
    return subprocess.run([program, *arguments, unit], capture_output=True, encoding="utf-8")


def test_systemd_finds_nothing_wrong_with_the_unit(tmp_path):
    done = analyze(tmp_path, "verify")
    assert done.returncode == 0, done.stderr
    assert "logrobot.service" not in done.stderr  # an unknown key is only a warning


def test_the_unit_is_hardened(tmp_path):
    done = analyze(tmp_path, "security", "--offline=true", "--threshold=20")  # 2.0 of 10
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_image_gets_all_that_the_wheel_is_built_from():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    copied = {name for line in re.findall(r"^COPY (\w.*) \S+$", text("Dockerfile"), re.M) for name in line.split()}
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    assert {*packages, "pyproject.toml", project["project"]["readme"]} <= copied
    assert all((ROOT / name).exists() for name in copied)


def test_the_container_is_not_root_and_keeps_its_home_in_the_volume():
    last = dict(re.findall(r"^([A-Z]+) (.*)$", text("Dockerfile"), re.M))
    assert int(last["USER"]) > 0
    assert f"LOGROBOT_HOME={last['VOLUME']}" in last["ENV"].split()
    assert f"- home:{last['VOLUME']}\n" in text("compose.yaml")
    assert json.loads(last["HEALTHCHECK"].partition("CMD")[2]) == ["logrobot", "status"]


def test_the_proxy_fits_the_robots_settings_and_limits():
    sample = text("nginx.conf")
    web = Web(**tomllib.loads("\n".join(re.findall(r"^#   (.*)$", sample, re.M)))["web"])
    assert f"proxy_pass {web.local_url};" in sample
    assert f'"127.0.0.1:{web.port}:{web.port}"' in text("compose.yaml")
    assert web.trust_proxy
    assert int(re.search(r"client_max_body_size (\d+)m;", sample)[1]) * MIB > LONGEST_REQUEST
