"""From settings to channels. An adapter's libraries are imported only when it is configured."""

from pathlib import Path

from bot.channels.base import Channel
from config.errors import UserError
from config.settings import Settings


def make_channels(settings: Settings, home: Path = Path()) -> list[Channel]:
    """Connects to nothing. Raises `UserError` for a missing secret. Files that settings name are sought from `home`."""
    channels: list[Channel] = []
    if settings.email:
        from bot.channels.mail import MailChannel

        channels.append(MailChannel(settings.email, home))
    if settings.telegram:
        from bot.channels.telegram import TelegramChannel

        channels.append(TelegramChannel(settings.telegram))
    for instance in settings.green_api:
        from bot.channels.green_api import GreenApiChannel

        if any(channel.name == f"green_api:{instance.instance}" for channel in channels):
            raise UserError("channels.instance_twice", instance=instance.instance)
        channels.append(GreenApiChannel(instance))
    if settings.whatsapp_cloud:
        from bot.channels.whatsapp_cloud import WhatsAppCloudChannel

        channels.append(WhatsAppCloudChannel(settings.whatsapp_cloud))
    if settings.sms:
        from bot.channels.sms import SmsChannel

        channels.append(SmsChannel(settings.sms))
    return channels
