"""logrobot.toml: which contests one robot runs, and its channels. docs/settings.md explains every key."""

import os
from pathlib import Path
from typing import Annotated

from pydantic import Field

from config.channel_settings import Email, GreenApi, Sms, Telegram, WhatsAppCloud
from config.errors import UserError
from config.publish_settings import Publish
from config.schema import Section, parse_toml, read_file
from config.texts import Language

FILE_NAME = "logrobot.toml"


class Web(Section):
    host: str = "127.0.0.1"
    port: Annotated[int, Field(ge=1, le=65535)] = 8080
    public_url: str | None = None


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
