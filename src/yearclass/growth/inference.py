"""The least-squares fit with its tests and intervals, as numbers."""

from dataclasses import dataclass

import numpy as np

from yearclass.engine.inference import resampled_p
from yearclass.engine.runner import Runner
from yearclass.growth import intervals, least_squares_noise, model, noise
from yearclass.growth.data import GrowthData
from yearclass.growth.estimate import Surrogates
from yearclass.growth.evidence import by_least_squares
from yearclass.growth.intervals import Interval
from yearclass.growth.randomization import WHY_REPLACEMENTS_FAIL, NullShares, whole_null


@dataclass(frozen=True)
class EffectTest:
    """One effect, given the others. ``gain`` is a year's growth per standard deviation."""

    without: model.Fit
    share: float
    draws: np.ndarray
    failed: int
    p: float
    p_se: float
    gain: float
    gain_interval: Interval
    estimate: float
    interval: Interval


@dataclass(frozen=True)
class Inference:
    """All that is estimated from one data set."""

    plain: model.Fit
    full: model.Fit
    noise: noise.Noise
    curve: dict[str, Interval]
    effects: list[EffectTest]
    uncertainty: intervals.Uncertainty


def infer(data: GrowthData, runner: Runner, resamples: int, as_published: bool) -> Inference:
    """Fit the plain and the full model, and test each effect."""
    full = model.fit(data.problem)
    plain = model.fit(data.problem.keeping([])) if data.effects else full
    left = least_squares_noise.estimate(full, data.sizes.counted)
    uncertainty = intervals.Uncertainty(full, least_squares_noise.covariance(full, left))
    tests = [
        _test(data, j, uncertainty, runner, resamples, as_published)
        for j in range(len(data.effects))
    ]
    return Inference(plain, full, left, uncertainty.curve(), tests, uncertainty)


def _test(
    data: GrowthData,
    j: int,
    uncertainty: intervals.Uncertainty,
    runner: Runner,
    resamples: int,
    as_published: bool,
) -> EffectTest:
    problem, full = data.problem, uncertainty.fit
    others = [i for i in range(len(data.effects)) if i != j]
    without = model.fit(problem.without(j))
    task = NullShares(problem.keeping([*others, j]), data.null(j, as_published), without.rss)
    share = float(task.shares(problem.series[[j]])[0])
    # One stream for both, so that where the two nulls are the same, interval and p-value agree.
    stream = "testing an effect"
    draws = runner.run(stream, task, resamples, reason=WHY_REPLACEMENTS_FAIL)
    whole = whole_null(problem.series[None], j, data.used, as_published=False)
    surrogates = Surrogates(by_least_squares(full, without=j), problem.series[j], whole)
    reaches = runner.run(stream, surrogates, resamples, reason=WHY_REPLACEMENTS_FAIL)
    below, above = intervals.margins(*reaches.values.T)
    gain, scale = float(full.gains[j]), float(data.scale[j])
    low, high = uncertainty.relative(j, below, above)
    return EffectTest(
        without,
        share,
        draws.values,
        max(draws.failed, reaches.failed),
        *resampled_p(share, draws.values),
        gain=gain,
        gain_interval=(gain - below, gain + above),
        estimate=gain / full.pace / scale,
        interval=(low / scale, high / scale),
    )
