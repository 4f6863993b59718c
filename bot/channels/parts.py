"""A reply too long for one chat message, and its files, sent part by part."""

from collections.abc import Iterator

from bot.channels.base import File, Outgoing


def split_text(text: str, limit: int) -> list[str]:
    """Pieces of at most `limit` UTF-16 units, as services count, cut at a line's or a word's end where one is near."""
    pieces = []
    while text:
        piece = text[:limit].encode("utf-16-le", "replace")[: 2 * limit].decode("utf-16-le", "ignore")
        if len(piece) < len(text):
            ends = (piece.rfind(gap, len(piece) // 2) + 1 for gap in "\n ")
            piece = piece[: next(filter(None, ends), len(piece))]
        pieces.append(piece.rstrip())
        text = text[len(piece) :]
    return [piece for piece in pieces if piece]


class Parts:
    """Remembers, while the robot runs, how far each interrupted message got, so that a retry does not repeat it."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._done: dict[str, int] = {}

    def unsent(self, message: Outgoing) -> Iterator[tuple[str | File, str]]:
        """Each part with the id that it quotes, if any. A part counts as sent once the next is asked for."""
        parts: list[str | File] = [*split_text(message.text, self._limit), *message.files]
        for index in range(self._done.get(message.id, 0), len(parts)):
            yield parts[index], "" if index else message.reply_to
            self._done[message.id] = index + 1
        self._done.pop(message.id, None)
