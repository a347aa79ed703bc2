"""Maximises the restricted likelihood, with any priors, by Newton steps within the bounds.

The curvature is the average information, corrected along the last step by a secant update. A step
that fails is damped and tried again.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg.lapack import dposv

from yearclass.engine.mixed.model import Model
from yearclass.engine.mixed.solution import Solution, Targets
from yearclass.errors import AnalysisError

_MOST_STEPS = 200
_LONGEST_LOG_STEP = 2.0
_LEAST_DAMPING = 1e-9
_MOST_DAMPING = 1e8


@dataclass(frozen=True, eq=False)
class Fit:
    """The best parameters. Vectors and matrices of them follow ``model.names``."""

    solution: Solution
    objective: float
    """The restricted log likelihood, less the priors' penalty."""
    information: np.ndarray
    free: np.ndarray
    """Which parameters were not held."""
    converged: bool

    @cached_property
    def values(self) -> dict[str, float]:
        """Each parameter, on its own scale."""
        return self.solution.model.values(self.solution.position)

    @cached_property
    def covariance(self) -> np.ndarray:
        """The approximate covariance of the position. It is zero for a parameter that was held."""
        low, high = self.solution.model.bounds
        # No parameter is more in doubt than one spread evenly between its bounds.
        information = self.information + np.diag(12 / np.maximum(high - low, 1e-12) ** 2)
        known = self.free & (information.diagonal() > 0)
        free, diagonal = np.ix_(known, known), information.diagonal()[known]
        scale = np.sqrt(np.outer(diagonal, diagonal))
        covariance = np.zeros_like(information)
        covariance[free] = np.linalg.pinv(information[free] / scale, 1e-10, hermitian=True) / scale
        return covariance

    def draws(self, rng: np.random.Generator, pairs: int) -> np.ndarray:
        """Plausible positions, one a row, in opposite pairs and within the bounds."""
        sd = np.sqrt(self.covariance.diagonal())
        unit = np.where(sd > 0, sd, 1)
        variances, axes = np.linalg.eigh(self.covariance / np.outer(unit, unit))
        root = (axes * np.sqrt(np.maximum(variances, 0))) @ axes.T * sd
        moves = rng.standard_normal((pairs, sd.size)) @ root
        low, high = self.solution.model.bounds
        drawn = np.clip(self.solution.position + np.vstack([moves, -moves]), low, high)
        return np.where(self.free, drawn, self.solution.position)

    def predict(
        self, targets: Targets, draws: np.ndarray | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """Predictions and error variances. With ``draws``, doubt about the parameters is added."""
        mean, variance = self.solution.predict(targets)
        if draws is None:
            return mean, variance
        solutions = (Solution(self.solution.model, each, self.solution.y) for each in draws)
        others = [each.predict(targets) for each in solutions if each.log_likelihood > -math.inf]
        if others:
            variance = np.mean([spread + (other - mean) ** 2 for other, spread in others], axis=0)
        return mean, variance


def fit(
    model: Model,
    y: np.ndarray,
    *,
    start: Mapping[str, float] | None = None,
    held: Mapping[str, float] | None = None,
    tolerance: float = 1e-4,
) -> Fit:
    """Fit ``y``, from ``start`` (say, an earlier fit's ``values``), with some parameters ``held``.

    The search ends when a further step promises less than ``tolerance`` of log likelihood.
    """
    held = held or {}
    if unknown := set(held) - set(model.names):
        raise ValueError(f"The model has no parameter {unknown.pop()!r}.")
    free = np.array([name not in held for name in model.names])
    position = model.position({**(start or {}), **held})
    position = np.where(free, np.clip(position, *model.bounds), position)
    here = Solution(model, position, np.asarray(y, float))
    if here.log_likelihood == -math.inf:
        raise AnalysisError(
            "The model leaves some of the data with no error at all, so it cannot be fitted. "
            "Look for rows that are repeated, or values that are constant."
        )
    gradient, information = _derivatives(here)
    curvature, damping, converged = information, _LEAST_DAMPING, False
    for _ in range(_MOST_STEPS):
        if damping >= _MOST_DAMPING:
            break
        move = _step(model, here.position, free, gradient, curvature, damping)
        promised = gradient @ move - 0.5 * move @ curvature @ move
        if 0 <= promised * (1 + damping) < tolerance:
            converged = True
            break
        there = Solution(model, np.where(free, here.position + move, here.position), here.y)
        gained = _objective(there) - _objective(here)
        if not gained > 0:
            curvature, damping = information, max(8 * damping, 0.05)
            continue
        if gained > 0.5 * promised:
            damping = max(damping / 8, _LEAST_DAMPING)
        before, here = gradient, there
        gradient, information = _derivatives(here)
        curvature = _secant(information, move, before - gradient) if gained < 1 else information
    return Fit(here, _objective(here), information, free, converged)


def _departures(solution: Solution) -> np.ndarray:
    model = solution.model
    finite = np.where(np.isfinite(solution.position), solution.position, 0)
    return model.prior_weights @ finite - model.prior_means


def _objective(solution: Solution) -> float:
    return solution.log_likelihood - 0.5 * float(np.sum(_departures(solution) ** 2))


def _derivatives(solution: Solution) -> tuple[np.ndarray, np.ndarray]:
    gradient, information = solution.derivatives()
    weights = solution.model.prior_weights
    return gradient - _departures(solution) @ weights, information + weights.T @ weights


def _secant(information: np.ndarray, move: np.ndarray, change: np.ndarray) -> np.ndarray:
    """The BFGS update, with Powell's damping to keep it positive.

    With s the move and y the change in the gradient:    H - H s s' H / (s' H s) + y y' / (s' y)
    """
    expected = information @ move
    assumed, found = move @ expected, move @ change
    if not assumed > 0:
        return information
    if found < 0.2 * assumed:
        share = 0.8 * assumed / (assumed - found)
        change, found = share * change + (1 - share) * expected, 0.2 * assumed
    return information - np.outer(expected, expected) / assumed + np.outer(change, change) / found


def _step(
    model: Model,
    position: np.ndarray,
    free: np.ndarray,
    gradient: np.ndarray,
    curvature: np.ndarray,
    damping: float,
) -> np.ndarray:
    """The top of the damped quadratic within the bounds, by the active-set method.

    Parameters that are not pinned to a bound move towards the top, and the first to meet a bound
    is pinned there. Once at the top, one that is drawn back from its bound is let go.
    """
    low, high = model.bounds
    longest = np.where(model.logged, _LONGEST_LOG_STEP, np.inf)
    origin = np.where(free, position, low)
    least = np.minimum(np.maximum(low - origin, -longest), 0)
    most = np.maximum(np.minimum(high - origin, longest), 0)
    damped = curvature + np.diag(damping * curvature.diagonal())
    usable = free & (curvature.diagonal() > 1e-300)
    pinned = ((least == 0) & (gradient <= 0)) | ((most == 0) & (gradient >= 0))
    move = np.zeros(position.size)
    for _ in range(3 * position.size):
        moving = np.flatnonzero(usable & ~pinned)
        if moving.size:
            _, towards, failed = dposv(
                damped[moving][:, moving], (gradient - damped @ move)[moving]
            )
            if failed:  # The curvature is singular, so take a short step up the gradient.
                return np.where(
                    usable, np.clip(gradient / (1e-300 + damped.trace()), least, most), 0
                )
            limit = np.where(towards > 0, most[moving], least[moving])
            room = np.full(moving.size, np.inf)
            np.divide(limit - move[moving], towards, out=room, where=towards != 0)
            blocked = int(room.argmin())
            move[moving] += min(room[blocked], 1.0) * towards
            if room[blocked] < 1:
                move[moving[blocked]], pinned[moving[blocked]] = limit[blocked], True
                continue
        slope = gradient - damped @ move
        inward = usable & pinned & np.where(slope > 0, move < most, move > least) & (slope != 0)
        if not inward.any():
            break
        pinned[inward.argmax()] = False
    return move
