"""95% intervals about the least-squares fit that respect the year and cohort structure.

An effect's interval holds the gains that the surrogate test would not reject, in the model
linearised at the fit. It asks nothing of the noise, only of the covariate. The curve's own
parameters have no covariate to replace, so theirs come from the estimated noise.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from yearclass.growth.estimate import accepted
from yearclass.growth.model import K_BOUNDS, Fit

Interval = tuple[float, float]


def margins(explains: np.ndarray, alike: np.ndarray) -> Interval:
    """The distances from a gain down and up to the ends of its interval.

    The surrogates are set against the residuals of the full fit, in which the gain left is zero.
    """
    lows, highs = accepted(0.0, 1.0, explains, alike)
    rank = (lows.size + 1) // 20
    if not rank:
        return math.inf, math.inf
    return float(-np.sort(lows)[rank - 1]), float(np.sort(highs)[-rank])


@dataclass(frozen=True)
class Uncertainty:
    """A fit with the covariance of its estimates, in the order of ``Fit.jacobian``."""

    fit: Fit
    covariance: np.ndarray

    def curve(self) -> dict[str, Interval]:
        """Intervals for Linf, a and k. Linf has no upper end where growth may be straight."""
        fit = self.fit
        k_margin = self._margin(self._gradient(k=1))
        # 1 / Linf is close to normal where Linf itself is far from it.
        inverse = (self._gradient(k=math.exp(-fit.k)) - self._pace_gradient / fit.linf) / fit.pace
        ends = 1 / fit.linf + self._margin(inverse), 1 / fit.linf - self._margin(inverse)
        low, high = (1 / end if end > 0 else math.inf for end in ends)
        youngest = fit.problem.frame.youngest
        by_a = self._gradient(rise=np.exp(fit.k * youngest) / fit.pace, k=fit.a * youngest)
        a_margin = self._margin(by_a - fit.a * self._pace_gradient / fit.pace)
        return {
            "linf": (low, high),
            "a": (fit.a - a_margin, fit.a + a_margin),
            "k": (max(fit.k - k_margin, 0.0), min(fit.k + k_margin, K_BOUNDS[1])),
        }

    def size(self, place: int) -> tuple[float, float, float]:
        """The curve at the age in column ``place``, and the ends of its interval."""
        start, rise, steps = self.fit.start, self.fit.rise, np.arange(place)
        terms = np.exp(-self.fit.k * steps)
        size = float(start + rise * terms.sum())
        margin = self._margin(self._gradient(start=1, rise=terms.sum(), k=-rise * steps @ terms))
        return size, size - margin, size + margin

    def relative(self, effect: int, below: float, above: float) -> Interval:
        """Fieller's interval for gain / pace, which is the effect, from the gain's margins.

        Each end x solves (gain - x pace)^2 = margin^2 - 2 x margin slope + x^2 pace_margin^2,
        where slope is pace_margin times the correlation of the gain with the pace.
        """
        gain, pace = self.fit.gains[effect], self.fit.pace
        pace_margin = self._margin(self._pace_gradient)
        if pace_margin >= pace or not math.isfinite(below + above):
            return -math.inf, math.inf
        by_gain = self._gradient(effect=effect)
        with_pace = by_gain @ self.covariance @ self._pace_gradient
        own = math.sqrt(by_gain @ self.covariance @ by_gain)
        slope = self._t * with_pace / own if own else 0.0
        ends = []
        for sign, margin in ((-1, below), (1, above)):
            a, b, c = pace**2 - pace_margin**2, gain * pace - margin * slope, gain**2 - margin**2
            ends.append((b + sign * math.sqrt(max(b * b - a * c, 0))) / a)
        return ends[0], ends[1]

    @property
    def _t(self) -> float:
        problem = self.fit.problem
        return float(stdtrit(max(problem.rows.size - 1 - len(problem.series), 1), 0.975))

    @property
    def _pace_gradient(self) -> np.ndarray:
        q = math.exp(-self.fit.k)
        return self._gradient(start=1 - q, rise=1, k=self.fit.start * q)

    def _gradient(
        self, start: float = 0, rise: float = 0, k: float = 0, effect: int | None = None
    ) -> np.ndarray:
        by_gains = [float(j == effect) for j in range(self.fit.gains.size)]
        return np.array([start, rise, *by_gains, k])

    def _margin(self, gradient: np.ndarray) -> float:
        return self._t * math.sqrt(max(gradient @ self.covariance @ gradient, 0))
