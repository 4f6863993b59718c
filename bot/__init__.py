"""Everything with a clock, a socket or a disk.

Private: the only public Python names are those of `bot.api`.
"""

__all__: list[str] = []
