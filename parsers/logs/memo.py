"""A bounded cache that is read as fast as a dict, and through which equal values share one object."""

from collections.abc import Callable
from typing import TypeVar

K = TypeVar("K")
V = TypeVar("V")


class Memo(dict[K, V | None]):
    """`memo[key]` is `read(key)`. What cannot be read is None and is not kept, so rubbish takes no room."""

    def __init__(self, read: Callable[[K], V | None], size: int = 100_000) -> None:
        self._read = read
        self._size = size

    def __missing__(self, key: K) -> V | None:
        if (value := self._read(key)) is not None:
            if len(self) >= self._size:
                self.clear()
            self[key] = value
        return value
