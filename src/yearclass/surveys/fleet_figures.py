"""The figures that a working group expects of each survey, drawn from a result's tables alone."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from yearclass.report import drawing
from yearclass.report.layout import BLUE, COLOURS, DATA, DIAGNOSTICS, GREY, RED, Chart
from yearclass.surveys.consistency import a_year_on
from yearclass.words import listing

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Tables = Mapping[str, pd.DataFrame]
_FLEETS_A_FIGURE = 3
_AGES_A_FIGURE = 12
_DASHES = ("-", "--", "-.", ":")
_LARGEST_BUBBLE = 4.0


def fleet_style(tables: Tables, survey: str) -> dict[str, Any]:
    """A survey's colour and name, the same in every figure."""
    place = list(tables["indices"].survey.unique()).index(survey)
    return {"color": COLOURS[place % len(COLOURS)], "label": survey}


def charts(tables: Tables) -> Iterator[Chart]:
    """The figures of the indices themselves, and of their residuals."""
    indices, correlated = tables["indices"], tables["consistency"].dropna(subset="r")
    surveys = list(indices.survey.unique())
    for name, (survey,) in _parts("consistency", list(correlated.survey.unique()), 1):
        caption = (
            f"Internal consistency of {survey}: each year class's log index at one age against its "
            "log index a year later, with the fitted line. A survey that tracks year classes has "
            "points close to a rising line."
        )
        yield Chart(name, caption, partial(_within, tables, survey), place=DIAGNOSTICS)
    shared_ages = sorted(tables["agreement"].dropna(subset="r").age.unique())
    for name, ages in _parts("between_surveys", shared_ages, _AGES_A_FIGURE):
        caption = (
            "Consistency between surveys: their standardised log indices of each age, and the "
            "correlation r of each pair."
        )
        yield Chart(name, caption, partial(_between, tables, ages), place=DIAGNOSTICS)
    fitted = list(indices.dropna(subset="residual").survey.unique())
    for name, some in _parts("residuals", fitted, _FLEETS_A_FIGURE):
        caption = (
            f"Standardised residuals of {listing(some)}. A column of one colour is a cruise that "
            "read high or low, and a run along one age is a change in catchability."
        )
        yield Chart(name, caption, partial(_bubbles, indices, some), place=DIAGNOSTICS)
    for name, some in _parts("indices_by_cohort", surveys, _FLEETS_A_FIGURE):
        caption = (
            f"Standardised log indices of {listing(some)} by year class, with a line for each age. "
            "The lines move together where a survey tracks year classes."
        )
        yield Chart(name, caption, partial(_by_cohort, indices, some), place=DATA)
    followed = list(tables["catch_curves"].survey.unique())
    for name, some in _parts("catch_curves", followed, _FLEETS_A_FIGURE):
        caption = (
            f"Catch curves of {listing(some)}: each line follows one year class through the years. "
            "A line rises at first if young fish are not yet fully caught."
        )
        yield Chart(name, caption, partial(_catch_curves, indices, some), place=DATA)


def _parts(name: str, items: list[Any], most: int) -> Iterator[tuple[str, list[Any]]]:
    """The items shared evenly among as few figures as will hold them, each with its name."""
    count = -(-len(items) // most)
    for part in range(count):
        some = items[part * len(items) // count : (part + 1) * len(items) // count]
        yield f"{name}_{part + 1}" if part else name, some


def _within(tables: Tables, survey: str, figure: Figure) -> None:
    lines = tables["consistency"].dropna(subset="r")
    lines, pairs = lines[lines.survey == survey], a_year_on(tables["indices"])
    many = len(lines) > 6
    made = drawing.panels(
        figure,
        [f"Age {row.age} to {row.age + 1}\nr = {row.r:z.2f}" for row in lines.itertuples()],
        across=4 if many else 3,
        height={1: 2.7, 2: 2.3}.get(len(lines), 1.35 if many else 1.7),
        sharex=True,
        sharey=True,
        xlabel=f"{survey}: log index less its mean",
        ylabel="The same, a year later",
    )
    for axes, line in zip(made, lines.itertuples(), strict=True):
        own = pairs[(pairs.survey == survey) & (pairs.age == line.age)]
        axes.plot(
            own.anomaly, own.anomaly_next, "o", color=BLUE, markersize=2.5, label="Year class"
        )
        ends = np.array([own.anomaly.min(), own.anomaly.max()])
        axes.plot(ends, line.intercept + line.slope * ends, color=GREY, linewidth=0.9)
        last = own.loc[own.year_class.idxmax()]
        axes.plot(last.anomaly, last.anomaly_next, "D", color=RED, markersize=3.5, label="Newest")
    figure.legend()


def _between(tables: Tables, ages: Sequence[int], figure: Figure) -> None:
    indices, agreement, titles = tables["indices"], tables["agreement"], []
    for age in ages:
        r = agreement.r[agreement.age == age].dropna()
        titles.append(
            f"Age {age}, r = {r.min():z.2f}" + (f" to {r.max():z.2f}" if len(r) > 1 else "")
        )
    made = drawing.panels(
        figure,
        titles,
        across=2,
        height=1.3 if len(ages) > 2 else 2.2,
        sharex=True,
        sharey=True,
        xlabel="Year class",
        ylabel="Standardised log index",
    )
    for axes, age in zip(made, ages, strict=True):
        for place, (survey, own) in enumerate(indices.groupby("survey", sort=False)):
            if (own.age == age).any():
                style = fleet_style(tables, str(survey)) | {"linestyle": _DASHES[place % 4]}
                _series(axes, own[own.age == age], style)
        drawing.whole_numbers(axes)
    figure.legend()


def _series(axes: Axes, rows: pd.DataFrame, style: dict[str, Any]) -> None:
    """Standardised indices by year class, broken at gaps. The dots keep a lone value in view."""
    years = np.arange(rows.year_class.min(), rows.year_class.max() + 1)
    values = rows.set_index("year_class").standardised.reindex(years)
    axes.plot(years, values, linewidth=0.8, marker="o", markersize=1.3, **style)


def _stacked(figure: Figure, surveys: list[str], x: str, y: str, height: float = 1.7) -> list[Axes]:
    height = max(height, 2.5) if len(surveys) == 1 else height
    made = drawing.panels(figure, surveys, across=1, height=height, sharex=True, xlabel=x, ylabel=y)
    drawing.whole_numbers(made[0])
    return made


def _by_cohort(indices: pd.DataFrame, surveys: list[str], figure: Figure) -> None:
    from matplotlib import colormaps

    ages = np.unique(indices.age)
    colours = dict(zip(ages, colormaps["viridis"](np.linspace(0, 0.9, ages.size)), strict=True))
    made, lines = _stacked(figure, surveys, "Year class", "Standardised log index"), {}
    for axes, survey in zip(made, surveys, strict=True):
        for age, own in indices[indices.survey == survey].groupby("age"):
            _series(axes, own, {"color": colours[age], "label": f"Age {age}"})
            lines[age] = axes.lines[-1]
    figure.legend(handles=[lines[age] for age in sorted(lines)])


def _catch_curves(indices: pd.DataFrame, surveys: list[str], figure: Figure) -> None:
    for axes, survey in zip(_stacked(figure, surveys, "Year", "Index"), surveys, strict=True):
        own = indices[(indices.survey == survey) & (indices.abundance > 0)]
        for year_class, rows in own.groupby("year_class"):
            axes.plot(rows.year, rows.abundance, color=COLOURS[year_class % 3], linewidth=0.8)
        first = own[own.age == own.age.min()]
        style: dict[str, Any] = {"color": "black", "markersize": 2, "label": "Youngest age"}
        axes.plot(first.year, first.abundance, "o", **style)
        axes.set_yscale("log")
    figure.legend()


def _bubbles(indices: pd.DataFrame, surveys: list[str], figure: Figure) -> None:
    rows = indices[indices.survey.isin(surveys)]
    ages = int(rows.groupby("survey").age.agg(np.ptp).max()) + 1
    made = _stacked(figure, surveys, "Year", "Age", height=min(max(0.5 + 0.12 * ages, 1.3), 2.7))
    # The area of a residual of 1, in square points. One of 2 is about as wide as a year.
    unit = min(340 / (np.ptp(rows.year) + 2), 9) ** 2 / 2
    for axes, survey in zip(made, surveys, strict=True):
        own = rows[rows.survey == survey]
        for sign, face, edge, word in ((1, BLUE, BLUE, "above"), (-1, "none", RED, "below")):
            some = own[sign * own.residual > 0]
            style: dict[str, Any] = {"facecolors": face, "edgecolors": edge, "linewidths": 0.6}
            areas = unit * some.residual.abs().clip(upper=_LARGEST_BUBBLE)
            axes.scatter(some.year, some.age, areas, alpha=0.8, **style)
            axes.scatter([], [], 2 * unit, label=f"2 SD {word} the model", **style)
        if len(zeros := own[own.abundance == 0]):
            axes.plot(zeros.year, zeros.age, "x", color=GREY, markersize=3, label="Zero")
        axes.set_ylim(own.age.min() - 0.7, own.age.max() + 0.7)
        drawing.whole_numbers(axes, "y")
    figure.legend()
