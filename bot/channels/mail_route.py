"""The way to one mail server: its address, its proxy and its TLS."""

import socket
import ssl
from functools import cache
from pathlib import Path

from config.channel_settings import Email, Server
from config.errors import UserError


class Route:
    def __init__(self, server: Server, usual_ports: dict[str, int], settings: Email, home: Path) -> None:
        self.host = server.host
        self.port = server.port or usual_ports[server.security]
        self.starttls = server.security == "starttls"
        self.timeout = settings.timeout
        self._implicit_tls = server.security == "tls"
        self._proxy = settings.proxy
        self._own_context = _trusting(home / settings.ca_file) if settings.ca_file else None

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"

    def tls(self) -> ssl.SSLContext:
        return self._own_context or _system_context()

    def connect(self) -> socket.socket:
        connection = self._through(self._proxy) if self._proxy else self._direct()
        connection.settimeout(self.timeout)
        # imapclient writes a command and its line end apart, which otherwise costs a delayed ACK each time.
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return self.tls().wrap_socket(connection, server_hostname=self.host) if self._implicit_tls else connection

    def _direct(self) -> socket.socket:
        return socket.create_connection((self.host, self.port), self.timeout)

    def _through(self, proxy: str) -> socket.socket:
        from python_socks.sync import Proxy

        connection: socket.socket = Proxy.from_url(proxy).connect(self.host, self.port, self.timeout)
        return connection


@cache
def _system_context() -> ssl.SSLContext:
    return ssl.create_default_context()


def _trusting(ca_file: Path) -> ssl.SSLContext:
    context = ssl.create_default_context()
    try:
        context.load_verify_locations(ca_file)
    except OSError as error:
        raise UserError("channels.bad_ca_file", path=ca_file, error=error.strerror) from error
    return context
