"""The size of a workbook, checked before it is opened.

A sheet is held as a full rectangle, so one cell in a far corner of a tiny file would ask for
hundreds of gigabytes, and the library that reads it would end the process.
"""

import re
import zipfile
from io import BytesIO
from typing import IO
from xml.parsers import expat

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io.cells import check_size

# A cell that has content. Cells that are only formatted close themselves.
_CELL = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_PIECE = 1 << 22


def check_extent(name: str, raw: bytes) -> str:
    """Refuse a workbook that is too large once opened, and return the name of its format."""
    if not raw.startswith(b"PK"):
        return "xls"
    with zipfile.ZipFile(BytesIO(raw)) as archive:
        members = archive.infolist()
        if (size := sum(member.file_size for member in members)) > limits.UNPACKED_WORKBOOK_BYTES:
            raise InputError(
                f"{name} unpacks to {size / 1e6:,.0f} MB, past the limit of "
                f"{limits.UNPACKED_WORKBOOK_BYTES / 1e6:,.0f} MB for an unpacked workbook. "
                "Save the sheet that you need as CSV."
            )
        if "content.xml" in archive.namelist():
            with archive.open("content.xml") as stream:
                _OdsExtent(name).check(stream)
            return "ods"
        for member in members:
            if member.filename.lower().endswith(".xml"):
                with archive.open(member) as stream:
                    _check_xlsx(name, stream)
    return "xlsx"


def _check_xlsx(name: str, stream: IO[bytes]) -> None:
    rows = columns = 0
    tail = b""
    while piece := stream.read(_PIECE):
        if found := _CELL.findall(tail + piece):
            letters, numbers = map(set, zip(*found, strict=True))
            rows = max(rows, *(int(number[:20]) for number in numbers))
            columns = max(columns, *map(_column_number, letters))
            check_size(f"A sheet of {name}", rows, columns)
        tail = piece[-1000:]


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:10].upper():
        number = 26 * number + letter - ord("A") + 1
    return number


class _OdsExtent:
    """Follows the repeat counts of an ods file to the last row and column that hold a value."""

    def __init__(self, name: str) -> None:
        self.name = f"A sheet of {name}"
        self.row = self.column = self.widest = 0

    def check(self, stream: IO[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._element
        parser.ParseFile(stream)

    def _element(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.row = self.widest = 0
        elif tag == "table:table-row":
            self.row += int(attributes.get("table:number-rows-repeated", 1))
            self.column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            if any(key.startswith("office:") for key in attributes):
                self.widest = max(self.widest, self.column)
                check_size(self.name, self.row, self.widest)
        elif tag == "text:s" and int(attributes.get("text:c", 1)) > 100_000:
            raise ValueError("a cell declares an absurd run of spaces")
