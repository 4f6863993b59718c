"""What every route needs: the robot, the limits, and a template made into a page."""

from datetime import datetime
from functools import lru_cache

from flask import Response, current_app, g, redirect, request, url_for
from jinja2 import ChoiceLoader, Environment, PackageLoader

from bot.robot import Robot
from bot.site.pages import pages_for
from bot.web.limits import Limiter, LimitError, client_address
from config.errors import UserError
from config.texts import Language
from config.web_settings import Web


def current_robot() -> Robot:
    robot: Robot = current_app.extensions["robot"]
    return robot


def web_settings() -> Web:
    return current_robot().settings.web or Web()


def limiter() -> Limiter:
    kept: Limiter = current_app.extensions["limiter"]
    return kept


def client() -> str:
    return client_address(request, web_settings().trust_proxy)


def arrival() -> datetime:
    """When this request had come in whole."""
    moment: datetime = g.arrival
    return moment


def field(name: str) -> str:
    return request.form.get(name, "").replace("\r\n", "\n")


def page(template: str, /, *, error: UserError | None = None, status: int = 200, **values: object) -> Response:
    """With `error`, the page shows it on top and has the status that suits it."""
    robot = current_robot()
    found = _environment(robot.language, robot.settings.club).get_template(template)
    html = found.render(
        root="", url=url_for, error=error and error.text, judge=g.get("judge"), csrf=g.get("csrf"), **values
    )
    response = Response(html.encode("utf-8", "replace"), 400 if error and status == 200 else status)
    if isinstance(error, LimitError):
        response.status_code, response.headers["Retry-After"] = 429, str(error.seconds)
    return response


def go_to(address: str) -> Response:
    return current_app.make_response(redirect(address, 303))


@lru_cache(maxsize=2)
def _environment(language: Language, club: str) -> Environment:
    """Our templates may use the site's parts."""
    loader = ChoiceLoader([PackageLoader("bot.web"), PackageLoader("bot.site")])
    return pages_for(language, club).environment.overlay(loader=loader)
