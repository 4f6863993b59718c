"""Russia's federal subjects and districts, and what a callsign says of them."""

import csv
import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from config.calls import base_call, latin
from config.texts import Language

_RUSSIAN = re.compile(r"(?:R[A-Z]?|U[A-I]?(?!5))([0-9])([A-Z])[A-Z]*|U[A-I](5)([A-Z])[A-Z]*")
_KALININGRAD = re.compile(r"(?:RA|U[A-I])2[A-Z]+")
_LOCATION = re.compile(r"([A-Z]{2})(?:[ -]?[0-9]{1,3})?(?![A-Z0-9])")
_KINDS = {"область", "обл", "край", "республика", "респ", "автономный", "автономная", "округ", "ао", "г", "город"}
_POLAR = ("RI1AN", "RI1F")
_SUFFIX_DISTRICTS = {
    "1": "СЗФО", "2": "СЗФО", "3": "ЦФО", "4": "ПФО", "6": "ЮФО", "7": "СКФО", "8": "УФО", "9": "СФО", "0": "ДФО",
}  # fmt: skip


@dataclass(frozen=True, slots=True)
class FederalSubject:
    code: str
    name_ru: str
    name_en: str
    district: str
    prefixes: tuple[str, ...]  # a call's digit and the letter after it

    def name(self, language: Language) -> str:
        return self.name_ru if language == "ru" else self.name_en


@cache
def subjects() -> dict[str, FederalSubject]:
    """Every subject by its code."""
    rows = csv.DictReader(files("config").joinpath("data/ru-subjects.csv").read_text(encoding="utf-8").splitlines())
    return {
        row["code"]: FederalSubject(
            row["code"], row["name_ru"], row["name_en"], row["district"], tuple(row["prefixes"].split())
        )
        for row in rows
    }


def subject_of_call(call: str) -> str | None:
    """The subject's code. Foreign, guest, polar and special calls such as `R100RK` have none."""
    call = base_call(call).partition("-")[0]
    if _KALININGRAD.fullmatch(call):
        return "KA"
    if call.startswith(_POLAR) or not (match := _RUSSIAN.fullmatch(call)):
        return None
    return _by_prefix().get("".join(filter(None, match.groups())))


def subject_of_location(written: str) -> str | None:
    """The subject's code in a log's LOCATION: `SV`, a district such as `CB01` or `MA-01`, or the subject's name."""
    if (match := _LOCATION.match(latin(written.strip()))) and match[1] in subjects():
        return match[1]
    return _by_name().get(_plain_name(written)) if written else None


def suffix_of_subject(code: str) -> str:
    """The digit that a visitor to this subject signs."""
    district = subjects()[code].district
    return "2" if code == "KA" else next(digit for digit, named in _SUFFIX_DISTRICTS.items() if named == district)


def district_of_suffix(call: str) -> str | None:
    """The district that a `/digit` names."""
    return next((_SUFFIX_DISTRICTS[part] for part in call.split("/")[1:] if part in _SUFFIX_DISTRICTS), None)


@cache
def _by_prefix() -> dict[str, str]:
    return {prefix: subject.code for subject in subjects().values() for prefix in subject.prefixes}


@cache
def _by_name() -> dict[str, str]:
    return {_plain_name(name): each.code for each in subjects().values() for name in (each.name_ru, each.name_en)}


def _plain_name(name: str) -> str:
    return " ".join(word for word in re.findall(r"\w+", name.lower().replace("ё", "е")) if word not in _KINDS)
