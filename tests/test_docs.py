"""The manual names every command, option, setting and public name, and nothing that does not exist."""

import re
from pathlib import Path

import pytest
import typer

from bot import api
from bot.cli import app
from config.schema import parse_toml
from config.schema.shapes import key_paths
from config.settings import Settings

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]}
REFERENCE = PAGES[ROOT / "docs/commands.md"]


def commands(command, name="logrobot"):
    if command.callback:
        options = (param for param in command.params if param.param_type_name == "option")
        yield name, {word for param in options for word in param.opts + param.secondary_opts}
    for word, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{name} {word}")


COMMANDS = dict(commands(typer.main.get_command(app)))


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_is_documented_with_its_options(name):
    [row] = re.findall(rf"(?m)^\| `{name}((?: [^a-z].*?)?)` \|", REFERENCE)
    shared = {"--home"} | ({"--who", "--why", "--now", "--stage"} if name.startswith("logrobot decide") else set())
    assert set(re.findall(r"--[a-z-]+", row)) - shared == COMMANDS[name] - shared


def test_every_command_in_the_manual_exists():
    code = "\n".join(span for text in PAGES.values() for span in re.findall(r"`([^`]+)`", text.replace("```", "`")))
    typed = set(re.findall(r"(?m)^(?:\$ )?(logrobot [a-z].*)", code))
    assert len(typed) > len(COMMANDS)
    for call in typed - {"logrobot decide", "logrobot decide --help", "logrobot judge"}:
        name = max((name for name in COMMANDS if re.match(rf"{name}\b", call)), key=len, default=None)
        assert name and set(re.findall(r" (--[a-z-]+)", call)) <= COMMANDS[name] | {"--help"}, call


def test_every_setting_is_documented():
    quoted = {word for text in PAGES.values() for word in re.findall(r"`([\w.]+)`", text)}
    assert {".".join(path) for path in key_paths(Settings)} - quoted == set()


def test_the_example_of_settings_is_valid():
    example = re.search(r"```toml\n(.*?)```", PAGES[ROOT / "docs/settings.md"], re.DOTALL)[1]
    assert parse_toml(Settings, example, "").email.address == "robot@example.org"


def test_every_public_name_is_documented():
    assert set(re.findall(r"(?m)^\| `(\w+)", REFERENCE.partition("## Python")[2])) == set(api.__all__)


def test_every_link_leads_somewhere():
    for path, text in PAGES.items():
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", text):
            assert (path.parent / target).exists(), (path.name, target)
