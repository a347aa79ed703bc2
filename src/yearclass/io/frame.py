"""A DataFrame as named columns. The user's object is only read."""

import hashlib

import numpy as np
import pandas as pd

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.cells import Cells, Contents, check_size, stacked, text_of
from yearclass.io.columns import named_columns
from yearclass.io.workbook import cell_of

_NAME = "the DataFrame"


def read_frame(frame: pd.DataFrame) -> tuple[Contents, str]:
    """The columns of a DataFrame, its index among them if that has a name or holds years.

    Also a checksum of the names and values.
    """
    check_size(_NAME, *frame.shape)
    if frame.empty:
        raise InputError("The DataFrame is empty. Give one with named columns and rows of data.")
    series = [(label, frame.iloc[:, i]) for i, label in enumerate(frame.columns)]
    for level, label in reversed(list(enumerate(frame.index.names))):
        values = frame.index.get_level_values(level)
        years = label is None and all(names.year_heading(str(value)) for value in values)
        # Years across and a bare index, other than the default, is a matrix of ages by years.
        across = all(names.year_heading(str(name)) for name in frame.columns)
        if (
            years
            or (across and not frame.index.equals(pd.RangeIndex(len(frame))))
            or (label is not None and label not in list(frame.columns))
        ):
            series.insert(0, (label or "", pd.Series(values)))
    header = [_label(label) for label, _ in series]
    block = stacked([_cells(values) for _, values in series])
    digest = hashlib.sha256(repr((header, block.values.tolist())).encode(errors="replace"))
    digest.update(block.codes.astype("<i4").tobytes())
    notes: list[str] = []
    columns = named_columns(header, block, notes)
    rows = np.arange(1, len(frame) + 1)
    return Contents(_NAME, "DataFrame", columns, rows, notes), digest.hexdigest()


def _label(label: object) -> str:
    parts = label if isinstance(label, tuple) else (label,)
    return " ".join(word for part in parts for word in text_of(cell_of(part)).split())


def _cells(values: pd.Series) -> Cells:
    if values.dtype.kind in "fiu":
        return Cells.of(values.to_numpy(dtype=float, na_value=np.nan))
    absent = values.isna().tolist()
    return Cells.of(["" if gap else cell_of(v) for v, gap in zip(values, absent, strict=True)])
