"""95% intervals that respect the year and cohort structure.

An effect's interval holds the gains that the surrogate test would not reject, in the model
linearised at the fit. It asks nothing of the noise, only of the covariate. The curve's own
parameters have no covariate to replace, so theirs come from the estimated noise.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from yearclass.engine.runner import Batch
from yearclass.growth.model import K_BOUNDS, Fit
from yearclass.growth.noise import span_of
from yearclass.growth.randomization import Null, replacements

Interval = tuple[float, float]


@dataclass(frozen=True)
class Reach:
    """For each surrogate, how far below and above the estimate a gain can lie and fit no better.

    With z the effect's column and u a surrogate's, both freed of the other columns and of unit
    length, a gain d below the estimate leaves r + d z to explain. The surrogate explains as much
    as z does while ``|d| <= |r.u + d z.u|``, which is an interval in d.
    """

    null: Null
    gram: np.ndarray
    with_residuals: np.ndarray
    own: np.ndarray

    @classmethod
    def of(cls, fit: Fit, effect: int, null: Null) -> "Reach":
        problem, frame = fit.problem, fit.problem.frame
        root = np.sqrt(problem.weights[problem.present])[:, None]
        others = span_of(root * np.delete(fit.jacobian(), effect + 2, axis=1))
        by_year = (
            root * frame.accumulate(np.eye(frame.span), math.exp(-fit.k))[:, problem.present].T
        )
        by_year -= others @ (others.T @ by_year)
        with_residuals = by_year.T @ (root[:, 0] * fit.residuals)
        return cls(null, by_year.T @ by_year, with_residuals, problem.series[effect])

    def __call__(self, batch: Batch) -> np.ndarray:
        series = replacements(batch.rng, self.null, batch.size, self.own.size)
        through = series @ self.gram
        with np.errstate(all="ignore"):
            length = np.sqrt(np.sum(through * series, axis=1))
            own_length = np.sqrt(self.own @ self.gram @ self.own)
            lead = series @ self.with_residuals / (length * own_length)
            alike = np.clip(through @ self.own / (length * own_length), -1 + 1e-12, 1 - 1e-12)
            ends = np.array([lead / (1 - alike), -lead / (1 + alike)])
        return np.column_stack([ends.max(axis=0), -ends.min(axis=0)])


def margins(reaches: np.ndarray) -> Interval:
    """The distances from a gain down and up to the ends of its interval."""
    rank = (len(reaches) + 1) // 20
    below, above = np.sort(reaches, axis=0)[-rank] if rank else (math.inf, math.inf)
    return float(below), float(above)


@dataclass(frozen=True)
class Uncertainty:
    """A fit with the covariance of its estimates."""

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
        start, rise = self.fit.linear[:2]
        steps = np.arange(place)
        terms = np.exp(-self.fit.k * steps)
        size = float(start + rise * terms.sum())
        margin = self._margin(self._gradient(start=1, rise=terms.sum(), k=-rise * steps @ terms))
        return size, size - margin, size + margin

    def relative(self, effect: int, below: float, above: float) -> Interval:
        """Fieller's interval for gain / pace, which is the effect, from the gain's margins."""
        gain, pace = self.fit.linear[effect + 2], self.fit.pace
        pace_margin = self._margin(self._pace_gradient)
        if pace_margin >= pace or not math.isfinite(below + above):
            return -math.inf, math.inf
        with_pace = self.covariance[effect + 2] @ self._pace_gradient
        own = math.sqrt(self.covariance[effect + 2, effect + 2])
        slope = self._t * with_pace / own if own else 0.0  # Their correlation x pace_margin.
        ends = []
        for sign, margin in ((-1, below), (1, above)):
            a, b, c = pace**2 - pace_margin**2, gain * pace - margin * slope, gain**2 - margin**2
            ends.append((b + sign * math.sqrt(max(b * b - a * c, 0))) / a)
        return ends[0], ends[1]

    @property
    def _t(self) -> float:
        problem = self.fit.problem
        years = problem.present.any(axis=1).sum()
        return float(stdtrit(max(years - 1 - len(problem.series), 1), 0.975))

    @property
    def _pace_gradient(self) -> np.ndarray:
        q = math.exp(-self.fit.k)
        return self._gradient(start=1 - q, rise=1, k=self.fit.linear[0] * q)

    def _gradient(self, start: float = 0, rise: float = 0, k: float = 0) -> np.ndarray:
        return np.array([start, rise, *np.zeros(len(self.fit.problem.series)), k])

    def _margin(self, gradient: np.ndarray) -> float:
        return self._t * math.sqrt(max(gradient @ self.covariance @ gradient, 0))
