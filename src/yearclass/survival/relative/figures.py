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
    caption = (
        f"Each year class's survival from {headline.span(record.settings['answer_ages'])} as a "
        "multiple of the typical one's, with 95% limits. Estimates are drawn towards 1 as far as "
        "survey error could explain them."
    )
    (differs,) = (one for one in findings.of(record) if one.question == headline.DIFFERS)
    if differs.answer != findings.YES:
        caption += " No difference is established, so do not rank year classes by this."
    draw = partial(_by_year_class, record.tables["relative_survival"])
    return Chart("relative_survival", caption, draw, place=ANSWER)


def _by_year_class(table: pd.DataFrame, figure: Figure) -> None:
    axes = figure.subplots()
    for place, (name, rows) in enumerate(table.groupby("group", sort=False)):
        colour, partly = COLOURS[place % len(COLOURS)], rows.note != ""
        style: dict[str, Any] = {
            "color": colour,
            "marker": MARKERS[place % len(MARKERS)],
            "linestyle": "",
        }
        axes.vlines(rows.year_class, rows.low, rows.high, color=colour, linewidth=0.7)
        whole = rows[~partly]
        axes.plot(whole.year_class, whole.estimate, label=name or "Year class", **style)
        if partly.any():
            style |= {"markerfacecolor": "white", "label": "Seen at only some of the ages"}
            axes.plot(rows.year_class[partly], rows.estimate[partly], **style)
    axes.axhline(1, color=GREY, linestyle="--", linewidth=0.8, label="Typical")
    axes.set(xlabel="Year class", ylabel="Survival relative to typical", yscale="log")
    axes.set_ylim(min(table.low.min() / 1.1, 0.47), max(table.high.max() * 1.1, 2.1))
    drawing.whole_numbers(axes)
    figure.legend()
