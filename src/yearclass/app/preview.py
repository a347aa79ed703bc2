"""Reads a file for the page: its first rows as they stand, its table, and a picture."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from yearclass.app import pictures
from yearclass.app.entry import ROWS_SHOWN, Preview, Rows
from yearclass.app.worker import message_of
from yearclass.errors import InputError
from yearclass.inspection.inspect import inspect
from yearclass.inspection.read import TABLE, read
from yearclass.io.choices import ReadOptions
from yearclass.io.decoding import decode
from yearclass.io.read import File, read_table, read_tables
from yearclass.io.table import Table
from yearclass.io.vocabulary import ALIASES
from yearclass.io.workbook import Workbook, is_workbook
from yearclass.report import figures
from yearclass.stock import kinds
from yearclass.words import listing, number

_TOP_ROWS, _COLUMNS_SHOWN, _LONGEST_TEXT = 15, 30, 200


def look(path: Path, reading: Mapping[str, Any]) -> Preview:
    """As much as can be shown of the file, whatever is wrong with it."""
    shown = Preview()
    try:
        with suppress(InputError):
            shown = _as_it_stands(path, reading.get("sheet"))
        inspection = inspect(path, **reading)
        shown = replace(shown, inspection=inspection)
        with suppress(InputError):  # The inspection has these among its problems.
            shown = replace(shown, table=_rows(read(path, TABLE, **reading)))
        with suppress(InputError):
            tidy = read(path, inspection.kind, **reading)
            if inspection.kind == kinds.COVARIATES:
                shown = replace(shown, series=list(tidy.covariate.unique()))
            elif inspection.kind == kinds.RECRUITS:
                tidy = read(path, **reading)
            if chart := pictures.of(tidy):
                shown = replace(shown, picture=figures.svg(chart), caption=chart.caption)
    except Exception as error:
        return replace(shown, error=message_of(error))
    return shown


def _as_it_stands(path: Path, sheet: str | None) -> Preview:
    raw = path.read_bytes()
    if not is_workbook(raw):
        lines = decode(path.name, raw)[0].split("\n", _TOP_ROWS)[:_TOP_ROWS]
        return Preview(top=[[str(n), line[:_LONGEST_TEXT]] for n, line in enumerate(lines, 1)])
    book, top = Workbook(path.name, raw), []
    visible = [title for title in book.sheets if title not in book.hidden]
    sheet = sheet or (visible[0] if len(visible) == 1 else None)
    if sheet in book.sheets and sheet not in book.oversized:
        grid = book.grid(str(sheet))
        for place, row in enumerate(grid.rows[:_TOP_ROWS]):
            texts = grid.cells[place].texts()[:_COLUMNS_SHOWN]
            top.append([str(row), *(text[:_LONGEST_TEXT] for text in texts)])
    return Preview(sheets=book.sheets, top=top)


def _rows(frame: pd.DataFrame) -> Rows:
    corner = frame.iloc[:ROWS_SHOWN, :_COLUMNS_SHOWN]
    return [list(corner), *(list(map(_text, row)) for row in corner.itertuples(index=False))]


def _text(value: Any) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, float):
        return f"{value:.6g}" if abs(value) < 1e5 else number(value).replace(",", "")
    return str(value)[:_LONGEST_TEXT]


def require_read_as_shown(
    files: Sequence[tuple[Path, Mapping[str, Any]]], shared: Mapping[str, Any], own_sheet: set[int]
) -> None:
    """Refuse options of reading that would alter a file for which they were not meant.

    Each of the ``files`` has its own corrections, and an analysis reads all with one ``shared``
    set. Those at the positions ``own_sheet`` are told their sheet by an option of their own.
    """
    together = read_tables(
        [
            File(path, sheet=own.get("sheet") if place in own_sheet else None)
            for place, (path, own) in enumerate(files)
        ],
        ReadOptions(**shared),
    )
    for (path, own), table in zip(files, together, strict=True):
        if _contents(table) != _contents(read_table(path, ReadOptions(**own))):
            others = dict.fromkeys(other.name for other, given in files if given and given != own)
            raise InputError(
                f"The corrections to {listing(others)} would also change how {path.name} is read, "
                "since an analysis reads all its files alike. Mend the file itself and add it "
                "again, or correct both under Files. A code for missing can be limited to one "
                "column, as in recruits=0."
            )


def _contents(table: Table) -> list[object]:
    """All of a table that an option of reading can change."""
    found: list[object] = [[table.chosen(role) for role in ALIASES]]
    for name in table.columns:
        found += [name, table.text(name)]
        with suppress(InputError):
            found.append(table.numbers(name, signed=True).tobytes())
    return found
