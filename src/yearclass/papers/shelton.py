"""Shelton, Fahrig & Millar's twelve runs, on simulated stand-ins for their covariates."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from yearclass.engine.runner import Batch, Runner
from yearclass.growth.noise import Noise
from yearclass.growth.power.scenario import Driver, Scenario
from yearclass.growth.power.trial import residuals
from yearclass.papers.comparison import Item, Reproduction
from yearclass.power.figures import paired_histograms
from yearclass.report.layout import Chart
from yearclass.result import Record
from yearclass.stock.effects import parse_all
from yearclass.words import percent

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_REPLICATES, _THEIR_REPLICATES, _ALPHA = 1000, 100, 0.05
_STANDARD_CVS, _ACCURATE_CVS = (0.3, 0.4, 0.3), (0.2, 0.2, 0.2)

# Each design: years, fish a cell, the CVs of cod, capelin and temperature, added error in cm.
_DESIGNS = {
    "standard": (12, 60, _STANDARD_CVS, 2.2),
    "accurate": (12, 60, _ACCURATE_CVS, 2.2),
    "accurate, intense": (12, 300, _ACCURATE_CVS, 2.2),
    "long": (28, 60, _STANDARD_CVS, 2.2),
    "long, accurate, intense": (28, 300, _ACCURATE_CVS, 2.2),
    "no added error": (12, 60, _STANDARD_CVS, 0.0),
}

# Their Table 1: the least, greatest, mean and SD of the residual in each run; then each pair's
# Type II error.
_TABLE_1 = (
    (30_854, 65_317, 44_112, 7_494),
    (28_857, 59_300, 43_478, 6_959),
    (26_794, 51_704, 39_068, 5_916),
    (28_481, 59_847, 42_079, 6_704),
    (108_146, 275_305, 180_597, 27_188),
    (142_103, 265_609, 192_928, 28_464),
    (97_581, 152_818, 118_595, 9_697),
    (96_557, 163_935, 123_156, 13_718),
    (390_789, 669_142, 493_581, 46_876),
    (369_922, 692_853, 527_750, 58_804),
    (14_096, 73_007, 32_626, math.nan),
    (15_347, 93_308, 38_530, math.nan),
)
_TYPE_II = (0.96, 0.92, 0.87, 0.97, 0.95, 0.93)
_STAND_IN = "Simulated stand-ins replace their covariates and numbers aged, known only as figures."
_NO_ADDED_ERROR = (
    "Without added error only the covariates and numbers aged set this figure, and ours are "
    "simulated stand-ins."
)


def scenario(design: str) -> Scenario:
    """One of their designs, with their parameters and our stand-in covariates."""
    years, aged, cvs, added = _DESIGNS[design]
    drivers = [
        Driver("cod", 1, 0.3, floor=0.2, cv=cvs[0]),
        Driver("capelin", 25, 15, floor=0.5, cv=cvs[1]),
        Driver("temperature", 0, 0.35, cv=cvs[2]),
    ]
    return Scenario(
        linf=102.939,
        a=0.896,
        k=0.115,
        youngest=1,
        first_age=3,
        aged=np.full((years, 12), float(aged)),
        counted=True,
        noise=Noise(fish=0.1, cell=added),
        drivers=drivers,
        correlation=np.eye(3),
        effects=parse_all(["temperature", "capelin/cod"]),
        coefficients=np.array([0.476, 0.002]),
        as_published=True,
    )


@dataclass(frozen=True)
class _Run:
    """The residual with capelin/cod in the model, and the share that it explains."""

    scenario: Scenario
    random_capelin: bool

    def __call__(self, batch: Batch) -> np.ndarray:
        sample = self.scenario.simulate(batch.rng, batch.size)
        if self.random_capelin:  # Another data set's capelin is an independent draw.
            other = np.roll(sample.columns["capelin"], 1, axis=0)
            sample = replace(sample, columns=sample.columns | {"capelin": other})
        full, without = (residuals(self.scenario, sample, kept) for kept in ([0, 1], [0]))
        return np.column_stack([full, 1 - full / without])


def reproduction(runner: Runner) -> Reproduction:
    """Their runs by their unpaired method, and the power within each data set beside it."""
    actual, random = (
        runner.run_each(
            f"runs with {kind} capelin",
            [_Run(scenario(design), kind == "random") for design in _DESIGNS],
            _REPLICATES,
            reason="Try another --seed.",
        )
        for kind in ("actual", "random")
    )
    items, runs, powers, draws = [], [], [], {}
    for pair, design in enumerate(_DESIGNS):
        real, null = actual[pair].values, random[pair].values
        power, error = _power(-real[:, 0], -null[:, 0], runner)
        within = _power(real[:, 1], null[:, 1], runner)
        failed = actual[pair].failed + random[pair].failed
        powers.append((design, 1 - _TYPE_II[pair], power, error, *within, failed))
        note = _NO_ADDED_ERROR if design == "no added error" else _STAND_IN
        items.append(Item(f"Type II error, {design}", _TYPE_II[pair], 1 - power, 0.10, note))
        for run, kind, rss in (
            (2 * pair, "actual", real[:, 0]),
            (2 * pair + 1, "random", null[:, 0]),
        ):
            theirs = _TABLE_1[run]
            first = rss[:_THEIR_REPLICATES]  # Extremes grow with the number of runs.
            ours = first.min(), first.max(), rss.mean(), rss.std(ddof=1)
            runs.append((run + 1, design, kind, *np.ravel([theirs, ours], order="F")))
            sd = ours[3] if math.isnan(theirs[3]) else theirs[3]
            allowed = 3 * math.sqrt(sd**2 / _THEIR_REPLICATES + ours[3] ** 2 / _REPLICATES)
            items.append(Item(f"Mean residual, run {run + 1}", theirs[2], ours[2], allowed, note))
            if design in _DRAWN:
                draws[f"shelton: {design}, {kind}"] = rss
    measures = [f"{name}{end}" for name in ("min", "max", "mean", "sd") for end in ("_paper", "")]
    columns = ["design", "paper", "unpaired", "unpaired_se", "within", "within_se", "failed"]
    table = pd.DataFrame(powers, columns=columns)
    return Reproduction(
        items,
        methods=f"Shelton, Fahrig & Millar: {_REPLICATES:,} data sets a run, where they had "
        f"{_THEIR_REPLICATES}, from their parameters. The covariates are simulated stand-ins: cod "
        "N(1, 0.3), capelin N(25, 15) and temperature N(0, 0.35), with 12 ages and 60 fish a cell. "
        "Unpaired power is the share of residuals with actual capelin below the 5% point of those "
        "with random capelin. Power within each data set compares the F statistic for capelin/cod "
        "in the same way. A mean residual agrees within three Monte Carlo standard errors.",
        finding=_finding(table),
        tables={
            "shelton_power": table,
            "shelton_runs": pd.DataFrame(runs, columns=["run", "design", "capelin", *measures]),
        },
        draws=draws,
    )


def _power(actual: np.ndarray, null: np.ndarray, runner: Runner) -> tuple[float, float]:
    """The share of ``actual`` beyond the null's critical value, and the error of both together."""
    rng, rank = runner.rng("error of power"), int((1 - _ALPHA) * null.size)
    power = float(np.mean(actual > np.sort(null)[rank]))
    critical = np.partition(rng.choice(null, (200, null.size)), rank)[:, rank]
    variance = np.var(np.mean(actual > critical[:, None], axis=1))
    return power, math.sqrt(variance + power * (1 - power) / actual.size)


def _finding(table: pd.DataFrame) -> str:
    close = (table.paper - table.unpaired).abs() <= 0.10
    return (
        f"On simulated stand-ins for their covariates, {close.sum()} of {len(table)} Type II "
        f"errors lie within 0.10 of theirs. Their unpaired method has "
        f"{percent(table.unpaired.min())} to "
        f"{percent(table.unpaired.max())} power; testing within each data set has "
        f"{percent(table.within.min())} to {percent(table.within.max())}."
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
        "residual with actual and with random capelin. The overlap is their Type II error."
    )
    return [Chart("shelton_histograms", caption, partial(_histograms, record), (7, 3.2))]


def _histograms(record: Record, figure: Figure) -> None:
    for axes, design in zip(figure.subplots(1, 2), _DRAWN, strict=True):
        pair = (record.draws[f"shelton: {design}, {kind}"] / 1000 for kind in ("actual", "random"))
        paired_histograms(axes, *pair)
        axes.set(title=f"{design.capitalize()} (simulated)", xlabel="Weighted residual (1000 cm²)")
