"""One effect of a data set, by generalised least squares.

The test that the gain is b takes b Z from the sizes, estimates the noise in what is left, and sets
the series against its surrogates. The p-value is that test at b = 0, and the interval ends where it
turns. The noise must be estimated afresh at each: that of b = 0 has soaked up part of a real
effect, and would shrink it by about a tenth.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from yearclass.engine.runner import Runner
from yearclass.growth.covariates import is_line
from yearclass.growth.data import GrowthData
from yearclass.growth.estimate import Estimate, estimate
from yearclass.growth.evidence import Evidence
from yearclass.growth.gls.null import NullFit, fit_null, with_noise
from yearclass.growth.gls.sources import Cells
from yearclass.growth.model import Fit, fit
from yearclass.growth.noise import Noise
from yearclass.growth.randomization import keeping_trend


@dataclass(frozen=True)
class Tested:
    """Effect ``j`` of the data, given the others."""

    data: GrowthData
    j: int
    runner: Runner
    resamples: int

    @property
    def series(self) -> np.ndarray:
        return self.data.problem.series[self.j]

    @cached_property
    def is_time(self) -> bool:
        """Whether the effect is a straight line in time, so that it is itself the trend."""
        times = np.flatnonzero(self.data.used)
        return is_line(self.series[times], times)

    @cached_property
    def without(self) -> Fit:
        """The least-squares fit of the other effects, which supplies k."""
        return fit(self.data.problem.without(self.j))

    @cached_property
    def null(self) -> NullFit:
        """The mixed model of everything but this effect."""
        return fit_null(self.without, self.data.sizes.counted, trend=not self.is_time)

    @cached_property
    def noise(self) -> Noise:
        """The noise that is left once this effect is fitted too."""
        cells = Cells(self.data.problem, self.without.k, trend=not self.is_time)
        return cells.noise(self.data.sizes.counted)

    def evidence(self, noise: Noise, trend: bool = True) -> Evidence:
        """The sizes as this noise weighs them, with or without a trend for each age."""
        cells = Cells(self.without.problem, self.without.k, trend and not self.is_time)
        return with_noise(cells, noise)

    def against(self, evidence: Evidence, trend: bool = True, corrected: bool = True) -> Estimate:
        """The effect on fixed evidence. ``corrected`` allows for its stated error."""
        data, j = self.data, self.j
        null = data.null(j)
        if trend and not self.is_time:
            null = keeping_trend(null)
        errors = data.errors[j] / data.scale[j] if corrected else np.zeros(self.series.size)
        return estimate(evidence, self.series, errors, null, self.runner, self.resamples)

    def answer(self, trend: bool = True, corrected: bool = True) -> Estimate:
        """The estimate, its interval and its test."""

        def given(noise: Noise) -> Estimate:
            return self.against(self.evidence(noise, trend), trend, corrected)

        test, best = given(self.null.noise), given(self.noise)
        low = given(self._noise_at(best.low)).low if math.isfinite(best.low) else best.low
        high = given(self._noise_at(best.high)).high if math.isfinite(best.high) else best.high
        # The test at zero settles on which side of zero each end lies.
        low = low if (low > 0) == (test.low > 0) else test.low
        high = high if (high < 0) == (test.high < 0) else test.high
        if not low <= best.gain <= high:
            return test
        return replace(test, gain=best.gain, low=low, high=high, reliability=best.reliability)

    def _noise_at(self, gain: float) -> Noise:
        problem, k = self.without.problem, self.without.k
        sizes = problem.sizes - gain * problem.frame.accumulate(self.series, math.exp(-k))
        cells = Cells(replace(problem, sizes=sizes), k, trend=not self.is_time)
        return cells.noise(self.data.sizes.counted)
