"""How each channel is doing. Commands read this without the channels' secrets."""

from dataclasses import dataclass
from datetime import datetime

from bot.store.database import Store


@dataclass(frozen=True, slots=True)
class ChannelRow:
    name: str
    kind: str
    contact: str
    horizon_at: datetime
    drained_at: datetime | None  # everything that arrived before this is stored
    failing_at: datetime | None  # since when polling fails
    error: str
    resting_until: datetime | None  # the service asked not to be polled before this
    paused_until: datetime | None  # nothing is sent before this
    send_error: str
    in_use: bool


def in_use(store: Store) -> list[ChannelRow]:
    return store.all(ChannelRow, "SELECT * FROM channels WHERE in_use ORDER BY rowid")


def get(store: Store, name: str) -> ChannelRow:
    [row] = store.all(ChannelRow, "SELECT * FROM channels WHERE name = ?", name)
    return row


def update(store: Store, name: str, /, **values: object) -> None:
    with store.transaction(durable=False):
        columns = ", ".join(f"{column} = ?" for column in values)
        store.write(f"UPDATE channels SET {columns} WHERE name = ?", *values.values(), name)
