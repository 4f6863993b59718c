"""What the channels that call a plain HTTP API share."""

from bot.channels.base import Channel
from bot.channels.failures import Failures
from bot.channels.web_client import Explain, WebClient
from config.channel_settings import GreenApi, Sms, WhatsAppCloud


class WebChannel(Channel):
    """Receiving and sending run in different threads, so each has a client that the other never closes."""

    def __init__(
        self, service: str, settings: GreenApi | Sms | WhatsAppCloud, failures: Failures, explain: Explain
    ) -> None:
        self._receiving = WebClient(service, settings, failures, explain)
        self._sending = WebClient(service, settings, failures, explain)
        self.poll_seconds = settings.poll_seconds
        self.contact = settings.contact
        self.secrets = failures.secrets

    def finish_sending(self) -> None:
        self._sending.close()

    def close(self) -> None:
        self._receiving.close()
