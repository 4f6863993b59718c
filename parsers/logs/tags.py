"""The tag that opens a line of an Ermak or Cabrillo log, however it is spelled."""

import re

from config.calls import latin

KNOWN = (
    r"START-OF-LOG|END-OF-LOG|CALLSIGN|CONTEST|CATEGORY(?:-[A-Z]{1,12})?|LOCATION|GRID-LOCATOR|ARRL-SECTION|OPERATORS"
    r"|CLAIMED-SCORE|CREATED-BY|NAME|ADDRESS(?:-[A-Z-]{1,15})?|EMAIL|CLUB|SOAPBOX"
)
KNOWN_TAG = re.compile(KNOWN)
_TAGGED = re.compile(
    r"[^\w>]{0,4}([^\W\d][\w -]{0,30}?) {0,3}(?!(?<=[0-9]):[0-9]):+(.*)"
    r"|((?:START|END)[ -]OF[ -]LOG|(?:X-)?QSO(?=[-;., ]+\d))\b[-;., ]*(.*)",
    re.I,
)
_WITHOUT_COLON = re.compile(rf"({KNOWN})[ \t=;]+(.*)")
_SYNONYMS = {
    "E-MAIL": "EMAIL", "CALL": "CALLSIGN", "CALL-SIGN": "CALLSIGN", "CALLSING": "CALLSIGN", "OPERATOR": "OPERATORS",
    "ADRESS": "ADDRESS", "ADDRES": "ADDRESS", "LOCATOR": "GRID-LOCATOR", "QS0": "QSO", "XQSO": "X-QSO",
}  # fmt: skip
_RUSSIAN = {
    "позывной": "CALLSIGN", "фио": "NAME", "адрес": "ADDRESS", "клуб": "CLUB", "группа": "CATEGORY",
    "подгруппа": "CATEGORY", "оператор": "OPERATORS", "операторы": "OPERATORS", "локатор": "GRID-LOCATOR",
}  # fmt: skip


def read_tag(text: str, *, in_header: bool) -> tuple[str, str]:
    """A line's tag in its standard spelling, and its value; a line with none is all value.

    Only inside a header may a tag be Russian or lack its colon, since letters have such lines too.
    """
    name, colon, value = text.partition(": ")
    if colon and KNOWN_TAG.fullmatch(name):
        return name, value.strip()
    if match := _TAGGED.match(text):
        written, value = match[1] or match[3], (match[2] or match[4] or "").strip()
        name = re.sub(r"[-_ ]+", "-", latin(written))
        name = re.sub(r"(?<=OPERATOR)S?-?[0-9]$", "S", name)
        if name.isascii():
            return _SYNONYMS.get(name, name), value
        if in_header and written.lower() in _RUSSIAN:
            return _RUSSIAN[written.lower()], value
    if in_header and (match := _WITHOUT_COLON.match(text)):
        return match[1], match[2]
    return "", text
