"""The figures and captions of ``predictability``."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from yearclass.recruitment import published, sampling
from yearclass.report import drawing, references
from yearclass.report.layout import (
    ANSWER,
    BLUE,
    DATA,
    DIAGNOSTICS,
    GREEN,
    GREY,
    RED,
    SKY,
    Chart,
    Layout,
)
from yearclass.result import Record
from yearclass.words import number

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_NAMES = 8


def r2_axis(axes: Axes, label: str = "R² with log recruitment") -> None:
    """A vertical axis of R^2, with the two thresholds."""
    meanings = "Strength is set", "Useful to management"
    for threshold, meaning, dashes in zip(published.THRESHOLDS, meanings, (":", "-."), strict=True):
        key = f"{meaning} ({threshold})"
        axes.axhline(threshold, color=GREY, lw=0.8, ls=dashes, zorder=0, label=key)
    axes.set(ylim=(-0.02, 1.02), ylabel=label)


def name_stages(axes: Axes, names: Sequence[str], label: str) -> None:
    """Stage names along the bottom, thinned out if there are many."""
    step = -(-len(names) // _MOST_NAMES)
    axes.set_xticks(range(0, len(names), step), names[::step])
    axes.set(xlim=(-0.6, len(names) - 0.4), xlabel=label)


def draw_short_series(table: pd.DataFrame, years: int, figure: Figure) -> None:
    """Boxes of sample R^2, as in Bradford's Figure 5."""
    axes, rows = figure.subplots(), table[table.predictor == "abundance"]
    names = list(rows.stage.unique())
    for method, offset, colour in (("exact", -0.18, BLUE), ("simulated", 0.18, RED)):
        q = rows.pivot(index="stage", columns="statistic", values=method).loc[names]
        x = np.arange(len(names)) + offset
        axes.vlines(x, q.low, q.high, color=colour, lw=1)
        fill = {"color": SKY} if method == "exact" else {"color": "white", "hatch": "///"}
        box = {"bottom": q.quartile_1, "edgecolor": colour, "zorder": 2, **fill}
        axes.bar(x, q.quartile_3 - q.quartile_1, 0.28, label=method.capitalize(), **box)
        axes.hlines(q["median"], x - 0.14, x + 0.14, color="black", lw=1.6, zorder=3)
    least = float(sampling.critical_r(years)) ** 2
    axes.axhline(least, color="black", lw=0.8, ls="--", label="Significant above (5% level)")
    r2_axis(axes, f"Sample R² from {years} years")
    name_stages(axes, names, "Abundance at the end of the stage")
    figure.legend()


def draw_length(table: pd.DataFrame, figure: Figure) -> None:
    """R^2 against the length of the early stage, as in Bradford's Figure 6."""
    axes = figure.subplots()
    axes.plot(table.days, table.r2, "o-", color=BLUE, label="Abundance at its end")
    axes.plot(table.days, table.r2_next, "s--", color=RED, label="At the end of the next stage")
    axes.set_xlabel(f"Length of the stage '{table.stage.iloc[0]}' (days)")
    r2_axis(axes)
    figure.legend()


def draw_scales(stages: pd.DataFrame, raw: pd.DataFrame, figure: Figure) -> None:
    """What is lost in going from logs to numbers."""
    axes, x = figure.subplots(), np.arange(len(stages))
    for offset, r, colour, hatch, label in (
        (-0.27, stages.r_abundance, BLUE, "", "Log recruits, log abundance"),
        (0.0, raw.r_log_abundance, RED, "///", "Recruits, log abundance"),
        (0.27, raw.r_abundance, GREEN, "...", "Recruits, abundance"),
    ):
        axes.bar(x + offset, r**2, 0.27, color=colour, hatch=hatch, edgecolor="white", label=label)
    r2_axis(axes, "R² with recruitment")
    name_stages(axes, list(stages.stage), "Abundance at the end of the stage")
    figure.legend()


def _draw_age(record: Record, figure: Figure) -> None:
    axes, stages = figure.subplots(), record.tables["stages"]
    places = np.arange(len(stages))
    axes.plot(places, stages.r2, "o-", color=BLUE, lw=1, zorder=3, label="True R²")
    label = f"95% of {record.settings['years']}-year series"
    axes.vlines(places, stages.r2_low, stages.r2_high, color=SKY, lw=3, label=label)
    if "uncertainty" in record.tables:
        line = record.tables["uncertainty"].iloc[: len(stages)]
        label = "95% interval from the fitted line"
        axes.fill_between(places, line.low, line.high, color=RED, alpha=0.2, lw=0, label=label)
    names = [f"{row.stage}\n(day {number(row.day)})" for row in stages.itertuples()]
    name_stages(axes, names, "Abundance at the end of the stage")
    r2_axis(axes)
    figure.legend()


def _draw_mortality(record: Record, figure: Figure) -> None:
    axes, table = figure.subplots(), record.tables["mortality"]
    axes.bar(range(len(table)), table.r2, 0.55, color=SKY, label="True mortality")
    if record.settings["survey_cv"]:
        axes.plot(table.r2_surveyed, "o", color="black", label="Estimated from two surveys")
    if "proxies" in record.tables:
        proxies = record.tables["proxies"]
        positions = [list(table.stage).index(stage) for stage in proxies.stage]
        axes.plot(positions, proxies.r2, "D", color=RED, label="Environmental proxy")
    r2_axis(axes)
    name_stages(axes, list(table.stage), "Mortality during the stage")
    figure.legend()


def _charts(record: Record) -> list[Chart]:
    found, years = record.tables, record.settings["years"]
    charts = [
        Chart(
            "r2_by_age",
            "How well log abundance at the end of each stage predicts log recruitment. The last "
            "stage ends at recruitment itself.",
            partial(_draw_age, record),
            (drawing.WIDTH, 3.8),
            ANSWER,
        ),
        Chart(
            "r2_mortality",
            "How well each stage's mortality predicts log recruitment. This is the ceiling for an "
            "environmental variable that acts through that stage alone.",
            partial(_draw_mortality, record),
        ),
        Chart(
            "raw_scale",
            "R² on the log scale, and for numbers of recruits, which is what a catch limit needs.",
            partial(draw_scales, found["stages"], found["raw_scale"]),
        ),
    ]
    if (found["short_series"].predictor == "abundance").any():
        caption = (
            f"The R² that {years} years of data would show: median, middle half and 95% range, "
            "from the exact distribution and from simulated series."
        )
        draw = partial(draw_short_series, found["short_series"], years)
        charts.insert(1, Chart("short_series", caption, draw))
    if "length_sensitivity" in found:
        caption = (
            "R² as one stage is lengthened at the expense of the next, with their joint length "
            "and total mortality held."
        )
        draw = partial(draw_length, found["length_sensitivity"])
        charts.append(Chart("stage_length", caption, draw, place=DIAGNOSTICS))
    return charts


def _places(record: Record) -> dict[str, str]:
    doubts = ("short_series", "line_sensitivity", "length_sensitivity")
    return {**dict.fromkeys(doubts, DIAGNOSTICS), "mortality": DATA}


LAYOUT = Layout(
    title="How well could each stage predict recruitment?",
    captions={
        "stages": "Correlations of log recruitment with each stage's total mortality and with log "
        "abundance at its end. The range of R² holds 95% of series of the length given.",
        "thresholds": "The first stage to pass each R²; empty if none does before recruitment.",
        "proxies": "Environmental proxies for one stage's mortality, and the chance that each "
        "would be significant.",
        "uncertainty": "95% intervals of the true R², from the fitted line's uncertainty, and "
        "with one stock's scatter about the line as well.",
        "mortality": "The life table as used: daily mortality, its variance after any correction, "
        "and its R² with log recruitment, true and as estimated from two surveys.",
        "recruitment": "The variability of recruitment, the part of the last stage's variance "
        "that density does not set, and the strongest density dependence that is feasible.",
        "raw_scale": "Correlations with recruitment itself, not its log.",
        "short_series": "Quantiles of sample R² (low 2.5%, high 97.5%) and the chance of "
        "significance, exact and simulated. p compares the two.",
        "line_sensitivity": "R² with the variance-mean line's slope or intercept at a 95% limit.",
        "length_sensitivity": "R² at the end of one stage, and of the next, against its length.",
    },
    key_tables=("stages", "proxies"),
    charts=_charts,
    places=_places,
    references=(references.BRADFORD, references.MERTZ_MYERS),
    headings={
        "r2": "R²",
        "r_mortality": "r with mortality",
        "r_abundance": "r with abundance",
        "r_log_abundance": "r with log abundance",
        "r2_surveyed": "R² as surveyed",
        "r2_next": "R² of the next stage",
    },
)
