"""What became of a message."""

from dataclasses import dataclass

from bot.store.messages import MessageState


@dataclass(frozen=True, slots=True)
class Outcome:
    state: MessageState
    note: str = ""  # for the judge
    candidates: str = ""
    calls: str = ""
