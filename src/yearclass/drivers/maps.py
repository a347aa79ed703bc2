"""Maps of the evidence for every candidate, by lag and season."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from yearclass.findings import ALPHA
from yearclass.report import drawing
from yearclass.report.layout import Chart
from yearclass.stock import months
from yearclass.words import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_MONTHLY, _MOST_YEARLY, _MOST_LAG_TICKS = 12, 30, 8
_READING = (
    "Red is a positive relation and blue a negative one. Black lines on the scale mark the "
    "threshold for the whole search, and a dot marks each candidate beyond it."
)


def charts(table: pd.DataFrame, threshold: float) -> Iterator[Chart]:
    """A map for each monthly covariate, best first, and one for all the yearly ones."""
    reach = max(1.25 * threshold, table.z.abs().max())
    monthly, yearly = table[table.months != ""], table[table.months == ""]
    for place, name in enumerate(monthly.covariate.unique()[:_MOST_MONTHLY], 1):
        yield Chart(
            f"map_{place}",
            f"The evidence for {name}, by lag and by the month in which a season ends. {_READING}",
            partial(_seasons, monthly[monthly.covariate == name], threshold, reach),
        )
    if len(yearly):
        names = yearly.covariate.unique()
        best = f"the best {_MOST_YEARLY}" if names.size > _MOST_YEARLY else "the"
        yield Chart(
            "map_yearly",
            f"The evidence for {best} yearly covariates, by lag. {_READING}",
            partial(_years, yearly[yearly.covariate.isin(names[:_MOST_YEARLY])], threshold, reach),
        )


def _seasons(table: pd.DataFrame, threshold: float, reach: float, figure: Figure) -> None:
    seasons = [season for text in table.months if (season := months.season(text))]
    table = table.assign(end=[s.last for s in seasons], length=[s.length for s in seasons])
    lengths, lags = sorted(set(table.length)), np.unique(table.lag)
    name = table.covariate.iloc[0]
    panels = drawing.panels(
        figure,
        [f"{name}, {counted(length, 'month')}" for length in lengths],
        across=2,
        height=0.75 + 0.14 * min(max(lags.size, 3), _MOST_LAG_TICKS),
        xlabel="Last month of the season",
        ylabel="Lag (years)",
    )
    figure.set_figheight(figure.get_figheight() + 0.6)
    for axes, length in zip(panels, lengths, strict=True):
        own = table[table.length == length]
        rows = np.searchsorted(lags, own.lag)
        if set(own.months) == {months.WHOLE_YEAR.text}:
            _paint(axes, np.zeros_like(rows), rows, own, (lags.size, 1), reach)
            axes.set_xticks([0], ["The calendar year"])
        else:
            _paint(axes, own.end - 1, rows, own, (lags.size, 12), reach)
            axes.set_xticks(range(12), [month[0] for month in months.NAMES])
        axes.set_yticks(*_lag_ticks(lags))
    _scale(figure, panels, threshold)


def _years(table: pd.DataFrame, threshold: float, reach: float, figure: Figure) -> None:
    names, lags = pd.Index(table.covariate.unique()), np.unique(table.lag)
    (axes,) = drawing.panels(figure, [""], height=0.9 + 0.32 * names.size, xlabel="Lag (years)")
    rows, shape = names.get_indexer(table.covariate), (names.size, lags.size)
    _paint(axes, np.searchsorted(lags, table.lag), rows, table, shape, reach)
    axes.set_xticks(*_lag_ticks(lags))
    axes.set_yticks(range(names.size), list(names))
    _scale(figure, [axes], threshold)


def _lag_ticks(lags: np.ndarray) -> tuple[list[int], list[str]]:
    places = list(range(0, lags.size, math.ceil(lags.size / _MOST_LAG_TICKS)))
    return places, [str(lags[place]) for place in places]


def _paint(
    axes: Axes,
    across: np.ndarray,
    down: np.ndarray,
    table: pd.DataFrame,
    shape: tuple[int, int],
    reach: float,
) -> None:
    grid, across = np.full(shape, np.nan), np.asarray(across)
    grid[down, across] = table.z
    axes.imshow(grid, cmap="RdBu_r", vmin=-reach, vmax=reach, aspect="auto", interpolation="none")
    beyond = (table.p_search <= ALPHA).to_numpy()
    axes.plot(across[beyond], down[beyond], "o", color="white", mec="black", markersize=4)
    axes.grid(False)


def _scale(figure: Figure, panels: list[Axes], threshold: float) -> None:
    bar = figure.colorbar(panels[0].images[0], ax=panels, location="top", shrink=0.7, aspect=30)
    bar.set_label("Evidence (z), with the threshold for the search")
    for side in (-threshold, threshold):
        bar.ax.axvline(side, color="black", linewidth=2)
