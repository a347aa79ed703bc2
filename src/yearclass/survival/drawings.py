"""Drawings of the mortality curve, after de Barros & Toresen's Figures 1-7, from tables alone."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from yearclass.report import drawing
from yearclass.report.layout import BLUE, COLOURS, GREY, MARKERS

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_DASHES = ("-", "--", "-.", ":")
_AGE, _TIME = "Age (years)", "Year class plus age (years)"
_LOW_WEIGHT = "Low weight"
_FOUND = {
    "found high": "High group, by search",
    "found middle": "Middle group, by search",
    "found low": "Low group, by search",
}


def main_curves(curves: pd.DataFrame) -> pd.DataFrame:
    """The curves of the first grouping, or of all cohorts together if there is none."""
    grouped = curves[curves.levels.isin(["groups", "found"])]
    if grouped.empty:
        return curves[curves.levels == "one"]
    return grouped[grouped.grouping == grouped.grouping.iloc[0]]


@dataclass(frozen=True)
class Drawings:
    """Each public method draws one figure."""

    tables: Mapping[str, pd.DataFrame]
    unit: str
    apparent: bool
    """Whether the curve's survival is no share of fish, and must not be drawn as a percentage."""

    def observations(self, figure: Figure) -> None:
        self._surveys(figure, "age", "observed", _AGE)

    def fits(self, figure: Figure) -> None:
        self._surveys(figure, "time", "fitted", _TIME)

    def cohort_curves(self, figure: Figure) -> None:
        axes, curves = figure.subplots(), self.tables["curves"]
        curves = curves[curves.levels == "each"]
        curves = curves.assign(height=self._scale * curves.survival)
        for i, (years, style) in enumerate(self._groups()):
            path = _broken(curves[curves.level.isin(years.astype(str))], ["level"], "age", "height")
            line = {"color": style["color"], "label": style["label"], "linewidth": 0.9}
            axes.plot(*path, _DASHES[i % 4], **line)
        ends = curves[curves.age == curves.age.max()].sort_values("height")
        ends = ends.iloc[[0, -1]].drop_duplicates("level")
        axes.set(yscale="log", xlabel=_AGE, ylabel=self._curve_label)
        axes.margins(x=0.1, y=0.08)
        drawing.label_points(axes, ends.age, ends.height, ends.level)
        figure.legend()

    def bands(self, figure: Figure) -> None:
        axes = self._banded(figure, ["survival", "low", "high"], self._scale)
        axes.set(yscale="log", ylabel=self._curve_label)

    def deaths(self, figure: Figure) -> None:
        axes = self._banded(figure, ["deaths", "deaths_low", "deaths_high"], 100)
        axes.set(ylim=(0, 102), ylabel="Share of deaths so far (%)")

    def initial_abundance(self, figure: Figure) -> None:
        axes, cohorts = self._by_cohort(figure, "initial")
        axes.set(xscale="log", xlabel=f"Initial abundance ({self.unit})")
        if len(cohorts) <= 20:
            drawing.label_points(axes, cohorts.initial, cohorts.estimate, cohorts.year_class)

    def over_time(self, figure: Figure) -> None:
        axes, _ = self._by_cohort(figure, "year_class")
        axes.set_xlabel("Year class")
        drawing.whole_numbers(axes)

    def residuals(self, figure: Figure) -> None:
        left, right = figure.subplots(1, 2, sharey=True)
        rows = self._fitted()
        for i, (name, own) in enumerate(rows.groupby("survey", sort=False)):
            style = _style(i, str(name) or "Survey") | {"markersize": 3}
            for axes, x in ((left, own.age), (right, own.time)):
                _points(axes, x, own.residual, own.light, style, _LOW_WEIGHT)
        for axes, label in ((left, _AGE), (right, _TIME)):
            axes.axhline(0, color=GREY, linewidth=0.8)
            axes.set_xlabel(label)
        left.set_ylabel("Log observed less log fitted")
        drawing.whole_numbers(right)
        drawing.robust_limits(left)
        figure.legend()

    def predictions(self, figure: Figure) -> None:
        axes, rows = figure.subplots(), self.tables["predictions"].dropna(subset="observed")
        axes.vlines(rows.observed, rows.expected_low, rows.expected_high, color=BLUE, linewidth=0.7)
        axes.plot(rows.observed, rows.expected, "o", color=BLUE, label="Cohort, with 95% limits")
        ends = [rows.observed.min(), rows.observed.max()]
        axes.plot(ends, ends, "--", color=GREY, linewidth=0.8, label="Perfect prediction")
        axes.set(xscale="log", xlabel=f"Observed ({self.unit})")
        axes.set(yscale="log", ylabel=f"Predicted ({self.unit})")
        drawing.robust_limits(axes, keep=ends)
        if len(rows) <= 20:
            drawing.label_points(axes, rows.observed, rows.expected, rows.year_class)
        figure.legend()

    @property
    def _scale(self) -> int:
        return 1 if self.apparent else 100

    @property
    def _curve_label(self) -> str:
        return "Fitted index, relative to the first age" if self.apparent else "Survival (%)"

    def _fitted(self) -> pd.DataFrame:
        rows = self.tables["fitted"]
        return rows.assign(
            time=rows.year_class + rows.age,
            light=rows.weight < 0.75 * rows.weight.median(),
            observed=rows.observed.where(rows.observed > 0),
        )

    def _groups(self) -> Iterator[tuple[pd.Series, dict[str, Any]]]:
        """Each group's year classes and style, in the order of the bands."""
        cohorts = self.tables["cohorts"]
        named = dict.fromkeys([*main_curves(self.tables["curves"]).level, *cohorts.group])
        names = [name for name in named if (cohorts.group == name).any()]
        for i, name in enumerate(names):
            style = _style(i, _FOUND.get(name, name) or "Cohort")
            if not name and len(names) > 1:
                style |= {"color": GREY, "label": "In no group"}
            yield cohorts.year_class[cohorts.group == name], style

    def _surveys(self, figure: Figure, x: str, line: str, xlabel: str) -> None:
        surveys = dict(list(self._fitted().groupby("survey", sort=False)))
        ylabel = f"Abundance ({self.unit})"
        made = drawing.panels(figure, list(surveys), sharex=True, xlabel=xlabel, ylabel=ylabel)
        for axes, own in zip(made, surveys.values(), strict=True):
            for years, style in self._groups():
                rows = own[own.year_class.isin(years)]
                path = _broken(rows, ["year_class"], x, line)
                axes.plot(*path, color=style["color"], linewidth=0.7, alpha=0.7)
                small = style | {"markersize": 3 if len(own) < 150 else 1.5}
                _points(axes, rows[x], rows.observed, rows.light, small, _LOW_WEIGHT)
            axes.set_yscale("log")
            if x == "time":
                drawing.whole_numbers(axes)
        figure.legend()

    def _banded(self, figure: Figure, columns: list[str], scale: float) -> Axes:
        axes, curves = figure.subplots(), main_curves(self.tables["curves"])
        for i, (name, rows) in enumerate(curves.groupby("level", sort=False)):
            middle, low, high = scale * rows[columns].to_numpy(float).T
            if np.isnan(middle).all():
                continue
            colour = COLOURS[i % len(COLOURS)]
            label = "Typical cohort" if rows.levels.iloc[0] == "one" else _FOUND.get(name, name)
            axes.fill_between(rows.age, low, high, color=colour, alpha=0.2, linewidth=0)
            axes.plot(rows.age, middle, _DASHES[i % 4], color=colour, label=label)
        axes.set_xlabel(_AGE)
        figure.legend()
        return axes

    def _by_cohort(self, figure: Figure, x: str) -> tuple[Axes, pd.DataFrame]:
        axes, survival = figure.subplots(), self.tables["survival"]
        each = survival[survival.levels == "each"].reset_index(drop=True)
        typical = survival.estimate[survival.levels == "one"].iloc[0]
        scale = 1 / typical if self.apparent else 100
        cohorts = self.tables["cohorts"].assign(
            estimate=scale * each.estimate,
            least=scale * each.low,
            most=scale * each.high,
            hollow=each.note != "",
        )
        cohorts = cohorts.dropna(subset="estimate")
        for years, style in self._groups():
            rows = cohorts[cohorts.year_class.isin(years)]
            thin: dict[str, Any] = {"color": style["color"], "linewidth": 0.7, "alpha": 0.6}
            axes.vlines(rows[x], rows.least, rows.most, **thin)
            if x == "initial":
                axes.hlines(rows.estimate, rows.low, rows.high, **thin)
            _points(axes, rows[x], rows.estimate, rows.hollow, style, "Extrapolated")
        axes.axhline(scale * typical, color=GREY, linestyle="--", lw=0.8, label="Typical cohort")
        ylabel = "Survival relative to typical" if self.apparent else "Survival (%)"
        axes.set(yscale="log", ylabel=ylabel)
        drawing.robust_limits(axes)
        figure.legend()
        return axes, cohorts


def _style(place: int, label: str) -> dict[str, Any]:
    colour, marker = COLOURS[place % len(COLOURS)], MARKERS[place % len(MARKERS)]
    return {"color": colour, "marker": marker, "label": label}


def _broken(rows: pd.DataFrame, by: list[str], x: str, y: str) -> np.ndarray:
    """The points of many lines as one, with a gap after each."""
    rows = rows.sort_values([*by, x])
    ends = np.flatnonzero(np.diff(rows.groupby(by).ngroup())) + 1
    return np.insert(rows[[x, y]].to_numpy(float), ends, np.nan, axis=0).T


def _points(axes: Axes, x: Any, y: Any, hollow: Any, style: dict[str, Any], meaning: str) -> None:
    """Symbols, of which the ``hollow`` ones have their ``meaning`` in the legend."""
    if len(x):
        axes.plot(x[~hollow], y[~hollow], linestyle="", **style)
    if hollow.any():
        style = style | {"label": meaning, "markerfacecolor": "white"}
        axes.plot(x[hollow], y[hollow], linestyle="", **style)
