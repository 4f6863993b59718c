import re
import subprocess
import sys
from pathlib import Path

import pytest

from config import channel_settings
from config.channel_settings import Email
from config.errors import UserError
from tests.support.inbox import channel_from

ROOT = Path(__file__).parents[3]
MAIL = '[email]\naddress = "robot@example.org"\nimap = { host = "127.0.0.1" }\n'


@pytest.mark.parametrize(("domain", "provider"), [("Ya.ru", "yandex.ru"), ("bk.ru", "mail.ru"), ("gmail.com",) * 2])
def test_the_big_providers_need_no_servers(domain, provider):
    settings = Email(address=f"robot@{domain}")
    assert (settings.imap_server().host, settings.smtp_server().host) == (f"imap.{provider}", f"smtp.{provider}")
    assert settings.imap_server().security == settings.smtp_server().security == "tls"


@pytest.mark.parametrize(
    ("toml", "words"),
    [
        ('[email]\naddress = "robot@example.org"', "Yandex, Mail.ru and Gmail only"),
        ('[email]\naddress = "robot"', "not a mail address"),
        (MAIL + 'password_env = "LOGROBOT_UNSET"', "LOGROBOT_UNSET is not set"),
        (MAIL + 'user = "робот"', "only Latin letters"),
        (MAIL + 'ca_file = "absent.pem"', "Cannot read the certificate"),
        (MAIL + 'proxy = "me:Zq7@example.org"', "Write a proxy as"),
        ('[telegram]\ntoken_env = "1:Zq7"', "name of a variable"),
        ('[sms]\napi_url = "example.org:8080"', "starts with http"),
        ("[[green_api]]\ninstance = 1\n" * 2, "twice"),
    ],
)
def test_bad_settings_are_explained_without_their_secrets(monkeypatch, toml, words):
    for name in ("LOGROBOT_EMAIL_PASSWORD", "LOGROBOT_GREEN_API_TOKEN"):
        monkeypatch.setenv(name, "secret")
    with pytest.raises(UserError, match=words) as caught:
        channel_from(toml)
    assert "Zq7" not in str(caught.value)


def test_no_channels_library_is_loaded_until_it_is_configured():
    code = "import sys, bot.channels.registry, bot.channels.compose, bot.channels.addresses; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True).stdout.split()
    assert not {b"imapclient", b"telegram", b"httpx", b"flask"} & set(loaded)


@pytest.mark.parametrize("section", ["Email", "Telegram", "GreenApi", "WhatsAppCloud", "Sms"])
def test_every_setting_is_in_the_reference(section):
    table = re.sub(r"(?<=.)(?=Api|Cloud)", "_", section).lower()
    page = (ROOT / "docs/channels.md").read_text(encoding="utf-8")
    assert [key for key in getattr(channel_settings, section).model_fields if f"`{table}.{key}`" not in page] == []
