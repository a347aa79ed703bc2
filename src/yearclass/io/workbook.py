"""Workbooks (xlsx, xls, ods) to grids of cells."""

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import Any

import numpy as np

from yearclass.errors import InputError
from yearclass.io.cells import Cell, Grid, block_of, check_size
from yearclass.io.extent import scan

_BATCH_ROWS = 20_000


def is_workbook(raw: bytes) -> bool:
    """Whether a file is a zip archive or an old Office document, whatever it is called."""
    return raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def cell_of(value: Any) -> Cell:
    """A value from a workbook or a DataFrame as a cell."""
    if isinstance(value, str | float):
        return value
    if isinstance(value, bool | np.bool_):
        return "TRUE" if value else "FALSE"
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return float(value) if isinstance(value, int) and abs(value) < 2**53 else str(value)


@contextmanager
def _damage_reported(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # A panic in the Rust library is not an Exception.
        raise InputError(
            f"{name} cannot be opened as a workbook ({str(error)[:100]}). It may be damaged, "
            "protected by a password, or another kind of file. Save it again as xlsx or CSV."
        ) from None


class Workbook:
    """The sheets of a workbook, each read when asked for."""

    def __init__(self, name: str, raw: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._name = name
        with _damage_reported(name):
            self._scan = scan(name, raw)
            self._book = CalamineWorkbook.from_filelike(BytesIO(raw))
            sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
            self.sheets = [s.name for s in sheets]
            self.hidden = [s.name for s in sheets if s.visible != SheetVisibleEnum.Visible]
        self.oversized = self._scan.oversized
        if self.oversized and not self.oversized.keys() <= set(self.sheets):
            raise next(iter(self.oversized.values()))

    def grid(self, sheet: str) -> Grid:
        """The cells of a sheet, with formulas as their stored results and errors as their text."""
        name = f"{self._name}, sheet {sheet!r}" if len(self.sheets) > 1 else self._name
        if sheet in self.oversized:
            raise self.oversized[sheet]
        with _damage_reported(self._name):
            found = self._book.get_sheet_by_name(sheet)
            check_size(name, found.total_height + 1, found.total_width + 1)
            rows = found.to_python(skip_empty_area=False)
        for (row, column), fault in self._scan.faults[sheet].items():
            if row >= 0:
                rows += [[] for _ in range(row + 1 - len(rows))]
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = fault
        batches = (
            [tuple(map(cell_of, row)) for row in rows[start : start + _BATCH_ROWS]]
            for start in range(0, len(rows), _BATCH_ROWS)
        )
        cells, _ = block_of(name, batches)
        form = f"{self._scan.format} workbook, sheet {sheet!r}"
        return Grid(name, form, cells, np.arange(1, len(rows) + 1))
