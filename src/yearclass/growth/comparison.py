"""Each effect by both methods, with and without a trend. One of the four is the answer."""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError
from yearclass.findings import ALPHA
from yearclass.growth.estimate import Estimate
from yearclass.growth.evidence import Evidence, by_least_squares
from yearclass.growth.gls.effect import Tested
from yearclass.growth.gls.young import Young, young_effect
from yearclass.growth.inference import EffectTest
from yearclass.growth.noise import Noise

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
        # Ignoring the trend matters if it would show an effect, or give the other sign.
        for name, pair in ((GLS, self.gls), (LEAST_SQUARES, self.least_squares)):
            ignored = pair.without_trend
            tempting = ignored.shown or ignored.gain * self.answer.gain < 0
            if tempting and pair.turns_on_trend and Pair(self.answer, ignored).turns_on_trend:
                return name, ignored
        return None


def compare(tested: Tested, test: EffectTest, method: str) -> Comparison:
    """Set the default method beside ``test``, which is that of least squares without a trend."""
    answer, plain, without = tested.answer(), _as_estimate(test), test.without
    gls, least_squares = Pair(answer, answer), Pair(plain, plain)
    if not tested.is_time:
        gls = Pair(answer, tested.answer(trend=False))
        trended = by_least_squares(without, trend=True)
        least_squares = Pair(tested.against(trended, corrected=False), plain)
    times = np.flatnonzero(tested.data.used)
    return Comparison(
        method,
        gls,
        least_squares,
        tested.noise,
        tested.evidence(tested.noise) if method == GLS else by_least_squares(without),
        trend=float(np.corrcoef(times, tested.series[times])[0, 1] ** 2),
        is_time=tested.is_time,
        young=young_effect(tested.null, without, tested.series),
    )


def stands_without(tested: Tested, cell: tuple[int, int], answer: Estimate) -> bool:
    """Whether the default method's verdict, and its estimate nearly, survive the loss of a cell."""
    data, weights = tested.data, tested.data.problem.weights.copy()
    weights[cell] = 0
    fewer = replace(data, problem=replace(data.problem, weights=weights))
    found = replace(tested, data=fewer).answer()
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
