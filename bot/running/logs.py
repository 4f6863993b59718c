"""The log on standard error, with every secret blanked."""

import logging
from collections.abc import Iterable

_secrets: set[str] = set()


def hide(secrets: Iterable[str]) -> None:
    _secrets.update(secret for secret in secrets if secret)


def blank_secrets(text: str) -> str:
    for secret in sorted(_secrets, key=len, reverse=True):
        text = text.replace(secret, "***")
    return text


class _Blanking(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return blank_secrets(super().format(record))


def start_logging() -> None:
    """Libraries are heard only from their errors up, since some write tokens at lower levels."""
    handler = logging.StreamHandler()
    handler.setFormatter(_Blanking("%(asctime)s %(message)s", "%Y-%m-%d %H:%M:%S"))
    logging.basicConfig(level=logging.ERROR, handlers=[handler], force=True)
    logging.getLogger("bot").setLevel(logging.INFO)
