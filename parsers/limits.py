"""How much input is taken. Each limit is far above what people send; docs/limits.md lists them."""

MIB = 1024 * 1024

MAX_MESSAGE_BYTES = 25 * MIB  # one mail, upload or chat attachment, as it arrives
