"""Signing in and out, and the guard of the whole desk."""

import hashlib
import hmac
import re
import secrets
import threading

from flask import Blueprint, Response, g, request, url_for

from bot.web import judges, limits
from bot.web.pages import arrival, client, current_robot, field, go_to, limiter, page, web_settings
from config.errors import UserError

routes = Blueprint("access", __name__, url_prefix="/desk")

_COOKIE = "logrobot_desk"
_hashing = threading.BoundedSemaphore(2)  # a password takes 32 MiB to check


def guard() -> Response | None:
    """A visitor who is not signed in has a cookie too, which only ties the sign-in form to his browser."""
    if not re.match(r"/+desk(/|$)", request.path):
        return None
    token = request.cookies.get(_COOKIE, "")
    g.judge = judges.signed_in(current_robot().store, token, arrival())
    g.csrf = _csrf_token(token)
    reads = request.method in ("GET", "HEAD")
    if not g.judge and request.endpoint not in ("access.form", "access.sign_in"):
        return go_to(url_for("access.form", next=request.full_path.rstrip("?") if reads else None))
    if g.judge and request.endpoint == "handing.take":
        request.max_content_length = limits.LONGEST_REQUEST
    if not reads and not (token and hmac.compare_digest(field("csrf").encode(), g.csrf.encode())):
        insecure = not token and _is_secure()
        error = UserError("web.needs_https", url=web_settings().url) if insecure else UserError("web.stale_form")
        return page("error.html", error=error, status=403)
    return None


@routes.get("/sign-in")
def form() -> Response:
    if g.judge:
        return go_to(_destination())
    token = request.cookies.get(_COOKIE) or secrets.token_urlsafe(32)
    g.csrf = _csrf_token(token)
    return _with_cookie(_form(), token)


@routes.post("/sign-in")
def sign_in() -> Response:
    login = judges.normal_login(field("login"))
    attempt = (limits.ATTEMPTS_FROM_AN_ADDRESS, client(), 1), (limits.ATTEMPTS_AT_A_LOGIN, login, 1)
    try:
        limiter().spend(arrival(), *attempt)  # beforehand, so that attempts made side by side all count
    except UserError as error:
        return _form(error)
    with _hashing:
        token = judges.sign_in(current_robot().store, login, field("password"), arrival())
    if not token:
        return _form(UserError("web.wrong_password"))
    limiter().refund(arrival(), *attempt)
    return _with_cookie(go_to(_destination()), token)


@routes.post("/sign-out")
def sign_out() -> Response:
    judges.sign_out(current_robot().store, request.cookies[_COOKIE])
    return _with_cookie(go_to(url_for("access.form")), secrets.token_urlsafe(32))


def _form(error: UserError | None = None) -> Response:
    return page("sign_in.html", login=field("login"), anyone=bool(judges.listed(current_robot().store)), error=error)


def _destination() -> str:
    wanted = request.args.get("next", "")
    return request.script_root + wanted if re.fullmatch(r"/desk/.*", wanted) and wanted.isprintable() else _front()


def _front() -> str:
    return url_for("overview.front")


def _csrf_token(token: str) -> str:
    return hashlib.sha256(f"csrf {token}".encode()).hexdigest()


def _is_secure() -> bool:
    web = web_settings()
    return web.url.lower().startswith("https:") or (
        web.trust_proxy and request.headers.get("X-Forwarded-Proto") == "https"
    )


def _with_cookie(response: Response, token: str) -> Response:
    response.set_cookie(
        _COOKIE, token, judges.SESSION, path=_front(), secure=_is_secure(), httponly=True, samesite="Lax"
    )
    return response
