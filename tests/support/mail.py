"""Real mail servers on loopback.

with MailServers() as mail:  # pymap and aiosmtpd; MailServers(dovecot=True) is Dovecot, with TLS on both
    settings = mail.toml()  # the [email] table; put `mail.env` in the environment
    mail.deliver(make_mail("R8CR ...", sender="r8cr@example.org"), at=arrival)
    mail.smtp.refuse("RCPT", "451 4.3.0 Later")
    mail.sent  # EmailMessage objects
"""

import logging
import os
import shutil
import socket
import ssl
import subprocess
import sys
import tempfile
from collections import defaultdict, deque
from contextlib import ExitStack, contextmanager
from email import message_from_bytes, policy
from email.message import EmailMessage
from email.utils import make_msgid
from pathlib import Path

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from imapclient import IMAPClient

from tests.support.loopback import HOST, free_port, listening, toml_table, wait_until

ADDRESS = "robot@example.org"
PASSWORD = "mail-s3cret-Zq7"

logging.getLogger("mail.log").setLevel(logging.ERROR)  # aiosmtpd logs each line, and warns at each login


def make_mail(text="", *, sender="entrant@example.org", subject="Отчёт", files=None, headers=None):
    """A mail's bytes, with a Message-ID of its own. `files` maps names to bytes."""
    mail = EmailMessage(policy.SMTP)
    usual = {"From": sender, "To": ADDRESS, "Subject": subject, "Message-ID": make_msgid(domain="example.org")}
    for name, value in (usual | (headers or {})).items():
        mail[name] = value
    mail.set_content(text)
    for name, content in (files or {}).items():
        mail.add_attachment(content, "application", "octet-stream", filename=name)
    return mail.as_bytes()


def text_of(mail):
    return mail.get_body(("plain",)).get_content().replace("\r\n", "\n")


class Certificate:
    """A throwaway authority, and its certificate for loopback, as files in `folder`."""

    def __init__(self, folder):
        authority = trustme.CA()
        self.ca_file, self.pem_file = folder / "ca.pem", folder / "server.pem"
        authority.cert_pem.write_to_path(self.ca_file)
        authority.issue_cert(HOST).private_key_and_cert_chain_pem.write_to_path(self.pem_file)

    def server_context(self):
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(self.pem_file)
        return context


class SmtpServer:
    def __init__(self, security="none", certificate=None):
        self.envelopes = []
        self.logins = 0
        self.port = free_port()
        self.settings = {"host": HOST, "port": self.port, "security": security}
        self._refusals = defaultdict(deque)
        self._parsed = []
        option = {"tls": "ssl_context", "starttls": "tls_context"}.get(security)
        self._controller = Controller(
            self,
            HOST,
            self.port,
            server_hostname="example.org",
            ready_timeout=30,
            authenticator=self._authenticate,
            auth_require_tls=False,
            **({option: certificate.server_context()} if option else {}),
        )

    def __enter__(self):
        self._controller.start()
        return self

    def __exit__(self, *_):
        self._controller.stop()

    @property
    def sent(self):
        new = self.envelopes[len(self._parsed) :]
        self._parsed += [message_from_bytes(envelope.content, policy=policy.default) for envelope in new]
        return list(self._parsed)

    def refuse(self, command, answer, times=1):
        """Gives `answer`, such as "451 4.3.0 Later", to the next MAIL, RCPT or DATA."""
        self._refusals[command].extend([answer] * times)

    def clear(self):
        for record in (self.envelopes, self._parsed, self._refusals):
            record.clear()
        self.logins = 0

    def _refusal(self, command):
        return self._refusals[command].popleft() if self._refusals[command] else None

    def _authenticate(self, server, session, envelope, mechanism, login):
        self.logins += 1
        return AuthResult(success=login.password == PASSWORD.encode(), handled=False)

    async def handle_MAIL(self, server, session, envelope, address, options):
        if not (refusal := self._refusal("MAIL")):
            envelope.mail_from = address
        return refusal or "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if not (refusal := self._refusal("RCPT")):
            envelope.rcpt_tos.append(address)
        return refusal or "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if not (refusal := self._refusal("DATA")):
            self.envelopes.append(envelope)
        return refusal or "250 OK"


class MailServers:
    """An IMAP server with an inbox and a spam folder, and an SMTP server."""

    def __init__(self, *, dovecot=False):
        self.env = {"LOGROBOT_EMAIL_PASSWORD": PASSWORD}
        self.user = ADDRESS
        self.spam = "Спам"
        self.certificate = None
        self._dovecot = dovecot
        self._client = None

    def __enter__(self):
        with ExitStack() as stack:
            self.plain_port = self.imap_port = free_port()  # Dovecot offers STARTTLS on the plain one
            command = self._dovecot_command(stack) if self._dovecot else self._pymap_command()
            stack.enter_context(_running(command, self.imap_port))
            self._security = "tls" if self._dovecot else "none"
            self.smtp = stack.enter_context(SmtpServer(self._security, self.certificate))
            stack.callback(self._disconnect)
            if not self._dovecot:
                self.client.create_folder(self.spam)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_):
        self._stack.close()

    @property
    def sent(self):
        return self.smtp.sent

    @property
    def client(self):
        """An IMAPClient of the mailbox's human owner."""
        if self._client is None:
            self._client = IMAPClient(HOST, self.plain_port, ssl=False, timeout=30)
            self._client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._client.login(self.user, PASSWORD)
        return self._client

    def toml(self, *, imap_port=None, **settings):
        """`imap_port` may be a Relay's. `smtp=None` leaves SMTP out."""
        usual = {
            "address": ADDRESS,
            "user": self.user if self.user != ADDRESS else None,
            "imap": {"host": HOST, "port": imap_port or self.imap_port, "security": self._security},
            "smtp": self.smtp.settings,
            "ca_file": str(self.certificate.ca_file) if self.certificate else None,
        }
        return toml_table("[email]", usual | settings)

    def deliver(self, mail, at=None, folder="INBOX"):
        """`at` is the INTERNALDATE, an aware time."""
        self.client.append(folder, mail, msg_time=at)

    def move_all(self, source, target):
        self.client.select_folder(source)
        self.client.move(self.client.search(), target)
        self.client.close_folder()

    def change_uid_validity(self, folder="INBOX"):
        """Dovecot only."""
        validity = self.client.folder_status(folder, ["UIDVALIDITY"])[b"UIDVALIDITY"] + 1
        self._disconnect()
        update = ["mailbox", "update", "-u", self.user, "--uid-validity", str(validity), folder]
        subprocess.run(["doveadm", "-c", self._config, *update], check=True)

    def new_mailbox(self):
        """Dovecot only: an empty mailbox under a new login, without the cost of a restart."""
        self._disconnect()
        self.user = f"robot{os.urandom(4).hex()}"
        self.smtp.clear()

    def _disconnect(self):
        client, self._client = self._client, None
        if client:
            client.shutdown()

    def _pymap_command(self):
        options = f"--host {HOST} --port {self.imap_port} --no-tls"
        services = "--no-service managesieve --no-service admin --no-service swim"
        backend = f"dict --demo-user {ADDRESS} --demo-password {PASSWORD}"
        return [Path(sys.executable).with_name("pymap"), *f"{options} {services} {backend}".split()]

    def _dovecot_command(self, stack):
        if not (program := shutil.which("dovecot") or shutil.which("dovecot", path="/usr/sbin")):
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("Dovecot (dovecot-imapd) is not installed")
        # Not tmp_path: the path of a Unix socket must be short, and the mail user must be able to enter it.
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="dove", ignore_cleanup_errors=True)))
        self.certificate = Certificate(folder)
        self.imap_port = free_port()
        self._config = folder / "dovecot.conf"
        self._config.write_text(self._dovecot_config(folder), encoding="utf-8")
        return [program, "-F", "-c", self._config]

    def _dovecot_config(self, folder):
        import grp
        import pwd

        account = pwd.getpwuid(os.getuid()) if os.getuid() else pwd.getpwnam("nobody")
        user, group = account.pw_name, grp.getgrgid(account.pw_gid).gr_name
        folder.chmod(0o755)
        (folder / "mail").mkdir()
        shutil.chown(folder / "mail", user, group)
        unprivileged = f"default_internal_user = {user}\ndefault_login_user = {user}\ndefault_internal_group = {group}"
        return f"""
            {unprivileged if os.getuid() else ""}
            listen = {HOST}
            protocols = imap
            base_dir = {folder}/run
            state_dir = {folder}/state
            log_path = {folder}/log
            mail_location = maildir:{folder}/mail/%u
            mail_fsync = never
            mail_max_userip_connections = 0
            first_valid_uid = 1
            disable_plaintext_auth = no
            auth_failure_delay = 0
            ssl_cert = <{self.certificate.pem_file}
            ssl_key = <{self.certificate.pem_file}
            passdb {{
              driver = static
              args = password={PASSWORD}
            }}
            userdb {{
              driver = static
              args = uid={user} gid={group} home={folder}/mail/%u
            }}
            namespace inbox {{
              inbox = yes
              separator = /
              mailbox {self.spam} {{
                auto = create
                special_use = \\Junk
              }}
            }}
            service anvil {{
              chroot =
              unix_listener anvil-auth-penalty {{
                mode = 0
              }}
            }}
            service imap-login {{
              chroot =
              service_count = 0
              inet_listener imap {{
                port = {self.plain_port}
              }}
              inet_listener imaps {{
                port = {self.imap_port}
              }}
            }}
        """


@contextmanager
def _running(command, port):
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(command, stdout=output, stderr=output)
        try:
            wait_until(lambda: process.poll() is not None or listening(port))
            if process.poll() is not None:
                output.seek(0)
                pytest.fail(f"{command[0]} did not start: {output.read().decode(errors='replace')}")
            yield
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()
