"""The figures, after de Barros & Toresen's Figures 1-7, drawn from a result's tables alone."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from yearclass.report.layout import BLUE, COLOURS, GREY, MARKERS, Chart, Layout
from yearclass.result import Record
from yearclass.words import number

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Tables = Mapping[str, pd.DataFrame]
_DASHES = ("-", "--", "-.", ":")
_MOST_LABELS = 12
_AGE = "Age (years)"


def charts(record: Record) -> list[Chart]:
    """The figures of a result."""
    column = record.settings["abundance"]
    unit = "survey units" if column.casefold() == "abundance" else column
    rising = any(check.name == "rising_cohorts" and not check.ok for check in record.checks)
    return charts_of(record.tables, unit, "apparent survival" if rising else "survival")


def charts_of(tables: Tables, unit: str, survival: str = "survival") -> list[Chart]:
    """The figures for a result's tables, with abundance in ``unit``."""
    curves, fitted = tables["curves"], tables["fitted"]
    hollow = " Open symbols have under three quarters of the median weight." * bool(
        _light(fitted).any()
    )
    span = f"from age {number(curves.age.min())} to {number(curves.age.max())}"
    scored = "predictions" in tables and tables["predictions"].observed.notna().any()
    by_cohort = (curves.levels == "each").any()
    wanted = [
        ("observations", _observations, True, f"Abundance at age, a line for each cohort.{hollow}"),
        ("fits", _fits, True, "Each cohort's surveys (symbols) and its own fit (line), "
         f"through time.{hollow}"),
        ("cohort_curves", _cohort_curves, by_cohort, f"Each cohort's fitted {survival} {span}."),
        ("bands", _bands, True, f"The fitted {survival} of each level {span}, with 95% bands."),
        ("deaths", _deaths, _main(curves).deaths.notna().any(),
         f"The share of all deaths {span} that have occurred by each age, with 95% bands. "
         "A level that rises with age has no such share."),
        ("initial_abundance", _initial, by_cohort, f"Each cohort's {survival} {span} against "
         "its initial abundance, with 95% limits. Survey error alone tilts this cloud downward."),
        ("over_time", _over_time, by_cohort, f"Each cohort's {survival} {span}, with 95% limits. "
         "Open symbols are extrapolated."),
        ("residuals", _residuals, True, "Residuals of the selected model. A pattern by age points "
         "to changing catchability, and one by time to error shared within a cruise."),
        ("predictions", _predictions, scored, "Abundance near recruitment against its prediction "
         "from the cohort's first surveys, by a fit that left the cohort out, with 95% limits."),
    ]  # fmt: skip
    return [
        Chart(name, caption, partial(draw, tables, f"({unit})"), (7.0, 3.8))
        for name, draw, shown, caption in wanted
        if shown
    ]


def _light(fitted: pd.DataFrame) -> pd.Series:
    return fitted.weight < 0.75 * fitted.weight.median()


def _main(curves: pd.DataFrame) -> pd.DataFrame:
    """The curves of the first grouping, or of all cohorts together if there is none."""
    grouped = curves[curves.levels.isin(["groups", "found"])]
    if grouped.empty:
        return curves[curves.levels == "one"]
    return grouped[grouped.grouping == grouped.grouping.iloc[0]]


def _groups(tables: Tables) -> list[tuple[str, pd.Series, dict[str, Any]]]:
    """Each group's name, year classes and style, in the order of the bands."""
    cohorts = tables["cohorts"]
    names = dict.fromkeys([*_main(tables["curves"]).level, *cohorts.group])
    names = dict.fromkeys(name for name in names if (cohorts.group == name).any())
    return [
        (
            name,
            cohorts.year_class[cohorts.group == name],
            {
                "color": COLOURS[i % len(COLOURS)] if name or len(names) == 1 else GREY,
                "marker": MARKERS[i % len(MARKERS)],
            },
        )
        for i, name in enumerate(names)
    ]


def _legend(figure: Figure, names: list[str], handles: list[Any]) -> None:
    named = [(handle, name) for handle, name in zip(handles, names, strict=True) if name]
    if named and len(names) > 1:
        figure.legend(*zip(*named[:12], strict=True), loc="outside upper center", ncols=4)


def _broken(rows: pd.DataFrame, by: list[str], x: str, y: str) -> np.ndarray:
    """The points of many lines as one, with a gap after each."""
    rows = rows.sort_values([*by, x])
    ends = np.flatnonzero(np.diff(rows.groupby(by).ngroup())) + 1
    return np.insert(rows[[x, y]].to_numpy(float), ends, np.nan, axis=0).T


def _points(axes: Axes, x: Any, y: Any, hollow: Any, style: dict[str, Any]) -> Any:
    axes.plot(x[hollow], y[hollow], linestyle="", markerfacecolor="white", **style)
    return axes.plot(x[~hollow], y[~hollow], linestyle="", **style)[0]


def _surveys(tables: Tables, unit: str, figure: Figure, x: str, line: str) -> Axes:
    axes, fitted, handles, groups = figure.subplots(), tables["fitted"], [], _groups(tables)
    fitted = fitted.assign(time=fitted.year_class + fitted.age, light=_light(fitted))
    fitted = fitted.assign(observed=fitted.observed.where(fitted.observed > 0))
    for _, years, style in groups:
        rows = fitted[fitted.year_class.isin(years)]
        path = _broken(rows, ["year_class", "survey"], x, line)
        axes.plot(*path, color=style["color"], linewidth=0.8, alpha=0.7)
        handles.append(
            _points(axes, rows[x], rows.observed, rows.light, style | {"markersize": 3.5})
        )
    axes.set(yscale="log", ylabel=f"Abundance {unit}")
    _legend(figure, [name for name, _, _ in groups], handles)
    return axes


def _observations(tables: Tables, unit: str, figure: Figure) -> None:
    _surveys(tables, unit, figure, "age", "observed").set_xlabel(_AGE)


def _fits(tables: Tables, unit: str, figure: Figure) -> None:
    axes = _surveys(tables, unit, figure, "time", "fitted")
    axes.set_xlabel("Year class plus age (years)")
    axes.locator_params("x", integer=True)


def _cohort_curves(tables: Tables, unit: str, figure: Figure) -> None:
    axes, curves, handles, groups = figure.subplots(), tables["curves"], [], _groups(tables)
    curves = curves[curves.levels == "each"].assign(percent=lambda rows: 100 * rows.survival)
    for i, (_, years, style) in enumerate(groups):
        rows = curves[curves.level.isin(years.astype(str))]
        path = _broken(rows, ["level"], "age", "percent")
        handles += axes.plot(*path, _DASHES[i % 4], color=style["color"], linewidth=1)
    ends = curves[curves.age == curves.age.max()].sort_values("percent")
    gap, last = np.ptp(np.log(curves.percent.clip(lower=1e-300))) / 24, -np.inf
    for level, height in zip(ends.level, ends.percent.clip(lower=1e-300), strict=True):
        if np.log(height) > last + gap:  # Label as many as fit without overlap.
            at, last = (curves.age.max(), height), np.log(height)
            axes.annotate(level, at, (3, 0), textcoords="offset points", va="center", fontsize=7)
    axes.set(yscale="log", xlabel=_AGE, ylabel="Survival (%)")
    _legend(figure, [name if len(rows) else "" for name, rows, _ in groups], handles)


def _banded(tables: Tables, figure: Figure, columns: list[str]) -> Axes:
    axes, handles, names = figure.subplots(), [], []
    for i, (name, rows) in enumerate(_main(tables["curves"]).groupby("level", sort=False)):
        middle, low, high = 100 * rows[columns].to_numpy(float).T
        colour = COLOURS[i % len(COLOURS)]
        axes.fill_between(rows.age, low, high, color=colour, alpha=0.2, linewidth=0)
        handles += axes.plot(rows.age, middle, _DASHES[i % 4], color=colour)
        names.append("" if np.isnan(middle).all() else str(name))
    axes.set_xlabel(_AGE)
    _legend(figure, names, handles)
    return axes


def _bands(tables: Tables, unit: str, figure: Figure) -> None:
    _banded(tables, figure, ["survival", "low", "high"]).set(yscale="log", ylabel="Survival (%)")


def _deaths(tables: Tables, unit: str, figure: Figure) -> None:
    axes = _banded(tables, figure, ["deaths", "deaths_low", "deaths_high"])
    axes.set(ylim=(0, 102), ylabel="Share of deaths so far (%)")


def _by_cohort(tables: Tables, figure: Figure, x: str) -> tuple[Axes, pd.DataFrame]:
    axes, survival, handles, groups = figure.subplots(), tables["survival"], [], _groups(tables)
    each = survival[survival.levels == "each"].reset_index(drop=True)
    cohorts = tables["cohorts"].assign(
        estimate=100 * each.estimate, low_survival=100 * each.low, high_survival=100 * each.high
    )
    cohorts = cohorts.assign(hollow=each.note != "").dropna(subset="estimate")
    for _, years, style in groups:
        rows = cohorts[cohorts.year_class.isin(years)]
        thin: dict[str, Any] = {"color": style["color"], "linewidth": 0.7, "alpha": 0.6}
        axes.vlines(rows[x], rows.low_survival, rows.high_survival, **thin)
        if x == "initial":
            axes.hlines(rows.estimate, rows.low, rows.high, **thin)
        handles.append(_points(axes, rows[x], rows.estimate, rows.hollow, style))
    axes.set(yscale="log", ylabel="Survival (%)")
    _legend(figure, [name for name, _, _ in groups], handles)
    return axes, cohorts


def _label(axes: Axes, years: pd.Series, x: pd.Series, y: pd.Series) -> None:
    if len(years) <= _MOST_LABELS:
        for year, at in zip(years, zip(x, y, strict=True), strict=True):
            axes.annotate(str(year), at, (4, 3), textcoords="offset points", fontsize=7)


def _initial(tables: Tables, unit: str, figure: Figure) -> None:
    axes, cohorts = _by_cohort(tables, figure, "initial")
    axes.set(xscale="log", xlabel=f"Initial abundance {unit}")
    _label(axes, cohorts.year_class, cohorts.initial, cohorts.estimate)


def _over_time(tables: Tables, unit: str, figure: Figure) -> None:
    axes, _ = _by_cohort(tables, figure, "year_class")
    axes.set_xlabel("Year class")
    axes.locator_params("x", integer=True)


def _residuals(tables: Tables, unit: str, figure: Figure) -> None:
    left, right = figure.subplots(1, 2, sharey=True)
    rows, style = tables["fitted"], {"color": BLUE, "marker": "o", "markersize": 3}
    for axes, x in ((left, rows.age), (right, rows.year_class + rows.age)):
        axes.axhline(0, color=GREY, linewidth=0.8)
        _points(axes, x, rows.residual, _light(rows), style)
    left.set(xlabel=_AGE, ylabel="Log observed less log fitted")
    right.set_xlabel("Year class plus age (years)")
    right.locator_params("x", integer=True, nbins=5)


def _predictions(tables: Tables, unit: str, figure: Figure) -> None:
    axes, rows = figure.subplots(), tables["predictions"].dropna(subset="observed")
    axes.vlines(rows.observed, rows.expected_low, rows.expected_high, color=BLUE, linewidth=0.7)
    axes.plot(rows.observed, rows.expected, "o", color=BLUE)
    ends = [rows.observed.min(), rows.observed.max()]
    axes.plot(ends, ends, "--", color=GREY, linewidth=0.8)
    axes.set(xscale="log", yscale="log", xlabel=f"Observed {unit}", ylabel=f"Predicted {unit}")
    _label(axes, rows.year_class, rows.observed, rows.expected)


LAYOUT = Layout(
    title="Does juvenile mortality differ by cohort and age?",
    captions={
        "models": "Each model's weighted residual sum of squares. A small misfit p marks a pattern "
        "in the residuals by age.",
        "tests": "Extra-sum-of-squares tests, with bootstrap p-values and their Monte Carlo error. "
        "A small p rejects the reduced model. Where a test appears twice, the row with fewer "
        "cohorts leaves out those first seen too old, and decides the answer.",
        "survival": "The share that survives from --from-age to --to-age, with 95% limits.",
        "parameters": "Mortality a year at the first age (m0) and in the limit (mr), the shape, "
        "and relative catchabilities, with 95% limits.",
        "relations": "The slope of log survival on log initial abundance and on year class, and "
        "its correlation with that of the cohort before.",
        "cohorts": "Each cohort's surveys, and its fitted initial abundance with 95% limits.",
        "predictions": "Abundance at recruitment from each cohort's first surveys, with 95% "
        "limits; then the survey nearest that age beside its own prediction.",
        "chances": "The chance of each group, from each cohort's first surveys.",
        "prediction_scores": "How the predictions did on cohorts left out of the fit.",
        "curves": "Survival, and the share of deaths so far, at each age, with 95% limits.",
        "fitted": "Each survey, its cohort's own fit, and the residual of the selected model.",
    },
    key_tables=("tests", "survival"),
    charts=charts,
)
