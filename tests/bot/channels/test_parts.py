from hypothesis import given
from hypothesis import strategies as st

from bot.channels.parts import split_text


@given(st.text("aя📻 \n"), st.integers(2, 12))
def test_pieces_fit_and_lose_nothing_but_blanks(text, limit):
    pieces = split_text(text, limit)
    assert all(piece.strip() and len(piece.encode("utf-16-le")) <= 2 * limit for piece in pieces)
    assert "".join("".join(pieces).split()) == "".join(text.split())
