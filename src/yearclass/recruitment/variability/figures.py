"""The figures and captions of ``fit_variability``."""

from __future__ import annotations

from functools import partial
from itertools import cycle
from typing import TYPE_CHECKING

import pandas as pd

from yearclass.report.layout import COLOURS, GREY, MARKERS, Chart, Layout
from yearclass.result import Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MEAN = "Mean mortality, M (per day)"


def draw_line(points: pd.DataFrame, line: pd.DataFrame, figure: Figure) -> None:
    """Variance against mean, as in Bradford's Figure 1."""
    axes = figure.subplots()
    axes.fill_between(line.mortality, line.low, line.high, color=GREY, alpha=0.25, lw=0)
    axes.plot(line.mortality, line.variance, color="black", lw=1.2)
    axes.plot(line.mortality, line[["stock_low", "stock_high"]], color=GREY, lw=0.8, ls="--")
    _scatter(axes, points, points.variance)
    axes.set(yscale="log", ylabel="Variance of M between years (per day²)")


def _draw_cv(points: pd.DataFrame, line: pd.DataFrame, figure: Figure) -> None:
    axes = figure.subplots()
    axes.plot(line.mortality, line.variance**0.5 / line.mortality, color="black", lw=1.2)
    axes.axhline(0.2, color=GREY, ls=":")
    _scatter(axes, points, points.variance**0.5 / points.mortality)
    axes.set(yscale="log", ylabel="CV of M between years (sd / mean)")


def _scatter(axes: Axes, points: pd.DataFrame, y: pd.Series) -> None:
    named = "stage" in points and points.stage.nunique() <= len(COLOURS)
    stages = points.stage if named else pd.Series("", index=points.index)
    marks = [
        axes.plot(points.mortality[stages == stage], y[stages == stage], marker, color=colour)[0]
        for stage, colour, marker in zip(stages.unique(), cycle(COLOURS), cycle(MARKERS))
    ]
    if named:
        axes.figure.legend(marks, stages.unique(), loc="outside upper center", ncols=4)
    axes.set(xscale="log", xlabel=_MEAN)


def _charts(record: Record) -> list[Chart]:
    points, line = record.tables["points"], record.tables["line"]
    return [
        Chart(
            "variance_mean",
            "Variance of daily mortality between years against its mean. The band is the 95% "
            "interval of the fitted line; 95% of single estimates should lie between the dashes.",
            partial(draw_line, points, line),
        ),
        Chart(
            "cv",
            "The same estimates and line as coefficients of variation. The dotted line is the CV "
            "of 0.2 that Mertz & Myers adopt once measurement error is taken out.",
            partial(_draw_cv, points, line),
        ),
    ]


LAYOUT = Layout(
    title="How does the variance of mortality follow its mean?",
    captions={
        "parameters": "The line ln Var(M) = intercept + slope ln M, with 95% intervals.",
        "fits": "The line for each stage, and for one mean of each species and stage.",
        "tests": "Whether groups share a line. The slope and the intercept are each tested with "
        "the other free to differ; level compares parallel lines; line is any difference.",
        "points": "The estimates used, with the variance that the line gives each.",
        "line": "The fitted variance, with 95% intervals for the line and for one stock.",
    },
    key_tables=("parameters", "fits"),
    charts=_charts,
)
