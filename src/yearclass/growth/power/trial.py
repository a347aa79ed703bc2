"""One design's replicates: simulate a data set, and test it by least squares."""

import math
from dataclasses import dataclass

import numpy as np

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
        """The columns that a power question wants, from the rows that a ``_test_each`` fills."""
        p, gain, statistic, null_statistic = tests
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
        sample, skip = made.sample, self.scenario.frame.skip
        sums = kernels.prepare(sample.sizes, sample.weights, len(self.scenario.effects), skip)
        replacer, tests = randomization.Replacer.of(made.null), np.full((4, batch.size), np.nan)
        _test_each(batch.rng, sums, made.series, skip, replacer, self.resamples, self.alphas, tests)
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
    sums: kernels.Sums,
    series: np.ndarray,
    skip: int,
    replacer: randomization.Replacer,
    resamples: int,
    alphas: np.ndarray,
    tests: np.ndarray,
) -> None:
    """Fill in, for each data set: p, the last effect's gain, the residual, and one replacement's.

    Each is fitted as it is, and then with replacements until its verdict is certain.
    """
    p, gain, observed, replaced = tests[0], tests[1], tests[2], tests[3]
    last = series.shape[1] - 1
    for i in range(len(series)):
        hits = 0
        for done in range(resamples + 1):
            if done:
                randomization.replace(rng, replacer, i, series[i, last])
            for effect in range(last if done else 0, last + 1):
                kernels.update(sums, i, series[i], effect, skip)
            k, rss = kernels.minimise(sums, i)
            if math.isnan(rss):
                break
            if done == 0:
                gain[i], observed[i] = kernels.last_coefficient(sums, i, k), rss
                continue
            if done == 1:
                replaced[i] = rss
            hits += rss <= observed[i] * (1 + TIE)
            p[i] = certain_p(hits, done, resamples, alphas)
            if not math.isnan(p[i]):
                break
