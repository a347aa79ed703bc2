"""A look inside a workbook before it is opened, for its size and for cells that have no result.

A sheet is held as a full rectangle, so one cell in a far corner of a tiny file would ask for
hundreds of gigabytes, and the library that reads it would end the process. That library also
reads an error such as #REF!, and a formula that was never computed, as an empty cell.
"""

import html
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from io import BytesIO
from typing import IO
from xml.parsers import expat

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io.cells import check_size, quoted

# A cell that has content. Cells that are only formatted close themselves.
_CELL = re.compile(
    rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r=["'](?P<column>[A-Za-z]+)(?P<row>\d+)["'][^<>]*(?<!/)>"""
)
_FORMULA = rb"<(?:\w+:)?f\b[^<>]*(?:/>|>(?P<formula>[^<]*)</(?:\w+:)?f>)"
_RESULT = rb"<(?:\w+:)?v\b[^<>]*(?:/>|>(?P<result>[^<]*)</(?:\w+:)?v>)"
_WHOLE_CELL = re.compile(
    rb"(?P<tag>%s)\s*(?P<computed>%s)?\s*(?:%s)?\s*</(?:\w+:)?c>"
    % (_CELL.pattern, _FORMULA, _RESULT)
)
_SUSPECT = re.compile(rb"""t=["']e["']|[<:]f[ >/]""")
_TYPE = re.compile(rb"""\st=["'](\w+)""")
_PIECE = 1 << 22

Faults = dict[tuple[int, int], str]
"""What cells without a result hold, by row and column from 0."""


@dataclass
class Scan:
    """What was seen in a workbook, by sheet."""

    format: str
    oversized: dict[str, InputError] = field(default_factory=dict)
    faults: dict[str, Faults] = field(default_factory=lambda: defaultdict(dict))


def scan(name: str, raw: bytes) -> Scan:
    """Look through a workbook, and refuse one that is too large to open at all."""
    if not raw.startswith(b"PK"):
        return Scan("xls")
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
                return _Ods(name).scan(stream)
        if members and not any(m.filename.lower().endswith((".xml", ".rels")) for m in members):
            raise InputError(
                f"{name} is a zip archive, and not a workbook. Unpack it, and give a file from "
                f"it, such as {quoted(members[0].filename)}."
            )
        return _xlsx(name, archive)


def _xlsx(name: str, archive: zipfile.ZipFile) -> Scan:
    found = Scan("xlsx")
    targets = {
        tag.get("Id"): tag.get("Target", "")
        for tag in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    }
    sheets = defaultdict(list)
    for tag in _elements(archive, "xl/workbook.xml", "sheet"):
        sheets[_base(targets.get(tag.get("id"), ""))].append(tag.get("name", ""))
    for member in archive.infolist():
        if not member.filename.lower().endswith(".xml"):
            continue
        titles = sheets[_base(member.filename)]
        try:
            with archive.open(member) as stream:
                faults = _sheet_faults(f"Sheet {titles[0]!r} of {name}" if titles else name, stream)
        except InputError as error:
            if not titles:
                raise
            found.oversized |= dict.fromkeys(titles, error)
        else:
            for title in titles:
                found.faults[title] |= faults
    return found


def _base(path: str) -> str:
    return re.split(r"[/\\]", path)[-1].lower()


def _elements(archive: zipfile.ZipFile, path: str, wanted: str) -> Iterator[dict[str, str]]:
    """The attributes of each element of one name, without their prefixes."""
    found = []
    if path in archive.namelist():
        parser = expat.ParserCreate()
        parser.StartElementHandler = lambda *element: found.append(element)
        parser.Parse(archive.read(path), True)
    for tag, attributes in found:
        if tag.rpartition(":")[2] == wanted:
            yield {key.rpartition(":")[2]: value for key, value in attributes.items()}


def _sheet_faults(name: str, stream: IO[bytes]) -> Faults:
    rows = columns = 0
    faults: Faults = {}
    tail = b""
    while piece := stream.read(_PIECE):
        text, tail = tail + piece, piece[-10_000:]
        if found := _CELL.findall(text):
            letters, numbers = map(set, zip(*found, strict=True))
            rows = max(rows, *(int(number[:20]) for number in numbers))
            columns = max(columns, *map(_column_number, letters))
            check_size(name, rows, columns)
        for cell in _WHOLE_CELL.finditer(text) if _SUSPECT.search(text) else ():
            if fault := _fault(cell):
                faults[int(cell["row"][:20]) - 1, _column_number(cell["column"]) - 1] = fault
    return faults


def _fault(cell: re.Match[bytes]) -> str:
    kind = _TYPE.search(cell["tag"])
    if kind and kind[1] == b"e":
        return html.unescape((cell["result"] or b"#VALUE!").decode(errors="replace"))
    # A formula whose result is the empty text has been computed.
    if cell["computed"] and not cell["result"] and not (kind and kind[1] == b"str"):
        return "=" + html.unescape((cell["formula"] or b"...").decode(errors="replace"))
    return ""


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:10].upper():
        number = 26 * number + letter - ord("A") + 1
    return number


class _Ods:
    """Follows the repeat counts of an ods file to the last row and column that hold a value."""

    def __init__(self, name: str) -> None:
        self.name, self.sheet = name, ""
        self.top = self.row = self.column = self.widest = 0
        self.found = Scan("ods")
        self.errors: list[tuple[int, int]] = []

    def scan(self, stream: IO[bytes]) -> Scan:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._element
        parser.CharacterDataHandler = self._text
        parser.buffer_text = True
        parser.ParseFile(stream)
        return self.found

    def _element(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.sheet, self.row, self.widest = attributes.get("table:name", ""), 0, 0
        elif tag == "table:table-row":
            self.top = self.row
            self.row += int(attributes.get("table:number-rows-repeated", 1))
            self.column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif tag == "text:s" and int(attributes.get("text:c", 1)) > 100_000:
            raise ValueError("a cell declares an absurd run of spaces")

    def _cell(self, attributes: dict[str, str]) -> None:
        left, self.errors = self.column, []
        self.column += int(attributes.get("table:number-columns-repeated", 1))
        if any(key.startswith("office:") for key in attributes):
            self.widest = max(self.widest, self.column)
            check_size(f"Sheet {self.sheet!r} of {self.name}", self.row, self.widest)
            if attributes.get("calcext:value-type") == "error":
                self.errors = [(self.top, left)]

    def _text(self, text: str) -> None:
        if self.errors and text.strip():
            self.found.faults[self.sheet][self.errors.pop()] = text.strip()
