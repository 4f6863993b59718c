"""logrobot.toml: which contests one robot runs, and its channels. docs/settings.md explains every key."""

import os
from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, model_validator

from config.channel_settings import Email, GreenApi, Sms, Telegram, WhatsAppCloud
from config.errors import UserError
from config.publish_settings import Publish
from config.schema import Section, parse_toml, read_file
from config.texts import Language
from config.web_settings import Web

FILE_NAME = "logrobot.toml"
SECRETS_FILE_NAME = "secrets.env"


class Settings(Section):
    contests: Annotated[tuple[str, ...], Field(min_length=1)]
    organizers: tuple[str, ...] = ()
    language: Language = "ru"
    club: str = ""  # the name on the site
    rosters: dict[str, str] = Field(default_factory=dict)  # contest to CSV file
    chat_exports: tuple[str, ...] = ()  # contests whose results wait for a judge's exported chat
    channel_wait_hours: Annotated[float, Field(ge=0)] = 24
    reminder_hours: Annotated[float, Field(ge=0)] = 24
    keep_backups: Annotated[int, Field(ge=0)] = 7
    email: Email | None = None
    telegram: Telegram | None = None
    green_api: tuple[GreenApi, ...] = ()
    whatsapp_cloud: WhatsAppCloud | None = None
    sms: Sms | None = None
    web: Web | None = None
    publish: Publish = Field(default_factory=Publish)

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        names = [contest_name(entry) for entry in self.contests]
        if twice := [name for name in names if names.count(name) > 1]:
            raise UserError("settings.same_name", name=twice[0])
        if strangers := [name for name in (*self.rosters, *self.chat_exports) if name not in names]:
            raise UserError("settings.not_in_contests", name=strangers[0], contests=names)
        return self

    @model_validator(mode="after")
    def _webhook_has_server(self) -> Self:
        if self.whatsapp_cloud and not self.web:
            raise UserError("web.webhook_needs_web")
        return self


def contest_name(entry: str) -> str:
    """The name of a shipped contest, or the stem of a rule file's path."""
    return Path(entry).stem


def load_settings(home: Path) -> Settings:
    path = home / FILE_NAME
    if not path.exists():
        raise UserError("settings.no_file", path=path)
    return parse_toml(Settings, read_file(path), str(path))


def secret(variable: str) -> str:
    """The value of the environment variable that a `*_env` setting names."""
    if not (value := os.environ.get(variable, "").strip()):
        raise UserError("settings.no_secret", variable=variable)
    return value


def load_secrets(home: Path) -> None:
    """Puts the NAME=value lines of secrets.env into the environment. A variable that is already set wins."""
    path = home / SECRETS_FILE_NAME
    for line in read_file(path).splitlines() if path.exists() else ():
        name, equals, value = (part.strip() for part in line.partition("="))
        if equals and name.isidentifier():
            quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "'\""
            os.environ.setdefault(name, value[1:-1] if quoted else value)
