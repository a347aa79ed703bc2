"""What a user can say about how a file is to be read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class ReadOptions:
    """The options that every analysis passes on to the reader, as the user gave them."""

    sheet: str | None = None
    """The sheet of a workbook."""
    where: Mapping[str, Any] | Sequence[str] | None = None
    """The values of the rows to keep, by column."""
    column: Mapping[str, str] | Sequence[str] | None = None
    """The column that plays each role."""
    missing: str | float | Sequence[str | float] | None = None
    """Codes for missing. ``age=99`` holds in one column. ``none``: doubted values are real."""
    header_row: int | None = None
    """The row of column names, as an editor numbers it, or 0 if there is none."""
