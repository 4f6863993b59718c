"""A stage as the judge sees it: reports, results, decisions, each entry's lines, and the full protocol."""

from io import BytesIO
from types import SimpleNamespace

from flask import Blueprint, Response, abort, send_file, url_for

from bot.stages import waits
from bot.stages.viewing import stage_view
from bot.store import decisions, reports
from bot.web.desk import forms, places
from bot.web.pages import current_robot, page

routes = Blueprint("stages", __name__, url_prefix="/desk/stages/<stage>")


@routes.get("")
def show(stage: str) -> Response:
    robot = current_robot()
    place = places.addressed(robot, stage)
    dossier = place.dossier
    rows = reports.of_stage(robot.store, dossier.id) if dossier else []
    sql = "SELECT * FROM protests WHERE stage_id = ? ORDER BY id"
    protests = robot.store.all(decisions.Protest, sql, dossier.id) if dossier else []
    return page(
        "desk/stage.html",
        place=place,
        view=dossier and stage_view(robot, dossier),
        reports=sorted(rows, key=lambda row: row.call),
        settled={decision.target for decision in dossier.decided("accept", "reject")} if dossier else set(),
        protests=[(protest, forms.origin(robot, protest)) for protest in protests],
        unanswered=decisions.open_protests(robot.store, dossier.id) if dossier else [],
        obstacles=waits.obstacles(robot, dossier) if dossier and place.state not in ("open", "final") else [],
        history=forms.history(robot, dossier.history if dossier else []),
        kinds=forms.of_stage(place),
        entry_paths=SimpleNamespace(entry_path=lambda _contest, _day, call: url_for(".entry", stage=stage, call=call)),
    )


@routes.get("/entries/<path:call>")
def entry(stage: str, call: str) -> Response:
    robot = current_robot()
    place = places.addressed(robot, stage)
    dossier = place.dossier or abort(404)
    view = stage_view(robot, dossier)
    found = next((each for each in view.load_detail().entries if each.call == call), None) if view.load_detail else None
    rows = reports.of_call(robot.store, dossier.id, call)
    if not found and not rows:
        abort(404)
    return page(
        "desk/entry.html",
        place=place,
        call=call,
        entry=found,
        reports=rows,
        settled={decision.target for decision in dossier.decided("accept", "reject")},
        history=[each for each in forms.history(robot, dossier.history) if each.decision.call == call],
        kinds=forms.of_entry(place, found),
    )


@routes.get("/protocol.<any(pdf, xlsx):suffix>")
def protocol(stage: str, suffix: str) -> Response:
    """With years of birth, which the copy on the site leaves out."""
    from bot.documents.protocol import protocol_pdf, protocol_xlsx

    robot = current_robot()
    view = stage_view(robot, places.addressed(robot, stage).dossier or abort(404))
    if not view.results:
        abort(404)
    content = (protocol_pdf if suffix == "pdf" else protocol_xlsx)(view, robot.language, public=False)
    name = f"{view.contest.name}-{view.stage.day}.{suffix}"
    return send_file(BytesIO(content), as_attachment=True, download_name=name)
