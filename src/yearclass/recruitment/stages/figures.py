"""The figures and captions of ``compare_stages``."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import cycle
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from yearclass.recruitment import published
from yearclass.recruitment.stages.influence import omissions
from yearclass.report.layout import BLUE, GREY, RED, Chart, Layout
from yearclass.result import Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_PANELS, _MOST_ROWS = 12, 40


def _label(text: str, width: int = 34) -> str:
    return textwrap.fill(text, width, max_lines=3, placeholder="...")


def _intervals(axes: Axes, labels: Iterable[str], middle: pd.Series, rows: pd.DataFrame) -> None:
    axes.hlines(range(len(rows)), rows.low, rows.high, color=BLUE)
    axes.plot(middle, range(len(rows)), "o", color=BLUE, label="Estimate and 95% interval")
    axes.set_yticks(range(len(rows)), [_label(text) for text in labels])
    axes.set_ylim(len(rows) - 0.4, -0.6)


def _draw_correlations(record: Record, figure: Figure) -> None:
    axes, rows = figure.subplots(), record.tables["correlations"].head(_MOST_ROWS)
    _intervals(axes, (f"{r['index']} (n = {r.n})" for _, r in rows.iterrows()), rows.r, rows)
    influence = record.tables["influence"]
    last = influence[influence.omitted == "last"].head(_MOST_ROWS)
    label = "Without the last few year classes"
    axes.plot(last.r_without, np.arange(len(last)) + 0.2, "D", color=RED, mfc="none", label=label)
    axes.axvline(0, color="black", lw=0.8)
    for threshold in published.THRESHOLDS:
        axes.axvline(threshold**0.5, color=GREY, lw=0.8, ls=":")
        axes.text(threshold**0.5, -0.6, f"R² {threshold}", ha="center", va="bottom", size=8)
    axes.set(xlim=(None, 1.02), xlabel="Correlation of log index with log recruitment, r")
    figure.legend(loc="outside upper center", ncols=2)


def _shape(record: Record) -> tuple[int, int]:
    count = min(len(record.tables["correlations"]), _MOST_PANELS)
    across = 1 if count == 1 else 2 if count <= 4 else 3
    return -(-count // across), across


def _panels(record: Record, figure: Figure) -> Iterator[tuple[Axes, str, pd.DataFrame]]:
    """The strongest indices, in their given order."""
    pairs, correlations = record.tables["pairs"], record.tables["correlations"]
    names = correlations.nlargest(_MOST_PANELS, "r2").sort_index()["index"]
    for position, name in enumerate(names, 1):
        yield figure.add_subplot(*_shape(record), position), name, pairs[pairs["index"] == name]


def _draw_scatter(record: Record, figure: Figure) -> None:
    logged = record.settings["logged"]

    def scale(name: str) -> str:
        return _label(name if name in logged else f"ln {name}")

    for axes, name, rows in _panels(record, figure):
        x, y = rows.log_index, rows.log_recruits
        ends = np.array([x.min(), x.max()])
        axes.plot(ends, y.mean() + x.cov(y) / x.var() * (ends - x.mean()), color=GREY, lw=1)
        last, *_, strongest = omissions(x.to_numpy(), y.to_numpy())
        few = last.positions.size
        axes.plot(x.iloc[:-few], y.iloc[:-few], "o", color=BLUE)
        axes.plot(x.iloc[-few:], y.iloc[-few:], "D", color=RED)
        telling = rows.iloc[strongest.positions].sort_values("log_index")
        for row, rise in zip(telling.itertuples(), cycle((-10, 5))):  # Neighbours stay apart.
            place = (row.log_index, row.log_recruits), (0, rise)
            axes.annotate(
                str(row.year_class), *place, textcoords="offset points", ha="center", size=7
            )
        axes.margins(0.08, 0.12)
        axes.set_xlabel(scale(name))
        axes.locator_params(nbins=5)
    figure.supylabel(scale(record.settings["recruits"]), size=9)


def _draw_series(record: Record, figure: Figure) -> None:
    for axes, name, rows in _panels(record, figure):
        logs = rows.set_index("year_class")[["log_index", "log_recruits"]]
        years = range(logs.index.min(), logs.index.max() + 1)
        scores = ((logs - logs.mean()) / logs.std()).reindex(years)
        axes.plot(years, scores.log_recruits, "o-", color="black", ms=3, lw=1)
        axes.plot(years, scores.log_index, "s--", color=BLUE, ms=3, lw=1, mfc="white")
        axes.set_title(_label(name), size=9)
        axes.locator_params(nbins=4, integer=True)
    figure.legend(axes.lines, ["Recruitment", "Index"], loc="outside upper center", ncols=2)
    figure.supxlabel("Year class", size=9)
    figure.supylabel("Log abundance (standard deviations)", size=9)


def _draw_shares(rows: pd.DataFrame, figure: Figure) -> None:
    axes = figure.subplots()
    _intervals(axes, rows.term, 100 * rows.share, 100 * rows[["low", "high"]])
    axes.axvline(0, color="black", lw=0.8)
    axes.set_xlabel("Share of the variance of log recruitment (%)")


def _draw_slopes(rows: pd.DataFrame, figure: Figure) -> None:
    axes = figure.subplots()
    labels = (f"{r.earlier} to {r.later}{'' if r.n_se else ' *'}" for r in rows.itertuples())
    _intervals(axes, labels, rows.slope, rows)
    if (corrected := np.flatnonzero(rows.n_se)).size:
        before = rows.uncorrected.iloc[corrected]
        axes.plot(before, corrected + 0.2, "D", color=RED, mfc="none", label="Before correction")
    axes.axvline(1, color="black", lw=0.8)
    axes.set_xlabel("Slope of the later log abundance on the earlier")
    figure.legend(loc="outside upper center", ncols=2)


def _charts(record: Record) -> list[Chart]:
    found, down = record.tables, _shape(record)[0]
    shares, slopes = (
        found[name].head(_MOST_ROWS) for name in ("key_factors", "density_dependence")
    )
    some = len(found["correlations"]) > _MOST_PANELS
    which = f"each of the {_MOST_PANELS} strongest indices" if some else "each index"

    def size(rows: pd.DataFrame) -> tuple[float, float]:
        return 7.0, 1.3 + 0.45 * min(len(rows), _MOST_ROWS)

    return [
        Chart(
            "correlations",
            "Each index's correlation with recruitment, with a 95% interval that allows for "
            "autocorrelation. An interval that crosses a dotted line cannot be told from that R².",
            partial(_draw_correlations, record),
            size(found["correlations"]),
        ),
        Chart(
            "scatter",
            f"Log recruitment against {which}, in the file's units. Diamonds are the last few "
            "year classes; those that do most for the correlation are labelled.",
            partial(_draw_scatter, record),
            (7.0, 0.9 + 2.1 * down),
        ),
        Chart(
            "series",
            f"Recruitment and {which} over the year classes that they share, both standardised.",
            partial(_draw_series, record),
            (7.0, 1.2 + 1.7 * down),
        ),
        Chart(
            "key_factors",
            "Key-factor shares of the variance of log recruitment, with 95% intervals. They sum "
            "to 100%, and a negative one damps the variation that came before it.",
            partial(_draw_shares, shares),
            size(shares),
        ),
        Chart(
            "density_dependence",
            "The slope of each log stage on the one before. Below 1 suggests density dependence. "
            "A star marks a slope that could not be corrected for survey error.",
            partial(_draw_slopes, slopes),
            size(slopes),
        ),
    ]


LAYOUT = Layout(
    title="How well do my surveys predict recruitment?",
    captions={
        "correlations": "Each log index against log recruitment, with 95% intervals. p allows for "
        "autocorrelation, and p_adjusted also for the number of indices tried.",
        "thresholds": "Whether the data can tell each R² from 0.5 and from 0.8.",
        "influence": "Each correlation without its last, and its strongest, year classes.",
        "trends": "Trends in logs a year, and the correlation that is left without them.",
        "key_factors": "Shares of the variance of log recruitment, with 95% intervals.",
        "density_dependence": "Slopes between successive log stages, tested against 1. n_se year "
        "classes had a standard error; reliability is the share of variance that is not error.",
        "series": "Values, zeros and gaps in each series, and its rank correlation with "
        "recruitment, zeros included.",
        "pairs": "The logs that were correlated, and r without each year class.",
    },
    key_tables=("correlations",),
    charts=_charts,
)
