"""Rules, reports and decisions to results with reasons.

Private: the only public Python names are those of `bot.api`.
"""

__all__: list[str] = []
