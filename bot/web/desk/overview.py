"""The desk's first page: what needs the judge now, the stages, and how the channels are doing."""

from flask import Blueprint, Response

from bot.desk.attention import attention
from bot.store import channels, letters, reports
from bot.web.desk import places
from bot.web.pages import current_robot, page

routes = Blueprint("overview", __name__, url_prefix="/desk")

_RECENT_STAGES = 8


@routes.get("")
def front() -> Response:
    robot = current_robot()
    known = sorted(places.known(robot), key=lambda place: place.state in ("final", None))
    current = [
        each for number, each in enumerate(known) if number < _RECENT_STAGES or each.state not in ("final", None)
    ]
    return page(
        "desk/front.html",
        items=attention(robot),
        place_name=places.place_name,
        current=[(place, _reports(place)) for place in current],
        older=[(place, _reports(place)) for place in known if place not in current],
        channels=channels.in_use(robot.store),
        waiting=len(letters.in_state(robot.store, "waiting")),
    )


def _reports(place: places.Place) -> int:
    return reports.count(current_robot().store, place.dossier.id, *reports.STANDING) if place.dossier else 0
