"""What the stand-ins for HTTP services share: a server on loopback, and failures on demand."""

import json
import re
import threading
import time
from collections import deque
from contextlib import suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from io import BytesIO

from werkzeug.test import EnvironBuilder

from tests.support.loopback import HOST


@dataclass
class Sent:
    """A message that the robot sent."""

    to: str  # the service's own id of the chat
    text: str = ""
    quoted: str = ""
    files: dict = field(default_factory=dict)
    template: str = ""


def seconds(at):
    return int(at.timestamp() if at else time.time())


def uploaded(request):
    return {file.filename: file.read() for file in request.files.values()}


class Service:
    """`with Stand() as stand:`, then `stand.toml()` is its table of settings and `stand.env` its secrets."""

    def __init__(self):
        self.sent = []
        self.requests = []  # werkzeug requests
        self.changed = threading.Condition()  # held while a request is answered
        self._faults = {}
        self._closed = threading.Event()
        self._server = ThreadingHTTPServer((HOST, 0), _Handler)
        self._server.service = self
        self.port = self._server.server_address[1]
        self.url = f"http://{HOST}:{self.port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._closed.set()
        with self.changed:
            self.changed.notify_all()
        self._server.shutdown()
        self._server.server_close()

    def fail(self, path_part, status, *, times=1, after=0, body=None):
        """Requests whose path holds `path_part` get `status` (or "hang", or "drop"), once `after` have passed."""
        self._faults[path_part] = deque([None] * after + [(status, body)] * times)

    def mend(self):
        self._faults.clear()

    def answer(self, request):
        """A status, and bytes or JSON."""
        raise NotImplementedError

    def refusal(self, status, request):
        """Repeats the path, as proxies' error pages do, to tempt a leak of the token."""
        return {"message": f"Scripted failure of {request.path}"}

    def hold(self, condition, seconds):
        """A long poll."""
        self.changed.wait_for(lambda: condition() or self._closed.is_set(), seconds)

    def serve(self, request):
        with self.changed:
            self.requests.append(request)
            scripts = (script for part, script in self._faults.items() if part in request.path and script)
            if not (fault := next((script.popleft() for script in scripts), None)):
                return self.answer(request)
        status, body = fault
        if status == "hang":
            self._closed.wait()
        return None if isinstance(status, str) else (status, body or self.refusal(status, request))


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def handle(self):
        with suppress(ConnectionError):  # the robot was killed, or gave up
            super().handle()

    def do_GET(self):
        length = int(self.headers.get("Content-Length", 0))
        if len(content := self.rfile.read(length)) < length:
            raise ConnectionResetError
        self.path = re.sub(r"^http://[^/]+", "", self.path)  # when it is asked as a proxy
        builder = EnvironBuilder(
            self.path, method=self.command, headers=self.headers.items(), input_stream=BytesIO(content)
        )
        if not (answer := self.server.service.serve(builder.get_request())):
            raise ConnectionResetError
        status, body = answer
        body = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_DELETE = do_GET

    def log_message(self, *_):
        pass
