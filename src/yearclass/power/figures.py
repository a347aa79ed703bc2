"""The figures that every power analysis draws."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from yearclass.report import drawing
from yearclass.report.layout import ANSWER, BLUE, COLOURS, DIAGNOSTICS, GREY, MARKERS, RED, Chart
from yearclass.result import Record
from yearclass.words import number

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_PANELS = 6
_COUNT = "Simulated data sets"

CAPTIONS = {
    "answers": "The design as it stands, the smallest effect that it detects at the target power, "
    "and the length needed for the effect size shown. The ranges are the error of simulation. A "
    "cell is empty where the target is out of reach.",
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
        some = ""
        if len(record.tables["answers"]) > _MOST_PANELS:
            some = f" Only the {_MOST_PANELS} effects that are easiest to detect are drawn."
        curves = f"Power against the size of the effect, with 95% binomial intervals.{some}"
        charts = [Chart("power_curves", curves, partial(self._curves, record), place=ANSWER)]
        if all(record.tables["power"][name].nunique() > 1 for name in list(self.levers)[:2]):
            caption = "Power, in percent, by the length of the series and the size of the effect."
            charts.append(Chart("power_map", caption + some, partial(self._map, record)))
        draw = partial(self._paired, record)
        return [*charts, Chart("histograms", self.histograms + some, draw, place=DIAGNOSTICS)]

    def _panels(
        self, record: Record, figure: Figure, xlabel: str, ylabel: str, shared: bool = False
    ) -> Iterator[tuple[Axes, Any, pd.DataFrame]]:
        """For each effect: its axes, its answers, and the power of the design as it stands."""
        answers, power = record.tables["answers"], record.tables["power"]
        rows = answers.sort_values("detectable").head(_MOST_PANELS).sort_index().to_dict("records")
        titles = [row["effect"] for row in rows]
        panels = drawing.panels(figure, titles, xlabel=xlabel, ylabel=ylabel, sharey=shared)
        for axes, row in zip(panels, rows, strict=True):
            held = ["effect", "alpha", *(name for name in list(self.levers)[2:] if name in row)]
            yield axes, row, power[np.all([power[name] == row[name] for name in held], axis=0)]

    def _curves(self, record: Record, figure: Figure) -> None:
        effect, length, *_ = self.levers
        panels = list(self._panels(record, figure, self.levers[effect], "Power (%)", shared=True))
        # Series of different lengths are each drawn as they stand, and twice as long.
        alike = len({frozenset(power[length]) for _, _, power in panels}) == 1
        for axes, answers, power in panels:
            for i, (value, rows) in enumerate(power.groupby(length)):
                label = f"{number(value)} {self.levers[length].lower()}"
                if not alike:
                    label = "As it stands" if value == answers[length] else "Twice as long"
                colour, marker = COLOURS[i % len(COLOURS)], MARKERS[i % len(MARKERS)]
                axes.vlines(rows[effect], 100 * rows.low, 100 * rows.high, color=colour, lw=1)
                axes.plot(rows[effect], 100 * rows.power, color=colour, marker=marker, label=label)
            if not alike:
                now = f"{number(answers[length])} {self.levers[length].lower()}"
                axes.set_title(f"{answers['effect']} ({now})")
            line: dict[str, Any] = {"color": GREY, "linewidth": 0.8}
            axes.axhline(100 * record.settings["target"], ls="--", label="Target power", **line)
            axes.axhline(100 * answers["alpha"], ls=":", label="False alarms (alpha)", **line)
            axes.set_ylim(0, 103)
        figure.legend()

    def _map(self, record: Record, figure: Figure) -> None:
        effect, length, *_ = self.levers
        panels = list(self._panels(record, figure, self.levers[effect], self.levers[length]))
        for axes, _, power in panels:
            table = 100 * power.pivot(index=length, columns=effect, values="power")
            mesh = axes.pcolormesh(table.to_numpy(), vmin=0, vmax=100)
            room = 14 if len(panels) == 1 else 7 if len(panels) <= 4 else 4
            if max(table.shape) <= room:
                for (y, x), value in np.ndenumerate(table.to_numpy()):
                    colour = "white" if value < 55 else "black"
                    style: dict[str, Any] = {"ha": "center", "va": "center", "size": drawing.SMALL}
                    axes.text(x + 0.5, y + 0.5, f"{value:.0f}", color=colour, **style)
            for axis, values in ((axes.xaxis, table.columns), (axes.yaxis, table.index)):
                step = -(-len(values) // room)
                places = np.arange(0, len(values), step) + 0.5
                axis.set_ticks(places, [number(value) for value in values[::step]])
        figure.colorbar(mesh, ax=[axes for axes, _, _ in panels], label="Power (%)")

    def _paired(self, record: Record, figure: Figure) -> None:
        for axes, answers, _ in self._panels(record, figure, self.statistic, _COUNT):
            actual, random = (
                record.draws[f"{answers['effect']}: {k}"] for k in ("actual", "random")
            )
            _histograms(axes, actual, random, ("With the effect", "Without it"))
        figure.legend()


def paired_histograms(axes: Axes, actual: np.ndarray, random: np.ndarray) -> None:
    """One statistic with the effect in place and with it broken. The overlap is what hides it."""
    _histograms(axes, actual, random, ("actual", "random"))
    axes.set_ylabel(_COUNT)
    axes.legend()


def _histograms(axes: Axes, actual: np.ndarray, random: np.ndarray, labels: Sequence[str]) -> None:
    low, high = np.nanquantile(np.concatenate([actual, random]), [0.002, 0.99])
    edges = np.linspace(low, max(high, low + 1e-9 * (1 + abs(low))), 36)
    for values, colour, label in zip((actual, random), (BLUE, RED), labels, strict=True):
        counts = np.histogram(np.clip(values, edges[0], edges[-1]), edges)[0]
        axes.stairs(
            counts, edges, fill=colour == BLUE, color=colour, alpha=0.7, label=label, lw=1.5
        )
