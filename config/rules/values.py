"""The kinds of value that rule files are written in."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from config.bands import read_frequency, read_mode


def _band(written: object) -> str:
    if not (found := read_frequency(str(written))):
        raise ValueError(written)
    return found[0]


def _mode(written: object) -> str:
    if not (mode := read_mode(str(written))):
        raise ValueError(written)
    return mode


Band = Annotated[str, BeforeValidator(_band)]
Mode = Annotated[str, BeforeValidator(_mode)]
Subject = str  # a code of config/data/ru-subjects.csv
District = str  # a federal district, as that file writes it
Count = Annotated[int, Field(ge=0)]
Positive = Annotated[int, Field(ge=1)]
Percent = Annotated[float, Field(ge=0, le=100)]
Scope = Literal["stage", "tour", "band", "mode"]
Format = Literal["call_list", "claim", "ermak", "edi"]
ChannelKind = Literal["email", "telegram", "whatsapp", "max", "sms", "web"]
Verdict = Literal[
    "ok", "ok_no_log", "no_log", "not_in_log", "not_admitted", "invalid", "out_of_time", "out_of_band", "out_of_group",
    "band_changes", "dupe", "too_soon", "band_mismatch", "mode_mismatch", "time_mismatch", "busted_exchange",
    "partner_busted_exchange", "busted_call", "partner_busted_call", "struck",
]  # fmt: skip
