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
class Trial:
    """The task that tests effect ``tested`` of a scenario."""

    scenario: Scenario
    tested: int
    resamples: int
    alphas: np.ndarray

    def __call__(self, batch: Batch) -> np.ndarray:
        s = self.scenario
        with np.errstate(all="ignore"):  # An effect that is not defined fails its replicate.
            sample = s.simulate(batch.rng, batch.size)
            series, scale = standardise(s.series(sample.columns), s.used, not s.as_published)
            null = randomization.null_for(
                s.effects, self.tested, sample.columns, series, s.used, s.as_published
            )
        order = [*(j for j in range(len(s.effects)) if j != self.tested), self.tested]
        rows = _test_each(
            batch.rng,
            (sample.sizes, sample.weights, np.ascontiguousarray(series[:, order])),
            s.frame.skip,
            null,
            self.resamples,
            self.alphas,
        )
        true_gain = s.coefficients[self.tested] * s.pace
        rows[:, 1] = rows[:, 1] / scale[:, self.tested] / true_gain if true_gain else 0.0
        return rows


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
