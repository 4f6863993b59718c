"""The text of DOCX and ODT files, a line for each paragraph or table row."""

from xml.parsers import expat

from config.texts import Text
from parsers.records import Document, Refusal
from parsers.unpacking.archives import Zip
from parsers.unpacking.members import UnreadableError

_PARAGRAPHS = {"p", "h"}
_CELLS = {"tc", "table-cell"}
_ROWS = {"tr", "table-row"}
_MARKS = {"br": "\n", "cr": "\n", "line-break": "\n", "tab": "\t", "s": " ", "noBreakHyphen": "-"}
# Deleted text, comments, field codes, paragraph settings, and the second copy of a text box.
_UNSEEN = {"del", "moveFrom", "tracked-changes", "annotation", "instrText", "pPr", "Fallback", "posOffset"}


def zipped_document(name: str, archive: Zip) -> Document | Refusal | None:
    """None if the archive is not an office file."""
    entries = archive.entries
    if "word/document.xml" in entries:
        return Document(name, _XmlText().read(archive.read(entries["word/document.xml"])))
    media_type = archive.read(entries["mimetype"]) if "mimetype" in entries else b""
    if b"opendocument.text" in media_type and "content.xml" in entries:
        return Document(name, _XmlText().read(archive.read(entries["content.xml"])))
    if b"spreadsheet" in media_type or entries.keys() & {"xl/workbook.xml", "xl/workbook.bin"}:
        return Refusal(name, Text("unpacking.is_spreadsheet"))
    if media_type or "[Content_Types].xml" in entries:
        return Refusal(name, Text("unpacking.is_binary"))
    return None


class _XmlText:
    """Both formats name their elements alike enough for one reader. It keeps no tree, so depth costs nothing."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._paragraphs = self._unseen = 0

    def read(self, xml: bytes) -> str:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._refuse_entities
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.Parse(xml, True)
        return "".join(self._pieces)

    def _refuse_entities(self, *_: object) -> None:
        raise UnreadableError("unpacking.broken")

    def _start(self, tag: str, _: object) -> None:
        name = self._count(tag, 1)
        if name in _MARKS and not self._unseen:
            self._pieces.append(_MARKS[name])

    def _end(self, tag: str) -> None:
        name = self._count(tag, -1)
        if self._unseen:
            return
        if name in _PARAGRAPHS:
            self._pieces.append("\n")
        elif name in _CELLS and self._pieces[-1:] == ["\n"]:
            self._pieces[-1] = " "
        elif name in _ROWS:
            self._pieces.append("\n")

    def _count(self, tag: str, step: int) -> str:
        name = tag.rpartition(":")[2]
        if name in _UNSEEN:
            self._unseen += step
        elif name in _PARAGRAPHS:
            self._paragraphs += step
        return name

    def _text(self, text: str) -> None:
        if self._paragraphs and not self._unseen and not (text.isspace() and "\n" in text):
            self._pieces.append(text)
