"""The figures of a growth result."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from yearclass.report import drawing
from yearclass.report.layout import BLUE, COLOURS, GREY, RED
from yearclass.result import Record
from yearclass.words import p_value

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LEAST_WEIGHT = 0.1
"""A year that only the oldest fish of the first samples lived through is too uncertain to plot."""
_METHODS = {"gls": "GLS", "least-squares": "Least squares"}


def _measure(record: Record) -> str:
    return "weight" if record.settings["cube_root"] else "size"


def _size_label(record: Record) -> str:
    unit = record.settings.get("unit") or record.settings["size"]
    return f"Mean {_measure(record)}" + ("" if unit == _measure(record) else f" ({unit})")


def _sizes(record: Record) -> pd.DataFrame:
    """The cells in the unit of the data."""
    cells, power = record.tables["cells"], 3 if record.settings["cube_root"] else 1
    return cells.assign(**{name: cells[name] ** power for name in ("observed", "fitted", "plain")})


def _change_unit(record: Record, age: int) -> tuple[str, float]:
    """The unit of the findings, and what turns a change in the unit of the data into it."""
    if unit := record.settings["unit"]:
        return unit, 1.0
    cells = record.tables["cells"]
    usual = cells.fitted[cells.age == age].mean()
    return "%", 100 / usual ** (3 if record.settings["cube_root"] else 1)


def effects(record: Record, figure: Figure) -> None:
    """Each year's growth against each effect, with the estimated line."""
    table, yearly = record.tables["estimates"], record.tables["yearly_growth"]
    answers = table[table.answer].to_dict("records")
    age = answers[0]["age"]
    unit, factor = _change_unit(record, age)
    ylabel = f"Extra {_measure(record)} at age {age} ({unit})"
    panels = drawing.panels(figure, [""] * len(answers), ylabel=ylabel)
    for axes, row in zip(panels, answers, strict=True):
        years = yearly[yearly.effect == row["effect"]]
        ends = np.array([years.value.min(), years.value.mean(), years.value.max()])
        line, low, high = (
            factor * row[f"one_year{end}"] * (ends - ends[1]) / (row["to"] - row["from"])
            for end in ("", "_low", "_high")
        )
        shown = years[years.weight >= _LEAST_WEIGHT]
        axes.axhline(0, color=GREY, linewidth=0.6)
        area = 4 + 16 * shown.weight
        axes.scatter(shown.value, factor * shown.growth, area, GREY, linewidths=0, label="A year")
        axes.plot(ends, line, color=BLUE, label="Estimated effect")
        if np.isfinite([low, high]).all():
            axes.fill_between(ends, low, high, color=BLUE, alpha=0.18, lw=0, label="95% interval")
        axes.set_xlabel(row["effect"])
        drawing.robust_limits(axes, "y")
    figure.legend()


def estimates(record: Record, figure: Figure) -> None:
    """Each effect by both methods, with and without the trend."""
    table = record.tables["estimates"]
    groups = table.groupby("effect", sort=False)
    unit, factor = _change_unit(record, table.age.iloc[0])
    xlabel = f"Change in {_measure(record)} at age {table.age.iloc[0]}, high vs low year ({unit})"
    titles = [str(name) for name, _ in groups]
    panels = drawing.panels(figure, titles, across=1, height=1.3, sharex=True, xlabel=xlabel)
    for axes, (_, rows) in zip(panels, groups, strict=True):
        names = []
        for place, row in enumerate(rows.to_dict("records")):
            colour, label = (BLUE, "The answer") if row["answer"] else (GREY, "For comparison")
            axes.plot(
                [factor * row["one_year_low"], factor * row["one_year_high"]], [place] * 2, c=colour
            )
            axes.plot(factor * row["one_year"], place, "o", color=colour, label=label)
            names.append(f"{_METHODS[row['method']]}, {'with' if row['trend'] else 'no'} trend")
        axes.axvline(0, color=GREY, linewidth=0.6)
        axes.set_yticks(range(len(names)), names)
        axes.set_ylim(len(names) - 0.5, -0.5)
    figure.legend()


def curve(record: Record, figure: Figure) -> None:
    """Size against age."""
    axes, cells = figure.subplots(), _sizes(record)
    # The points of one age are spread sideways in the order of their years.
    across = 0.4 * ((cells.year - cells.year.min()) / max(np.ptp(cells.year), 1) - 0.5)
    label = "A year's mean, earliest at the left"
    axes.plot(
        cells.age + across, cells.observed, "o", c=GREY, ms=2.5, mew=0, alpha=0.6, label=label
    )
    linf, a, k = record.tables["parameters"].estimate[:3]
    ages = np.linspace(cells.age.min(), cells.age.max(), 100)
    if record.settings["as_published"]:  # Uncentred, Linf is that of covariates of zero.
        by_age = cells.groupby("age").fitted.mean()
        axes.plot(by_age.index, by_age, color=BLUE, label="Fitted mean")
    else:
        sizes = (linf * (1 - a * np.exp(-k * ages))) ** (3 if record.settings["cube_root"] else 1)
        axes.plot(ages, sizes, color=BLUE, label="von Bertalanffy curve")
    axes.set(xlabel="Age (years)", ylabel=_size_label(record))
    axes.set_ylim(bottom=0)
    drawing.whole_numbers(axes, "x")
    figure.legend()


def size_by_year(record: Record, figure: Figure) -> None:
    """Each age's size through the years."""
    axes, cells = figure.subplots(), _sizes(record)
    years = np.arange(cells.year.min(), cells.year.max() + 1)
    beside = years[-1] + 0.04 * len(years)
    for i, (age, rows) in enumerate(cells.groupby("age")):
        colour, by_year = COLOURS[i % len(COLOURS)], rows.set_index("year").reindex(years)
        axes.plot(years, by_year.observed, "o", color=colour, markersize=2.5)
        axes.plot(years, by_year.fitted, color=colour, linewidth=1.1)
        drawing.label_points(axes, [beside], [rows.fitted.iloc[-1]], [age], colour)
    axes.plot([], [], "o", color=GREY, markersize=2.5, label="Observed")
    axes.plot([], [], color=GREY, linewidth=1.1, label="Fitted")
    axes.set(xlabel="Year", ylabel=_size_label(record))
    axes.set_xlim(right=beside + 0.05 * len(years))
    if record.settings["cube_root"]:
        axes.set_yscale("log")
    drawing.whole_numbers(axes, "x")
    figure.legend()


def covariates(record: Record, figure: Figure) -> None:
    """Each effect's series."""
    groups = record.tables["covariates"].groupby("effect", sort=False)
    titles = [str(name) for name, _ in groups]
    layout: dict[str, Any] = {"across": 1, "height": 1.4, "sharex": True}
    panels = drawing.panels(figure, titles, xlabel="Year", ylabel="Value", **layout)
    for axes, (_, rows) in zip(panels, groups, strict=True):
        years = np.arange(rows.year.min(), rows.year.max() + 1)
        axes.plot(years, rows.set_index("year").value.reindex(years), "o-", color=BLUE, ms=3)
        if len(filled := rows[rows.filled]):
            axes.plot(filled.year, filled.value, "o", c=BLUE, mfc="white", label="Interpolated")
        drawing.whole_numbers(axes, "x")
    if record.tables["covariates"].filled.any():
        figure.legend()


def residuals(record: Record, figure: Figure) -> None:
    """The residuals by year and age, in percent of the age's mean."""
    axes, cells = figure.subplots(), _sizes(record)
    share = (
        100 * (cells.observed - cells.fitted) / cells.observed.groupby(cells.age).transform("mean")
    )
    years, ages = (np.arange(cells[key].min(), cells[key].max() + 2) for key in ("year", "age"))
    grid = np.full((len(ages) - 1, len(years) - 1), np.nan)
    grid[cells.age - ages[0], cells.year - years[0]] = share
    reach = max(float(np.quantile(share.abs(), 0.95)), 0.01)
    mesh = axes.pcolormesh(years - 0.5, ages - 0.5, grid, cmap="RdBu", vmin=-reach, vmax=reach)
    figure.colorbar(mesh, extend="both", label="Observed less fitted (%)")
    axes.set(xlabel="Year", ylabel="Age (years)", facecolor="#bbbbbb")
    drawing.whole_numbers(axes, "both")


def nulls(record: Record, figure: Figure) -> None:
    """The statistic of the test that answers, among those of its replacement series."""
    if record.settings.get("method") == "gls":
        table = record.tables["estimates"]
        tests, key, factor = table[table.answer], "{}: gls", 1
        xlabel = "Variation explained (chi-square)"
    else:
        tests, key, factor = record.tables["tests"], "{}", 100
        xlabel = "Residual explained, given the other effects (%)"
    rows = tests.to_dict("records")
    titles = [f"{row['effect']}: {p_value(row['p'])}" for row in rows]
    panels = drawing.panels(figure, titles, across=1, height=1.4, xlabel=xlabel, ylabel="Series")
    for axes, row in zip(panels, rows, strict=True):
        counts, edges = np.histogram(factor * record.draws[key.format(row["effect"])].round(12), 40)
        axes.stairs(counts, edges, fill=True, color=GREY, alpha=0.6, label="Replacement series")
        axes.axvline(factor * row["statistic"], color=RED, linewidth=2, label="The covariate")
    figure.legend()
