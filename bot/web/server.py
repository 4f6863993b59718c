"""Runs the web application on waitress, in threads beside the robot's own."""

import errno
import socket
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from urllib.parse import unquote, urlsplit

from flask import Blueprint
from waitress import wasyncore
from waitress.server import create_server

from bot.channels.base import Channel, Inbox
from bot.channels.webhook import webhook_blueprint
from bot.channels.whatsapp_cloud import WhatsAppCloudChannel
from bot.robot import Robot
from bot.web.app import create_app
from bot.web.limits import LONGEST_REQUEST
from config.errors import UserError
from config.web_settings import Web

_THREADS = 32  # many, so that a request gets its arrival time at once, even if it must then wait for its turn
_CONNECTIONS = 200
_STOP_SECONDS = 3


@contextmanager
def serving(robot: Robot, webhooks: Sequence[Blueprint] = ()) -> Iterator[str]:
    """Serves where [web] says until the block ends, and gives the address for a browser on this machine.

    Raises `UserError` if the port cannot be had.
    """
    web = robot.settings.web or Web()
    app = create_app(robot, webhooks)
    connections: dict[int, Any] = {}
    server: Any = create_server(
        app,
        connections,
        sockets=[_listening(web)],
        threads=_THREADS,
        connection_limit=_CONNECTIONS,
        asyncore_use_poll=True,
        ident="logrobot",
        url_prefix=unquote(urlsplit(web.url).path),
        max_request_body_size=3 * LONGEST_REQUEST,  # up to here the refusal is ours, in the entrant's language
        clear_untrusted_proxy_headers=False,  # bot/web/limits.py decides whether to believe them
    )
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield web.local_url
    finally:
        server.task_dispatcher.shutdown(timeout=_STOP_SECONDS)  # lets a report on its way be stored and answered
        server.trigger.pull_trigger(lambda: wasyncore.close_all(connections))
        thread.join(_STOP_SECONDS)


def webhooks_of(channels: Sequence[Channel], inbox: Callable[[Channel], Inbox]) -> list[Blueprint]:
    return [webhook_blueprint(each, inbox(each)) for each in channels if isinstance(each, WhatsAppCloudChannel)]


def _listening(web: Web) -> socket.socket:
    try:
        return socket.create_server((web.host, web.port), family=socket.AF_INET6 if ":" in web.host else socket.AF_INET)
    except (OSError, TypeError) as error:  # TypeError is for a name that cannot be a host's
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise UserError("web.port_busy", port=web.port) from error
        raise UserError("web.cannot_listen", host=web.host, port=web.port, error=error) from error
