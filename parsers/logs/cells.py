"""Lines of a log that was kept in a spreadsheet or a table, and saved with its delimiters and quotes."""

import csv
import re

_TAG_CELL = re.compile(r"""[|\s]{0,3}"?[^\W\d][\w-]{1,30}:"?\s{0,3}([;,|])""")
_DELIMITER = re.compile(r'[;|"]|(?<![0-9]),|,(?![0-9])|\.$')


def without_padding(line: str) -> str:
    """Without the empty cells at its end, and the quotes around a line that fills one cell."""
    if line.endswith((";;", ",,", '";', '",')):
        line = line.rstrip(line[-1])
    if len(line) > 1 and line[0] == line[-1] == '"' and '"' not in (inner := line[1:-1]).replace('""', ""):
        return inner.replace('""', '"')
    return line


def without_cells(line: str) -> str:
    """`NAME:;Ivan;;;` as `NAME: Ivan`. A person's cells become the columns of OPERATORS."""
    if not (match := _TAG_CELL.match(line)):
        return without_padding(line)
    tag, *cells = (cell.strip() for cell in next(csv.reader([line.strip("| ").rstrip(";,")], delimiter=match[1])))
    return f"{tag} {(', ' if tag.upper().startswith('OPERATOR') else ' ').join(cells)}".rstrip()


def fields_of(line: str) -> list[str]:
    """A QSO line's fields, whatever parts them. A comma between digits is decimal, unless commas part them all."""
    return _DELIMITER.sub(" ", line.replace(",", " ") if line.count(",") > 5 and ", " not in line else line).split()
