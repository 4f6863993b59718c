"""python-telegram-bot's asynchronous `Bot`, called from an ordinary thread."""

import asyncio
import warnings
from collections.abc import Awaitable, Callable
from contextlib import suppress
from datetime import timedelta
from typing import TypeVar

from telegram import Bot
from telegram.error import BadRequest, Conflict, Forbidden, InvalidToken, RetryAfter, TelegramError
from telegram.request import HTTPXRequest
from telegram.warnings import PTBDeprecationWarning

from bot.channels.base import ChannelError
from bot.channels.failures import Failures
from bot.channels.web_client import client_options
from config.channel_settings import Telegram
from config.texts import Text

T = TypeVar("T")
SERVICE = "Telegram"

# It announces that `retry_after` will become a timedelta, and both forms are taken here.
warnings.filterwarnings("ignore", ".*retry_after", PTBDeprecationWarning)


class Session:
    """For one thread at a time. Connects on first use, and again after `close`."""

    def __init__(self, settings: Telegram, token: str, failures: Failures) -> None:
        self._settings = settings
        self._token = token
        self._failures = failures
        self._open: tuple[asyncio.AbstractEventLoop, Bot] | None = None

    def run(self, call: Callable[[Bot], Awaitable[T]], extra_seconds: float = 0) -> T:
        """Raises `ChannelError`."""
        with self._failures.caught(SERVICE, self._explain):
            loop, bot = self._open = self._open or (asyncio.new_event_loop(), self._new_bot())
            return loop.run_until_complete(asyncio.wait_for(call(bot), self._settings.timeout + extra_seconds))

    def close(self) -> None:
        opened, self._open = self._open, None
        if opened and not opened[0].is_running():
            loop, bot = opened
            with suppress(Exception):
                loop.run_until_complete(bot.request.shutdown())
                loop.run_until_complete(loop.shutdown_asyncgens())
                loop.close()

    def _new_bot(self) -> Bot:
        options = {**client_options(), "timeout": self._settings.timeout}
        request = HTTPXRequest(proxy=self._settings.proxy, media_write_timeout=None, httpx_kwargs=options)
        url = self._settings.api_url
        return Bot(self._token, f"{url}/bot", f"{url}/file/bot", request=request, get_updates_request=request)

    def _explain(self, error: Exception) -> ChannelError | None:
        permanent, pause = False, None
        match error:
            case RetryAfter(retry_after=asked):
                hint = Text("channels.hint_rate")
                pause = asked if isinstance(asked, timedelta) else timedelta(seconds=asked)
            case BadRequest() | Forbidden() if error.__cause__ is None:  # else it is a page of some filter on the way
                hint, permanent = Text("channels.hint_refused"), True
            case InvalidToken():
                hint = Text("channels.hint_telegram_token")
            case Conflict():
                hint = Text("channels.hint_telegram_conflict")
            case TelegramError() if error.__cause__ is None:
                hint = Text("channels.hint_server")
            case _:
                return None
        return ChannelError(self._failures.text(SERVICE, error, hint), permanent=permanent, retry_after=pause)
