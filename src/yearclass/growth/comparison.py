"""Each effect by both methods, with and without a trend. One of the four is the answer."""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.engine.runner import Runner
from yearclass.errors import InputError
from yearclass.growth.covariates import is_line
from yearclass.growth.data import GrowthData
from yearclass.growth.gls.estimate import ALPHA, Estimate, estimate
from yearclass.growth.gls.null import Evidence, NullFit, by_least_squares, fit_null, with_noise
from yearclass.growth.gls.sources import Cells
from yearclass.growth.gls.young import Young, young_effect
from yearclass.growth.inference import EffectTest
from yearclass.growth.model import Fit, fit
from yearclass.growth.noise import Noise
from yearclass.growth.randomization import keeping_trend, null_for

GLS, LEAST_SQUARES = "gls", "least-squares"
_LEAST_SHIFT = 1 / 3
"""The share of an estimate that allowing for a trend must move before the trend is blamed."""


def chosen_method(method: str | None, as_published: bool) -> str:
    """The method that gives the answer."""
    if as_published and method == GLS:
        raise InputError(
            "--as-published fits by least squares, as the paper does. Leave out it or --method."
        )
    return method or (LEAST_SQUARES if as_published else GLS)


@dataclass(frozen=True)
class Pair:
    """One method's estimates, allowing for a trend over the years and ignoring it."""

    with_trend: Estimate
    without_trend: Estimate

    @property
    def turns_on_trend(self) -> bool:
        """Whether the trend moves the estimate far, and changes its verdict or its sign."""
        allowed, ignored = self.with_trend, self.without_trend
        far = not abs(allowed.gain - ignored.gain) < _LEAST_SHIFT * abs(ignored.gain)
        reversed_ = allowed.gain * ignored.gain < 0 and not allowed.admits(ignored)
        return far and (reversed_ or not allowed.agrees(ignored))


@dataclass(frozen=True)
class Comparison:
    """One effect, given the others. ``trend`` is the share of its variance in a straight line."""

    method: str
    gls: Pair
    least_squares: Pair
    noise: Noise
    evidence: Evidence
    trend: float
    is_time: bool
    young: Young | None

    @property
    def answer(self) -> Estimate:
        return self.gls.with_trend if self.method == GLS else self.least_squares.without_trend

    @property
    def other(self) -> Estimate:
        """What the other method would answer."""
        return self.least_squares.without_trend if self.method == GLS else self.gls.with_trend

    @property
    def across_trend(self) -> tuple[str, Estimate] | None:
        """The method and estimate that treat the trend the other way, if that alters the answer."""
        if self.is_time:
            return None
        if self.method == LEAST_SQUARES:
            pair = self.least_squares
            return (LEAST_SQUARES, pair.with_trend) if pair.turns_on_trend else None
        for name, pair in ((GLS, self.gls), (LEAST_SQUARES, self.least_squares)):
            ignored = pair.without_trend
            tempting = ignored.shown or ignored.gain * self.answer.gain < 0
            if tempting and pair.turns_on_trend and Pair(self.answer, ignored).turns_on_trend:
                return name, ignored
        return None


def is_time(data: GrowthData, j: int) -> bool:
    """Whether an effect is a straight line in time, so that it is itself the trend."""
    times = np.flatnonzero(data.used)
    return is_line(data.problem.series[j, times], times)


def null_fit(data: GrowthData, j: int, without: Fit) -> NullFit:
    """The mixed model of everything but effect ``j``, which ``without`` fits by least squares."""
    return fit_null(without, data.sizes.counted, trend=not is_time(data, j))


def against(
    evidence: Evidence,
    data: GrowthData,
    j: int,
    runner: Runner,
    resamples: int,
    *,
    trend: bool = True,
    corrected: bool = True,
) -> Estimate:
    """Effect ``j`` on this evidence. With the defaults and its ``null_fit``, this is the answer."""
    assert data.covariates is not None
    series = data.problem.series
    columns = {name: values[None] for name, values in data.covariates.columns.items()}
    null = null_for(data.effects, j, columns, series[None], data.used, as_published=False)
    if trend and not is_time(data, j):
        null = keeping_trend(null)
    errors = np.where(data.used & corrected, data.errors[j] / data.scale[j], 0)
    return estimate(evidence, series[j], errors, null, runner, resamples)


def compare(
    data: GrowthData, j: int, test: EffectTest, method: str, runner: Runner, resamples: int
) -> Comparison:
    """Set the default method beside ``test``, which is that of least squares without a trend."""
    without, times = test.without, np.flatnonzero(data.used)
    fitted, plain = null_fit(data, j, without), _as_estimate(test)
    answer = against(fitted, data, j, runner, resamples)
    gls, least_squares = Pair(answer, answer), Pair(plain, plain)
    if not is_time(data, j):
        untrended = with_noise(Cells(without.problem, without.k, trend=False), fitted.noise)
        gls = Pair(answer, against(untrended, data, j, runner, resamples, trend=False))
        trended = by_least_squares(without, trend=True)
        least_squares = Pair(against(trended, data, j, runner, resamples, corrected=False), plain)
    return Comparison(
        method,
        gls,
        least_squares,
        fitted.noise,
        evidence=fitted if method == GLS else by_least_squares(without, trend=False),
        trend=float(np.corrcoef(times, data.problem.series[j, times])[0, 1] ** 2),
        is_time=is_time(data, j),
        young=young_effect(fitted, without, data.problem.series[j]),
    )


def stands_without(
    data: GrowthData,
    cell: tuple[int, int],
    j: int,
    answer: Estimate,
    runner: Runner,
    resamples: int,
) -> bool:
    """Whether the default method's verdict, and its estimate nearly, survive the loss of a cell."""
    weights = data.problem.weights.copy()
    weights[cell] = 0
    others = [i for i in range(len(data.effects)) if i != j]
    without = fit(replace(data.problem, weights=weights).keeping(others))
    found = against(null_fit(data, j, without), data, j, runner, resamples)
    return found.agrees(answer) and abs(found.gain - answer.gain) <= (found.high - found.low) / 4


def _as_estimate(test: EffectTest) -> Estimate:
    return Estimate(
        test.gain,
        *test.gain_interval,
        p=test.p,
        p_se=test.p_se,
        shown=test.p <= ALPHA,
        statistic=test.share,
        draws=test.draws,
        failed=test.failed,
    )
