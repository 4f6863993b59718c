"""The settings of each channel. docs/channels.md explains every key."""

import re
from typing import Annotated, Literal, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from config.errors import UserError
from config.schema import Section

# Each provider's servers are imap.<key> and smtp.<key>; the values are the domains of its addresses.
_PROVIDERS = {
    "yandex.ru": ("yandex.ru", "ya.ru", "yandex.com", "yandex.by", "yandex.kz", "narod.ru"),
    "mail.ru": ("mail.ru", "bk.ru", "inbox.ru", "list.ru", "internet.ru"),
    "gmail.com": ("gmail.com", "googlemail.com"),
}


def _has_host(url: str, schemes: tuple[str, ...]) -> bool:
    try:
        parts = urlsplit(url)
        return parts.scheme in schemes and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def _url(written: str) -> str:
    if not _has_host(written, ("http", "https")):
        raise UserError("channels.bad_url", url=written)
    return written.rstrip("/")


def _proxy(written: str) -> str:
    if not _has_host(written, ("http", "socks5")) or urlsplit(written).port is None:
        raise UserError("channels.bad_proxy")  # without the value, which may hold a password
    return written


def _variable(written: str) -> str:
    if not re.fullmatch(r"[A-Z_][A-Z0-9_]*", written):  # capitals: an app password is sixteen small letters
        raise UserError("channels.bad_variable")  # without the value, which is likely the secret itself
    return written


def _mail_address(written: str) -> str:
    if not re.fullmatch(r"[^\s@<>,;]+@[^\s@<>,;]+", written.strip()):
        raise UserError("channels.bad_mailbox", address=written)
    return written.strip()


Url = Annotated[str, AfterValidator(_url)]
Variable = Annotated[str, AfterValidator(_variable)]
_Number = Annotated[str, BeforeValidator(lambda value: str(value).strip()), Field(pattern=r"^[0-9]+$")]
_Seconds = Annotated[float, Field(gt=0, le=86_400)]
_Cap = Annotated[int, Field(ge=0)]


class Connection(Section):
    """What every channel has."""

    timeout: _Seconds = 30
    poll_seconds: _Seconds = 30
    proxy: Annotated[str, AfterValidator(_proxy)] | None = None


class Server(Section):
    host: Annotated[str, Field(min_length=1)]
    port: Annotated[int, Field(ge=1, le=65535)] | None = None
    security: Literal["tls", "starttls", "none"] = "tls"


class Email(Connection):
    address: Annotated[str, AfterValidator(_mail_address)]
    user: str | None = None
    password_env: Variable = "LOGROBOT_EMAIL_PASSWORD"
    imap: Server | None = None
    smtp: Server | None = None
    ca_file: str | None = None
    folders: tuple[str, ...] = ()
    daily_cap: _Cap = 250  # Yandex blocks a mailbox for a day at about 300

    @model_validator(mode="after")
    def _has_imap(self) -> Self:
        self.imap_server()
        return self

    def imap_server(self) -> Server:
        if not (server := self.imap or self._preset("imap")):
            raise UserError("channels.unknown_provider", address=self.address)
        return server

    def smtp_server(self) -> Server | None:
        return self.smtp or self._preset("smtp")

    def _preset(self, protocol: str) -> Server | None:
        domain = self.address.rpartition("@")[2].lower()
        return next((Server(host=f"{protocol}.{name}") for name, own in _PROVIDERS.items() if domain in own), None)


class Telegram(Connection):
    token_env: Variable = "LOGROBOT_TELEGRAM_TOKEN"
    api_url: Url = "https://api.telegram.org"
    contact: str = ""


class GreenApi(Connection):
    instance: _Number
    messenger: Literal["whatsapp", "max"] = "whatsapp"
    token_env: Variable = "LOGROBOT_GREEN_API_TOKEN"
    api_url: Url = "https://api.green-api.com"
    media_url: Url | None = None
    contact: str = ""


class WhatsAppCloud(Connection):
    phone_number_id: _Number
    token_env: Variable = "LOGROBOT_WHATSAPP_TOKEN"
    app_secret_env: Variable = "LOGROBOT_WHATSAPP_APP_SECRET"
    verify_token_env: Variable = "LOGROBOT_WHATSAPP_VERIFY_TOKEN"
    api_url: Url = "https://graph.facebook.com/v26.0"
    template: str | None = None
    template_language: str = "ru"
    contact: str = ""


class Sms(Connection):
    api_url: Url
    user: str = "sms"
    password_env: Variable = "LOGROBOT_SMS_PASSWORD"
    max_parts: Annotated[int, Field(ge=1, le=10)] = 3
    daily_cap: _Cap = 100
    contact: str = ""
