"""How much input is taken. Each limit is far above what people send; docs/limits.md lists them."""

MIB = 1024 * 1024

MAX_MESSAGE_BYTES = 25 * MIB  # one mail, upload or chat attachment as it arrives, and one file in an archive

# The archives of one message may unpack to the first figure plus so many times the message's size, up to the last.
FREE_UNPACKED_BYTES = 32 * MIB
MAX_UNPACKED_RATIO = 100
MAX_UNPACKED_BYTES = 256 * MIB
MAX_MEMBERS = 10_000  # in all the archives of one message
MAX_NESTING = 8  # archives and mails, one inside another
MAX_UNPACKING_SECONDS = 60

MAX_MIME_PARTS = 1_000
MAX_MIME_DEPTH = 20
MAX_MAIL_LINES = 1_000_000
MAX_HEADER_BYTES = 256 * 1024  # all the headers of one mail or MIME part

MAX_NAME_LENGTH = 120  # of a file's name as it is shown; a longer one is cut, not refused
