"""The figures that every power analysis draws."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from yearclass.report.layout import BLUE, COLOURS, GREY, MARKERS, RED, Chart
from yearclass.result import Record
from yearclass.words import number

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

CAPTIONS = {
    "answers": "The design as it stands; the smallest effect that it detects at the target power; "
    "and the length needed for the effect size shown. With Monte Carlo ranges; empty where the "
    "target is out of reach.",
    "power": "Power of each design with its 95% binomial interval, the replicates that failed, and "
    "the mean estimate as a share of the true effect.",
    "levers": "Power after one change to the design, at the effect size in the answers.",
    "costs": "For each setting, the length that reaches the target power, cheapest first.",
    "alphas": "The expected cost of error at each alpha, if the effect is as likely as not.",
}


@dataclass(frozen=True)
class PowerCharts:
    """Charts for one kind of design. ``levers`` gives axis labels: effect, length, the rest."""

    levers: Mapping[str, str]
    statistic: str
    histograms: str

    def __call__(self, record: Record) -> list[Chart]:
        size = (7, 0.4 + 2.9 * len(record.tables["answers"]))
        curves = (
            "Power against the size of the effect, with 95% binomial intervals. The dashed line "
            "is the target, and the dotted line alpha."
        )
        charts = [Chart("power_curves", curves, partial(self._curves, record), size)]
        if all(record.tables["power"][name].nunique() > 1 for name in list(self.levers)[:2]):
            caption = "Power, in percent, by the length of the series and the size of the effect."
            charts.append(Chart("power_map", caption, partial(self._map, record), size))
        return [*charts, Chart("histograms", self.histograms, partial(self._paired, record), size)]

    def _panels(self, record: Record, figure: Figure) -> Iterator[tuple[Axes, Any, pd.DataFrame]]:
        """For each effect: its axes, its answers, and the power of the design as it stands."""
        answers, power = record.tables["answers"].to_dict("records"), record.tables["power"]
        for axes, row in zip(
            figure.subplots(len(answers), squeeze=False).flat, answers, strict=True
        ):
            held = ["effect", "alpha", *(name for name in list(self.levers)[2:] if name in row)]
            axes.set_title(textwrap.fill(row["effect"], 80), loc="left")
            yield axes, row, power[np.all([power[name] == row[name] for name in held], axis=0)]

    def _curves(self, record: Record, figure: Figure) -> None:
        effect, length, *_ = self.levers
        for axes, answers, power in self._panels(record, figure):
            for i, (value, rows) in enumerate(power.groupby(length)):
                axes.errorbar(
                    rows[effect],
                    rows.power,
                    [rows.power - rows.low, rows.high - rows.power],
                    color=COLOURS[i % len(COLOURS)],
                    marker=MARKERS[i % len(MARKERS)],
                    label=number(value),
                )
            axes.axhline(record.settings["target"], color=GREY, linestyle="--", linewidth=0.8)
            axes.axhline(answers["alpha"], color=GREY, linestyle=":", linewidth=0.8)
            axes.set(xlabel=self.levers[effect], ylabel="Power", ylim=(0, 1.02))
            axes.legend(title=self.levers[length], loc="center left", bbox_to_anchor=(1, 0.5))

    def _map(self, record: Record, figure: Figure) -> None:
        effect, length, *_ = self.levers
        for axes, _, power in self._panels(record, figure):
            table = 100 * power.pivot(index=length, columns=effect, values="power")
            mesh = axes.pcolormesh(table.to_numpy(), vmin=0, vmax=100)
            if table.size <= 150:
                for (y, x), value in np.ndenumerate(table.to_numpy()):
                    colour = "white" if value < 55 else "black"
                    axes.text(x + 0.5, y + 0.5, f"{value:.0f}", ha="center", va="center", c=colour)
            axes.set_xticks(np.arange(table.shape[1]) + 0.5, map(number, table.columns))
            axes.set_yticks(np.arange(table.shape[0]) + 0.5, map(number, table.index))
            axes.set(xlabel=self.levers[effect], ylabel=self.levers[length])
            figure.colorbar(mesh, label="Power (%)")

    def _paired(self, record: Record, figure: Figure) -> None:
        for axes, answers, _ in self._panels(record, figure):
            actual, random = (
                record.draws[f"{answers['effect']}: {k}"] for k in ("actual", "random")
            )
            paired_histograms(axes, actual, random)
            axes.set_xlabel(self.statistic)


def paired_histograms(axes: Axes, actual: np.ndarray, random: np.ndarray) -> None:
    """One statistic with the effect in place and with it broken. The overlap is what hides it."""
    both = np.concatenate([actual, random])
    low, high = np.nanquantile(both, [0.002, 0.99])
    edges = np.linspace(low, max(high, low + 1e-9 * (1 + abs(low))), 36)
    for values, colour, label in ((actual, BLUE, "actual"), (random, RED, "random")):
        counts = np.histogram(np.clip(values, edges[0], edges[-1]), edges)[0]
        axes.stairs(
            counts, edges, fill=label == "actual", color=colour, alpha=0.7, label=label, lw=1.5
        )
    axes.set_ylabel("Simulated data sets")
    axes.locator_params(axis="x", nbins=6)
    axes.legend()
