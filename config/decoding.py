"""Bytes to text, for files saved in any encoding that people use.

A single-byte decoder never fails, so the choice among them goes by which one makes the likeliest words.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import islice

_BOMS = {b"\xff\xfe\0\0": "utf-32", b"\0\0\xfe\xff": "utf-32", b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16"}
_LONE_RETURN = re.compile(rb"\r(?!\n)")
_STRAY = {"\f": "\n", "\x85": "\n", "\u2028": "\n", "\u2029": "\n", "\x1a": "", "\ufeff": ""}

# Scores are rough natural logarithms of a likelihood.
_HEAD_START = {"cp1251": 2.0, "cp1252": 0.0, "koi8-r": -1.0, "cp866": -1.0}
_DECLARED_BONUS = 6.0
_DECISIVE_LEAD = 15.0
_SAMPLE_WORDS = 60
_BLOCK = 512

_LETTER_SCORES = {
    letter: score
    for letters, score in (
        ("оеаинт", -2.5),
        ("срвлкм", -3.1),
        ("дпуяыьгзб«»—–№°\xa0", -3.9),
        ("чйхжшюёéèáàäåãçíñóöøúüß“”’…•", -4.7),
        ("цщэфіїєў", -5.6),
        ("ъ", -6.5),
    )
    for letter in letters
}
_OTHER_LETTER, _OTHER_SIGN = -7.0, -10.0
_COMMON_PAIR = re.compile(  # of Russian words and names
    r"(?=а[вклнрст]|б[оы]|в[аеиоы]|г[ор]|д[аеио]|е[вглмнрст]|з[ав]|и[вейклнстхчя]|к[аиор]|л[аеиоьюя]|м[аеио]"
    r"|н[аеиноыя]|о[бвгдйлмрст]|п[еор]|р[аеиоу]|с[кпстя]|т[аевиорь]|у[дпртч]|ц[еи]|ч[аеи]|щ[еи]|ы[еймх])"
)

# Short words that are as likely to be other short words in another encoding: «нет» and «МЕР», «РН» and «то».
_FIELD_WORDS = re.compile(
    r"[АБВС]-?\d\w?|[АВ]|РН|[SМM]?[ОO](?:-QRP)?|СW|FМ|SSВ|\d*(?:м|см|км|(?i:[мгк]гц))|\d?ю|[КЗ]?МС|МСМК"
    r"|(?i:нет|отч[её]т|лог|тест|тур|очк\w+|связ\w+|укв|мск)|и|в|с|на|не|по|за|от|до|из|[Дд]ля|г|ул|б/р"
)
_LOOKS_LATIN = re.compile(r"[-/0-9A-ZАВЕКМНОРСТУХ]+|(?=.*\d)[-/0-9A-Za-zАВЕКМНОРСТУХавекмнорстух]+")
_MIXED_SCRIPTS = re.compile(r"[a-z][а-яё]|[а-яё][a-z]", re.IGNORECASE)
_CAPITAL_INSIDE = re.compile(r"[a-zа-яёà-ÿ][А-ЯЁÀ-Þ]|[A-ZА-ЯЁÀ-Þ]{2}[а-яёà-ÿ]")
_UNSPEAKABLE = re.compile(
    r"\b[ъыь]|\bй[^о]|[аеиоуыэюяйьъ][ъыь]|[б-джзк-нп-тф-щ][йэ]|[жшчщц][яю]|[гкхжшчщ]ы|[аеиоуыэюя]{3}"
    r"|[б-джзк-нп-тф-щ]{4}|\b[б-джзй-нп-тф-щ]{2,}\b|щ[^аеиуьнё]|[à-ÿ]{2}|\b[à-ÿ]\b|\w[№°][^\W\d]"
)
_WORD = re.compile(rb"[-/0-9A-Za-z\x80-\xff]{1,32}")
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5\xd0\xd1][\x80-\xbf]|\xe2[\x80\x84][\x80-\xbf]|\xf0\x9f[\x80-\xbf]{2}")
_ASCII = bytes(range(128))

# A charset's name, without its punctuation, to Python's codec. Any other name is no hint at all.
_ALIASES = (
    (r".*(125[0-8]|866|85[0257]).*", r"cp\1"),
    (r"(?:iso)?88591|latin1", "cp1252"),
    (r"(?:iso)?8859([2-9]|1[3-6])", r"iso8859-\1"),
    (r".*koi8u", "koi8-u"),
    (r".*koi8?r?", "koi8-r"),
    (r"x?mac(?:cyrillic|ukrainian)", "mac-cyrillic"),
    (r"gb(?:2312|k|18030)", "gb18030"),
    (r"shiftjis", "shift_jis"),
)


def decode(raw: bytes, declared: str | None = None) -> str:
    """The text of a file with `\\n` line ends. Never raises. `declared` is a charset that a mail header names."""
    if wide := _wide_encoding(raw):
        raw = raw.decode(wide, "replace").encode()
    raw = raw.removeprefix(b"\xef\xbb\xbf").replace(b"\0", b"")
    if b"\r" in raw:
        raw = _LONE_RETURN.sub(b"\n", raw).replace(b"\r", b"")
    # Most logs are ASCII below their header, and ASCII decodes several times faster.
    cut = raw.find(b"\n", 2 * _BLOCK)
    if cut > 0 and (tail := raw[cut:]).isascii():
        text = _decode_narrow(raw[:cut], declared) + tail.decode()
    else:
        text = _decode_narrow(raw, declared)
    for stray, replacement in _STRAY.items():
        if stray in text:
            text = text.replace(stray, replacement)
    return text


def _wide_encoding(raw: bytes) -> str | None:
    if marked := _BOMS.get(raw[:4]) or _BOMS.get(raw[:2]):
        return marked
    head = raw[:_BLOCK]
    if 0 not in head and 4 not in head:
        return None
    # In UTF-16 every other byte is 0 for Latin and 4 for Cyrillic. Padding with NULs fills both halves alike.
    head = head.rstrip(b"\0") + b"\0"
    even, odd = (half.count(0) + half.count(4) for half in (head[::2], head[1::2]))
    if len(raw) < 4 or abs(even - odd) <= max(1, len(head) // 4):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_narrow(raw: bytes, declared: str | None) -> str:
    try:
        return raw.decode()
    except UnicodeDecodeError:
        blocks = list(islice(_blocks_beyond_ascii(raw), 8))
    sample = b"".join(blocks)
    beyond_ascii = sample.translate(None, _ASCII)
    # The first test is only a quick way out: the second sees the bytes in their places.
    if _UTF8_LETTER.search(beyond_ascii) and len(b"".join(_UTF8_LETTER.findall(sample))) > 0.6 * len(beyond_ascii):
        return raw.decode("utf-8", "replace")
    return raw.decode(_likeliest_encoding(sample, _codec(declared) if declared else None), "replace")


def _blocks_beyond_ascii(raw: bytes) -> Iterator[bytes]:
    for start in range(0, len(raw), _BLOCK):
        if not (block := raw[start : start + _BLOCK]).isascii():
            yield block


def _codec(declared: str) -> str | None:
    name = re.sub(r"[^a-z0-9]", "", declared[:40].lower())
    return next((match.expand(codec) for alias, codec in _ALIASES if (match := re.fullmatch(alias, name))), None)


def _likeliest_encoding(sample: bytes, hint: str | None) -> str:
    scores = dict(_HEAD_START)
    if hint:
        scores[hint] = scores.get(hint, 0) + _DECLARED_BONUS
    words = (match[0] for match in _WORD.finditer(sample) if not match[0].isascii())
    for word in islice(words, _SAMPLE_WORDS):
        for encoding in scores:
            scores[encoding] += _word_score(word, encoding)
        *_, second, best = sorted(scores.values())
        if best - second > _DECISIVE_LEAD:
            break
    return max(scores, key=scores.__getitem__)


@cache
def _letter_score(letter: str) -> float:
    if letter.isascii():
        return 0
    return _LETTER_SCORES.get(letter, _OTHER_LETTER if letter.isalpha() else _OTHER_SIGN)


@lru_cache(maxsize=4096)
def _word_score(raw: bytes, encoding: str) -> float:
    word = raw.decode(encoding, "replace")
    if _FIELD_WORDS.fullmatch(word):
        return 0
    lower = word.lower()
    score = sum(map(_letter_score, lower))
    if _MIXED_SCRIPTS.search(word):
        # A call or a tag typed partly on the Russian layout is common; any other mixture is not.
        return score + 1 if _LOOKS_LATIN.fullmatch(word) else score - 10
    score += 1.5 * len(_COMMON_PAIR.findall(lower))
    return score - 7 * len(_CAPITAL_INSIDE.findall(word)) - 4 * len(_UNSPEAKABLE.findall(lower))
