"""Letters about results: to each entrant his own, to organizers and chats the table."""

from bot.channels.addresses import normal_address
from bot.documents.plain import results_text, ubn_text
from bot.robot import Robot
from bot.site.paths import entry_path, stage_path
from bot.stages import waits
from bot.stages.dossier import Dossier
from bot.stages.moves import Move, brief, moves
from bot.stages.wording import both_times, bulleted, paragraphs
from bot.store import reports, stages
from bot.store.letters import Letter
from scoring.results import StageResults


def announce(robot: Robot, dossier: Dossier, before: StageResults | None, *, state_changed: bool) -> None:
    """Tells everyone the first time, and after that only those whose result changed."""
    results = stages.load_results(robot.store, dossier.id, detail=True)
    assert results is not None
    changed = moves(before, results)
    key = f"result:{dossier.id}:{dossier.row.revision}"
    for move in changed:
        if move.after and (contact := reports.contact_of(robot.store, move.call, dossier.id)):
            robot.send(f"{key}:{move.call}", contact.contact, _own_result(robot, dossier, move), contact.via)
    if not changed and not (state_changed and dossier.row.state == "final"):
        return
    subject = robot.say("stage.results_subject", stage=dossier.title)
    link = robot.site_link(stage_path(dossier.contest.name, dossier.stage.day))
    table = [subject, _state(robot, dossier), results_text(dossier.rules, results.entries, robot.language), link]
    for address in map(normal_address, robot.settings.publish.announce):
        robot.send(f"{key}:announce:{address}", address, Letter("list", subject, paragraphs(*table)))
    extra = _for_organizers(robot, dossier, results, changed if before else [])
    short = f"{subject}. {_state(robot, dossier)}"
    robot.tell_organizers(key, Letter("list", subject, paragraphs(*table, *extra), short))


def _own_result(robot: Robot, dossier: Dossier, move: Move) -> Letter:
    assert move.after is not None
    subject = robot.say("stage.own_subject", call=move.call, stage=dossier.title)
    text = paragraphs(
        subject,
        robot.say("stage.own_changed", move=move.text(robot.language)) if move.before else None,
        _state(robot, dossier),
        ubn_text(dossier.rules, move.after, robot.language),
        robot.say("stage.how_to_protest", call=move.call) if dossier.row.state == "protests" else None,
        robot.site_link(entry_path(dossier.contest.name, dossier.stage.day, move.call)),
    )
    result = brief(move.after, robot.language)
    short = robot.say("stage.own_short", call=move.call, day=dossier.stage.day, result=result)
    return Letter("result", subject, text, short)


def _state(robot: Robot, dossier: Dossier) -> str:
    until = dossier.protests_until
    if dossier.row.state == "final":
        return robot.say("stage.is_final")
    if until and robot.now <= until:
        return robot.say("stage.protests_open", until=both_times(dossier.rules, until))
    return robot.say("stage.is_preliminary")


def _for_organizers(robot: Robot, dossier: Dossier, results: StageResults, changed: list[Move]) -> list[str | None]:
    return [
        bulleted(robot, "stage.moves", [move.text(robot.language) for move in changed]),
        bulleted(robot, "stage.waits", waits.obstacles(robot, dossier)),
        bulleted(robot, "stage.advice", [f"{e.call}: {advice}" for e in results.entries for advice in e.advice][:50]),
    ]
