"""The figures of a forecast."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from yearclass.report.layout import BLUE, GREY, RED, Chart, Layout
from yearclass.result import Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_STYLES = {"default": ("Default", BLUE, "o"), "rct3": ("RCT3", RED, "s")}
_MOST_PANELS, _ACROSS = 6, 3


def _charts(record: Record) -> Iterator[Chart]:
    yield Chart(
        "forecast",
        "Past recruitment, and the forecast median with its 90% interval. The scale is "
        "logarithmic, so a zero is not shown.",
        partial(_forecast, record),
        (7.0, 3.6),
    )
    if names := _weightiest(record):
        yield Chart(
            "surveys",
            f"Recruitment against each survey used, up to the {_MOST_PANELS} with most weight. "
            "Dots are past year classes, without zeros. Bars are the forecasts from all surveys "
            "together, with 90% intervals, placed at this survey's value.",
            partial(_surveys, record, names),
            (7.0, 0.5 + 2.4 * math.ceil(len(names) / _ACROSS)),
        )
    if "hindcast" in record.tables:
        yield Chart(
            "hindcast",
            "Each year class forecast from earlier ones only, by both methods, with 90% intervals. "
            "Crosses mark outcomes outside their interval. The widest intervals may be cut off.",
            partial(_hindcast, record),
            (7.0, 5.2),
        )
        yield Chart(
            "arrival",
            "Left: the hindcast error as the surveys arrive, from the top down. Right: how much "
            "each survey cuts the error when added to all the others, in the years that used it.",
            partial(_arrival, record),
            (7.0, min(1.9 + 0.28 * len(record.settings["index"]), 14)),
        )


def _short(name: str) -> str:
    return name if len(name) <= 34 else f"{name[:16]}\u2026{name[-17:]}"


def _positive(values: pd.Series) -> pd.Series:
    return values.where(values > 0)


def _recruits_axis(record: Record, axes: Axes) -> None:
    name = record.settings["recruits"]
    axes.set_yscale("log")
    logged = " before logs" * (name in record.settings["logged"])
    label = f"{_short(name)}{logged}"
    axes.set_ylabel(
        textwrap.fill(label if "recruit" in name.lower() else f"Recruits ({label})", 32)
    )


def _year_axis(axes: Axes) -> None:
    axes.set_xlabel("Year class")
    axes.locator_params(axis="x", integer=True)


def _bars(axes: Axes, x: pd.Series, forecasts: pd.DataFrame, method: str) -> None:
    label, colour, marker = _STYLES[method]
    middle, low, high = (
        forecasts[name].clip(1e-100, 1e100) for name in ("recruits", "low", "high")
    )
    middle = middle.where(forecasts.recruits > 0)
    low = low.where(forecasts.low > 0, middle / 100)
    axes.vlines(x, low, high, color=colour)
    axes.plot(x, middle, marker, color=colour, label=f"{label} forecast")


def _forecast(record: Record, figure: Figure) -> None:
    past, forecasts = record.tables["recruitment"], record.tables["forecasts"]
    axes = figure.subplots()
    years = np.arange(past.year_class.min(), past.year_class.max() + 1)
    recruits = _positive(past.set_index("year_class").recruits.reindex(years))
    axes.plot(years, recruits, ".-", color="black", linewidth=0.8, label="Recruitment")
    mean = np.exp(np.log(recruits).mean())
    axes.axhline(mean, color=GREY, linestyle="--", linewidth=0.8, label="Geometric mean")
    _bars(axes, forecasts.year_class, forecasts, record.settings["method"])
    _recruits_axis(record, axes)
    _year_axis(axes)
    figure.legend(loc="outside upper center", ncols=3)


def _weightiest(record: Record) -> list[str]:
    table = record.tables["surveys"].dropna(subset=["weight", "index"])
    chosen = table.groupby("survey").weight.max().nlargest(_MOST_PANELS).index
    return [name for name in record.settings["index"] if name in chosen]


def _surveys(record: Record, names: list[str], figure: Figure) -> None:
    across, indices = min(len(names), _ACROSS), record.tables["indices"]
    grid = figure.subplots(math.ceil(len(names) / across), across, sharey=True, squeeze=False)
    for axes in grid.flat[len(names) :]:
        axes.remove()
    for axes, name in zip(grid.flat, names, strict=False):
        own, logged = indices[indices.survey == name], name in record.settings["logged"]
        own = own if logged else own[own.value > 0]
        past = own.merge(record.tables["recruitment"], on="year_class")
        coming = own.merge(record.tables["forecasts"], on="year_class")
        axes.plot(past.value, _positive(past.recruits), ".", color=GREY)
        _bars(axes, coming.value, coming, record.settings["method"])
        for year, x, high in zip(coming.year_class, coming.value, coming.high, strict=True):
            axes.annotate(
                str(year), (x, high), (0, 2), textcoords="offset points", ha="center", size=7
            )
        if not logged and len(own):
            axes.set_xscale("log")
        axes.set_xlabel(_short(name))
        axes.tick_params(axis="x", labelrotation=45)
        axes.margins(0.08)
    for axes in grid[:, 0]:
        _recruits_axis(record, axes)


def _hindcast(record: Record, figure: Figure) -> None:
    panels = figure.subplots(2, 1, sharex=True, sharey=True)
    for axes, method in zip(panels, _STYLES, strict=True):
        table = record.tables["hindcast"].query("method == @method")
        years, observed = table.year_class, _positive(table.observed)
        missed = (table.observed < table.low) | (table.observed > table.high)
        _bars(axes, years, table, method)
        axes.plot(years[~missed], observed[~missed], ".", color="black", label="Outcome")
        axes.plot(years[missed], observed[missed], "x", color="black", label="Outside")
        axes.plot(years, table.historic_mean, "--", color=GREY, lw=0.8, label="Historic mean")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, borderaxespad=0)
        _recruits_axis(record, axes)
    _year_axis(panels[1])
    # One wild interval must not flatten the rest.
    outcomes, (bottom, top) = _positive(record.tables["recruitment"].recruits), panels[0].get_ylim()
    panels[0].set_ylim(max(bottom, outcomes.min() / 30), min(top, outcomes.max() * 30))


def _arrival(record: Record, figure: Figure) -> None:
    left, right = figure.subplots(1, 2, sharey=True)
    arrival, gains = record.tables["arrival"], record.tables["contributions"]
    for shift, (method, (label, colour, marker)) in zip((-0.2, 0.2), _STYLES.items(), strict=True):
        steps, gain = arrival[arrival.method == method], gains.gain[gains.method == method]
        left.plot(steps.rmse, steps.surveys, marker=marker, color=colour, label=label)
        hatch = "////" if method == "rct3" else ""
        rows = np.arange(1, len(gain) + 1) + shift
        right.barh(rows, 100 * gain.fillna(0), 0.38, color=colour, hatch=hatch, edgecolor="white")
    mean = record.tables["skill"].query("measure == 'rmse'").estimate.iloc[-1]
    left.axvline(mean, color=GREY, linestyle="--", linewidth=0.8, label="Historic mean")
    names = ["No survey", *(f"+ {_short(name)}" for name in record.settings["index"])]
    left.set_yticks(range(len(names)), names)
    left.invert_yaxis()
    left.set_xlim(left=0)
    left.set_xlabel("Root mean square error (logs)")
    right.axvline(0, color="black", linewidth=0.8)
    right.set_xlabel("Cut in error (%)")
    figure.legend(loc="outside upper center", ncols=3)


LAYOUT = Layout(
    title="Year-class forecast",
    captions={
        "forecasts": "The median forecast and its 90% interval, the number of surveys used, and "
        "the forecast in logs with its standard error (for RCT3, internal and external).",
        "surveys": "What each survey says alone, in logs of recruitment (predicted, se), from n "
        "earlier year classes, and its weight when pooled. The default method then corrects the "
        "pooled value for recent errors.",
        "skill": "Hindcast scores with 95% intervals: the error in logs (rmse), the share of the "
        "historic mean's squared error removed (skill), the share of variance explained (r2), the "
        "share of outcomes in their 90% interval, and the error on RCT3's scale, ln(recruits + 1).",
        "hindcast": "Each year class forecast from earlier ones only, with its 90% interval.",
        "arrival": "Hindcasts as the surveys arrive: the error made (rmse) and the error claimed "
        "(se), both in logs, and the coverage of the 90% intervals.",
        "contributions": "The error with and without each survey, over the n hindcasts that used "
        "it. The gain is the share of the error that it removes.",
        "recruitment": "Recruitment by year class, as read.",
        "indices": "The indices by year class, as read.",
    },
    key_tables=("forecasts", "surveys", "skill", "arrival", "contributions"),
    charts=_charts,
)
