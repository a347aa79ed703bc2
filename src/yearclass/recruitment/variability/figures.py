"""The figures and captions of ``fit_variability``."""

from __future__ import annotations

from functools import partial
from itertools import cycle
from typing import TYPE_CHECKING

import pandas as pd

from yearclass.recruitment import published
from yearclass.report import drawing, references
from yearclass.report.layout import ANSWER, COLOURS, DATA, DIAGNOSTICS, GREY, MARKERS, Chart, Layout
from yearclass.result import Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MEAN = "Mean mortality, M (per day)"


def draw_line(points: pd.DataFrame, line: pd.DataFrame, figure: Figure) -> None:
    """Variance against mean, as in Bradford's Figure 1."""
    axes = figure.subplots()
    band = "95% interval of the line"
    axes.plot(line.mortality, line.variance, color="black", lw=1.2, label="Fitted line")
    axes.fill_between(line.mortality, line.low, line.high, color=GREY, alpha=0.25, lw=0, label=band)
    for limit in (line.stock_low, line.stock_high):
        axes.plot(line.mortality, limit, color=GREY, lw=0.8, ls="--", label="95% of estimates")
    axes.set(yscale="log", ylabel="Variance of M between years (per day²)")
    _scatter(figure, axes, points, points.variance)


def _draw_cv(points: pd.DataFrame, line: pd.DataFrame, figure: Figure) -> None:
    axes, cv = figure.subplots(), line.variance**0.5 / line.mortality
    axes.plot(line.mortality, cv, color="black", lw=1.2, label="Fitted line")
    axes.axhline(published.MORTALITY_CV, color=GREY, ls=":", label="Mertz & Myers' CV")
    axes.set(yscale="log", ylabel="CV of M between years (SD / mean)")
    _scatter(figure, axes, points, points.variance**0.5 / points.mortality)


def _scatter(figure: Figure, axes: Axes, points: pd.DataFrame, y: pd.Series) -> None:
    named = "stage" in points and points.stage.nunique() <= len(COLOURS)
    stages = points.stage if named else pd.Series("Estimate", index=points.index)
    for stage, colour, marker in zip(stages.unique(), cycle(COLOURS), cycle(MARKERS)):
        own = stages == stage
        axes.plot(points.mortality[own], y[own], marker, color=colour, ms=3.5, label=stage)
    axes.set(xscale="log", xlabel=_MEAN)
    # Named outright, since Matplotlib would pass over a stage whose name starts with _.
    figure.legend(handles=[*axes.lines, *axes.collections])


def _charts(record: Record) -> list[Chart]:
    points, line = record.tables["points"], record.tables["line"]
    return [
        Chart(
            "variance_mean",
            "Variance of daily mortality between years against its mean, M. Each point is one "
            "stage of one population.",
            partial(draw_line, points, line),
            (drawing.WIDTH, 3.8),
            ANSWER,
        ),
        Chart(
            "cv",
            "The same estimates and line as coefficients of variation. The dotted line is the CV "
            "of 0.2 that Mertz & Myers adopt once measurement error is taken out.",
            partial(_draw_cv, points, line),
        ),
    ]


def _places(record: Record) -> dict[str, str]:
    return {"tests": DIAGNOSTICS, "points": DATA}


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
    places=_places,
    references=(references.BRADFORD, references.MERTZ_MYERS),
    headings={"n": "Estimates", "r2": "R²", "f": "F"},
)
