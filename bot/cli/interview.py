"""The questions of `logrobot init`, and the settings file that it writes."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from getpass import getpass
from pathlib import Path
from typing import TypeVar

import typer

from bot.channels.addresses import kind_of, normal_address
from bot.cli.common import terminal
from config.channel_settings import Email
from config.errors import UserError
from config.rules import load_contest, shipped_names
from config.schema import parse_toml
from config.texts import Language, Text

_Answer = TypeVar("_Answer")


@dataclass(slots=True)
class Answers:
    contests: list[str] = field(default_factory=shipped_names)
    organizers: list[str] = field(default_factory=list)
    address: str = ""
    servers: dict[str, str] = field(default_factory=dict)  # "imap" and "smtp", as TOML, where there is no preset
    password: str = ""


def interview(home: Path) -> Answers:
    for number, name in enumerate(shipped_names(), 1):
        terminal.show(f"{number}. {load_contest(name).rules.title} ({name})")
    answers = Answers(_ask("cli.ask_contests", lambda typed: _contests(typed, home)))
    answers.address = _ask("cli.ask_mailbox", _mail_address)
    if answers.address:
        if not _has_preset(answers.address):
            answers.servers = {name: _ask(f"cli.ask_{name}", _server) for name in ("imap", "smtp")}
        terminal.tell("cli.password_hint")
        answers.password = getpass(f"{terminal.say('cli.ask_password')}: ").strip()
    answers.organizers = _ask("cli.ask_organizers", lambda typed: [normal_address(each) for each in _split(typed)])
    return answers


def settings_text(answers: Answers, language: Language) -> str:
    servers = [f"{name} = {server}" for name, server in answers.servers.items() if server]
    email = "\n".join(
        ["[email]", f"address = {_toml(answers.address)}", 'password_env = "LOGROBOT_EMAIL_PASSWORD"', *servers]
    )
    return Text(
        "settings.template",
        contests=_toml(answers.contests),
        organizers=_toml(answers.organizers),
        email=email if answers.address else Text("settings.email_example"),
    ).render(language)


def _ask(key: str, read: Callable[[str], _Answer]) -> _Answer:
    while True:
        try:
            return read(typer.prompt(terminal.say(key), default="", show_default=False).strip())
        except UserError as error:
            terminal.show(error.text.render(terminal.language))


def _split(typed: str) -> list[str]:
    return [part.strip() for part in typed.replace(";", ",").split(",") if part.strip()]


def _contests(typed: str, home: Path) -> list[str]:
    by_number = {str(number): name for number, name in enumerate(shipped_names(), 1)}
    parts = typed.replace(",", " ").split() if typed.replace(",", "").replace(" ", "").isdigit() else _split(typed)
    hidden = {path.stem: path.name for path in home.glob("*.toml")}  # Windows does not show the ending
    chosen = list(dict.fromkeys(by_number.get(part) or hidden.get(part, part) for part in parts))
    for name in chosen or [""]:
        load_contest(name, home)
    return chosen


def _mail_address(typed: str) -> str:
    if typed and kind_of(typed) != "email":
        raise UserError("channels.bad_address", address=typed)
    return typed and normal_address(typed)


def _has_preset(address: str) -> bool:
    try:
        parse_toml(Email, f"address = {_toml(address)}", "")
    except UserError:
        return False
    return True


def _server(typed: str) -> str:
    """`host`, `host:port`, or either followed by `starttls` or `none`."""
    where, _, security = typed.lower().partition(" ")
    host, _, port = where.partition(":")
    security = security.strip() or ("starttls" if port in ("143", "587") else "tls")
    sound = re.fullmatch(r"[\w.-]+(:[0-9]{1,5})?", where) and 0 < int(port or 1) < 2**16
    if not sound or security not in ("tls", "starttls", "none"):
        raise UserError("cli.bad_server", value=typed)
    parts = [f"host = {_toml(host)}", *([f"port = {int(port)}"] if port else []), f"security = {_toml(security)}"]
    return f"{{ {', '.join(parts)} }}"


def _toml(value: str | list[str]) -> str:
    return json.dumps(value, ensure_ascii=False)
