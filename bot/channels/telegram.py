"""The Telegram channel: a bot that asks for its updates."""

import math
from datetime import timedelta
from functools import partial

from telegram import Bot, LinkPreviewOptions, ReplyParameters
from telegram.constants import MessageLimit
from telegram.error import BadRequest, ChatMigrated, InvalidToken

from bot.channels.addresses import id_of
from bot.channels.base import Channel, ChannelError, File, Inbox, Outgoing
from bot.channels.collector import SHAPE_ERRORS, Collector, understood
from bot.channels.failures import Failures
from bot.channels.parts import Parts
from bot.channels.telegram_session import SERVICE, Session
from bot.channels.telegram_updates import read_update
from bot.channels.web_client import SLOWEST_BYTES_PER_SECOND, Json, TooBig, WebClient, long_poll, token_from
from config.channel_settings import Telegram
from config.texts import Text

_WANTED = ("message", "edited_message")  # always passed, since Telegram remembers another program's choice
_LONGEST_POLL = 50


class TelegramChannel(Channel):
    name = kind = "telegram"
    keeps = timedelta(hours=24)

    def __init__(self, settings: Telegram) -> None:
        token = token_from(settings.token_env)
        failures = Failures(token, proxy=settings.proxy)
        self._receiving = Session(settings, token, failures)
        self._sending = Session(settings, token, failures)
        self._files = WebClient(
            SERVICE, settings, failures, lambda status, words: (Text("channels.hint_server"), False)
        )
        self._parts = Parts(MessageLimit.MAX_TEXT_LENGTH)
        self._bot_name = ""
        self.poll_seconds = settings.poll_seconds
        self.contact = settings.contact
        self.secrets = failures.secrets

    def poll(self, inbox: Inbox) -> None:
        self._bot_name = self._bot_name or self._receiving.run(Bot.get_me).username or ""
        read = partial(read_update, bot_name=self._bot_name)
        collector = Collector(inbox, self._download)
        # An offset confirms all below it. None outlives a poll: after a quiet week the ids restart at random.
        offset = None
        while updates := self._receiving.run(partial(_updates, offset=offset)):
            for update in updates:
                collector.take(understood(read, update, inbox.now))
            if offset == (offset := updates[-1]["update_id"] + 1):
                raise self._files.garbled(f"update {offset - 1} came again")
        collector.finish()

    def wait(self, seconds: float) -> bool:
        held = min(math.ceil(seconds), _LONGEST_POLL)
        # With no offset this confirms nothing.
        peek = partial(Bot.get_updates, limit=1, timeout=held, allowed_updates=_WANTED)
        return long_poll(lambda: self._receiving.run(peek, held), held)

    def send(self, message: Outgoing) -> None:
        for part, quoted in self._parts.unsent(message):
            size = len(part.content) if isinstance(part, File) else 0
            call = partial(_send, chat=id_of(message.to), part=part, quoted=quoted)
            self._sending.run(call, size / SLOWEST_BYTES_PER_SECOND)

    def finish_sending(self) -> None:
        self._sending.close()

    def close(self) -> None:
        self._receiving.close()
        self._files.close()

    def check(self) -> list[Text]:
        """Asks for no updates, which would break the long poll of a robot that is running."""
        try:
            me = self._receiving.run(Bot.get_me)
            hooked = self._receiving.run(_has_webhook)
        finally:
            self.close()
        if hooked:
            raise ChannelError(Text("channels.hint_telegram_conflict"))
        privacy = [] if me.can_read_all_group_messages else [Text("channels.telegram_privacy")]
        return [Text("channels.telegram_works", name=me.username), *privacy]

    def _download(self, file: Json) -> bytes:
        if (url := self._receiving.run(partial(_file_url, file_id=file["id"]))) is None:
            raise TooBig
        return self._files.download(url)


async def _updates(bot: Bot, offset: int | None) -> list[Json]:
    try:
        return [update.to_dict() for update in await bot.get_updates(offset, allowed_updates=_WANTED)]
    except SHAPE_ERRORS:
        # One update that the library cannot parse fails its whole batch, for ever. Take the batch as it came.
        raw = await bot.request.post(f"{bot.base_url}/getUpdates")
        if not isinstance(raw, list) or not all(isinstance(update["update_id"], int) for update in raw):
            raise
        return raw


async def _has_webhook(bot: Bot) -> bool:
    try:
        return bool((await bot.get_webhook_info()).url)
    except (BadRequest, InvalidToken, *SHAPE_ERRORS):  # a relay may pass only the methods that a poller needs
        return False


async def _file_url(bot: Bot, file_id: str) -> str | None:
    """None if Telegram does not give so large a file to bots."""
    try:
        return (await bot.get_file(file_id)).file_path or ""
    except BadRequest as error:
        if "too big" in error.message:
            return None
        raise


async def _send(bot: Bot, chat: str, part: str | File, quoted: str) -> None:
    quote = ReplyParameters(int(quoted), allow_sending_without_reply=True) if quoted.isdecimal() else None
    try:
        await _send_part(bot, chat, part, quote)
    except ChatMigrated as moved:  # the group has become a supergroup, with new message ids
        await _send_part(bot, str(moved.new_chat_id), part, None)


async def _send_part(bot: Bot, chat: str, part: str | File, quote: ReplyParameters | None) -> None:
    if isinstance(part, File):
        await bot.send_document(chat, part.content, filename=part.name, reply_parameters=quote)
    else:
        no_preview = LinkPreviewOptions(is_disabled=True)
        await bot.send_message(chat, part, reply_parameters=quote, link_preview_options=no_preview)
