"""A grid of cells to named columns, whether it has a header or is a bare series."""

from dataclasses import replace

from yearclass.errors import InputError
from yearclass.io import climate, names
from yearclass.io.cells import Contents, Grid
from yearclass.io.layout import find_table, without_header
from yearclass.io.request import Request


def tabulate(grid: Grid, request: Request) -> Contents:
    """The table under the header, or else a climate index as its centre distributes it."""
    grid = replace(grid, cells=request.stated.marked(grid.cells))
    if request.header_row == 0:
        return climate.read_series(grid, request.stem, bare=True) or without_header(grid)
    try:
        contents = find_table(grid, request.header_row)
    except InputError:
        if request.header_row is None and (series := climate.read_series(grid, request.stem)):
            return series
        raise
    columns = list(contents.columns)
    monthly = sum(bool(names.month_heading(name)) for name in columns) >= 12
    # The Met Office heads its annual mean YEAR, so with months only the first column counts.
    keyed = names.playing_any(names.KEYS, columns[:1] if monthly else columns)
    if keyed or request.header_row is not None:
        return contents
    return climate.read_series(grid, request.stem) or contents
