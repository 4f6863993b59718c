"""Letters about results: to each entrant his own, to organizers and chats the table."""

from dataclasses import dataclass

from bot.channels.addresses import normal_address
from bot.documents.plain import results_text, ubn_text
from bot.documents.words import status_name
from bot.robot import Robot
from bot.site.paths import entry_path, stage_path
from bot.stages import waits
from bot.stages.dossier import Dossier, both_times
from bot.store import reports, stages
from bot.store.letters import Letter
from config.texts import Language, Text
from scoring.results import Entry, StageResults


@dataclass(frozen=True, slots=True)
class Move:
    """An entry whose result changed. It is None on the side where it did not exist."""

    call: str
    before: Entry | None
    after: Entry | None

    def text(self, language: Language) -> Text:
        before, after = _brief(self.before, language), _brief(self.after, language)
        if self.before and self.after and before == after and self.before.counted_qsos != self.after.counted_qsos:
            return Text(
                "stage.move_qsos", call=self.call, before=self.before.counted_qsos, after=self.after.counted_qsos
            )
        return Text("stage.move", call=self.call, before=before, after=after)


def moves(before: StageResults | None, after: StageResults | None) -> list[Move]:
    old, new = ({entry.call: entry for entry in results.entries} if results else {} for results in (before, after))
    calls = [call for call in new | old if _outcome(old.get(call)) != _outcome(new.get(call))]
    return [Move(call, old.get(call), new.get(call)) for call in calls]


def _brief(entry: Entry | None, language: Language) -> Text:
    if entry is None:
        return Text("stage.brief_absent")
    if entry.place:
        return Text("stage.brief_placed", group=entry.group, place=entry.place, score=entry.score)
    return Text("stage.brief_unplaced", status=status_name(entry.status, language), score=entry.score or 0)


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


def paragraphs(*parts: str | None) -> str:
    return "\n\n".join(part.strip("\n") for part in parts if part)


def bulleted(robot: Robot, heading: str, items: list[Text] | list[str]) -> str | None:
    """A list under the phrase with the key `heading`; nothing if the list is empty."""
    lines = (item if isinstance(item, str) else item.render(robot.language) for item in items)
    return "\n".join([robot.say(heading), *(f"• {line}" for line in lines)]) if items else None


def _outcome(entry: Entry | None) -> object:
    if entry is None:
        return None
    return entry.status, entry.group, entry.zone, entry.place, entry.score, entry.counted_qsos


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
    result = _brief(move.after, robot.language)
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
