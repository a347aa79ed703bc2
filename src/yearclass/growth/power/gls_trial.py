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
from yearclass.growth.model import Problem
from yearclass.growth.noise import MOST_PERSISTENT, Noise
from yearclass.growth.power.scenario import Scenario
from yearclass.growth.power.trial import Simulated

_PILOT = 200
_ALIASED = 1e-9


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

    def _simulate(self, rng: np.random.Generator, count: int) -> tuple[Simulated, np.ndarray]:
        """Data sets, and the score of each."""
        s = self.scenario
        made = Simulated.of(s, self.tested, rng, count)
        if self.trend:
            made = replace(made, null=randomization.keeping_trend(made.null))
        return made, (made.sample.sizes - s.curve)[:, s.aged > 0] @ self.weighing.T

    def margins(self, rng: np.random.Generator, count: int) -> np.ndarray:
        """Half of ``growth``'s interval in ``count`` data sets, per unit of the effect."""
        made, scores = self._simulate(rng, count)
        runner, margins = Runner(int(rng.integers(2**32))), []
        for i in np.flatnonzero(np.isfinite(made.series).all(axis=(1, 2))).tolist():
            others, series = made.series[i, :-1], made.series[i, -1]
            evidence = Evidence(*_given_others(scores[i], self.information, others))
            errors = np.zeros(series.size)
            found = estimate(evidence, series, errors, made.null.only(i), runner, self.resamples)
            margins.append((found.high - found.low) / 2 / made.scale[i])
        return np.array(margins)

    def __call__(self, batch: Batch) -> np.ndarray:
        made, scores = self._simulate(batch.rng, batch.size)
        replacer, tests = randomization.Replacer.of(made.null), np.full((4, batch.size), np.nan)
        data = scores, made.series, self.information
        _test_each(batch.rng, *data, replacer, self.resamples, self.alphas, tests)
        return made.replicates(tests)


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
    scores: np.ndarray,
    series: np.ndarray,
    shared_information: np.ndarray,
    replacer: randomization.Replacer,
    resamples: int,
    alphas: np.ndarray,
    tests: np.ndarray,
) -> None:
    """Fill in, for each data set: p, the last effect's gain, its T, and one replacement's."""
    p, gain, observed, replaced = tests[0], tests[1], tests[2], tests[3]
    last = series.shape[1] - 1
    for i in range(len(scores)):
        score, information = _given_others(scores[i], shared_information, series[i, :last])
        tested, hits = series[i, last], 0
        gain[i], observed[i] = _gain(tested, score, information)
        if math.isnan(observed[i]):
            continue
        for done in range(1, resamples + 1):
            randomization.replace(rng, replacer, i, tested)
            statistic = _gain(tested, score, information)[1]
            if math.isnan(statistic):
                break
            if done == 1:
                replaced[i] = statistic
            hits += statistic >= observed[i] * (1 - TIE)
            p[i] = certain_p(hits, done, resamples, alphas)
            if not math.isnan(p[i]):
                break
