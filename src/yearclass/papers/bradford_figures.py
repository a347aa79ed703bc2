"""Bradford's Figures 1 to 6, from our numbers."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from yearclass.papers.bradford_model import EARLY, LATE, POINTS, VERSIONS, YEARS
from yearclass.recruitment.predictability.figures import (
    draw_length,
    draw_short_series,
    r2_axis,
)
from yearclass.recruitment.variability.figures import draw_line
from yearclass.report.layout import COLOURS, MARKERS, Chart
from yearclass.result import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _species(rows: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, dict[str, Any]]]:
    for name, colour, marker in zip(rows.species.unique(), COLOURS, MARKERS, strict=False):
        style = {"color": colour, "marker": marker, "label": name.capitalize()}
        yield rows[rows.species == name], style


def _draw_abundance(cases: pd.DataFrame, version: str, figure: Figure) -> None:
    panels = {version: "Independent stages", f"{version}-COV": "Linked stages"}
    for axes, (name, title) in zip(figure.subplots(1, 2, sharey=True), panels.items(), strict=True):
        for rows, style in _species(cases[(cases.version == name) & cases.predictor.isin(POINTS)]):
            axes.plot(rows.day, rows.r2, lw=1, **style)
        r2_axis(axes)
        axes.set(title=title, xlabel="Age (days from spawning)")
        axes.label_outer()
    figure.legend()


def _draw_mortality(cases: pd.DataFrame, figure: Figure) -> None:
    for axes, predictor in zip(figure.subplots(1, 2, sharey=True), (EARLY, LATE), strict=True):
        for i, (rows, style) in enumerate(_species(cases[cases.predictor == predictor])):
            axes.plot(np.arange(len(rows)) + 0.1 * (i - 1.5), rows.r2, ls="", **style)
        r2_axis(axes)
        axes.set_xticks(range(len(VERSIONS)), list(VERSIONS))
        axes.set(title=predictor.capitalize(), xlabel="Version of the model")
        axes.label_outer()
    figure.legend()


def charts(record: Record) -> list[Chart]:
    """His six figures."""
    found = {name.removeprefix("bradford_"): table for name, table in record.tables.items()}
    figures = (
        (
            "Variance of daily mortality between years against its mean, with the line refitted "
            "to his appendix, its 95% band, and dashed 95% limits for one estimate.",
            partial(draw_line, found["points"], found["line"]),
        ),
        (
            "True R² of log recruitment on the log abundance of eggs, first-feeding larvae, 10-day "
            "larvae and metamorphs, without density dependence.",
            partial(_draw_abundance, found["cases"], "DI"),
        ),
        (
            "The same with juvenile density dependence of 0.3. Linked plaice is drawn at the "
            "strongest that is feasible, just under that.",
            partial(_draw_abundance, found["cases"], "DD"),
        ),
        (
            "True R² of log recruitment on larval mortality. DI and DD are without and with "
            "density dependence; COV links the stages.",
            partial(_draw_mortality, found["cases"]),
        ),
        (
            "Sample R² from 10 years of linked cod: median, middle half and 95% range, exact and "
            "from 1,000 simulated series.",
            partial(draw_short_series, found["short_series"], YEARS),
        ),
        (
            "R² for cod against the length of the early larval period, with total larval "
            "mortality held.",
            partial(draw_length, found["early_period"]),
        ),
    )
    return [
        Chart(f"bradford_figure_{i}", f"After Bradford's Figure {i}. {caption}", draw, (7.0, 3.8))
        for i, (caption, draw) in enumerate(figures, 1)
    ]
