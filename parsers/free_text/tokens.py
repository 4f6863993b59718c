"""Free text cut into calls, numbers, groups, words and punctuation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import regex

from config.calls import is_call, is_locator, latin
from config.rules import Rules
from parsers.free_text.words import meaning
from parsers.spelling import plain, skeleton

MAX_LENGTH = 50_000  # characters, blank lines aside; a busy station's report has a few hundred
_TIMEOUT = 10  # seconds; every pattern is linear, so this only guards against a mistake in one

_MONTH = r"(?:янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек)\p{L}{0,5}\.?"
_SHAPES = {
    "newline": r"\n",
    "farewell": r"^[ ]{0,3}--[ ]{0,3}$",
    "contact": r"""[\w.+-]{1,64}@[\w-]{1,64}(?:\.[\w-]{1,64}){1,5} | (?:https?://|www\.)\S+
        | (?:\+[0-9]{1,3}|\b8)[ (-]{0,2}[0-9]{3,5}[ )-]{0,2}[0-9]{1,3}[ -]?[0-9]{2}[ -]?[0-9]{2}\b
        | \b[0-9]{3}-[0-9]{2}-[0-9]{2}\b | [0-9]{7,} | \b6[0-9]{5}(?=,)""",
    "noise": rf"""[0-9]{{1,4}}(?P<mark>[./])[0-9]{{1,2}}(?P=mark)[0-9]{{2,4}}(?:[ ]?г)?\b
        | [0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}} | \b(?:код|code)(?:[ ]\p{{L}}{{6,12}})?[-: ]{{1,3}}[\w-]{{4,20}}
        | [0-9]{{1,2}}[ ]{_MONTH}(?:[ ][0-9]{{4}})?(?:[ ]?г(?:ода)?\b)? | [0-2]?[0-9]:[0-5][0-9]\b
        | [0-3][0-9]\.[01][0-9]\b(?![ ]?[mм]) | \#[ ]?[0-9]+\b | \bp\.[ ]?s\b
        | \b[0-9]{{1,3}}(?:[ ]?(?:вт|w|ватт\w?|тур(?:а|ов|ах)?|этаж\w?)|-?(?:й|го))\b
        | ^\[[0-9., /]{{0,12}}[0-9]:[0-9]{{2}}[0-9., /:]{{0,12}}\][^-:\n]{{1,40}}:
        | \b(?:ft|ic|ts)-?[0-9]{{3,4}}[a-z]{{0,3}}\b""",
    "times": r"(?<=[0-9](?:\)|[ ]?qso)?[ ]{0,3})(?:[xх×*·•⋅]|(?:умножить[ ])?на)(?=[ ]{0,3}[0-9])",
    "two_metres": r"\b(?:двойк[аеу]|2[ ]?метр(?:а|ах)?)\b | \bvhf(?=[ ]?[-:][ ]?\w{1,2}[0-9])",
    "seventy_centimetres": r"""\b(?:семидесятк[аеу]|70[ ]?сантиметр\w{0,2}|0[.,]7[ ]?[mм]|4з[0oо]|43[oо])\b
        | \buhf(?=[ ]?[-:][ ]?\w{1,2}[0-9])""",
    "none": r"\bне[ ](?:было|работал[аи]?|провел[аи]?|провёл|проводил[аи]?)\b",
    # A digit may also open a call, as in 9A1A.
    "number": r"""(?![0-9](?![xх])\p{L}{1,2}[0-9]{1,4}\p{L} | [0-9]x[0-9]\p{L}{1,3}\b)
        [0-9]+(?:[.,][0-9]{1,6}(?![0-9]|\p{L}{1,2}[0-9]))?(?:[ ]?(?:[kкmмgг](?:hz|гц)|[cс][mм]|[mмg])\b)?""",
    "call": r"\b\p{L}{1,2}[0-9]\p{L}?-(?!14[45]|43[0-9])[0-9]{3}(?:-[0-9]{1,4})?\b",  # an observer's; others are words
    "word": r"""\p{L}{3,20}(?=[0-9]{1,4}\b) | so(?=(?:14[45]|43[0-9])\b)
        | [\p{L}\p{N}∅]+(?:[/\\][\p{L}\p{N}∅]+)*""",
    "dash": r"-[ -]*",
    "colon": r":",
    "equals": r"=",
    "comma": r"[,/+&]",
    "stop": r"[;.!?)]",
}
_TOKEN = regex.compile(
    "|".join(f"(?P<{kind}>{shape})" for kind, shape in _SHAPES.items()), regex.VERBOSE | regex.I | regex.M | regex.V0
)
_BANDS_IN_WORDS = {"two_metres": "2m", "seventy_centimetres": "70cm"}
_CALL_AND_NUMBER = regex.compile(r"(.{3,20}[A-Z])(?:/(14[45]|43[0-9])|([0-9]{2,3}))")
_USUAL_GROUP = regex.compile(r"(?:[SM]O(?:[AMS]B)?)?(?:QRP|LP|HP)?")
_ENDINGS = ("", "а", "е", "у", "ом")  # a marker is declined like any noun
_GROUP_WORDS = 4


@dataclass(frozen=True, slots=True)
class Token:
    kind: str  # "call", "group", "marker", a shape above, or a word's meaning
    text: str
    line: int
    value: str = ""  # a call in Latin capitals, or a group's name


def tokenize(text: str, rules: Rules | None) -> list[Token]:
    """The text's tokens, ending with a "newline". Emoji, asterisks, brackets and blank lines leave none."""
    tokens: list[Token] = []
    names = _names(rules)
    for number, line in enumerate(text.split("\n"), 1):
        if line and (found := list(_line_tokens(plain(line).replace("\t", " ") + "\n", number))):
            tokens += _with_names(found, names) if len(found) > 1 else []
    return tokens


def _line_tokens(line: str, number: int) -> Iterator[Token]:
    for match in _TOKEN.finditer(line, timeout=_TIMEOUT):
        if match.lastgroup == "word":
            yield from _word_tokens(match[0], number)
        elif match.lastgroup in _BANDS_IN_WORDS:
            yield Token("number", _BANDS_IN_WORDS[match.lastgroup], number)
        else:
            yield Token(match.lastgroup or "noise", match[0], number, latin(match[0]))


def _word_tokens(word: str, line: int) -> Iterator[Token]:
    """A slash joins a call to its prefix or suffix, but also parts two calls, or a call and its group."""
    if word.isalnum() and is_call(spelled := latin(word)) and not is_locator(spelled):
        yield Token("call", word, line, spelled)  # as most words are
        return
    if (glued := _CALL_AND_NUMBER.fullmatch(latin(word))) and is_call(glued[1]):
        yield from _word_tokens(glued[1], line)
        yield Token("number", glued[2] or glued[3], line)
        return
    parts = word.replace("\\", "/").split("/")
    apart = sum(is_call(latin(part)) for part in parts) > 1 or latin(parts[-1]) in ("SO", "MO", "QRP")
    for part in parts if apart or not is_call(latin(word)) else [word]:
        spelled = latin(part)
        if is_locator(spelled) and not spelled.startswith("R"):  # RA22AB is sooner a special call
            yield Token("noise", part, line)
        elif is_call(spelled):
            yield Token("call", part, line, spelled)
        else:
            yield Token("number" if part.isascii() and part.isdigit() else meaning(part), part, line)


def _with_names(tokens: Sequence[Token], names: dict[str, Token]) -> Iterator[Token]:
    """One line's tokens, with the words of a group's name or of a marker joined into one."""
    index = 0
    while index < len(tokens):
        token, taken = _name_at(tokens, index, names) or (tokens[index], 1)
        index += taken
        yield token


def _names(rules: Rules | None) -> dict[str, Token]:
    if rules is None:
        return {}
    groups = tuple((name, group.name) for group in rules.groups for name in (group.name, *group.aliases))
    return _tokens_by_key(tuple(rules.reports.markers), groups)


@lru_cache(maxsize=64)
def _tokens_by_key(markers: tuple[str, ...], groups: tuple[tuple[str, str], ...]) -> dict[str, Token]:
    marking = {_key(marker + ending): Token("marker", marker, 0) for marker in markers for ending in _ENDINGS}
    return marking | {_key(spelling): Token("group", spelling, 0, name) for spelling, name in groups}


@lru_cache(maxsize=256)
def _key(name: str) -> str:
    return skeleton(name).replace("0", "O")


def _name_at(tokens: Sequence[Token], index: int, names: dict[str, Token]) -> tuple[Token, int] | None:
    """The longest name that begins here, and how many tokens it takes. With no `names`, usual groups are known."""
    first = tokens[index]
    if first.kind == "call" or not first.text[0].isalnum():
        return None
    after_dash = index > 0 and tokens[index - 1].kind == "dash"
    after_call = after_dash and index > 1 and tokens[index - 2].kind == "call"
    if not names and after_call and (named := _any_group(tokens, index)):
        return named
    found = None
    words: list[str] = []
    key = ""
    for taken, token in enumerate(tokens[index : index + 2 * _GROUP_WORDS], 1):
        if token.text[0].isalnum():
            words.append(token.text)
            key += _key(token.text)
            # «а» and «в» are words sooner than groups A and B.
            if key in names and (len(key) > 1 or after_dash or first.text.isupper()):
                found = replace(names[key], text=" ".join(words), line=first.line), taken
            elif not names and _USUAL_GROUP.fullmatch(key, timeout=_TIMEOUT) and key:
                found = Token("group", " ".join(words), first.line, "-".join(map(_key, words))), taken
        elif token.kind != "dash":
            break
    return found


def _any_group(tokens: Sequence[Token], index: int) -> tuple[Token, int] | None:
    """Without rules, a group is whatever stands between `CALL-` and the colon."""
    window = tokens[index : index + 2 * _GROUP_WORDS]
    taken = next((at for at, token in enumerate(window) if token.kind == "colon"), 0)
    words = [latin(token.text) for token in window[:taken] if token.kind != "dash"]
    if not words or not words[0][0].isalpha() or not all(word.isascii() and word.isalnum() for word in words):
        return None
    if any(token.kind == "call" or (token.kind == "number" and len(token.text) > 1) for token in window[:taken]):
        return None
    return Token("group", " ".join(words), tokens[index].line, "-".join(words)), taken
