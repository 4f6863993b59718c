"""The fields of the exchange, as the rules lay them out."""

from collections.abc import Callable

from config.rules import Rules

Exchange = tuple[str, ...]


def position_of(rules: Rules, name: str) -> int | None:
    """Where the field of this name, or else the first of this kind, stands."""
    fields = list(enumerate(rules.qsos.exchange))
    found = [at for at, field in fields if field.name == name] or [at for at, field in fields if field.kind == name]
    return found[0] if found else None


def value_at(exchange: Exchange, position: int | None) -> str:
    """Empty where there is no such field or it could not be read."""
    return exchange[position] if position is not None and position < len(exchange) else ""


def checked_part(rules: Rules) -> Callable[[Exchange], Exchange]:
    """A function that leaves of an exchange only what two copies must agree in."""
    checked = [field.checked for field in rules.qsos.exchange]
    if all(checked):
        return tuple
    return lambda exchange: tuple(value for value, wanted in zip(exchange, checked, strict=False) if wanted)
