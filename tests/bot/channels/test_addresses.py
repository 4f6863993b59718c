import pytest

from bot.channels.addresses import kind_of, normal_address
from config.errors import UserError


@pytest.mark.parametrize(
    ("written", "kind", "normal"),
    [
        (" Judge@Example.ORG ", "email", "judge@example.org"),
        ("Telegram: -1001", "telegram", "telegram:-1001"),
        ("telegram:@club_news", "telegram", "telegram:@club_news"),
        ("sms:8 (900) 000-00-01", "sms", "sms:+79000000001"),
        ("sms:9000000001", "sms", "sms:+79000000001"),
        ("whatsapp:+7 900 000-00-01", "whatsapp", "whatsapp:79000000001"),
        ("whatsapp:79000000001@c.us", "whatsapp", "whatsapp:79000000001"),
        ("whatsapp:84900000001", "whatsapp", "whatsapp:84900000001"),
        ("whatsapp:120363@g.us", "whatsapp", "whatsapp:120363@g.us"),
        ("whatsapp:RU.123", "whatsapp", "whatsapp:RU.123"),
        ("max:10000001", "max", "max:10000001"),
    ],
)
def test_an_address_has_one_spelling(written, kind, normal):
    assert (kind_of(written), normal_address(written), normal_address(normal)) == (kind, normal, normal)


@pytest.mark.parametrize(
    "written", ["", "judge", "a@b@c", "+79000000001", "sms:900", "telegram:ivan", "icq:1", "a b@c.ru"]
)
def test_nonsense_is_refused(written):
    with pytest.raises(UserError, match="is not an address"):
        normal_address(written)
