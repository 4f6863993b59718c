"""The kinds of value that rule files are written in."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from config.bands import BANDS, MODES, read_frequency, read_mode
from config.calls import is_call, is_observer_call, latin
from config.errors import UserError
from config.schema.faults import nearest
from config.subjects import subjects


def _band(written: object) -> str:
    if not (found := read_frequency(str(written))):
        raise UserError("config.not_allowed", written=written, allowed=BANDS)
    return found[0]


def _mode(written: object) -> str:
    if not (mode := read_mode(str(written))):
        raise UserError("config.not_allowed", written=written, allowed=(*MODES, "FM", "SSB"))
    return mode


def _subject(written: str) -> str:
    # Look-alikes are not made Latin here: a Cyrillic СВ is meant as SV, and would become CB.
    if written.upper() in subjects():
        return written.upper()
    codes = {name: code for code, subject in subjects().items() for name in (subject.name_ru, subject.name_en)}
    if name := nearest(written, codes, cutoff=1):
        return codes[name]
    begun = (name for name in codes if written and name.upper().startswith(written.upper()))
    if name := next(begun, None) or nearest(written, codes):
        raise UserError("config.misspelt_subject", written=written, code=codes[name], name=name)
    raise UserError("config.unknown_subject", written=written)


def _district(written: str) -> str:
    districts = list(dict.fromkeys(subject.district for subject in subjects().values()))
    if written.upper() not in districts:
        raise UserError("config.not_allowed", written=written, allowed=districts)
    return written.upper()


def _call(written: str) -> str:
    call = latin(written.strip())
    if not is_call(call) and not is_observer_call(call):
        raise UserError("config.not_a_call", written=written)
    return call


Band = Annotated[str, BeforeValidator(_band)]
Mode = Annotated[str, BeforeValidator(_mode)]
Subject = Annotated[str, AfterValidator(_subject)]  # a code of config/data/ru-subjects.csv
District = Annotated[str, AfterValidator(_district)]  # a federal district, as that file writes it
Call = Annotated[str, AfterValidator(_call)]
Name = Annotated[str, Field(min_length=1), AfterValidator(lambda name: " ".join(name.split()))]
FieldName = Annotated[str, AfterValidator(lambda name: name.lower())]  # of a part of the exchange
Count = Annotated[int, Field(ge=0, le=1_000_000)]
Positive = Annotated[int, Field(ge=1, le=1_000_000)]
Days = Annotated[int, Field(ge=0, le=366)]
Percent = Annotated[float, Field(ge=0, le=100)]
Scope = Literal["stage", "tour", "band", "mode"]
Format = Literal["call_list", "claim", "ermak", "edi"]
ChannelKind = Literal["email", "telegram", "whatsapp", "max", "sms", "web"]
Verdict = Literal[
    "ok", "ok_no_log", "no_log", "not_in_log", "not_admitted", "invalid", "out_of_time", "out_of_band", "out_of_group",
    "band_changes", "dupe", "too_soon", "band_mismatch", "mode_mismatch", "time_mismatch", "busted_exchange",
    "partner_busted_exchange", "busted_call", "partner_busted_call", "struck",
]  # fmt: skip
