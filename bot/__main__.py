"""`python -m bot` is `logrobot`."""

from bot.cli import main

main()
