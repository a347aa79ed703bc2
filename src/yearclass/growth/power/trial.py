"""One design's replicates: simulate a data set, and test it by least squares."""

import math
from dataclasses import dataclass

import numpy as np

from yearclass.engine import linear
from yearclass.engine.compiled import kernel
from yearclass.engine.inference import TIE
from yearclass.engine.runner import Batch
from yearclass.engine.sequential import certain_p
from yearclass.growth import kernels, randomization
from yearclass.growth.model import standardise
from yearclass.growth.power.scenario import Sample, Scenario


@dataclass(frozen=True)
class Simulated:
    """Data sets along the first axis, ready for either method to test one effect.

    ``series`` are in standard deviations, with the tested effect last, and ``scale`` is its SD.
    """

    sample: Sample
    series: np.ndarray
    scale: np.ndarray
    null: randomization.Null
    true_gain: float
    """For one unit of the effect."""

    @classmethod
    def of(cls, s: Scenario, tested: int, rng: np.random.Generator, count: int) -> "Simulated":
        with np.errstate(all="ignore"):  # An effect that is not defined fails its replicate.
            sample = s.simulate(rng, count)
            series, scale = standardise(s.series(sample.columns), s.used, not s.as_published)
            null = randomization.null_for(
                s.effects, tested, sample.columns, series, s.used, s.as_published
            )
        order = [*(j for j in range(len(s.effects)) if j != tested), tested]
        ordered = np.ascontiguousarray(series[:, order])
        return cls(sample, ordered, scale[:, tested], null, s.coefficients[tested] * s.pace)

    def replicates(self, tests: np.ndarray) -> np.ndarray:
        """The columns that a power question wants, from those of a ``_test_each``."""
        p, gain, statistic, null_statistic = tests.T
        recovered = gain / self.scale / self.true_gain if self.true_gain else np.zeros(p.size)
        return np.column_stack([p, recovered, statistic, null_statistic])


@dataclass(frozen=True)
class Trial:
    """The task that tests effect ``tested`` of a scenario."""

    scenario: Scenario
    tested: int
    resamples: int
    alphas: np.ndarray

    def __call__(self, batch: Batch) -> np.ndarray:
        made = Simulated.of(self.scenario, self.tested, batch.rng, batch.size)
        data, skip = (made.sample.sizes, made.sample.weights, made.series), self.scenario.frame.skip
        tests = _test_each(batch.rng, data, skip, made.null, self.resamples, self.alphas)
        return made.replicates(tests)


def residuals(scenario: Scenario, sample: Sample, effects: list[int]) -> np.ndarray:
    """Each data set's residual sum of squares, with these effects in the model."""
    values = scenario.series(sample.columns)[:, effects]
    series = standardise(values, scenario.used, not scenario.as_published)[0]
    return kernels.refit_each(sample.sizes, sample.weights, series, scenario.frame.skip)


def simulated_residuals(scenario: Scenario, rng: np.random.Generator, count: int) -> np.ndarray:
    """The full model's residual sum of squares in ``count`` data sets; NaN where it fails."""
    with np.errstate(all="ignore"):
        every = list(range(len(scenario.effects)))
        return residuals(scenario, scenario.simulate(rng, count), every)


@kernel
def _test_each(
    rng: np.random.Generator,
    data: tuple,
    skip: int,
    null: randomization.Null,
    resamples: int,
    alphas: np.ndarray,
) -> np.ndarray:
    """For each data set: p, the last effect's gain, the residual, and one replacement's."""
    sizes, weights, series = data
    last = series.shape[1] - 1
    out, solved = np.empty((sizes.shape[0], 4)), np.empty(last + 3)
    out.fill(np.nan)
    for i in range(sizes.shape[0]):
        work = kernels.prepare(sizes[i], weights[i], series[i], skip)
        k, observed = kernels.minimise(work)
        if math.isnan(observed):
            continue
        kernels.residual(work, k)
        linear.coefficients(work[3], last + 4, solved)
        out[i, 1], out[i, 2] = solved[last + 2], observed
        model, hits = randomization.describe(null, i), 0
        for done in range(1, resamples + 1):
            randomization.replace(rng, null, i, model, series[i, last])
            kernels.update(work, series[i], last, skip)
            rss = kernels.minimise(work)[1]
            if math.isnan(rss):
                break
            if done == 1:
                out[i, 3] = rss
            hits += rss <= observed * (1 + TIE)
            out[i, 0] = certain_p(hits, done, resamples, alphas)
            if not math.isnan(out[i, 0]):
                break
    return out
