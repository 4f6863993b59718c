"""The address to which Meta posts WhatsApp messages."""

import logging

from flask import Blueprint, Response, request

from bot.channels.base import ChannelError, Inbox
from bot.channels.whatsapp_cloud import WhatsAppCloudChannel
from parsers.limits import MIB

_log = logging.getLogger(__name__)

_PATH = "/webhooks/whatsapp"
_LONGEST_BODY = 4 * MIB  # Meta's batches are at most 3 MB


def webhook_blueprint(channel: WhatsAppCloudChannel, inbox: Inbox) -> Blueprint:
    """The signature authenticates a POST, so these routes need no sign-in and no CSRF token."""
    blueprint = Blueprint("whatsapp_webhook", __name__)
    channel.attach(inbox)

    @blueprint.get(_PATH)
    def handshake() -> Response:
        if (challenge := channel.handshake(request.args)) is None:
            return Response(status=403)
        return Response(challenge, mimetype="text/plain")

    @blueprint.post(_PATH)
    def receive() -> Response:
        request.max_content_length = _LONGEST_BODY
        try:
            signed = channel.receive(request.get_data(), request.headers.get("X-Hub-Signature-256", ""), inbox)
        except ChannelError as error:
            _log.warning("Meta is asked to post a batch again: %s", error)
            return Response(status=503)
        return Response(status=200 if signed else 403)

    return blueprint
