"""Who may sit at the desk, and their sessions. Only hashes of passwords and tokens are stored."""

import hashlib
import re
import secrets
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache

from werkzeug.security import check_password_hash, generate_password_hash

from bot.store.database import Store
from config.errors import UserError

SESSION = timedelta(days=7)
SHORTEST_PASSWORD = 10

_LONGEST_NAME = 100


@dataclass(frozen=True, slots=True)
class Judge:
    login: str
    name: str  # published with each of his decisions


def normal_login(written: str) -> str:
    return written.strip().lower()[:_LONGEST_NAME]


def listed(store: Store) -> list[Judge]:
    return store.all(Judge, "SELECT login, name FROM judges ORDER BY login")


def named(store: Store, login: str, name: str = "") -> Judge:
    """Without `name`, a known judge keeps his, and a new one goes by his login as written."""
    known = store.value("SELECT name FROM judges WHERE login = ?", normal_login(login))
    name = " ".join(name.split()) or known or login.strip()
    if not re.fullmatch(rf"[\w.@+/-]{{1,{_LONGEST_NAME}}}", login.strip()):
        raise UserError("web.bad_login", login=login)
    if "@" in name or len(name) > _LONGEST_NAME or not name.isprintable():
        raise UserError("web.bad_judge_name", limit=_LONGEST_NAME)
    return Judge(normal_login(login), name)


def save(store: Store, judge: Judge, password: str) -> bool:
    """Adds the judge, or gives him a new password and ends his sessions. Says whether he is new."""
    if len(password) < SHORTEST_PASSWORD:
        raise UserError("web.short_password", least=SHORTEST_PASSWORD)
    password_hash = generate_password_hash(password)
    with store.transaction():
        existed = remove(store, judge.login)
        store.insert("judges", login=judge.login, name=judge.name, password_hash=password_hash)
    return not existed


def remove(store: Store, login: str) -> bool:
    """His sessions go with him."""
    return bool(store.write("DELETE FROM judges WHERE login = ?", normal_login(login)).rowcount)


def sign_in(store: Store, login: str, password: str, now: datetime) -> str | None:
    """The token of a new session. An unknown login takes as long to refuse as a wrong password."""
    stored = store.value("SELECT password_hash FROM judges WHERE login = ?", login)
    if not check_password_hash(stored or _hash_of_nobody(), password):
        return None
    token = secrets.token_urlsafe(32)
    sql = "INSERT INTO judge_sessions SELECT ?, login, ? FROM judges WHERE login = ? AND password_hash = ?"
    with store.transaction():  # the password may have been changed while it was being checked
        store.write("DELETE FROM judge_sessions WHERE valid_until < ?", now)
        return token if store.write(sql, _hashed(token), now + SESSION, login, stored).rowcount else None


def signed_in(store: Store, token: str, now: datetime) -> Judge | None:
    sql = "SELECT login, name FROM judges JOIN judge_sessions USING (login) WHERE token_hash = ? AND valid_until >= ?"
    return store.one(Judge, sql, _hashed(token), now)


def sign_out(store: Store, token: str) -> None:
    store.write("DELETE FROM judge_sessions WHERE token_hash = ?", _hashed(token))


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


@cache
def _hash_of_nobody() -> str:
    return generate_password_hash(secrets.token_hex())
