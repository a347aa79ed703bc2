"""One design's replicates under generalised least squares.

``growth`` estimates the noise afresh for each data set. Here it is weighed once for each design, as
that estimate would have it on average: the true noise, with the tested effect as noise in growth.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from yearclass.engine.compiled import kernel, summing_kernel
from yearclass.engine.inference import TIE
from yearclass.engine.runner import Batch, Runner
from yearclass.engine.sequential import certain_p
from yearclass.growth import randomization
from yearclass.growth.covariates import is_line
from yearclass.growth.estimate import estimate
from yearclass.growth.evidence import Evidence
from yearclass.growth.gls.null import with_noise
from yearclass.growth.gls.sources import Cells
from yearclass.growth.model import Problem, standardise
from yearclass.growth.noise import MOST_PERSISTENT, Noise
from yearclass.growth.power.scenario import Scenario

_PILOT = 200
_ALIASED = 1e-9


@dataclass(frozen=True)
class Simulated:
    """Data sets along the first axis: their scores, their effects' series, and the null.

    The series are in standard deviations, with the tested effect last; ``scale`` is its SD.
    """

    scores: np.ndarray
    series: np.ndarray
    scale: np.ndarray
    null: randomization.Null


@dataclass(frozen=True)
class GlsTrial:
    """The task that tests effect ``tested`` of a scenario. See ``evidence`` for the matrices."""

    scenario: Scenario
    tested: int
    resamples: int
    alphas: np.ndarray
    trend: bool
    weighing: np.ndarray
    information: np.ndarray

    @classmethod
    def of(cls, scenario: Scenario, tested: int, resamples: int, alphas: np.ndarray) -> "GlsTrial":
        s, times = scenario, np.flatnonzero(scenario.used)
        with np.errstate(all="ignore"):
            drawn = s.series(s.covariates(np.random.default_rng(0), _PILOT, s.frame.span))
        pilot = np.nan_to_num(drawn[:, tested, s.used], posinf=0, neginf=0)
        trend = not is_line(pilot[0], times)
        noise = _with_growth(s.noise, s.coefficients[tested] * s.pace * pilot)
        aged = np.where(s.aged > 0, np.maximum(s.aged, 1), 0)
        sizes = np.broadcast_to(s.curve, aged.shape)
        problem = Problem(s.frame, sizes, aged, np.zeros((0, s.frame.span)))
        fit = with_noise(Cells(problem, s.k, trend), noise)
        information = np.ascontiguousarray(fit.information)
        return cls(s, tested, resamples, alphas, trend, fit.weighing, information)

    def simulate(self, rng: np.random.Generator, count: int) -> Simulated:
        s = self.scenario
        with np.errstate(all="ignore"):  # An effect that is not defined fails its replicate.
            sample = s.simulate(rng, count)
            series, scale = standardise(s.series(sample.columns), s.used, centre=True)
            null = randomization.null_for(
                s.effects, self.tested, sample.columns, series, s.used, as_published=False
            )
        order = [*(j for j in range(len(s.effects)) if j != self.tested), self.tested]
        return Simulated(
            (sample.sizes - s.curve)[:, s.aged > 0] @ self.weighing.T,
            np.ascontiguousarray(series[:, order]),
            scale[:, self.tested],
            randomization.keeping_trend(null) if self.trend else null,
        )

    def margins(self, rng: np.random.Generator, count: int) -> np.ndarray:
        """Half of ``growth``'s interval in ``count`` data sets, per unit of the effect."""
        made, runner = self.simulate(rng, count), Runner(int(rng.integers(2**32)))
        margins = []
        for i in np.flatnonzero(np.isfinite(made.series).all(axis=(1, 2))).tolist():
            others = made.series[i, :-1]
            evidence = Evidence(*_given_others(made.scores[i], self.information, others))
            series, null = made.series[i, -1], made.null.only(i)
            found = estimate(evidence, series, 0 * series, null, runner, self.resamples)
            margins.append((found.high - found.low) / 2 / made.scale[i])
        return np.array(margins)

    def __call__(self, batch: Batch) -> np.ndarray:
        made = self.simulate(batch.rng, batch.size)
        data = (made.scores, made.series, self.information)
        tests = _test_each(batch.rng, data, made.null, self.resamples, self.alphas)
        p, gain, statistic, broken = tests.T
        true_gain = self.scenario.coefficients[self.tested] * self.scenario.pace
        recovered = gain / made.scale / true_gain if true_gain else np.zeros(batch.size)
        return np.column_stack([p, recovered, statistic, broken])


def _with_growth(noise: Noise, growth: np.ndarray) -> Noise:
    """The noise with series like the rows of ``growth`` added, as one AR(1) term holds both."""
    growth = growth - growth.mean(axis=1, keepdims=True)
    of_years, of_cohorts, of_growth = noise.persistence
    variance = noise.growth**2 + np.mean(growth**2)
    lagged = noise.growth**2 * of_growth + np.mean(growth[:, 1:] * growth[:, :-1])
    phi = min(max(lagged / variance, 0), MOST_PERSISTENT) if variance else 0.0
    return replace(noise, growth=math.sqrt(variance), persistence=(of_years, of_cohorts, phi))


@kernel
def _given_others(score: np.ndarray, information: np.ndarray, others: np.ndarray) -> tuple:
    """The score and the information once each row of ``others`` is a fixed effect.

    With m = M x:    score -= m (x' score) / (x' m)        M -= m m' / (x' m)
    """
    score, information, through = score.copy(), information.copy(), np.empty(score.size)
    for x in others:
        along = length = whole = 0.0
        for s in range(score.size):
            through[s] = 0.0
            for t in range(score.size):
                through[s] += information[s, t] * x[t]
            along += x[s] * score[s]
            length += x[s] * through[s]
            whole += information[s, s] * x[s] * x[s]
        if length <= _ALIASED * whole:  # A trend, which the model has already.
            continue
        for s in range(score.size):
            score[s] -= through[s] * along / length
            for t in range(score.size):
                information[s, t] -= through[s] * through[t] / length
    return score, information


@summing_kernel
def _gain(x: np.ndarray, score: np.ndarray, information: np.ndarray) -> tuple[float, float]:
    """The gain of ``x``, and T(x)."""
    along = length = 0.0
    for s in range(x.size):
        through = 0.0
        for t in range(x.size):
            through += information[s, t] * x[t]
        along += x[s] * score[s]
        length += x[s] * through
    return along / length, along * along / length


@kernel
def _test_each(
    rng: np.random.Generator,
    data: tuple,
    null: randomization.Null,
    resamples: int,
    alphas: np.ndarray,
) -> np.ndarray:
    """For each data set: p, the last effect's gain, its T, and one replacement's."""
    scores, series, shared_information = data
    last, out = series.shape[1] - 1, np.empty((scores.shape[0], 4))
    out.fill(np.nan)
    for i in range(scores.shape[0]):
        score, information = _given_others(scores[i], shared_information, series[i, :last])
        gain, observed = _gain(series[i, last], score, information)
        if math.isnan(observed):
            continue
        model, hits = randomization.describe(null, i), 0
        p = statistic = np.nan
        for done in range(1, resamples + 1):
            randomization.replace(rng, null, i, model, series[i, last])
            statistic = _gain(series[i, last], score, information)[1]
            if done == 1:
                out[i, 3] = statistic
            hits += statistic >= observed * (1 - TIE)
            p = certain_p(hits, done, resamples, alphas)
            if math.isnan(statistic) or not math.isnan(p):
                break
        if not math.isnan(statistic):
            out[i, 0], out[i, 1], out[i, 2] = p, gain, observed
    return out
