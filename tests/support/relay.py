"""A TCP relay on loopback that breaks on demand."""

import socket
import threading
from contextlib import suppress

from tests.support.loopback import HOST


class Relay:
    """`with Relay(port) as relay:` and connect to `relay.port`. With `proxy=True` it first expects an HTTP CONNECT."""

    def __init__(self, target_port, *, proxy=False):
        self.connections = 0
        self.received = bytearray()  # all that the server has said
        self.requested = bytearray()  # all that clients have said
        self._target = (HOST, target_port)
        self._proxy = proxy
        self._fault = None
        self._sockets = []
        self._listener = socket.create_server((HOST, 0))
        self.port = self._listener.getsockname()[1]

    def __enter__(self):
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_):
        _hang_up(self._listener)
        self.drop_all()

    def break_at(self, marker, *, hang=False, times=1):
        """When the server next says `marker`, passes what came before it and then hangs up, or falls silent."""
        self._fault = (marker, hang, times) if times else None

    def drop_all(self):
        while self._sockets:
            _hang_up(self._sockets.pop())

    def _accept(self):
        with suppress(OSError):
            while True:
                client = self._listener.accept()[0]
                self.connections += 1
                if self._proxy:
                    self.requested += client.recv(65536)
                    client.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
                server = socket.create_connection(self._target)
                self._sockets += [client, server]
                for source, sink, record in ((client, server, self.requested), (server, client, self.received)):
                    sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=self._pump, args=(source, sink, record), daemon=True).start()

    def _pump(self, source, sink, record):
        with suppress(OSError):
            while data := source.recv(65536):
                record += data
                if record is self.received and (fault := self._fault) and fault[0] in data:
                    marker, hang, times = fault
                    self.break_at(marker, hang=hang, times=times - 1)
                    sink.sendall(data.partition(marker)[0])
                    if hang:
                        return
                    break
                sink.sendall(data)
        _hang_up(source)
        _hang_up(sink)


def _hang_up(connection):
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
    connection.close()
