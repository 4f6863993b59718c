"""What anyone may fetch: the site, the stylesheet and the robot's health."""

from importlib.resources import files

from flask import Blueprint, Response, abort, jsonify, request, send_from_directory, url_for

from bot.running.health import health
from bot.site.paths import FOLDER, FRONT_PATH
from bot.site.rendering import stylesheet
from bot.web.pages import current_robot, go_to, page
from config.errors import UserError

routes = Blueprint("public", __name__)


@routes.get("/style.css")
def style() -> Response:
    response = Response(stylesheet() + files("bot.web").joinpath("static/web.css").read_bytes(), mimetype="text/css")
    response.cache_control.no_cache = True
    response.add_etag()
    response.make_conditional(request)
    return response


@routes.get("/site/")
@routes.get("/site/<path:path>")
def site(path: str = "") -> Response:
    folder = current_robot().home.absolute() / FOLDER
    if not (folder / FRONT_PATH).exists():
        return page("error.html", error=UserError("web.no_site_yet"), status=404)
    if any(part.startswith(".") for part in path.split("/")):
        abort(404)
    if "." not in path.rpartition("/")[2]:  # a folder, whose page has relative links
        return go_to(url_for("public.site", path=f"{path.strip('/')}/{FRONT_PATH}".lstrip("/")))
    return send_from_directory(folder, path)


@routes.get("/health")
def health_of_robot() -> Response:
    """Without the troubles themselves, which name servers and people."""
    state = health(current_robot())
    response = jsonify({name: state[name] for name in ("ok", "alive", "last_round")})
    response.status_code = 200 if state["alive"] else 503
    response.cache_control.no_store = True
    return response
