"""The presentation of ``reproduce``."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import pandas as pd

from yearclass.papers import bradford, de_barros_toresen, mertz_myers, shelton
from yearclass.papers.comparison import INDEPENDENT
from yearclass.papers.declaration import PAPERS
from yearclass.report import drawing, references
from yearclass.report.layout import ANSWER, BLUE, GREY, RED, Chart, Layout
from yearclass.result import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MODULES = dict(zip(PAPERS, (bradford, mertz_myers, de_barros_toresen, shelton), strict=True))
_LEAST_LABELLED = 3
"""A shorter bar has no room for its number."""


def _draw_counts(kinds: pd.DataFrame, figure: Figure) -> None:
    axes, counted = figure.subplots(), kinds.kind == INDEPENDENT
    start = 0
    for label, counts, style in (
        ("Independent, agrees", kinds.agree * counted, {"color": BLUE}),
        ("Independent, disagrees", (kinds.figures - kinds.agree) * counted, {"color": RED}),
        ("Not counted", kinds.figures * ~counted, {"color": GREY, "alpha": 0.25}),
    ):
        widths = counts.groupby(kinds.paper.map(PAPERS), sort=False).sum()
        bars = axes.barh(widths.index, widths, 0.6, left=start, label=label, **style)
        ink = "black" if "alpha" in style else "white"
        numbers = [str(n) if n >= _LEAST_LABELLED else "" for n in widths]
        axes.bar_label(bars, numbers, label_type="center", color=ink)
        start += widths
    axes.invert_yaxis()
    axes.set_xlabel("Published numbers")
    figure.legend()


def _charts(record: Record) -> list[Chart]:
    papers = record.settings["papers"]
    if len(papers) == 1:
        return MODULES[papers[0]].charts(record)
    charts = [
        replace(chart, place=PAPERS[paper])
        for paper in papers
        for chart in MODULES[paper].charts(record)
    ]
    if "kinds" not in record.tables:  # Release 1 did not store them.
        return charts
    caption = (
        "Each paper's numbers. Those not counted restate its others, are too loose to test a "
        "model, or rest on simulated stand-ins for its data."
    )
    draw = partial(_draw_counts, record.tables["kinds"])
    return [Chart("counts", caption, draw, (drawing.WIDTH, 2.6), ANSWER), *charts]


def _places(record: Record) -> dict[str, str]:
    """With several papers, each has a section of its own."""
    papers = record.settings["papers"]
    if len(papers) == 1:
        return {}
    return {table: PAPERS[paper] for paper in papers for table in MODULES[paper].CAPTIONS}


LAYOUT = Layout(
    title="Do we get the papers' numbers?",
    captions={
        "disagreements": "Published figures that ours do not match, whether counted or not, with "
        "what is known of each.",
        "comparison": "Every published figure beside ours, with its kind.",
        "kinds": "How many figures are of each kind. Only the independent ones are counted.",
        **{name: text for paper in MODULES.values() for name, text in paper.CAPTIONS.items()},
    },
    key_tables=("kinds", "disagreements"),
    charts=_charts,
    places=_places,
    headings={"computed": "Ours", "di": "DI", "di_cov": "DI-COV", "dd": "DD", "dd_cov": "DD-COV"},
    references=(
        references.BRADFORD,
        references.DE_BARROS_TORESEN,
        references.MERTZ_MYERS,
        references.SHELTON,
    ),
)
