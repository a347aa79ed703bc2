"""The presentation of a study's first page."""

from __future__ import annotations

import textwrap
from functools import partial
from typing import TYPE_CHECKING

from yearclass.report.layout import COLOURS, GREY, MARKERS, Chart, Layout
from yearclass.result import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _charts(record: Record) -> list[Chart]:
    if "stage_comparison" not in record.tables:
        return []
    caption = (
        "Each index's correlation with recruitment, with its 95% interval, beside what the life "
        "table expects at the end of each stage. An index with no life stage stands at the right."
    )
    return [Chart("stage_comparison", caption, partial(_comparison, record), (7, 3.6))]


def _comparison(record: Record, figure: Figure) -> None:
    expected, observed = record.tables["expected"], record.tables["stage_comparison"]
    axes, labels = figure.subplots(), expected.stage.tolist()
    axes.plot(expected.r_abundance, color=GREY, marker=".", label="life table")
    for i, row in enumerate(observed.to_dict("records")):
        if row["stage"] is None:
            labels.append(row["index"])
        place = len(labels) - 1 if row["stage"] is None else labels.index(row["stage"])
        axes.errorbar(
            place + 0.08 * (observed.stage[:i] == row["stage"]).sum(),
            row["r"],
            [[max(row["r"] - row["low"], 0)], [max(row["high"] - row["r"], 0)]],
            color=COLOURS[i % len(COLOURS)],
            marker=MARKERS[i % len(MARKERS)],
            linestyle="none",
            label=f"{row['index']} ({row['name']})",
        )
    axes.axhline(0, color=GREY, linewidth=0.5)
    axes.set_xticks(range(len(labels)), [textwrap.fill(label, 11) for label in labels])
    axes.set(xlabel="Stage", ylabel="Correlation with recruitment (logs)")
    figure.legend(loc="outside lower center", ncols=2)


LAYOUT = Layout(
    title="Study",
    captions={
        "findings": "The first finding of each analysis.",
        "analyses": "The analyses of this study, and how many of each one's checks gave a warning.",
        "stage_comparison": "Observed correlations with their 95% intervals, the life table's "
        "expectation for each index's stage, and every stage whose expectation is in the interval.",
        "expected": "The life table's correlation of each stage with recruitment.",
        "haddock_truth": "The simulated haddock's true values beside the estimates and intervals.",
        "truth": "The true values of the other simulated files beside the estimates and intervals.",
    },
    key_tables=("haddock_truth", "truth"),
    charts=_charts,
)
