"""The figures of a forecast."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from yearclass.recruitment.scatter import line_and_r
from yearclass.report import drawing, references
from yearclass.report.layout import ANSWER, BLUE, DATA, DIAGNOSTICS, GREY, RED, Chart, Layout
from yearclass.result import Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_STYLES = {"default": ("Default method", BLUE, "o"), "rct3": ("RCT3", RED, "s")}
_MOST_PANELS = 6
_MEAN: dict[str, Any] = {"color": GREY, "linestyle": "--", "linewidth": 0.8}


def _charts(record: Record) -> Iterator[Chart]:
    yield Chart(
        "forecast",
        "Past recruitment, and the forecast median with its 90% interval. The scale is "
        "logarithmic, so a zero is not shown.",
        partial(_forecast, record),
        place=ANSWER,
    )
    if names := _weightiest(record):
        yield Chart(
            "surveys",
            f"Recruitment against each survey used, up to the {_MOST_PANELS} with most weight. The "
            "line and r are those of the points drawn, which leave out zeros. The first forecast "
            "that the survey has seen is placed at its value, but is from all surveys together.",
            partial(_surveys, record, names),
        )
    if "hindcast" in record.tables:
        yield Chart(
            "hindcast",
            "Each year class forecast from earlier ones only, by both methods, with 90% intervals. "
            "The widest intervals may be cut off.",
            partial(_hindcast, record),
            place=DIAGNOSTICS,
        )
        yield Chart(
            "arrival",
            "Left: the hindcast error as the surveys arrive, from the top down. Right: how much "
            "each survey cuts the error when added to all the others, in the years that used it.",
            partial(_arrival, record),
            (drawing.WIDTH, 1.8 + 0.3 * len(record.settings["index"])),
            DIAGNOSTICS,
        )


def _positive(values: pd.Series) -> pd.Series:
    return values.where(values > 0)


def _recruits_label(record: Record) -> str:
    name = record.settings["recruits"]
    return f"{name}, as numbers" if name in record.settings["logged"] else name


def _bars(axes: Axes, x: pd.Series, forecasts: pd.DataFrame, method: str, label: str) -> None:
    _, colour, marker = _STYLES[method]
    middle, low, high = (
        forecasts[name].clip(1e-100, 1e100) for name in ("recruits", "low", "high")
    )
    middle = middle.where(forecasts.recruits > 0)
    low = low.where(forecasts.low > 0, middle / 100)
    axes.plot(x, middle, marker, color=colour, label=label)
    axes.vlines(x, low, high, color=colour, linewidth=1, label="90% interval")


def _forecast(record: Record, figure: Figure) -> None:
    past, forecasts = record.tables["recruitment"], record.tables["forecasts"]
    axes = figure.subplots()
    years = np.arange(past.year_class.min(), past.year_class.max() + 1)
    recruits = _positive(past.set_index("year_class").recruits.reindex(years))
    axes.plot(years, recruits, ".-", color="black", linewidth=0.8, label="Recruitment")
    earlier = recruits[years < forecasts.year_class.min()]
    axes.axhline(np.exp(np.log(earlier).mean()), label="Past average (geometric)", **_MEAN)
    _bars(axes, forecasts.year_class, forecasts, record.settings["method"], "Forecast")
    axes.set(yscale="log", xlabel="Year class", ylabel=_recruits_label(record))
    drawing.whole_numbers(axes)
    drawing.robust_limits(axes, keep=forecasts[["recruits", "low", "high"]].iloc[0])
    figure.legend()


def _weightiest(record: Record) -> list[str]:
    table = record.tables["surveys"].dropna(subset=["weight", "index"])
    chosen = table.groupby("survey").weight.max().nlargest(_MOST_PANELS).index
    return [name for name in record.settings["index"] if name in chosen]


def _surveys(record: Record, names: list[str], figure: Figure) -> None:
    indices, forecasts = record.tables["indices"], record.tables["forecasts"]
    recruitment = record.tables["recruitment"].query("recruits > 0")
    recruitment = recruitment[recruitment.year_class < forecasts.year_class.max()]
    panels = drawing.panels(
        figure, names, across=2, sharey=True, xlabel="Survey index", ylabel=_recruits_label(record)
    )
    for axes, name in zip(panels, names, strict=True):
        own = indices[indices.survey == name]
        axes.set_yscale("log")
        if name not in record.settings["logged"] and (own.value > 0).any():
            own = own[own.value > 0]
            axes.set_xscale("log")
        past, coming = (own.merge(table, on="year_class") for table in (recruitment, forecasts))
        axes.plot(past.value, past.recruits, ".", color="black", label="Past year class")
        line_and_r(axes, past.value.to_numpy(), past.recruits.to_numpy())
        coming = coming.head(1)
        _bars(axes, coming.value, coming, record.settings["method"], "Forecast")
        axes.margins(0.08, 0.14)
        labelled = coming[coming.recruits > 0]
        colour = _STYLES[record.settings["method"]][1]
        drawing.label_points(axes, labelled.value, labelled.recruits, labelled.year_class, colour)
    figure.legend()


def _hindcast(record: Record, figure: Figure) -> None:
    titles, scale = [title for title, *_ in _STYLES.values()], _recruits_label(record)
    panels = drawing.panels(
        figure,
        titles,
        across=1,
        height=2,
        sharex=True,
        sharey=True,
        xlabel="Year class",
        ylabel=scale,
    )
    for axes, method in zip(panels, _STYLES, strict=True):
        table = record.tables["hindcast"]
        table = table[table.method == method]
        years, observed = table.year_class, _positive(table.observed)
        missed = (table.observed < table.low) | (table.observed > table.high)
        _bars(axes, years, table, method, _STYLES[method][0])
        axes.plot(years[~missed], observed[~missed], ".", color="black", label="Outcome")
        axes.plot(years[missed], observed[missed], "x", color="black", label="Outside the interval")
        axes.plot(years, table.historic_mean, label="Past average (geometric)", **_MEAN)
        axes.set_yscale("log")
        drawing.whole_numbers(axes)
    drawing.robust_limits(panels[0], keep=observed.dropna())
    figure.legend()


def _arrival(record: Record, figure: Figure) -> None:
    left, right = figure.subplots(1, 2, sharey=True)
    arrival, gains = record.tables["arrival"], record.tables["contributions"]
    for shift, (method, (label, colour, marker)) in zip((-0.1, 0.1), _STYLES.items(), strict=True):
        steps, gain = arrival[arrival.method == method], gains.gain[gains.method == method]
        left.plot(steps.rmse, steps.surveys, marker=marker, color=colour, label=label)
        right.plot(100 * gain, np.arange(1, len(gain) + 1) + shift, marker, color=colour)
    mean = record.tables["skill"].query("measure == 'rmse'").estimate.iloc[-1]
    left.axvline(mean, label="Past average", **_MEAN)
    names = ["No survey", *(f"+ {name}" for name in record.settings["index"])]
    left.set_yticks(range(len(names)), names)
    left.set(xlim=(0, None), ylim=(len(names) - 0.5, -0.5), xlabel="Error in logs (RMS)")
    right.axvline(0, color="black", linewidth=0.8)
    right.set_xlabel("Cut in error (%)")
    drawing.robust_limits(right, "x", keep=[0, *(100 * gains.gain.nlargest(1))])
    figure.legend()


def _places(record: Record) -> dict[str, str]:
    return {
        **dict.fromkeys(("skill", "hindcast", "arrival", "contributions"), DIAGNOSTICS),
        **dict.fromkeys(("recruitment", "indices"), DATA),
    }


LAYOUT = Layout(
    title="How large is the coming year class?",
    captions={
        "forecasts": "The median forecast and its 90% interval, the number of surveys used, and "
        "the forecast in logs with its standard error (for RCT3, internal and external).",
        "surveys": "What each survey says alone, in logs of recruitment, and its weight when "
        "pooled. The default method then corrects the pooled value for recent errors.",
        "skill": "Hindcast scores with every survey, and their 95% intervals: the error in logs "
        "(rmse), the share of the historic mean's squared error removed (skill), the share of "
        "variance explained (r2), the share of outcomes in their 90% interval, and the error on "
        "RCT3's scale, ln(recruits + 1).",
        "hindcast": "Each year class forecast from earlier ones only, with its 90% interval.",
        "arrival": "Hindcasts as the surveys arrive: the error made and the error claimed, both in "
        "logs, and the coverage of the 90% intervals.",
        "contributions": "The error with and without each survey, over the hindcasts that used "
        "it. The gain is the share of the error that it removes.",
        "recruitment": "Recruitment by year class, as read.",
        "indices": "The indices by year class, as read.",
    },
    key_tables=("forecasts", "surveys", "skill", "arrival", "contributions"),
    charts=_charts,
    places=_places,
    references=(references.BRADFORD, references.SHEPHERD),
    headings={
        "n": "Year classes",
        "forecasts.pooled": "Before correction",
        "arrival.rmse": "Error made",
        "arrival.se": "Error claimed",
        "contributions.rmse": "Error with it",
        "contributions.rmse_without": "Error without it",
    },
)
