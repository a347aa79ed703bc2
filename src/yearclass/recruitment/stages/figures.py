"""The figures and captions of ``compare_stages``."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from yearclass.recruitment import published
from yearclass.recruitment.scatter import line_and_r
from yearclass.recruitment.stages import findings
from yearclass.recruitment.stages.influence import omissions
from yearclass.report import drawing, references
from yearclass.report.layout import ANSWER, BLUE, DATA, DIAGNOSTICS, GREY, RED, Chart, Layout
from yearclass.result import Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_PANELS, _MOST_INDICES, _MOST_STEPS = 6, 10, 12
_STEPS = "Key factors and density dependence"


def _strongest(record: Record, most: int) -> pd.DataFrame:
    """The rows of the strongest indices, in their given order."""
    return findings.ranked(record.tables["correlations"]).head(most).sort_index()


def _intervals(figure: Figure, labels: Iterable[str], rows: pd.DataFrame) -> Axes:
    axes = figure.subplots()
    axes.hlines(range(len(rows)), rows.low, rows.high, color=BLUE, label="95% interval")
    axes.set_yticks(range(len(rows)), list(labels))
    axes.set_ylim(len(rows) - 0.4, -0.6)
    return axes


def _draw_correlations(record: Record, figure: Figure) -> None:
    rows = _strongest(record, _MOST_INDICES)
    axes, places = _intervals(figure, rows["index"], rows), np.arange(len(rows))
    shown = findings.significant(rows).to_numpy()
    kinds = (shown, BLUE, "Shown to predict"), (~shown, "white", "Not shown to predict")
    for which, fill, label in kinds:
        if which.any():
            axes.plot(rows.r[which], places[which], "o", color=BLUE, mfc=fill, ms=5, label=label)
    last = record.tables["influence"].query("omitted == 'last'").set_index("index").r_without
    label = "Without the last few years"
    axes.plot(last[rows["index"]], places + 0.25, "D", color=RED, mfc="none", ms=3.5, label=label)
    axes.axvline(0, color="black", lw=0.8)
    for threshold, dashes in zip(published.THRESHOLDS, (":", "--"), strict=True):
        axes.axvline(threshold**0.5, color=GREY, lw=0.8, ls=dashes, label=f"R² = {threshold}")
    axes.set(xlim=(None, 1.02), xlabel="Correlation with recruitment, in logs (r)")
    figure.legend()


def _pairs(record: Record) -> dict[str, pd.DataFrame]:
    pairs = record.tables["pairs"]
    return {
        name: pairs[pairs["index"] == name] for name in _strongest(record, _MOST_PANELS)["index"]
    }


def _draw_scatter(record: Record, figure: Figure) -> None:
    logged, recruits, pairs = record.settings["logged"], record.settings["recruits"], _pairs(record)
    panels = drawing.panels(
        figure, list(pairs), across=2, sharey=True, xlabel="Index", ylabel=recruits
    )
    for axes, (name, rows) in zip(panels, pairs.items(), strict=True):
        x, y = rows.log_index.to_numpy(), rows.log_recruits.to_numpy()
        last, *_, strongest = omissions(x, y)
        if name not in logged:
            x = np.exp(x)
            axes.set_xscale("log")
        if recruits not in logged:
            y = np.exp(y)
            axes.set_yscale("log")
        few, telling = last.positions.size, strongest.positions
        axes.plot(x[:-few], y[:-few], "o", color=BLUE, ms=3, label="Year class")
        axes.plot(x[-few:], y[-few:], "D", color=RED, ms=3.5, label="The last few")
        line_and_r(axes, x, y)
        axes.margins(0.08, 0.14)
        drawing.label_points(axes, x[telling], y[telling], rows.year_class.iloc[telling])
    figure.legend()


def _draw_series(record: Record, figure: Figure) -> None:
    pairs, scale = _pairs(record), "Log abundance (standard deviations)"
    panels = drawing.panels(
        figure, list(pairs), across=2, sharey=True, xlabel="Year class", ylabel=scale
    )
    for axes, rows in zip(panels, pairs.values(), strict=True):
        logs = rows.set_index("year_class")[["log_index", "log_recruits"]]
        years = range(logs.index.min(), logs.index.max() + 1)
        scores = ((logs - logs.mean()) / logs.std()).reindex(years)
        axes.plot(
            years, scores.log_recruits, "o-", color="black", ms=2, lw=0.8, label="Recruitment"
        )
        axes.plot(years, scores.log_index, "s--", color=BLUE, ms=2, lw=0.8, label="Index")
        drawing.whole_numbers(axes)
    figure.legend()


def _draw_shares(rows: pd.DataFrame, figure: Figure) -> None:
    axes = _intervals(figure, rows.term, 100 * rows[["low", "high"]])
    axes.plot(100 * rows.share, range(len(rows)), "o", color=BLUE, label="Share")
    axes.axvline(0, color="black", lw=0.8)
    axes.set_xlabel("Share of the variance of log recruitment (%)")
    figure.legend()


def _draw_slopes(rows: pd.DataFrame, figure: Figure) -> None:
    axes = _intervals(figure, (f"{row.earlier} to {row.later}" for row in rows.itertuples()), rows)
    if (corrected := np.flatnonzero(rows.n_se)).size:
        label = "Corrected for survey error"
        axes.plot(rows.slope.iloc[corrected], corrected, "o", color=BLUE, label=label)
    places = np.arange(len(rows)) + np.where(rows.n_se, 0.25, 0)
    axes.plot(rows.uncorrected, places, "D", color=RED, mfc="white", label="Not corrected")
    axes.axvline(1, color="black", lw=0.8, label="No density dependence")
    axes.set_xlabel("Slope of each log stage on the last")
    drawing.robust_limits(axes, "x", keep=[0, 1])
    figure.legend()


def _charts(record: Record) -> list[Chart]:
    count = len(record.tables["correlations"])
    shares = record.tables["key_factors"]
    slopes = record.tables["density_dependence"].dropna(subset="uncorrected")

    def which(most: int) -> str:
        return f"each of the {most} strongest indices" if count > most else "each index"

    def first(rows: pd.DataFrame) -> str:
        return f" The first {_MOST_STEPS} are drawn." if len(rows) > _MOST_STEPS else ""

    def size(rows: pd.DataFrame) -> tuple[float, float]:
        return drawing.WIDTH, 1.3 + 0.45 * min(len(rows), _MOST_STEPS)

    return [
        Chart(
            "correlations",
            f"The correlation of {which(_MOST_INDICES)} with recruitment. The intervals allow for "
            "autocorrelation, and the filled points also for the number of indices tried. An R² "
            "over 0.5 means that year-class strength is set, and one over 0.8 helps management.",
            partial(_draw_correlations, record),
            (drawing.WIDTH, 1.2 + 0.32 * min(count, _MOST_INDICES)),
            ANSWER,
        ),
        Chart(
            "scatter",
            f"Recruitment against {which(_MOST_PANELS)}, in the file's units. The year classes "
            "that do most for the correlation are labelled.",
            partial(_draw_scatter, record),
        ),
        Chart(
            "series",
            f"Recruitment and {which(_MOST_PANELS)} over the year classes that they share, both "
            "standardised.",
            partial(_draw_series, record),
            place=DATA,
        ),
        Chart(
            "key_factors",
            "Key-factor shares of the variance of log recruitment. They sum to 100%, and a "
            f"negative one damps the variation that came before it.{first(shares)}",
            partial(_draw_shares, shares.head(_MOST_STEPS)),
            size(shares),
            _STEPS,
        ),
        Chart(
            "density_dependence",
            "The slope of each log stage on the one before. A slope below 1 suggests density "
            f"dependence, but only once it is corrected for survey error.{first(slopes)}",
            partial(_draw_slopes, slopes.head(_MOST_STEPS)),
            size(slopes),
            _STEPS,
        ),
    ]


def _places(record: Record) -> dict[str, str]:
    return {
        **dict.fromkeys(("influence", "trends"), DIAGNOSTICS),
        **dict.fromkeys(("series", "pairs"), DATA),
        **dict.fromkeys(("key_factors", "density_dependence"), _STEPS),
    }


LAYOUT = Layout(
    title="How well do my surveys predict recruitment?",
    captions={
        "correlations": "Each log index against log recruitment, with 95% intervals. The p-value "
        "allows for autocorrelation, and the adjusted one also for the number of indices tried.",
        "thresholds": "Whether the data can tell each R² from 0.5 and from 0.8.",
        "influence": "Each correlation without its last, and its strongest, year classes.",
        "trends": "Trends in logs a year, and the correlation that is left without them.",
        "key_factors": "Shares of the variance of log recruitment, with 95% intervals.",
        "density_dependence": "Slopes between successive log stages, tested against 1. "
        "Reliability is the share of the earlier stage's variance that is not survey error.",
        "series": "Values, zeros and gaps in each series, and its rank correlation with "
        "recruitment, zeros included.",
        "pairs": "The logs that were correlated, and r without each year class.",
    },
    key_tables=("correlations",),
    charts=_charts,
    places=_places,
    references=(references.BRADFORD, references.MERTZ_MYERS, references.PYPER_PETERMAN),
    headings={
        "n": "Year classes",
        "n_effective": "Independent years",
        "n_se": "With an error",
        "p_adjusted": "p, adjusted",
        "r2": "R²",
        "r_without": "r without them",
        "pairs.r_without": "r without it",
        "r_detrended": "r without trends",
        "r_rank": "Rank correlation",
    },
)
