"""A walk through the tokens of `R9CAA-SO: 144-R9CBB, R9CDD` that gathers each station's lists."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from config.bands import BANDS, read_frequency
from config.rules import Rules
from config.texts import Text
from parsers.free_text.notes import is_denied, is_signal_report, without_times
from parsers.free_text.tokens import Token
from parsers.records import Problem, Qso
from parsers.spelling import excerpt

_LINKS = ("dash", "colon", "equals")
_PADDING = (*_LINKS, "newline", "filler", "place", "qsos", "partners", "noise")
_AFTER_TOTAL = ("qsos", "score", "stop", "filler")
_VHF = BANDS[BANDS.index("144") :]
_LOOKAHEAD = 12


@dataclass(slots=True)
class Draft:
    """What follows one station's call. It may yet prove to be a sentence of a letter."""

    call: str  # "" for lists that come before any station
    line: int = 0
    formal: bool = False  # written as the regulation asks, with a dash before the group or a colon
    in_signature: bool = False
    group: str | None = None
    bands: set[str] = field(default_factory=set)
    qsos: list[Qso] = field(default_factory=list)
    bandless: list[Token] = field(default_factory=list)  # calls before any band
    headed: bool = False  # a list begins as the regulation asks, with `144-` or `144:`
    spoken: bool = False  # a band is named as in talk: «на 144», `145.500`
    says_none: bool = False
    chatter: int = 0  # words on its lines that no report needs
    remarks: int = 0  # such words on the lines after it
    problems: list[Problem] = field(default_factory=list)


def gather(tokens: Sequence[Token], lines: Sequence[str], rules: Rules | None) -> list[Draft]:
    tokens = without_times(tokens)
    walk = _Walk(tokens, lines, rules)
    for index in range(len(tokens)):
        walk.step(index)
    return walk.drafts


class _Walk:
    def __init__(self, tokens: Sequence[Token], lines: Sequence[str], rules: Rules | None) -> None:
        self.drafts = [Draft("")]
        self._tokens, self._lines = tokens, lines
        self._contest_bands = rules.qsos.bands if rules else ()
        self._bands: list[str] = []  # that the next call was worked on
        self._listed = False  # a call has followed them
        self._annotated = False  # partners are listed with their groups
        self._signed_off = False
        self._aside = False  # the rest of this line is a remark
        self._item = 0  # the last number of a numbered list
        self._line: list[Token] = []  # this line's calls, bands and unknown words so far
        self._loose_group: str | None = None  # named before any call

    @property
    def _draft(self) -> Draft:
        return self.drafts[-1]

    def step(self, index: int) -> None:
        token = self._tokens[index]
        if self._kind(index - 1) == "newline":
            self._line, self._aside = [], self._is_remark(index)
        match token.kind:
            case "call":
                self._call(index)
            case "number":
                self._number(index)
            case "group" if self._tokens[index - 1].text.lower() != "не":
                self._group(index)
            case "word":
                self._word(index)
            case "none" if not self._signed_off:
                self._draft.says_none = self._aside = True
            case "farewell" | "contact":
                self._signed_off = True

    def _kind(self, index: int) -> str:
        return self._tokens[index].kind if 0 <= index < len(self._tokens) else "newline"

    def _next(self, index: int, skipping: Sequence[str]) -> int:
        following = range(index + 1, min(index + _LOOKAHEAD, len(self._tokens)))
        return next((at for at in following if self._kind(at) not in skipping), len(self._tokens))

    def _is_remark(self, start: int) -> bool:
        """Whether the line is a sentence, in which a call is not a QSO."""
        kinds = [token.kind for token in self._tokens[start : start + _LOOKAHEAD]] + ["newline"]
        kinds = [kind for kind in kinds[: kinds.index("newline")] if kind in ("word", "thanks", "call", "number")]
        return kinds[:1] == ["thanks"] or (kinds[:1] == ["word"] and kinds.count("word") > kinds.count("call"))

    def _warn(self, token: Token, message: Text) -> None:
        self._draft.problems.append(Problem("warning", token.line, message, excerpt(self._lines[token.line - 1])))

    def _call(self, index: int) -> None:
        token, draft = self._tokens[index], self._draft
        if self._opens_report(index):
            self._open_report(index)
        elif token.value == draft.call and not self._inside_list(index):
            pass  # a signature
        elif self._signed_off or self._aside or is_denied(self._tokens, index):
            self._aside |= not self._line and not self._signed_off
            self._warn(token, Text("parsers.call_outside_list", call=token.value))
        elif bands := self._bands or self._contest_bands[:1] * (len(self._contest_bands) == 1):
            self._listed = True
            for band in bands:
                qso = Qso(token.line, f"{band}-{token.value}" if band else token.value, token.value, band)
                qso.kind = "qso" if band else "unreadable"
                draft.qsos.append(qso)
        else:
            draft.bandless.append(token)
        self._line.append(token)

    def _inside_list(self, index: int) -> bool:
        before = self._tokens[index - 1]
        numbered = self._item > 0 and before.kind == "stop" and self._kind(index - 2) == "number"
        beside = bool(self._line) and self._line[-1].kind != "word" and before.kind != "stop"
        return bool(self._bands) and not self._signed_off and not self._aside and (numbered or beside)

    def _opens_report(self, index: int) -> bool:
        """Whether this call is a sender's, and not a partner's."""
        draft = self._draft
        after = self._next(index, ("dash", "filler", "comma"))
        group = self._kind(after) == "group"
        colon = self._before_colon(index)
        heading = self._next(index, (*_PADDING, "group", *["word"] * colon))
        band = self._band(heading) if self._heads_list(heading) else None
        first = all(token.kind == "word" for token in self._line[-_LOOKAHEAD:])
        if self._tokens[index].value == draft.call and not (group and band):
            return False
        if (group and colon) or (first and colon and band):
            return True
        if not draft.qsos and not self._bands:
            return not draft.call or group or (first and not draft.group and not draft.formal and bool(band))
        if self._annotated or (self._bands and not self._listed and not draft.says_none):
            return False
        if group:
            return band in draft.bands or (self._kind(index - 1) != "comma" and (first or bool(band)))
        return first and band in draft.bands and self._tokens[heading].line == self._tokens[index].line

    def _before_colon(self, index: int) -> bool:
        """`R9CAA:` or `R9CAA-SO:`, even if the group is none of the contest's."""
        misspelt = ["word"] * (self._kind(index + 1) == "dash")
        return self._kind(self._next(index, ("dash", "group", *misspelt))) == "colon"

    def _open_report(self, index: int) -> None:
        token = self._tokens[index]
        dashed = self._kind(index + 1) == "dash" and self._kind(index + 2) == "group"
        formal = dashed or self._before_colon(index)
        draft = Draft(token.value, token.line, formal, self._signed_off and not formal, self._loose_group)
        draft.chatter = sum(before.kind == "word" for before in self._line)
        self.drafts.append(draft)
        self._bands, self._item, self._line, self._loose_group = [], 0, [], None
        self._listed = self._annotated = self._signed_off = self._aside = False

    def _group(self, index: int) -> None:
        draft, name = self._draft, self._tokens[index].value
        if self._bands and any(token.kind == "call" for token in self._line[-1:]):
            self._annotated = True
        elif not draft.call:
            self._loose_group = name
        elif not draft.group or (not self._bands and not self._signed_off and len(name) > len(draft.group)):
            draft.group = name  # of `SO, QRP` the longer name says more

    def _word(self, index: int) -> None:
        token, draft = self._tokens[index], self._draft
        on_its_lines = token.line == draft.line or any(before.kind != "word" for before in self._line[-_LOOKAHEAD:])
        self._line.append(token)
        if self._signed_off:
            return
        like_call = not token.text.isalpha() or (token.text.isascii() and token.text.isupper())
        following = self._next(index, ("comma", "word"))
        signs = self._kind(following) == "call" and self._tokens[following].value == draft.call
        if self._aside and not like_call:
            draft.remarks += not token.text.istitle()
        elif not signs:
            draft.chatter += 1
            misspelt_group = on_its_lines and (like_call or self._kind(index - 1) == "dash")
            if self._bands or misspelt_group or not token.text.isalpha():
                self._warn(token, Text("parsers.not_a_call", word=excerpt(token.text)))

    def _number(self, index: int) -> None:
        token, draft = self._tokens[index], self._draft
        before_call = self._kind(self._next(index, (*_LINKS, "stop"))) == "call"
        band = self._band(index)
        if token.text in ("1", str(self._item + 1)) and (before_call or self._kind(index + 1) == "stop"):
            self._item = int(token.text)
        elif token.text == "73":
            self._signed_off = True
        elif token.text == "0":
            draft.says_none = True
        elif band and self._takes_band(index):
            self._open_list(index, band)
        elif self._signed_off or self._aside or not (draft.call or draft.qsos):
            return
        elif before_call and (self._kind(index + 1) in _LINKS or len(token.text) > 2) and token.text[0] not in "05":
            self._open_list(index, "")
            message = Text("parsers.not_a_band", word=excerpt(token.text))
            draft.problems.append(Problem("error", token.line, message, excerpt(self._lines[token.line - 1])))
        elif band in (self._contest_bands or _VHF) and self._listed and band not in self._bands:
            self._warn(token, Text("parsers.band_after_call", band=band, taken=self._bands))
        elif band or (self._bands and not is_signal_report(token) and not self._is_total(index)):
            self._warn(token, Text("parsers.not_a_call", word=excerpt(token.text)))

    def _is_total(self, index: int) -> bool:
        """As in «всего 3 связи», `= 3` and «Итого: 3»."""
        label = self._kind(index - 1 - (self._kind(index - 1) in ("colon", "dash")))
        return self._kind(index + 1) in _AFTER_TOTAL or label in ("equals", "filler", "score", "qsos")

    def _band(self, index: int) -> str | None:
        """The band that a number names. A small bare number is one only in a contest on that band."""
        if self._kind(index) != "number":
            return None
        text = self._tokens[index].text[:20]
        if text == "70" and "70" not in self._contest_bands:
            return "430"
        band = (read_frequency(text) or ("",))[0]
        named = not text[-1].isdigit() or self._kind(index + 1) in _LINKS
        return band if band and (band in self._contest_bands or band in _VHF or named) else None

    def _heads_list(self, index: int) -> bool:
        """Whether calls, numbered or not, or the word «нет» follow this band."""
        following = self._next(index, _PADDING)
        if self._kind(following) in ("and", "comma") and self._band(following + 1):
            following = self._next(following + 1, _PADDING)
        if self._kind(following) == "number" and len(self._tokens[following].text) == 1:
            following = self._next(following, (*_PADDING, "stop"))
        return self._kind(following) in ("call", "none")

    def _takes_band(self, index: int) -> bool:
        """Whether a band opens a list here, and is not a note beside a call or a part of a sentence."""
        linked = self._kind(index + 1) in _LINKS
        if self._signed_off or self._aside:
            in_sentence = self._is_exact(index) or any(token.kind == "word" for token in self._line[-1:])
            return self._heads_list(index) and (linked or not in_sentence)
        later = self._next(index, [kind for kind in (*_PADDING, "word") if kind != "newline"])
        return linked or not self._line or not self._listed or self._heads_list(index) or self._kind(later) == "call"

    def _is_exact(self, index: int) -> bool:
        return (read_frequency(self._tokens[index].text[:20]) or ("", None))[1] is not None

    def _open_list(self, index: int, band: str) -> None:
        spanned = self._kind(index - 1) == "dash" and self._kind(index + 1) == "colon"
        joined = self._kind(index - 1) in ("and", "comma") or spanned
        if not self._listed and joined and self._band(index - 2):
            self._bands = list(dict.fromkeys([*self._bands, band]))
        elif self._band(index - 1) not in (None, band) and self._bands and self._kind(index + 1) not in _LINKS:
            self._bands = []  # the heads of a table's columns, which plain text does not keep apart
        else:
            self._bands = [band]
        self._draft.bands.add(band)
        self._draft.headed |= bool(band) and self._kind(index + 1) in _LINKS and not self._is_exact(index)
        self._draft.spoken |= self._kind(index - 1) == "place" or self._is_exact(index)
        self._line.append(self._tokens[index])
        self._listed = self._signed_off = self._aside = False
