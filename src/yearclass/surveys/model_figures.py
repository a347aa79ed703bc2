"""The figures of the cohort model's estimates, drawn from a result's tables alone."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from yearclass.report import drawing
from yearclass.report.layout import ANSWER, BLUE, GREEN, GREY, MARKERS, RED, Chart
from yearclass.surveys.fleet_figures import Tables, fleet_style
from yearclass.surveys.tables import UNSEPARATED

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ERROR = "Error (SD of the log index)"
_MOST_PAIRS = 6
_NO_EFFECT = 1.001


def charts(tables: Tables, final_age: int) -> Iterator[Chart]:
    """The answer first."""
    yield Chart(
        "overview",
        f"Above, each survey's error at each age. Below, each year class's strength at age "
        f"{final_age}, with 95% limits.",
        partial(_overview, tables, final_age),
        (drawing.WIDTH, 4.2),
        ANSWER,
    )
    caption = "The error of each survey at each age, with 95% limits."
    yield Chart("errors", caption, partial(_errors, tables["errors"]))
    if len(tables["determination"]):
        caption = (
            f"By what age is strength set? The R² of true log abundance at each age with that at "
            f"age {final_age}, free of survey error, with 95% limits."
        )
        draw = partial(_determination, tables["determination"], final_age)
        yield Chart("determination", caption, draw, (drawing.WIDTH, 2.6))
    if len(worth := tables["worth"]):
        caption = "What each survey is worth: the error on the strength of the newest year classes."
        yield Chart("worth", caption, partial(_worth, worth))
    cruises = tables["cruises"]
    if len(varying := cruises[cruises.high > _NO_EFFECT * cruises.low]):
        caption = (
            "How high each cruise read across its ages, against the years around it, with 95% "
            "limits. A survey whose ages share no error has no panel."
        )
        yield Chart("cruises", caption, partial(_cruises, varying))
    if len(drift := tables["drift"]):
        caption = "The ratio of two surveys at the ages that they share. A sloping line is drift."
        if len(drift) > _MOST_PAIRS:
            caption += (
                f" These are the {_MOST_PAIRS} pairs of {len(drift)} with the clearest trend."
            )
        yield Chart("drift", caption, partial(_drift, tables))


def _estimates(axes: Axes, x: pd.Series, rows: pd.DataFrame, y: str, **style: Any) -> None:
    """Symbols with their limits. Nothing is drawn, or added to the legend, without rows."""
    if len(rows):
        axes.vlines(x[rows.index], rows.low, rows.high, color=style["color"], linewidth=0.7)
        axes.plot(x[rows.index], rows[y], "o", markersize=style.pop("markersize", 3.5), **style)


def _overview(tables: Tables, final_age: int, figure: Figure) -> None:
    above, below = figure.subplots(2, 1)
    for place, (survey, own) in enumerate(tables["errors"].groupby("survey", sort=False)):
        style = fleet_style(tables, str(survey)) | {"marker": MARKERS[place % len(MARKERS)]}
        above.plot(own.age, own.sd, linewidth=0.9, markersize=3.5, **style)
    above.set(xlabel="Age", ylabel="Error (log SD)", ylim=(0, 1.08 * tables["errors"].sd.max()))
    classes = tables["year_classes"]
    young = classes.last_age < final_age
    _estimates(
        below, classes.year_class, classes[~young], "estimate", color="black", markersize=2.5
    )
    forecast = {
        "color": "black",
        "markerfacecolor": "white",
        "label": f"Not seen at age {final_age}",
    }
    _estimates(below, classes.year_class, classes[young], "estimate", **forecast)
    below.axhline(1, color=GREY, linewidth=0.8, linestyle="--", label="Average strength")
    below.set(xlabel="Year class", ylabel="Strength", yscale="log")
    for axes in (above, below):
        drawing.whole_numbers(axes)
    figure.legend()


def _errors(errors: pd.DataFrame, figure: Figure) -> None:
    surveys = dict(list(errors.groupby("survey", sort=False)))
    made = drawing.panels(
        figure, list(surveys), sharex=True, sharey=True, xlabel="Age", ylabel=_ERROR
    )
    for axes, own in zip(made, surveys.values(), strict=True):
        doubtful = own.note == UNSEPARATED
        _estimates(axes, own.age, own[~doubtful], "sd", color=BLUE, label="Error")
        hollow = {"markerfacecolor": "white", "label": "Hard to tell from mortality"}
        _estimates(axes, own.age, own[doubtful], "sd", color=BLUE, **hollow)
        if own.cruise.any():
            axes.plot(
                own.age, own.cruise, "--", color=GREY, linewidth=0.9, label="Shared by a cruise"
            )
        if own.slow.any():
            axes.axhline(
                own.slow.iloc[0], linestyle=":", color=RED, label="Slow change, in addition"
            )
        drawing.whole_numbers(axes)
    top = max(min(errors.high.max(), 2 * errors.sd.max()), errors.slow.max())
    made[0].set_ylim(0, 1.05 * top)
    figure.legend()


def _determination(ages: pd.DataFrame, final_age: int, figure: Figure) -> None:
    axes, known = figure.subplots(), ages.note == ""
    axes.plot([*ages.age, final_age], [*ages.r2, 1], color=GREY, linewidth=0.8)
    _estimates(axes, ages.age, ages[known], "r2", color=BLUE, label="Estimate")
    hollow = {"markerfacecolor": "white", "label": "Hard to tell from survey error"}
    _estimates(axes, ages.age, ages[~known], "r2", color=BLUE, **hollow)
    axes.set(xlabel="Age", ylabel=f"R² with age {final_age}", ylim=(0, 1.04))
    drawing.whole_numbers(axes)
    figure.legend()


def _worth(worth: pd.DataFrame, figure: Figure) -> None:
    newest, surveys = worth.year_class.drop_duplicates().nlargest(2), worth.survey.unique()
    made = drawing.panels(
        figure,
        [f"{year_class} year class" for year_class in newest],
        height=0.9 + 0.3 * len(surveys),
        sharex=True,
        sharey=True,
        xlabel="Standard error of log strength",
    )
    places = np.arange(len(surveys))
    for axes, year_class in zip(made, newest, strict=True):
        own = worth[worth.year_class == year_class]
        axes.hlines(places, own.se_halved, own.se_without, color=GREY, linewidth=0.7)
        axes.axvline(own.se.iloc[0], color=GREY, linestyle="--", linewidth=0.9, label="As it is")
        axes.plot(own.se_halved, places, "s", color=GREEN, label="With its error halved")
        axes.plot(own.se_without, places, "o", color=RED, label="Without the survey")
    made[0].set_yticks(places, surveys)
    made[0].set(ylim=(len(surveys) - 0.5, -0.5), xlim=(0, 1.08 * worth.se_without.max()))
    figure.legend()


def _cruises(cruises: pd.DataFrame, figure: Figure) -> None:
    surveys = dict(list(cruises.groupby("survey", sort=False)))
    ylabel = "Reading (1 = usual)"
    made = drawing.panels(
        figure,
        list(surveys),
        across=2,
        height=None if len(surveys) < 3 else 1.4,
        sharex=True,
        sharey=True,
        xlabel="Year",
        ylabel=ylabel,
    )
    for axes, own in zip(made, surveys.values(), strict=True):
        usual = own.reads == ""
        axes.axhline(1, color=GREY, linewidth=0.8)
        _estimates(
            axes, own.year, own[usual], "estimate", color="#999999", markersize=2, label="Cruise"
        )
        _estimates(axes, own.year, own[~usual], "estimate", color=RED, label="Clearly high or low")
        axes.set_yscale("log")
        drawing.whole_numbers(axes)
    made[0].set_ylim(min(cruises.low.min() / 1.1, 0.7), max(cruises.high.max() * 1.1, 1.4))
    figure.legend()


def _drift(tables: Tables, figure: Figure) -> None:
    pairs, ratios = tables["drift"].nsmallest(_MOST_PAIRS, "p"), tables["ratios"]
    titles = [f"{row.survey} over {row.other}" for row in pairs.itertuples()]
    made = drawing.panels(
        figure,
        titles,
        across=2,
        height=None if len(pairs) < 3 else 1.5,
        sharex=True,
        sharey=True,
        xlabel="Year",
        ylabel="Ratio (1 = its mean)",
    )
    for axes, pair in zip(made, pairs.itertuples(), strict=True):
        own = ratios[(ratios.survey == pair.survey) & (ratios.other == pair.other)]
        axes.plot(own.year, own.ratio, "o", color=BLUE, markersize=2.5, label="Year")
        axes.plot(own.year, own.line, color=GREY, linewidth=0.9, label="Trend")
        axes.set_yscale("log")
        drawing.whole_numbers(axes)
    figure.legend()
