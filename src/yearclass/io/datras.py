"""DATRAS exchange files, which hold hauls (HH), lengths (HL) and aged fish (CA) in turn."""

import re
from dataclasses import replace

import numpy as np

from yearclass.errors import InputError
from yearclass.io.cells import Contents, Grid, piled
from yearclass.io.delimited import read_grid
from yearclass.io.layout import find_table
from yearclass.io.request import Request
from yearclass.words import listing

_HEADER = re.compile(r'^"?Record(?:Type|Header)\b.*\n+"?([A-Z]{2}\b)?', re.M)
_HEADERLESS = re.compile(r"HH(,[^,\n]*){40}")


def read_exchange(name: str, text: str, encoding: str, request: Request) -> Contents | None:
    """The type of record that is asked for, or that has the needed columns. CA wins a tie."""
    if _HEADERLESS.match(text):
        raise InputError(
            f"{name} is a DATRAS submission, which has no column names. Use the exchange file as "
            "DATRAS gives it for download."
        )
    if not _HEADER.search(text, 0, 10_000):
        return None
    headers = list(_HEADER.finditer(text))
    sections: dict[str, list[tuple[int, int]]] = {}
    for header, end in zip(headers, [*(h.start() for h in headers[1:]), len(text)], strict=True):
        if header[1]:
            sections.setdefault(header[1], []).append((header.start(), end))
    if len(headers) < 2 or not sections:
        return None

    def merit(kind: str) -> tuple[bool, int, bool]:
        start = sections[kind][0][0]
        columns = re.findall(r"\w+", text[start : text.index("\n", start)])
        return kind in request.record_types, request.needs_met(columns), kind == "CA"

    kind = max(sections, key=merit)
    grids = [_grid(name, text, encoding, *section) for section in sections[kind]]
    if len({grid.line(0, whole=True) for grid in grids}) > 1:
        raise InputError(
            f"{name} has {kind} records under headers that differ. Give them the same columns, "
            "or keep one set."
        )
    grid = replace(
        grids[0],
        form=f"DATRAS exchange file ({kind} records), {encoding}",
        cells=piled([grid.cells for grid in grids]),
        rows=np.concatenate([grid.rows for grid in grids]),
        lengths=np.concatenate([grid.lengths for grid in grids if grid.lengths is not None]),
    )
    contents = find_table(grid, int(grid.rows[0]))
    note = f"The file holds {listing(sections)} records. The {kind} records were read."
    return replace(contents, notes=[note, *contents.notes])


def _grid(name: str, text: str, encoding: str, start: int, end: int) -> Grid:
    return read_grid(name, text[start:end], encoding, first=text.count("\n", 0, start) + 1)
