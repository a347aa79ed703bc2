"""Shelton, Fahrig & Millar's twelve runs, on simulated stand-ins for their covariates."""

from __future__ import annotations

import math
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from yearclass.engine.runner import Runner
from yearclass.papers import shelton_power
from yearclass.papers.comparison import STAND_IN, Item, Reproduction
from yearclass.papers.shelton_designs import DESIGNS, Run, scenario
from yearclass.papers.shelton_power import THEIR_RUNS
from yearclass.power.figures import paired_histograms
from yearclass.report.layout import Chart
from yearclass.result import SERIOUS, Check, Record
from yearclass.words import p_value, percent

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_REPLICATES = 1000
_MOST_TOLERANCE = 0.10
"""Of a Type II error: the whole range of their six."""


class _Residuals(NamedTuple):
    """The weighted residual sums of squares of one run."""

    min: float
    max: float
    mean: float
    sd: float


# Their Table 1. Each design has a run with actual capelin, then one with random capelin, and a
# Type II error from the pair.
_TABLE_1 = (
    _Residuals(30_854, 65_317, 44_112, 7_494),
    _Residuals(28_857, 59_300, 43_478, 6_959),
    _Residuals(26_794, 51_704, 39_068, 5_916),
    _Residuals(28_481, 59_847, 42_079, 6_704),
    _Residuals(108_146, 275_305, 180_597, 27_188),
    _Residuals(142_103, 265_609, 192_928, 28_464),
    _Residuals(97_581, 152_818, 118_595, 9_697),
    _Residuals(96_557, 163_935, 123_156, 13_718),
    _Residuals(390_789, 669_142, 493_581, 46_876),
    _Residuals(369_922, 692_853, 527_750, 58_804),
    _Residuals(14_096, 73_007, 32_626, math.nan),
    _Residuals(15_347, 93_308, 38_530, math.nan),
)
_TYPE_II = (0.96, 0.92, 0.87, 0.97, 0.95, 0.93)
_STAND_IN = "Simulated stand-ins replace their covariates and numbers aged, known only as figures."
_TOO_FEW_RUNS = "On simulated stand-ins. Their 100 runs can hardly tell power from none."
_NO_ADDED_ERROR = (
    "Without added error only the covariates and numbers aged set this figure, and ours are "
    "simulated stand-ins."
)


def reproduction(runner: Runner) -> Reproduction:
    """Their runs by their unpaired method, and the power within each data set beside it."""
    actual, random = (
        runner.run_each(
            f"runs with {kind} capelin",
            [Run(scenario(design), kind == "random") for design in DESIGNS],
            _REPLICATES,
            reason="Try another --seed.",
        )
        for kind in ("actual", "random")
    )
    items, runs, powers, draws = [], [], [], {}
    table_1 = enumerate(_TABLE_1, 1)
    for design, type_ii, real, null in zip(DESIGNS, _TYPE_II, actual, random, strict=True):
        (rss, explained), (null_rss, null_explained) = real.values.T, null.values.T
        power, error = shelton_power.power(-rss, -null_rss, runner.rng("error of power"))
        within = shelton_power.power(explained, null_explained, runner.rng("error of power"))
        powers.append((design, 1 - type_ii, power, error, *within, real.failed + null.failed))
        their_error = shelton_power.their_error(-rss, -null_rss, runner.rng("their error"))
        allowed = min(2 * math.hypot(their_error, error), _MOST_TOLERANCE)
        text = f"Type II error, {design}"
        items.append(Item(text, type_ii, 1 - power, allowed, _TOO_FEW_RUNS, kind=STAND_IN))
        for capelin, values in (("actual", rss), ("random", null_rss)):
            (run, theirs), ours = next(table_1), _described(values)
            runs.append((run, design, capelin, *map(float, chain(*zip(theirs, ours, strict=True)))))
            note = _NO_ADDED_ERROR if design == "no added error" else _STAND_IN
            items.append(_mean_residual(run, theirs, ours, note))
            if design in _DRAWN:
                draws[f"shelton: {design}, {capelin}"] = values
    measures = [f"{name}{end}" for name in _Residuals._fields for end in ("_paper", "")]
    columns = ["design", "paper", "unpaired", "unpaired_se", "within", "within_se", "failed"]
    table = pd.DataFrame(powers, columns=columns)
    by_run = pd.DataFrame(runs, columns=["run", "design", "capelin", *measures])
    ratios = by_run["mean"] / by_run["mean_paper"]
    return Reproduction(
        items,
        methods=f"Shelton, Fahrig & Millar: {_REPLICATES:,} data sets a run, where they had "
        f"{THEIR_RUNS}, from their parameters. The covariates are simulated stand-ins: cod "
        "N(1, 0.3), capelin N(25, 15) and temperature N(0, 0.35), with 12 ages and 60 fish a cell. "
        "Unpaired power is the share of residuals with actual capelin below the 5% point of those "
        "with random capelin. Power within each data set compares the F statistic for capelin/cod "
        "in the same way. A Type II error agrees within two Monte Carlo standard errors, theirs "
        "and ours together, and 0.10 at most. A mean residual agrees within three.",
        finding="Their covariates exist only as figures, so ours are simulated stand-ins. Their "
        f"Type II errors, from {THEIR_RUNS} runs each, cannot be told from those of a test with no "
        f"power at all ({p_value(shelton_power.chance_without_power(_TYPE_II))}), so matching them "
        f"shows little. Our mean residuals are {ratios.min():.2f} to {ratios.max():.2f} times "
        f"theirs. On the stand-ins their method has {_span(table.unpaired)} power, and testing "
        f"within each data set has {_span(table.within)}.",
        tables={"shelton_power": table, "shelton_runs": by_run},
        draws=draws,
        checks=[_has_power(table.unpaired.max())],
    )


def _described(rss: np.ndarray) -> _Residuals:
    first = rss[:THEIR_RUNS]  # Extremes grow with the number of runs.
    return _Residuals(first.min(), first.max(), rss.mean(), rss.std(ddof=1))


def _mean_residual(run: int, theirs: _Residuals, ours: _Residuals, note: str) -> Item:
    their_sd = ours.sd if math.isnan(theirs.sd) else theirs.sd
    allowed = 3 * math.sqrt(their_sd**2 / THEIR_RUNS + ours.sd**2 / _REPLICATES)
    return Item(f"Mean residual, run {run}", theirs.mean, ours.mean, allowed, note, kind=STAND_IN)


def _span(powers: pd.Series) -> str:
    return f"{percent(powers.min())} to {percent(powers.max())}"


def _has_power(best: float) -> Check:
    """Their Type II errors could not expose a test with no power, but our longer runs can."""
    finding = f"Shelton, Fahrig & Millar's method reaches a power of {percent(best)} in our runs"
    if best > shelton_power.most_by_chance(_REPLICATES):
        return Check("shelton_has_power", True, f"{finding}, which is more than chance gives.")
    return Check(
        "shelton_has_power",
        False,
        f"{finding}, which chance alone could give, so the simulation may be at fault. If it does "
        "the same with another --seed, please report it.",
        SERIOUS,
    )


CAPTIONS = {
    "shelton_power": "Power on simulated stand-in covariates: the paper's, ours by its "
    "unpaired method, and ours within each data set, with Monte Carlo errors.",
    "shelton_runs": "Their Table 1 of residual sums of squares beside ours, on simulated "
    "stand-in covariates. Our least and greatest are of the first 100 data sets.",
}
_DRAWN = ("standard", "long, accurate, intense")


def charts(record: Record) -> list[Chart]:
    """Their Figures 7 and 8."""
    caption = (
        "After Shelton, Fahrig & Millar's Figures 7 and 8, on simulated stand-in covariates: the "
        "residual with actual and with random capelin. The overlap is their Type II error. The "
        "end bars also hold the values beyond them."
    )
    return [Chart("shelton_histograms", caption, partial(_histograms, record), (7, 3.2))]


def _histograms(record: Record, figure: Figure) -> None:
    for axes, design in zip(figure.subplots(1, 2), _DRAWN, strict=True):
        pair = (record.draws[f"shelton: {design}, {kind}"] / 1000 for kind in ("actual", "random"))
        paired_histograms(axes, *pair)
        axes.set(title=f"{design.capitalize()} (simulated)", xlabel="Weighted residual (1000 cm²)")
