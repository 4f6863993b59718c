"""Whose result differs between two judgings of a stage."""

from dataclasses import dataclass

from bot.documents.words import status_name
from config.texts import Language, Text
from scoring.results import Entry, StageResults


@dataclass(frozen=True, slots=True)
class Move:
    """An entry whose result changed. It is None on the side where it did not exist."""

    call: str
    before: Entry | None
    after: Entry | None

    def text(self, language: Language) -> Text:
        before, after = brief(self.before, language), brief(self.after, language)
        if self.before and self.after and before == after and self.before.counted_qsos != self.after.counted_qsos:
            return Text(
                "stage.move_qsos", call=self.call, before=self.before.counted_qsos, after=self.after.counted_qsos
            )
        return Text("stage.move", call=self.call, before=before, after=after)


def moves(before: StageResults | None, after: StageResults | None) -> list[Move]:
    old, new = ({entry.call: entry for entry in results.entries} if results else {} for results in (before, after))
    calls = [call for call in new | old if _outcome(old.get(call)) != _outcome(new.get(call))]
    return [Move(call, old.get(call), new.get(call)) for call in calls]


def brief(entry: Entry | None, language: Language) -> Text:
    if entry is None:
        return Text("stage.brief_absent")
    if entry.place:
        return Text("stage.brief_placed", group=entry.group, place=entry.place, score=entry.score)
    return Text("stage.brief_unplaced", status=status_name(entry.status, language), score=entry.score or 0)


def _outcome(entry: Entry | None) -> object:
    if entry is None:
        return None
    return entry.status, entry.group, entry.zone, entry.place, entry.score, entry.counted_qsos
