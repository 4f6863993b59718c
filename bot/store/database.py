"""A connection for each thread, transactions, and rows as dataclasses."""

import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any, TypeVar

from sqlite_utils import Database

from bot.store.schema import migrations
from config.errors import UserError

FILE_NAME = "logrobot.db"
BUSY_SECONDS = 20

Row = TypeVar("Row")


class Store:
    """Columns named `*_at` or `*_until` hold UTC times to the second, and `day` holds a date."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._local = threading.local()
        self._writing = threading.RLock()  # our own threads queue here, which is quicker than SQLite's retries
        self._migrate()

    @property
    def db(self) -> Database:
        if (db := getattr(self._local, "db", None)) is None:
            db = self._local.db = Database(sqlite3.connect(self.path, timeout=BUSY_SECONDS))
            db.conn.execute("PRAGMA foreign_keys = ON")
        return db

    def close(self) -> None:
        """Closes this thread's connection."""
        if db := self._local.__dict__.pop("db", None):
            db.close()

    @contextmanager
    def transaction(self, *, durable: bool = True) -> Iterator[None]:
        """Nests by savepoints. Without `durable` a power cut may undo it, which saves a disk flush."""
        connection = self.db.conn
        if connection.in_transaction:
            with self.db.atomic():
                yield
            return
        with self._writing:
            connection.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
            connection.execute("BEGIN IMMEDIATE")
            try:
                yield
                connection.commit()
            finally:
                connection.rollback()

    def write(self, sql: str, *values: object) -> sqlite3.Cursor:
        if self.db.conn.in_transaction:
            return self._execute(sql, values)
        with self.transaction():
            return self._execute(sql, values)

    def insert(self, table: str, /, **values: object) -> int | None:
        """The new row's id, or None if a row with the same unique key is there already."""
        marks = ", ".join("?" * len(values))
        sql = f"INSERT INTO {table} ({', '.join(values)}) VALUES ({marks}) ON CONFLICT DO NOTHING"
        cursor = self.write(sql, *values.values())
        return cursor.lastrowid if cursor.rowcount else None

    def add(self, table: str, /, **values: object) -> int:
        """Inserts into a table that has no unique key but its id."""
        row_id = self.insert(table, **values)
        assert row_id is not None
        return row_id

    def update(self, table: str, row_id: int, /, **values: object) -> None:
        columns = ", ".join(f"{name} = ?" for name in values)
        self.write(f"UPDATE {table} SET {columns} WHERE id = ?", *values.values(), row_id)

    def all(self, row_type: Callable[..., Row], sql: str, *values: object) -> list[Row]:
        cursor = self._execute(sql, values)
        names = [column[0] for column in cursor.description]
        readers = [(name, read) for name in names if (read := _reader(name))]
        rows = [dict(zip(names, row, strict=True)) for row in cursor]
        for row, (name, read) in product(rows, readers):
            row[name] = row[name] and read(row[name])
        return [row_type(**row) for row in rows]

    def one(self, row_type: Callable[..., Row], sql: str, *values: object) -> Row | None:
        return next(iter(self.all(row_type, f"{sql} LIMIT 1", *values)), None)

    def column(self, sql: str, *values: object) -> list[Any]:
        return [row[0] for row in self._execute(sql, values)]

    def value(self, sql: str, *values: object) -> Any:
        return next(iter(self.column(f"{sql} LIMIT 1", *values)), None)

    def fact(self, name: str) -> str | None:
        value: str | None = self.value("SELECT value FROM facts WHERE name = ?", name)
        return value

    def moment(self, name: str) -> datetime | None:
        return datetime.fromisoformat(value) if (value := self.fact(name)) else None

    def set_fact(self, name: str, value: str | datetime | None) -> None:
        if value is None:
            self.write("DELETE FROM facts WHERE name = ?", name)
        else:
            self.write("INSERT OR REPLACE INTO facts VALUES (?, ?)", name, value)

    def _execute(self, sql: str, values: tuple[object, ...]) -> sqlite3.Cursor:
        cursor: sqlite3.Cursor = self.db.conn.execute(sql, [_stored(value) for value in values])
        return cursor

    def _migrate(self) -> None:
        db = self.db
        if db.journal_mode != "wal":
            db.enable_wal()
        ours = {migration.name for migration in migrations.pending(Database(memory=True))}
        if any(applied.name not in ours for applied in migrations.applied(db)):
            raise UserError("robot.newer_database", path=self.path)
        if migrations.pending(db):
            with self.transaction():  # two processes may start together
                migrations.apply(db)


def _stored(value: object) -> object:
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="replace").decode()  # SQLite refuses lone surrogates
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat(timespec="seconds")
    return value.isoformat() if isinstance(value, date) else value


@cache
def _reader(column: str) -> Callable[[str], date] | None:
    if column.endswith(("_at", "_until")):
        return datetime.fromisoformat
    return date.fromisoformat if column == "day" else None
