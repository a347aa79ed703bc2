"""The figures and the layout of a forecast of size."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from yearclass.report import drawing
from yearclass.report.layout import ANSWER, BLUE, DATA, DIAGNOSTICS, GREY, RED, Chart, Layout
from yearclass.result import Record
from yearclass.sizes.hindcast import DEFAULT, RECENT_MEAN
from yearclass.sizes.tables import FILLED, MEASURED, MODEL

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_YEARS_SHOWN = 15
_AGES_IN_ANSWER, _MOST_PANELS = 6, 18


def charts(record: Record) -> Iterator[Chart]:
    """The forecasts, their record against the recent mean, and the table as a whole."""
    forecasts = record.tables["forecasts"]
    ages = np.unique(forecasts["age"])
    modelled = np.unique(forecasts["age"][forecasts["basis"] == MODEL])
    observed = record.tables["observed"]
    counts = observed["age"][observed["year"] > observed["year"].max() - 10].value_counts()
    counts = counts.reindex(modelled, fill_value=0)
    some = _spread(modelled[counts >= counts.max() / 2], _AGES_IN_ANSWER)
    caption = (
        "Observed sizes and their forecasts with 90% intervals, beside the mean of the last three "
        "years. Each age has its own scale."
    )
    part = f" These are {len(some)} of the {len(ages)} ages." if len(some) < len(ages) else ""
    yield Chart("forecasts", caption + part, partial(_forecasts, record, some), place=ANSWER)
    if part:
        rest = _spread(np.setdiff1d(ages, some), _MOST_PANELS)
        yield Chart("other_ages", f"Other ages. {caption}", partial(_forecasts, record, rest))
    if len(record.tables["skill"]):
        ahead = record.tables["skill"]["ahead"].iloc[0]
        when = "a year ahead" if ahead == 1 else f"{ahead} years ahead"
        yield Chart(
            "errors",
            f"The typical error of past forecasts made {when}, at each age. Lower is better. The "
            "youngest age has no past as a cohort, so little can be gained there.",
            partial(_errors, record),
            (drawing.WIDTH, 2.8),
            DIAGNOSTICS,
        )
        if "hindcast" in record.tables:
            tried = _spread(_often_tried(record)["age"].to_numpy(), _MOST_PANELS)
            yield Chart(
                "hindcast",
                f"Each past year as it would have been forecast {when}, with 90% intervals.",
                partial(_hindcast, record, tried),
                place=DIAGNOSTICS,
            )
    yield Chart(
        "anomalies",
        "Each measured size beside the usual size of its age, with the forecasts to the right of "
        "the line. A good or bad year makes a column, and a large or small cohort a diagonal. "
        "Grey was not measured.",
        partial(_anomalies, record),
        (drawing.WIDTH, 2.8),
        DATA,
    )


def _often_tried(record: Record) -> pd.DataFrame:
    skill = record.tables["skill_by_age"]
    return skill[skill["years"] >= skill["years"].max() / 3]


def _spread(ages: np.ndarray, most: int) -> list[int]:
    return ages[np.unique(np.linspace(0, len(ages) - 1, most).round().astype(int))].tolist()


def _panels(record: Record, figure: Figure, ages: Sequence[int]) -> list[Axes]:
    settings = record.settings
    titles = [f"Age {age}+" if age == settings["plus_group"] else f"Age {age}" for age in ages]
    unit = f" ({settings['unit']})" if settings["unit"] else ""
    label = f"Mean {settings['quantity']}{unit}"
    grid = drawing.panels(figure, titles, sharex=True, xlabel="Year", ylabel=label)
    drawing.whole_numbers(grid[0])
    return grid


def _forecasts(record: Record, ages: Sequence[int], figure: Figure) -> None:
    forecasts, observed = record.tables["forecasts"], record.tables["observed"]
    first = np.unique(observed["year"][observed["status"] == MEASURED])[-_YEARS_SHOWN:][0]
    observed = observed[observed["year"] >= first]
    for axes, age in zip(_panels(record, figure, ages), ages, strict=True):
        seen, ahead = observed[observed["age"] == age], forecasts[forecasts["age"] == age]
        measured = seen[seen["status"] == MEASURED].set_index("year")["size"]
        measured = measured.reindex(range(first, forecasts["year"].min()))
        axes.plot(measured, "o-", color="black", markersize=2.5, linewidth=0.7, label="Observed")
        if len(filled := seen[seen["status"] == FILLED]):
            axes.plot(filled["year"], filled["size"], "x", color=GREY, ms=3, label="Filled in")
        axes.vlines(ahead["year"], ahead["low"], ahead["high"], BLUE, linewidth=1)
        axes.plot(ahead["year"], ahead["size"], "s", color=BLUE, markersize=3, label="Forecast")
        span = [ahead["year"].min() - 3, ahead["year"].max() + 0.5]
        mean = [ahead["recent_mean"].iloc[0]] * 2
        axes.plot(span, mean, "--", color=RED, linewidth=1, label="Three-year mean")
    figure.legend()


def _hindcast(record: Record, ages: Sequence[int], figure: Figure) -> None:
    table = record.tables["hindcast"]
    table = table[table["ahead"] == table["ahead"].min()]
    for axes, age in zip(_panels(record, figure, ages), ages, strict=True):
        own, mean = (
            table[(table["age"] == age) & (table["method"] == method)]
            for method in (DEFAULT, RECENT_MEAN)
        )
        axes.fill_between(own["year"], own["low"], own["high"], color=BLUE, alpha=0.18, lw=0)
        axes.plot(own["year"], own["observed"], "o", color="black", ms=2.5, label="Observed")
        axes.plot(own["year"], own["size"], color=BLUE, linewidth=1, label="Forecast")
        axes.plot(mean["year"], mean["size"], "--", color=RED, lw=1, label="Three-year mean")
    figure.legend()


def _errors(record: Record, figure: Figure) -> None:
    skill, axes = _often_tried(record), figure.subplots()
    axes.plot(skill["age"], 100 * skill["error"], "s-", color=BLUE, label="Forecast")
    errors = 100 * skill["error_recent_mean"]
    axes.plot(skill["age"], errors, "o--", color=RED, label="Three-year mean")
    axes.set(xlabel="Age", ylabel="Typical error (%)", ylim=(0, 1.08 * axes.dataLim.ymax))
    drawing.whole_numbers(axes)
    figure.legend()


def _anomalies(record: Record, figure: Figure) -> None:
    cells = pd.concat([record.tables["observed"], record.tables["forecasts"]])
    table = cells.dropna(subset="anomaly").pivot(index="age", columns="year", values="anomaly")
    ages, years = (np.arange(each.min(), each.max() + 1) for each in (table.index, table.columns))
    values = table.reindex(index=ages, columns=years).to_numpy()
    reach, axes = np.nanquantile(np.abs(values), 0.97), figure.subplots()
    edges = (np.append(each, each[-1] + 1) - 0.5 for each in (years, ages))
    mesh = axes.pcolormesh(*edges, values, cmap="RdBu", vmin=-reach, vmax=reach)
    axes.axvline(record.tables["forecasts"]["year"].min() - 0.5, color="black", linewidth=1)
    axes.set(xlabel="Year", ylabel="Age", facecolor="#bbbbbb")
    axes.grid(False)
    drawing.whole_numbers(axes, "both")
    figure.colorbar(mesh, label="Above the age's usual size (%)", extend="both")


def _places(record: Record) -> dict[str, str]:
    diagnostics = dict.fromkeys(("skill", "skill_by_age", "hindcast"), DIAGNOSTICS)
    return diagnostics | dict.fromkeys(("observed", "covariates"), DATA)


LAYOUT = Layout(
    title="Forecast of size at age",
    captions={
        "year_by_age": "The forecasts, with a column for each age, to paste into an assessment.",
        "forecasts": "Each forecast with its 90% interval, beside the three-year mean.",
        "change": "The change from the three-year mean over all ages, with 90% intervals.",
        "skill": "Past years forecast from earlier data alone. Errors are root-mean-square, of log "
        "size, and a ratio under 1 favours this model. Its interval is of 90%.",
        "skill_by_age": "The same at each age, at the shortest range.",
        "hindcast": "Each forecast of a past year, by each method, with its 90% interval.",
        "effects": "The change in a year's size at a typical age when a covariate is one standard "
        "deviation higher, with its 90% interval.",
        "covariates": "The covariates. A value not given is estimated, with a 90% interval.",
        "observed": "The sizes in the file, and how each was taken.",
    },
    key_tables=("year_by_age", "skill"),
    charts=charts,
    places=_places,
    headings={
        "ahead": "Years ahead",
        "years": "Years tried",
        "recent_mean": "Three-year mean",
        "error_recent_mean": "Error of the three-year mean",
        "ratio_no_covariates": "Ratio to no covariates",
        "coverage": "Share within the interval",
        "percent": "Change (%)",
        "anomaly": "Above the age's usual size (%)",
        "n": "Fish aged",
    },
)
