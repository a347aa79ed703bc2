"""The presentation of ``drivers``: its figures, and the place and caption of each table."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from yearclass.drivers import maps
from yearclass.drivers.candidates import Candidate
from yearclass.findings import FACTOR, YES
from yearclass.report import drawing, references
from yearclass.report.layout import (
    ANSWER,
    BLUE,
    DATA,
    DIAGNOSTICS,
    GREY,
    RED,
    RESULTS,
    Chart,
    Layout,
)
from yearclass.result import Record
from yearclass.stock import months

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def charts(record: Record) -> Iterator[Chart]:
    """The figures of a result. A search that found nothing does not lead with its best."""
    tables, searched = record.tables, len(record.tables["candidates"]) > 1
    leads = tables["findings"].answer[0] == YES or not searched
    what = "the best candidate" if searched else "the covariate"
    caveat = "" if leads else " It does not stand out: the best of a search often looks this good."
    yield Chart(
        "relation",
        f"{record.settings['of'].capitalize()} against {what}, both without their trends.{caveat}",
        partial(_relation, record),
        place=ANSWER if leads else DIAGNOSTICS,
    )
    if searched:
        yield Chart(
            "search",
            "The best candidate, beside the best that the same search finds in series that have "
            "no driver. To stand out it must pass the threshold.",
            partial(_search, record),
            size=(drawing.WIDTH, 2.6),
            place=RESULTS if leads else ANSWER,
        )
        yield from maps.charts(tables["candidates"], record.settings["threshold"])
    if "through_time" in tables:
        yield Chart(
            "through_time",
            "The size of that relation in each run of 15 years, with 95% limits. These do not "
            "allow for the search, and neighbouring runs share most of their years.",
            partial(_through_time, record),
            size=(drawing.WIDTH, 2.8),
            place=RESULTS if leads else DIAGNOSTICS,
        )
    if "hindcast" in tables:
        yield Chart(
            "hindcast",
            "The error of each year's forecast from earlier years alone, with the candidate that "
            "was then best and without.",
            partial(_hindcast, record),
            size=(drawing.WIDTH, 2.8),
        )


def _best(record: Record) -> str:
    first = record.tables["candidates"].iloc[0]
    return str(Candidate(first.covariate, months.season(first.months or None), first.lag))


def _effect_axis(axes: Axes, record: Record, of_factor: str, of_percent: str) -> None:
    unit = record.settings["unit"]
    if unit == FACTOR:
        axes.set_yscale("log")
    axes.axhline(1 if unit == FACTOR else 0, color=GREY, linewidth=0.8)
    axes.set_ylabel(of_factor if unit == FACTOR else f"{of_percent} ({unit})")


def _relation(record: Record, figure: Figure) -> None:
    table, axes = record.tables["relation"].sort_values("detrended"), figure.add_subplot()
    axes.scatter(table.detrended, table.response, s=6 + 18 * table.weight, color=BLUE)
    best = record.tables["candidates"].iloc[0]
    corrected = best.estimate != best.uncorrected
    label = "Fit, corrected for the search" if corrected else "Fit"
    axes.plot(table.detrended, table.fitted, color=RED, label=label)
    name = record.settings["of"].capitalize()
    _effect_axis(axes, record, f"{name}, times the expected", "Extra growth")
    axes.set_xlabel(_best(record))
    ends = table.loc[[*table.index[[0, -1]], table.response.idxmax(), table.response.idxmin()]]
    ends = ends.drop_duplicates("year")
    drawing.label_points(axes, ends.detrended, ends.response, ends.year)
    figure.legend()


def _search(record: Record, figure: Figure) -> None:
    axes, best = figure.add_subplot(), abs(record.tables["candidates"].z[0])
    axes.hist(record.draws["best"], bins=30, color="#BBBBBB", label="Best by chance")
    axes.axvline(record.settings["threshold"], color="black", linestyle="--", label="Threshold")
    axes.axvline(best, color=RED, linewidth=2.5, label="Best in the data")
    axes.set(xlabel="Evidence for the best candidate (z)", ylabel="Searches")
    figure.legend()


def _through_time(record: Record, figure: Figure) -> None:
    table, axes = record.tables["through_time"], figure.add_subplot()
    middle = (table.first_year + table.last_year) / 2
    axes.fill_between(middle, table.low, table.high, color=BLUE, alpha=0.2, linewidth=0)
    axes.plot(middle, table["size"], color=BLUE, marker="o", markersize=3)
    _effect_axis(axes, record, "High year over low year", "High less low")
    axes.set(xlabel="Middle year", title=_best(record))
    drawing.whole_numbers(axes)
    no_effect = 1 if record.settings["unit"] == FACTOR else 0
    usual = table.low.quantile(0.1), table.high.quantile(0.9)
    drawing.robust_limits(axes, keep=[no_effect, *usual])


def _hindcast(record: Record, figure: Figure) -> None:
    table, axes, unit = record.tables["hindcast"], figure.add_subplot(), record.settings["unit"]
    without, error = table.error_without, table.error
    if unit == FACTOR:
        without, error = np.exp(without), np.exp(error)
    axes.vlines(table.year, without, error, color="#BBBBBB", linewidth=1)
    axes.plot(table.year, without, "o", color=GREY, markerfacecolor="white", label="Without")
    axes.plot(table.year, error, "o", color=BLUE, label="With the covariate")
    _effect_axis(axes, record, "Outcome over forecast", "Error")
    axes.set_xlabel(record.settings["time"].capitalize())
    drawing.whole_numbers(axes)
    figure.legend()


def places(record: Record) -> Mapping[str, str]:
    """Where each table stands in the report."""
    return {"through_time": DIAGNOSTICS, "hindcast": DIAGNOSTICS, "relation": DATA}


LAYOUT = Layout(
    title="What drives it?",
    captions={
        "best": "The best candidate and those that the data cannot tell from it, or the best five "
        "if none stands out. The size is the change from a low year to a high one, with 95% limits "
        "that allow for the search.",
        "candidates": "Every candidate, best first. The estimate is the change for one unit of the "
        "covariate: in the log of recruitment or survival, or in percent of size. It is corrected "
        "for the search where the candidate stands out. A rival fits about as well as the best.",
        "relation": "The best candidate's value in each year, and the response beside what its "
        "trend would give.",
        "through_time": "The size of the best relation in each run of 15 years, with 95% limits.",
        "hindcast": "The candidate that was best before each year, and the error of its forecast: "
        "in logs for recruitment and survival, and in percent of size for growth.",
    },
    key_tables=("best",),
    charts=charts,
    places=places,
    references=(references.BRADFORD, references.MYERS_CADIGAN, references.SHELTON),
    headings={
        "size": "High against low",
        "p": "p alone",
        "p_search": "p, allowing for the search",
        "candidates.estimate": "Per unit",
        "relation.covariate": "Value",
        "error": "Error with it",
    },
)
