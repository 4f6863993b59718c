"""The settings of each channel."""

from typing import Literal

from config.schema import Section


class Server(Section):
    host: str
    port: int | None = None
    security: Literal["tls", "starttls", "none"] = "tls"


class Email(Section):
    address: str
    user: str | None = None
    password_env: str = "LOGROBOT_EMAIL_PASSWORD"
    imap: Server | None = None
    smtp: Server | None = None


class Telegram(Section):
    token_env: str = "LOGROBOT_TELEGRAM_TOKEN"
    api_url: str = "https://api.telegram.org"


class GreenApi(Section):
    instance: str
    token_env: str = "LOGROBOT_GREEN_API_TOKEN"
    api_url: str = "https://api.green-api.com"


class WhatsAppCloud(Section):
    phone_number_id: str


class Sms(Section):
    api_url: str
