"""A real FTP or FTPS server on loopback, which records what it is told."""

import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import trustme
from pyftpdlib.authorizers import DummyAuthorizer
from pyftpdlib.handlers import FTPHandler, TLS_FTPHandler
from pyftpdlib.ioloop import IOLoop
from pyftpdlib.servers import FTPServer

from tests.support.loopback import HOST

USER, PASSWORD = "club", "пароль-s3cret"


@dataclass
class FtpHost:
    root: Path
    port: int = 0
    ca_file: Path | None = None
    commands: list = field(default_factory=list)  # each with its argument
    resumed: list = field(default_factory=list)  # for each TLS transfer, whether it resumed the session
    # Called with each command and its argument. It may return a reply to give instead of obeying, or "drop".
    intercept: object = None

    def stored(self):
        return [name for command, name in self.commands if command == "RNTO"]


@contextmanager
def ftp_server(folder, tls=False, name=HOST):
    host = FtpHost(folder / "host")
    host.root.mkdir()
    handler = _handler(host, TLS_FTPHandler if tls else FTPHandler)
    if tls:
        _certify(handler, host, folder, name)
    server = FTPServer((HOST, 0), handler, ioloop=IOLoop())
    host.port = server.address[1]
    stop = threading.Event()

    def serve():
        while not stop.is_set():
            server.ioloop.loop(timeout=0.02, blocking=False)
        server.close_all()

    thread = threading.Thread(target=serve, daemon=True)
    thread.start()
    try:
        yield host
    finally:
        stop.set()
        thread.join()


def _handler(host, base):
    class Handler(base):
        authorizer = DummyAuthorizer()
        auth_failed_timeout = 0

        def pre_process_command(self, line, cmd, arg):
            host.commands.append((cmd, arg))
            reply = host.intercept and host.intercept(cmd, arg)
            if reply == "drop":
                self.close()
            elif reply:
                self.push(b"" if reply == "hang" else reply.encode("cp1251") + b"\r\n")
            else:
                super().pre_process_command(line, cmd, arg)

        def push(self, data):
            self.encoding = "latin-1"
            super().push(data.decode("latin-1") if isinstance(data, bytes) else data.encode().decode("latin-1"))
            self.encoding = "utf8"

    Handler.authorizer.add_user(USER, PASSWORD, str(host.root), perm="elradfmw")
    return Handler


def _certify(handler, host, folder, name):
    from OpenSSL import SSL

    class Transfer(handler.dtp_handler):
        def handle_ssl_established(self):
            host.resumed.append(bool(SSL._lib.SSL_session_reused(self.socket._ssl)))

    authority = trustme.CA()
    host.ca_file, certificate = folder / "ca.pem", folder / "host.pem"
    authority.cert_pem.write_to_path(host.ca_file)
    authority.issue_cert(name).private_key_and_cert_chain_pem.write_to_path(certificate)
    handler.certfile, handler.ssl_context, handler.dtp_handler = str(certificate), None, Transfer
    handler.tls_control_required = handler.tls_data_required = True
