"""The figure of the cohort model's answer, drawn from a result's tables alone."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import pandas as pd

from yearclass import findings
from yearclass.report import drawing
from yearclass.report.layout import ANSWER, COLOURS, GREY, MARKERS, Chart
from yearclass.result import Record
from yearclass.survival import headline

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def chart(record: Record) -> Chart:
    """Each year class's relative survival."""
    table, span = record.tables["relative_survival"], headline.span(record.settings["answer_ages"])
    (differs,) = (one for one in findings.of(record) if one.question == headline.DIFFERS)
    caption = (
        f"Each year class's survival from {span} as a multiple of the typical one's, with 95% "
        "limits. It is drawn towards 1 as far as survey error could explain the indices."
    )
    if table.estimate.isna().all():
        caption = (
            f"The change in each year class's indices from {span}, as a multiple of the typical "
            "change. It cannot be told from survey error, so do not read it as survival."
        )
    elif differs.answer != findings.YES:
        caption += " No difference is established, so do not rank year classes by this."
    draw = partial(_by_year_class, table)
    return Chart("relative_survival", caption, draw, place=ANSWER)


def _by_year_class(table: pd.DataFrame, figure: Figure) -> None:
    axes = figure.subplots()
    axes.plot(table.year_class, table.unadjusted, "x", color="#999999", label="Indices alone")
    estimated = table.dropna(subset="estimate")
    for place, (name, rows) in enumerate(estimated.groupby("group", sort=False)):
        colour, partly = COLOURS[place % len(COLOURS)], rows.note != ""
        style: dict[str, Any] = {
            "color": colour,
            "marker": MARKERS[place % len(MARKERS)],
            "linestyle": "",
        }
        axes.vlines(rows.year_class, rows.low, rows.high, color=colour, linewidth=0.7)
        whole = rows[~partly]
        axes.plot(whole.year_class, whole.estimate, label=name or "Estimate", **style)
        if partly.any():
            style |= {"markerfacecolor": "white", "label": "Not seen at both ages"}
            axes.plot(rows.year_class[partly], rows.estimate[partly], **style)
    axes.axhline(1, color=GREY, linestyle="--", linewidth=0.8, label="Typical")
    ylabel = f"{'Survival' if len(estimated) else 'Change'} relative to typical"
    axes.set(xlabel="Year class", ylabel=ylabel, yscale="log")
    drawn = table[["low", "high", "unadjusted"]].stack()
    axes.set_ylim(min(0.47, drawn.min() / 1.1), max(2.1, drawn.max() * 1.1))
    drawing.whole_numbers(axes)
    figure.legend()
