"""The protocol on one worksheet, set up for printing on A4."""

import io
import textwrap
from datetime import datetime
from typing import Any

from bot.documents.columns import Cell
from bot.documents.protocol_form import Form, Row
from config.texts import Text

_LINE_POINTS = 15
_TALLEST_ROW = 409  # points; Excel's limit
_A4 = 9
_BASE = {"font_name": "Times New Roman", "font_size": 11, "valign": "vcenter", "text_wrap": True}
_STYLES: dict[str, dict[str, object]] = {
    "centred": {"align": "center"},
    "heading": {"align": "center", "bold": True, "font_size": 16},
    "title": {"align": "center", "bold": True, "font_size": 14},
    "plain": {},
    "subheading": {"bold": True},
    "head": {"align": "center", "bold": True, "border": 1, "bg_color": "#D9D9D9"},
    "band": {"bold": True, "border": 1, "bg_color": "#F2F2F2"},
    "remark": {"italic": True, "border": 1},
    "words": {"border": 1},
    "figure": {"align": "center", "border": 1},
    "signer": {"valign": "bottom"},
    "signature": {"bottom": 1},
}


def workbook(form: Form, created: datetime) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"title": form.title, "author": form.organizer, "created": created})
        _Sheet(book, form).fill()
    return file.getvalue()


class _Sheet:
    """Writes the form from top to bottom."""

    def __init__(self, book: Any, form: Form) -> None:
        self.form = form
        self.sheet = book.add_worksheet(Text("documents.sheet").render(form.language))
        self.styles = {name: book.add_format(_BASE | style) for name, style in _STYLES.items()}
        self.last_column = len(form.columns) - 1
        self.row = 0

    def fill(self) -> None:
        self._set_up()
        self._title()
        self._head()
        for section in self.form.sections:
            self._across(". ".join(filter(None, [section.title, section.remark])), "band")
            for row in section.rows:
                self._entry(row)
        for appendix in self.form.appendices:
            self.row += 1
            self._across(appendix.title, "subheading")
            for item in appendix.items:
                self._across(item, "plain")
        for role, name in self.form.judges:
            self._signature(role, name)

    def _set_up(self) -> None:
        for index, column in enumerate(self.form.columns):
            self.sheet.set_column(index, index, column.width)
        self.sheet.set_landscape()
        self.sheet.set_paper(_A4)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_margins(left=0.4, right=0.4, top=0.6, bottom=0.7)
        self.sheet.center_horizontally()
        self.sheet.hide_gridlines(2)
        self.sheet.set_footer(f"&L&8{self.form.state}&R&8&P / &N")

    def _title(self) -> None:
        self._across(self.form.organizer, "centred")
        self._across(self.form.heading, "heading", scale=1.6)
        self._across(self.form.title, "title", scale=1.4)
        self._across(self.form.state, "centred")
        for fact in self.form.facts:
            self._across(fact, "plain")
        self.row += 1

    def _head(self) -> None:
        """A sheet can repeat only one head on its pages, so all the tables stand under one."""
        for index, column in enumerate(self.form.columns):
            self._put(self.row, index, column.title, "head")
        self.sheet.repeat_rows(self.row)
        self._end_row(2.2)

    def _entry(self, row: Row) -> None:
        count = len(row.operators)
        lines = [1.0] * count
        for index, column in enumerate(self.form.columns):
            style, stack = "words" if column.left else "figure", row.stack(column)
            if len(stack) < count:
                self.sheet.merge_range(self.row, index, self.row + count - 1, index, "", self.styles[style])
            for offset, cell in enumerate(stack):
                self._put(self.row + offset, index, cell, style)
            needs = [_lines(cell, column.width) * len(stack) / count for cell in stack] * (count // len(stack))
            lines = [max(pair) for pair in zip(lines, needs, strict=True)]
        for height in lines:
            self._end_row(height)
        self._across(row.remark, "remark")

    def _signature(self, role: str, name: str) -> None:
        self._merged(0, 2, role, "signer")
        self._merged(3, 4, "", "signature")
        self._merged(5, self.last_column, f"  / {name or '_' * 30} /", "signer")
        self._end_row(2.2)

    def _across(self, text: str, style: str, scale: float = 1) -> None:
        """A paragraph as wide as the table. Excel never fits the height of a merged cell by itself."""
        if text:
            width = sum(column.width for column in self.form.columns) / scale
            self._merged(0, self.last_column, text, style)
            self._end_row(_lines(text, int(width)) * scale)

    def _end_row(self, lines: float) -> None:
        self.sheet.set_row(self.row, min(lines * _LINE_POINTS + 2, _TALLEST_ROW))
        self.row += 1

    def _merged(self, first: int, last: int, text: str, style: str) -> None:
        self.sheet.merge_range(self.row, first, self.row, last, "", self.styles[style])
        self._put(self.row, first, text, style)

    def _put(self, row: int, column: int, cell: Cell, style: str) -> None:
        """Never through `write`, which would take `=1+1` for a formula and an address for a link."""
        if cell is None or cell == "":
            self.sheet.write_blank(row, column, None, self.styles[style])
        elif isinstance(cell, str) and cell.startswith("<r>"):  # XlsxWriter would copy it into the XML as rich text
            self.sheet.write_string(row, column, f" {cell}", self.styles[style])
        elif isinstance(cell, str):
            self.sheet.write_string(row, column, cell, self.styles[style])
        else:
            self.sheet.write_number(row, column, cell, self.styles[style])


def _lines(cell: Cell, width: int) -> int:
    return max(1, len(textwrap.wrap(str(cell), width)))
