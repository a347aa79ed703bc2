"""A result as plain text."""

import math
import textwrap
from typing import Any

import pandas as pd

from yearclass.report.layout import Layout
from yearclass.result import Record
from yearclass.words import listing, number, printable

_MOST_ROWS = 40
_LONGEST_CELL = 60


def cell(value: Any) -> str:
    """One value of a table or a setting, for people to read."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return number(value, 4)
    if isinstance(value, list):
        return listing(map(cell, value), most=40)
    if isinstance(value, dict):
        return "; ".join(f"{key}: {cell(item)}" for key, item in value.items())
    return str(value)


def cells(table: pd.DataFrame) -> list[list[str]]:
    """The rows of a table, for people to read."""
    return [list(map(cell, row)) for row in zip(*(table[c].tolist() for c in table), strict=True)]


def is_numeric(column: pd.Series) -> bool:
    """Whether a column is set flush right."""
    return all(value is None or type(value) in (int, float) for value in column.tolist())


def wrap(text: str, indent: str = "") -> str:
    """Safe text, folded to the width of a terminal without splitting a flag or a path."""
    return "\n".join(
        textwrap.fill(
            line, 100, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
        )
        for line in printable(text).split("\n")
    )


def answer(record: Record, layout: Layout) -> str:
    """The summary and the key tables."""
    blocks = [wrap(record.summary)]
    for name in layout.key_tables:
        if name in record.tables and len(record.tables[name]):
            blocks.append(f"{name}\n{_grid(record.tables[name])}")
    return "\n\n".join(blocks)


def warnings(record: Record) -> str:
    """The checks that did not pass, a paragraph each."""
    return "\n".join(wrap(f"Warning: {c.message}", "  ") for c in record.checks if not c.ok)


def _grid(table: pd.DataFrame) -> str:
    shown = table.head(_MOST_ROWS)
    rows = [[_short(text) for text in row] for row in [list(shown), *cells(shown)]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pads = [str.rjust if is_numeric(shown[name]) else str.ljust for name in shown]
    lines = [
        "  " + "  ".join(pad(t, w) for pad, t, w in zip(pads, row, widths, strict=True)).rstrip()
        for row in rows
    ]
    if len(table) > _MOST_ROWS:
        lines.append(f"  ... and {len(table) - _MOST_ROWS:,} more rows; --out saves them all")
    return "\n".join(lines)


def _short(text: str) -> str:
    text = printable(text).replace("\n", " ")
    return text if len(text) <= _LONGEST_CELL else text[: _LONGEST_CELL - 3] + "..."
