"""Rule and settings schemas, the shipped contests, reference data and the texts that people read.

Private: the only public Python names are those of `bot.api`.
"""

__all__: list[str] = []
