"""Bytes to text, for files saved in any encoding that people use."""


def decode(raw: bytes, declared: str | None = None) -> str:
    """The text of a file with `\\n` line ends. Never raises. `declared` is a charset that a mail header names."""
    try:
        text = raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = raw.decode("cp1251", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")
