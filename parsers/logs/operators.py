"""The people of an OPERATORS line: surname, name, patronymic, year of birth, rank, call, licence category."""

import re
from dataclasses import replace
from itertools import pairwise

from config.calls import is_call, is_observer_call, latin
from parsers.records import Operator

_BIRTH = re.compile(
    r"(?<![\w./-])(?:\d\d?[./-]\d\d?[./-]|\d\d? [а-я]{2,7}[ая] )?"
    r"((?:19|20)\d\d)(?:-\d\d-\d\d)?(?: ?г\.? ?(?:р\b\.?)?)?(?![\w/-])"
)
_SHORT_DATE = re.compile(r"(?<![\w./-])(\d\d?\.\d\d\.)(\d\d)(?![\d./-])")
_COACH = re.compile(r"\(?\b(?:тренер|coach|trainer)\b\)?:?", re.I)
_HINT = re.compile(r"\([^()]{0,40}\)|(?<![^\W\d])(?:разряд|разр|категория|кат)\b\.?", re.I)
_RANK = re.compile(r"Б/?P|(?:[123]|I{1,3})(?:-?[ЙP])?(?:-?ЮH?)?|KMC|MC|MCMK|ЗMC")  # as `latin` spells them
_NUMBERED = re.compile(r"(?<!\S)[1-9][.)] ?(?=[^\W\d]{2})")
_NO_RANK = re.compile(r"\bбез\s+разряда\b", re.I)
_YOUTH_RANK = re.compile(r"\b([123]|I{1,3})\s+юн?(?:ошеский)?\b\.?", re.I)
_NAME = re.compile(r"[^\W\d_]+(?:['’-][^\W\d_]+)*\.?")
_PATRONYMIC = re.compile(r".+(?:[ое]вич|ьич|[ое]вна|ична)", re.I)
_PERSON = re.compile(r"(?:вич|ьич|вна|ична)\b|\b[^\W\d]\. ?[^\W\d]\.", re.I)  # a patronymic or initials
_CATEGORIES = {"1": 1, "2": 2, "3": 3, "4": 4, "I": 1, "II": 2, "III": 3, "IV": 4}


def read_operators(value: str) -> list[Operator]:
    """Everyone on one line."""
    value = _SHORT_DATE.sub(lambda date: f"{date[1]}{20 if date[2] < '30' else 19}{date[2]}", value)
    if _BIRTH.search(value) and all(len(part.split()) <= 1 and "," not in part for part in value.split(";")):
        value = value.replace(";", ",")  # one person's columns
    if _NUMBERED.match(value):
        value = _NUMBERED.sub(";", value)
    parts = [person for part in value.split(";") for person in _coach_apart(part)]
    return [operator for part in parts for person in _people(part) for operator in _read_person(person)]


def _coach_apart(text: str) -> list[str]:
    """«Тренер» between two people is said of the second, unless the first is the older."""
    if len(marks := list(_COACH.finditer(text))) != 1:
        return [text]
    before, after = text[: marks[0].start()], text[marks[0].end() :].replace(")", " ")
    if not _PERSON.search(after):
        return [text]
    first, second = _BIRTH.search(before), _BIRTH.search(after)
    return [f"{before} coach", after] if first and second and first[1] < second[1] else [before, f"coach {after}"]


def _opens_name(word: str) -> bool:
    word = word.rstrip(",)")
    return _is_name(word) and (word.istitle() or (word.isupper() and len(word) > 3 and not _COACH.match(word)))


def _people(text: str) -> list[str]:
    """Several people with no `;` between them: the next begins at the first name after a year of birth."""
    years = list(_BIRTH.finditer(text))
    starts = [0]
    for year, following in pairwise(years):
        words = re.compile(r"[^\s,]+").finditer(text, year.end(), following.start())
        starts.append(next((word.start() for word in words if _opens_name(word[0])), year.end()))
    return [text[start:end] for start, end in zip(starts, [*starts[1:], len(text)], strict=True)]


def _read_person(written: str) -> list[Operator]:
    coach = _COACH.search(written) is not None
    text = _YOUTH_RANK.sub(r"\1ю", _NO_RANK.sub("б/р", _COACH.sub(" ", written)))
    if calls := _only_calls(text):
        return [Operator(call=call, coach=coach) for call in calls]
    text = _HINT.sub(lambda hint: hint[0].strip("()") if _call(hint[0].strip("()")) else " ", text)
    if birth := _BIRTH.search(text):
        name, details = text[: birth.start()], text[birth.end() :]
    else:
        words = re.finditer(r"[^\s,?]+", text)
        end = next((word.start() for word in words if not _is_name(word[0]) and word.start()), len(text))
        name, details = text[:end], text[end:]
    surname, first_name, patronymic = _name_parts(name)
    operator = Operator(surname, first_name, patronymic, int(birth[1]) if birth else None, coach=coach)
    operator = _with_details(operator, details)
    if not operator.call:
        operator = replace(operator, call=next(filter(None, map(_call, name.replace(",", " ").split())), ""))
    return [operator] if operator.name or operator.call or operator.birth_year else []


def _only_calls(text: str) -> list[str]:
    """Plain Cabrillo, in which `@` marks the host station and not an operator."""
    calls = [_call(word) for word in text.replace(",", " ").split() if not word.startswith("@")]
    return calls if all(calls) else []


def _call(word: str) -> str:
    call = latin(word)
    return call if is_call(call) or is_observer_call(call) else ""


def _is_name(word: str) -> bool:
    return all(_NAME.fullmatch(part) for part in word.split(".") if part) and not _is_rank(word)


def _is_rank(word: str) -> bool:
    return _RANK.fullmatch(latin(word).replace(".", "")) is not None


def _name_parts(text: str) -> tuple[str, str, str]:
    columns = [
        [name for word in column.split() if _is_name(word) for name in _NAME.findall(word)]
        for column in text.split(",")
    ]
    if len(columns) >= 4 and not any(columns[3:]) and all(len(column) <= 1 for column in columns[:2]):
        return " ".join(columns[0]), " ".join(columns[1]), " ".join(columns[2])  # an empty column keeps its place
    words = [word for column in columns for word in column]
    if len(words) == 3 and _PATRONYMIC.fullmatch(words[1]) and not _PATRONYMIC.fullmatch(words[2]):
        return words[2], words[0], words[1]
    return "".join(words[:1]), "".join(words[1:2]), " ".join(words[2:])


def _with_details(operator: Operator, text: str) -> Operator:
    """A bare digit is a rank before the call's place and a licence category after it."""
    rank, call, category = "", "", None
    for column, words in enumerate(text.strip().removeprefix(",").split(",")):
        for word in words.split():
            spelled = latin(word).rstrip(".")
            if found := _call(word):
                call = call or found
            elif spelled in _CATEGORIES and (rank or call or column >= 2):
                category = _CATEGORIES[spelled]
            elif _is_rank(word):
                rank = rank or word
    return replace(operator, rank=rank, call=call, licence_category=category)
