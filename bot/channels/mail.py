"""The mail channel: IMAP in, SMTP out."""

from contextlib import suppress
from pathlib import Path

from bot.channels import imap, smtp
from bot.channels.base import Channel, ChannelError, Inbox, Outgoing
from bot.channels.compose import compose_mail
from bot.channels.failures import Failures
from bot.channels.mail_route import Route
from bot.channels.mail_scan import scan_mailbox
from config.channel_settings import Email
from config.errors import UserError
from config.settings import secret
from config.texts import Text

_LONGEST_IDLE = 300  # seconds; routers forget a connection that is silent for longer


class MailChannel(Channel):
    name = kind = "email"

    def __init__(self, settings: Email, home: Path) -> None:
        user, password = settings.user or settings.address, secret(settings.password_env)
        if not (user + password).isascii() or not password.isprintable():  # neither imaplib nor smtplib can send it
            raise UserError("channels.bad_login", variable=settings.password_env)
        failures = Failures(password, user=user, proxy=settings.proxy)
        self._settings = settings
        self._imap = imap.Imap(Route(settings.imap_server(), imap.PORTS, settings, home), user, password, failures)
        self._smtp = None
        if server := settings.smtp_server():
            self._smtp = smtp.Smtp(
                Route(server, smtp.PORTS, settings, home), settings.address, user, password, failures
            )
        self.can_send = self._smtp is not None
        self.poll_seconds = settings.poll_seconds
        self.daily_cap = (settings.daily_cap or None) if self.can_send else None
        self.contact = settings.address
        self.secrets = failures.secrets

    def poll(self, inbox: Inbox) -> None:
        folders, missing = self._folders()
        scan_mailbox(self._imap, inbox, self._settings.address.lower(), folders)
        if missing:
            raise missing

    def wait(self, seconds: float) -> bool:
        try:
            if not self._imap.alive or not self._imap.can_idle():
                return False
            self._imap.idle(min(seconds, _LONGEST_IDLE))
        except ChannelError:
            self.close()  # the next poll reconnects, or says what is wrong
            return False
        return True

    def send(self, message: Outgoing) -> None:
        if self._smtp is None:
            raise ChannelError(Text("channels.no_smtp"), permanent=True)
        self._smtp.send(message.to, compose_mail(message, self._settings.address))

    def finish_sending(self) -> None:
        if self._smtp:
            self._smtp.quit()

    def close(self) -> None:
        self._imap.close()

    def check(self) -> list[Text]:
        try:
            folders, missing = self._folders()
            if missing:
                raise missing
            for folder in folders:
                self._imap.open(folder)
            pace = (
                Text("channels.idle") if self._imap.can_idle() else Text("channels.no_idle", seconds=self.poll_seconds)
            )
        finally:
            self.close()
        reading = [Text("channels.imap_works", address=self.contact, folders=folders[::-1]), pace]
        if self._smtp is None:
            return [*reading, Text("channels.no_smtp")]
        self._smtp.check()
        return [*reading, Text("channels.smtp_works", server=str(self._smtp.route))]

    def _folders(self) -> tuple[list[str], ChannelError | None]:
        """The folders to read, and the fault of the settings if they name one that is not there.

        The inbox is last: a mail moved there from spam meanwhile is still met, and it stays open for `wait`.
        """
        existing, sorted_into = self._listing()
        named = [folder for folder in self._settings.folders if folder.upper() != imap.INBOX]
        folders = [*dict.fromkeys(sorted_into + [folder for folder in named if folder in existing]), imap.INBOX]
        if missing := [folder for folder in named if folder not in existing]:
            return folders, ChannelError(Text("channels.no_folder", missing=missing, existing=existing))
        return folders, None

    def _listing(self) -> tuple[list[str], list[str]]:
        if self._imap.alive:
            with suppress(ChannelError):  # the server may have dropped the kept connection
                return self._imap.folders()
        self._imap.reconnect()
        return self._imap.folders()
