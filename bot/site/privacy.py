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
_END = r"(?![0-9A-Z]|:[0-9])"  # or else the digits are a call's, or a date and its hour
# Every repeat is bounded, so that the searches stay linear on any text.
_EMAIL = re.compile(r"(?:[\w.+%-]{1,64} ?)?@ ?[\w-]{1,63}(?:\.[\w-]{1,63}){1,8}")
_PRIVATE = re.compile(
    rf"""
    (?=[0-9+(гмптуbpt]) (?:  # what the forms start with; this makes the search several times faster
      (?<!UTC) \+ \ ? [0-9] (?:{_GAP}[0-9]){{9,14}} {_END}                       # an international number
    | (?<![0-9A-Z]) (?: (?<![0-9][.:-]) (?:8|7(?={_GAP}[3489])) (?:{_GAP}[0-9]){{10}}  # a Russian one
                      | \(?9[0-9]{{2}} {_GAP}[0-9]{{3}} (?:{_GAP}[0-9]{{2}}){{2}}  # a mobile without the 8
                      | [0-9]{{11,15}}                                           # as messengers write them
                      | (?<!-) [0-9]{{3}}-[0-9]{{2}}-[0-9]{{2}}                  # a local number
                    ) {_END}
    | \([0-9]{{3,5}}\) (?:{_GAP}[0-9]){{5,7}}                                    # with an area code
    | \b(?:тел|телефон|моб|tel|phone) [.:\s]{{0,3}} \+? (?:{_GAP}[0-9]){{5,15}}    # any that is called one
    | {_BIRTH} \ ? {_BORN} | \b(?:{_BORN}|born(?:\ in)?) [:\s]{{0,3}} {_BIRTH}
    | \b(?:ул\.|улица\b|пр-к?т\b|проспект\b|пер\.|переулок\b) [^,;\n]{{1,40}}? [,\s]{{1,2}} (?:д\.|дом)? \ ?
      [0-9]{{1,4}}\w?\b (?:[,\s]{{1,2}} кв\.? \ ? [0-9]{{1,4}})?                  # a street address
    )""",
    re.VERBOSE | re.IGNORECASE,
)
_YEAR_IN_NAME = re.compile(rf"[,(\s]{{0,3}}{_BIRTH}(?:\ ?(?:{_BORN}|г\b\.?))?\)?")


def masked(text: str) -> str:
    """Without e-mail and street addresses, phone numbers and years of birth."""
    return _PRIVATE.sub(_MASK, _EMAIL.sub(_MASK, text) if "@" in text else text)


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
