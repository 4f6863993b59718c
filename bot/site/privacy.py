"""What may be published. People type their contacts into any field, so every text is searched for them."""

import re
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from bot.views import StageView
from scoring.results import Entry, Person

T = TypeVar("T")

_MASK = "•••"
_BIRTH = r"(?<![0-9])(?:[0-9]{1,2}[./][0-9]{1,2}[./])?(?:19|20)[0-9]{2}(?![0-9])"
_BORN = r"(?:г\.\ ?р\b\.?|года?\ рождения)"
_GAP = r"[\s()\-–.]{0,3}"
# Every repeat is bounded, so that the search stays linear on any text.
_PRIVATE = re.compile(
    rf"""
      (?<![\w.+%-]) [\w.+%-]{{1,64}} \ ?@\ ? [\w-]{{1,63}} (?:\.[\w-]{{1,63}}){{1,8}}       # an e-mail address
    | (?<=\w) @ [\w-]{{1,63}} (?:\.[\w-]{{1,63}}){{1,8}}                                  # its tail, if it is overlong
    | \+ \ ? [0-9] (?:{_GAP}[0-9]){{9,14}}                                               # an international number
    | (?<![0-9A-Z]) (?<![0-9][.:-]) (?:8|7(?={_GAP}[3489])) (?:{_GAP}[0-9]){{10}} (?![0-9A-Z])  # a Russian one
    | (?<![0-9A-Z]) \(?9[0-9]{{2}} {_GAP}[0-9]{{3}} (?:{_GAP}[0-9]{{2}}){{2}} (?![0-9A-Z])  # a mobile without the 8
    | (?<![0-9]) [0-9]{{11,15}} (?![0-9])                                                 # as messengers write them
    | \([0-9]{{3,5}}\) (?:{_GAP}[0-9]){{5,7}}                                             # with an area code
    | (?<![\w-]) [0-9]{{3}}-[0-9]{{2}}-[0-9]{{2}} (?![\w-])                               # a local number
    | \b(?:тел|телефон|моб|tel|phone)\b [.:\s]{{0,3}} \+? (?:{_GAP}[0-9]){{5,15}}           # any that is called one
    | {_BIRTH} \ ? {_BORN} | \b(?:{_BORN}|born(?:\ in)?) [:\s]{{0,3}} {_BIRTH}
    | \b(?:ул\.|улица\b|пр-к?т\b|проспект\b|пер\.|переулок\b) [^,;\n]{{1,40}}? [,\s]{{1,2}} (?:д\.|дом)? \ ?
      [0-9]{{1,4}}\w?\b (?:[,\s]{{1,2}} кв\.? \ ? [0-9]{{1,4}})?                           # a street address
    """,
    re.VERBOSE | re.IGNORECASE,
)
_YEAR_IN_NAME = re.compile(rf"[,(\s]{{0,3}}{_BIRTH}(?:\ ?(?:{_BORN}|г\b\.?))?\)?")


def masked(text: str) -> str:
    """Without e-mail and street addresses, phone numbers and years of birth."""
    return _PRIVATE.sub(_MASK, text)


def public(record: T) -> T:
    """A copy of a record or a list of them, with all its texts masked and no year of birth."""
    copy: T = _public(record)
    return copy


def embargoed(view: StageView) -> StageView:
    """Until a stage is closed and judged only its receipts are shown: even a decision can name a QSO."""
    if view.results is None or view.state == "open":
        return replace(view, results=None, load_detail=None, decisions=[])
    return view


def public_stage(view: StageView) -> StageView:
    """The view as the public may have it, less the detail."""
    return replace(
        view,
        receipts=public(view.receipts),
        results=public(view.results),
        decisions=public(view.decisions),
        load_detail=None,
    )


def _public(value: Any) -> Any:
    if isinstance(value, str):
        return masked(value)
    if isinstance(value, list):
        return [_public(item) for item in value]
    if not is_dataclass(value) or isinstance(value, type):
        return value
    values = {field.name: _public(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, Person):
        values["birth_year"] = None
    if isinstance(value, Person | Entry):
        values |= {key: _YEAR_IN_NAME.sub("", values[key]) for key in ("name", "coach") if key in values}
    return type(value)(**values)
