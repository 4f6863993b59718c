"""HTML as the lines that its reader sees, with `> ` before quoted ones.

One pass over the tags, and no tree: an HTML5 tree builder takes quadratic time on deep or misnested markup.
"""

import re
from html import unescape

_TOKEN = re.compile(
    r"""<!--.*?(?:-->|\Z)
    |<(?P<hidden>script|style|title)\b.*?(?:</(?P=hidden)\s*>|\Z)
    |<[!?][^<>]*+>
    |<(?P<closing>/?)(?P<tag>[a-z][a-z0-9:-]*+)(?P<attributes>[\s/](?:[^<>"]++|"[^"<]*+"|")*+)?>
    |(?P<text><?(?:[^<]++|<(?![a-z/!?]))*+)""",
    re.VERBOSE | re.DOTALL | re.IGNORECASE,
)
_BLOCK = re.compile(r"div|p|tr|li|pre|blockquote|h[1-6r]|table|[uod]l|d[dt]|section|article|header|footer|address")
# Word and Outlook wrap the text of each cell in a paragraph, which must not break the row.
_CELL_PARAGRAPH = re.compile(r"(<td\b[^<>]*+>)\s*+<(?:p|div)\b[^<>]*+>|</(?:p|div)>(?=\s*+</td>)", re.IGNORECASE)
_KEEPS_LINES = re.compile(r"white-space:\s*pre")
_SPACES = re.compile(r"[ \t\n]+")
_OVERLONG_REFERENCE = re.compile(r"&#[0-9]{10,}")  # int() refuses thousands of digits
_MAX_QUOTE_MARKS = 5


def html_text(html: str) -> str:
    page = _Page()
    for token in _TOKEN.finditer(_CELL_PARAGRAPH.sub(r"\1", html)):
        if token["text"]:
            page.write(token["text"])
        elif token["tag"]:
            page.mark(token["tag"].lower(), -1 if token["closing"] else 1, token["attributes"] or "")
    page.end_line()
    return "".join(page.lines)


class _Page:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self._line: list[str] = []
        self._quotes = 0
        self._preformatted_tag = ""
        self._preformatted_depth = 0

    def write(self, source: str) -> None:
        if not self._preformatted_depth:
            source = _SPACES.sub(" ", source)
        first, *others = unescape(_OVERLONG_REFERENCE.sub("\ufffd", source)).replace("\r", "").split("\n")
        self._line.append(first)
        for text in others:
            self.end_line(keep_blank=True)
            self._line.append(text)

    def mark(self, tag: str, step: int, attributes: str) -> None:
        if tag in ("td", "th") and step > 0:
            self._line.append(" ")
        elif tag == "br" or _BLOCK.fullmatch(tag):
            self.end_line(keep_blank=tag == "br")
        if tag == "blockquote":
            self._quotes = max(0, self._quotes + step)
        if self._preformatted_depth:
            self._preformatted_depth += step * (tag == self._preformatted_tag)
        elif step > 0 and (tag in ("pre", "textarea") or _KEEPS_LINES.search(attributes)):
            self._preformatted_tag, self._preformatted_depth = tag, 1

    def end_line(self, *, keep_blank: bool = False) -> None:
        text = "".join(self._line).strip(" ")
        self._line.clear()
        if text or keep_blank:
            self.lines.append("> " * min(self._quotes, _MAX_QUOTE_MARKS) + text.replace("\xa0", " ") + "\n")
