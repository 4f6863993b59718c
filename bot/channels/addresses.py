"""Addresses of people and chats: "judge@example.org", "telegram:1001", "whatsapp:79000000001", "sms:+79000000001"."""

import re

from config.errors import UserError

_MAIL = re.compile(r'[^\s@<>(),;:"\\]+@[\w-]+(?:\.[\w-]+)*')
_CHAT_IDS = {
    "telegram": re.compile(r"-?[0-9]+|@[A-Za-z0-9_]{4,}"),  # a name can only be a public channel's or group's
    "whatsapp": re.compile(r"[0-9-]+@[a-z.]+|[A-Z]{2}\.[A-Za-z0-9.]+"),  # a group, or a person with a hidden number
    "max": re.compile(r"-?[0-9]+(?:@[a-z.]+)?"),
}


def kind_of(address: str) -> str:
    """The kind of channel that reaches the address."""
    prefix, colon, _ = address.strip().partition(":")
    return prefix.lower() if colon and prefix.isidentifier() else "email"


def id_of(address: str) -> str:
    """A chat's address without its kind."""
    return address.partition(":")[2].strip()


def normal_address(address: str) -> str:
    """The one spelling that channels use for an address that a person typed."""
    kind, chat = kind_of(address), id_of(address)
    if kind == "email" and _MAIL.fullmatch(address.strip()):
        return address.strip().lower()
    if kind == "sms" and (digits := phone_digits(chat)):
        return f"sms:+{digits}"
    if kind == "whatsapp" and (digits := phone_digits(chat.removesuffix("@c.us"))):
        return f"whatsapp:{digits}"
    if kind in _CHAT_IDS and _CHAT_IDS[kind].fullmatch(chat):
        return f"{kind}:{chat}"
    raise UserError("channels.bad_address", address=address)


def phone_digits(written: str) -> str | None:
    """A full number from its country code on. Short codes and names such as "MegaFon" have none."""
    number = re.sub(r"[\s()\-‐‑–]", "", written)
    # Russian mobiles as dialled at home. No country's code starts with 89, so foreign numbers are safe.
    if match := re.fullmatch(r"8?(9[0-9]{9})", number):
        return f"7{match[1]}"
    return number.lstrip("+") if re.fullmatch(r"\+[1-9][0-9]{7,14}|[1-9][0-9]{9,14}", number) else None
