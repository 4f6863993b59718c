"""Dates and times as a judge types them."""

import re


def as_iso(written: str) -> str:
    """`5.3.2030, 9:30` becomes `2030-03-05 09:30`. What is not recognised stays as it was."""
    text = re.sub(r"(?<![0-9:])[0-9](?=[.:])", r"0\g<0>", " ".join(written.split()))
    return re.sub(r"^([0-9]{2})\.([0-9]{2})\.([0-9]{4}),?", r"\3-\2-\1", text)
