"""Bytes to reports and problems.

Private: the only public Python names are those of `bot.api`.
"""

__all__: list[str] = []
