"""The figures of a growth result."""

from __future__ import annotations

import textwrap
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from yearclass.report.layout import BLUE, COLOURS, GREY, RED, Chart, Layout
from yearclass.result import Record
from yearclass.words import p_value

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _charts(record: Record) -> list[Chart]:
    effects = len(record.tables["tests"])
    charts = [
        Chart(
            "size_at_age",
            "Mean size at each age by year (points), with the fitted model (lines). Ages are "
            "marked at the right.",
            partial(_size_at_age, record),
            (7, 4.6),
        ),
        Chart(
            "residuals",
            "Observed less fitted size. A column of one colour is noise shared by a year, and a "
            "rising diagonal is noise shared by a cohort. Grey cells were not fitted.",
            partial(_residuals, record),
            (7, 3.2),
        ),
    ]
    if effects:
        size = (7, 0.6 + 1.6 * effects)
        covariates = "Each effect in the years that the fit uses. Open points are interpolated."
        null = (
            "How much of the residual each effect explains (line), against replacement series "
            "that have no effect (bars). The p-value is the share of the bars beyond the line."
        )
        charts.insert(1, Chart("covariates", covariates, partial(_covariates, record), size))
        charts.append(Chart("null_distributions", null, partial(_nulls, record), size))
    return charts


def _size_label(record: Record) -> str:
    return f"{'cube root of ' if record.settings['cube_root'] else ''}{record.settings['size']}"


def _size_at_age(record: Record, figure: Figure) -> None:
    axes, cells = figure.subplots(), record.tables["cells"]
    years = np.arange(cells.year.min(), cells.year.max() + 1)
    labelled, crowded = -np.inf, np.ptp(cells.observed) / 40
    for i, (age, rows) in enumerate(cells.groupby("age")):
        colour, by_year = COLOURS[i % len(COLOURS)], rows.set_index("year").reindex(years)
        axes.plot(years, by_year.observed, "o", color=colour, markersize=3)
        axes.plot(years, by_year.fitted, color=colour, linewidth=1.2)
        if abs(rows.fitted.iloc[-1] - labelled) > crowded:
            labelled = rows.fitted.iloc[-1]
            axes.text(years[-1] + 0.02 * len(years), labelled, str(age), va="center")
    axes.set(xlabel="Year", ylabel=f"Size ({_size_label(record)})")
    axes.locator_params(axis="x", integer=True)


def _covariates(record: Record, figure: Figure) -> None:
    groups = record.tables["covariates"].groupby("effect", sort=False)
    panels = figure.subplots(len(groups), sharex=True, squeeze=False)[:, 0]
    for axes, (effect, rows) in zip(panels, groups, strict=True):
        years = np.arange(rows.year.min(), rows.year.max() + 1)
        axes.plot(years, rows.set_index("year").value.reindex(years), "o-", color=BLUE)
        axes.plot(rows.year[rows.filled], rows.value[rows.filled], "o", color=BLUE, mfc="white")
        axes.set_title(textwrap.fill(str(effect), 80), loc="left")
        axes.set_ylabel("Value as given")
        axes.locator_params(axis="x", integer=True)
    panels[-1].set_xlabel("Year")


def _residuals(record: Record, figure: Figure) -> None:
    axes, cells = figure.subplots(), record.tables["cells"]
    years, ages = (np.arange(cells[key].min(), cells[key].max() + 2) for key in ("year", "age"))
    grid = np.full((len(ages) - 1, len(years) - 1), np.nan)
    grid[cells.age - ages[0], cells.year - years[0]] = cells.residual
    reach = float(np.quantile(cells.residual.abs(), 0.98)) or 1.0
    mesh = axes.pcolormesh(years - 0.5, ages - 0.5, grid, cmap="RdBu", vmin=-reach, vmax=reach)
    figure.colorbar(mesh, extend="both", label=f"Residual ({_size_label(record)})")
    axes.set(xlabel="Year", ylabel="Age (years)", facecolor="#bbbbbb")
    axes.locator_params(integer=True)


def _nulls(record: Record, figure: Figure) -> None:
    tests = record.tables["tests"]
    panels = figure.subplots(len(tests), sharex=True, squeeze=False)[:, 0]
    for axes, test in zip(panels, tests.itertuples(), strict=True):
        counts, edges = np.histogram(100 * record.draws[test.effect].round(12), 40)
        axes.stairs(counts, edges, fill=True, color=GREY, alpha=0.6)
        axes.axvline(100 * test.statistic, color=RED, linewidth=2)
        axes.set_title(textwrap.fill(f"{test.effect}: {p_value(test.p)}", 80), loc="left")
        axes.set_ylabel("Refits")
    panels[-1].set_xlabel("Residual explained, given the other effects (%)")


NOISE_CAPTION = (
    "Unexplained variation, in units of size: among fish (a CV), in single means, shared by a "
    "year, shared by a cohort, and in a year's growth."
)

LAYOUT = Layout(
    title="Do prey, density or temperature drive growth?",
    captions={
        "parameters": "Estimates with 95% intervals. An effect is the relative change of the "
        "asymptote for one unit of its covariate; positive means faster growth.",
        "tests": "Each effect given the others, with the Monte Carlo error of p, and its share of "
        "the plain curve's residual.",
        "effects": "The change in size at one age as an effect goes from its 10th to its 90th "
        "percentile, for one year and sustained; and the percent change of the asymptote per "
        "standard deviation. With 95% intervals.",
        "models": "Weighted residual sums of squares, all on the same cells.",
        "noise": NOISE_CAPTION,
        "cells": "Observed and fitted size by year and age.",
        "covariates": "Each effect in the years used.",
    },
    key_tables=("parameters",),
    charts=_charts,
)
