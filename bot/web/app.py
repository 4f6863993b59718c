"""The Flask application: its routes, its headers and its error pages."""

import logging
import sqlite3
from collections.abc import Sequence

from flask import Blueprint, Flask, Response, g, request
from werkzeug.exceptions import HTTPException
from werkzeug.routing import IntegerConverter

from bot.robot import Robot
from bot.web import protest, public, receipts, upload
from bot.web.desk import access, deciding, handing, messages, overview, stages
from bot.web.limits import LONGEST_REQUEST, Limiter
from bot.web.pages import current_robot, page
from config.errors import UserError
from parsers.limits import MAX_MESSAGE_BYTES, MIB

_POLICY = "default-src 'none'; style-src 'self'; img-src data:; form-action 'self'; base-uri 'none'"
_LONGEST_FORM = MIB  # the routes that take files allow more

log = logging.getLogger(__name__)


class _RowId(IntegerConverter):
    regex = r"[0-9]{1,18}"  # SQLite holds no more


def create_app(robot: Robot, webhooks: Sequence[Blueprint] = ()) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=_LONGEST_FORM, MAX_FORM_MEMORY_SIZE=LONGEST_REQUEST)
    app.url_map.strict_slashes = app.url_map.merge_slashes = False  # their redirects would name the inner host
    app.url_map.converters["id"] = _RowId
    app.extensions.update(robot=robot, limiter=Limiter(), decided={})
    app.before_request(_note_arrival)
    app.before_request(access.guard)
    app.after_request(_add_headers)
    app.teardown_request(lambda _: robot.store.close())
    app.register_error_handler(Exception, _error_page)
    modules = (public, upload, receipts, protest, access, overview, stages, messages, deciding, handing)
    for routes in (*(module.routes for module in modules), *webhooks):
        app.register_blueprint(routes)
    return app


def _note_arrival() -> None:
    g.arrival = current_robot().now


def _add_headers(response: Response) -> Response:
    headers = response.headers
    if response.mimetype != "application/pdf":  # a browser's own viewer is not to be restricted
        headers["Content-Security-Policy"] = f"{_POLICY}; frame-ancestors 'none'"
    headers["X-Content-Type-Options"] = "nosniff"
    headers["Referrer-Policy"] = "same-origin"  # a receipt's address is a secret
    if request.blueprint != "public":
        headers["Cache-Control"] = "private, no-cache" if request.endpoint == "upload.form" else "no-store"
    return response


def _error_page(error: Exception) -> Response:
    if isinstance(error, UserError):
        return page("error.html", error=error)
    if isinstance(error, HTTPException):
        status = error.code or 400
        key = {404: "web.not_found", 405: "web.not_found", 413: "web.too_large"}.get(status, "web.bad_request")
        return page("error.html", error=UserError(key, limit=MAX_MESSAGE_BYTES // MIB), status=status)
    expected = isinstance(error, sqlite3.OperationalError | OSError)
    log.error(current_robot().say("web.failed_log", route=request.endpoint, error=error), exc_info=not expected)
    return page("error.html", error=UserError("web.failed"), status=503 if expected else 500)
