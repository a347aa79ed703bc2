"""A model at given parameters: its restricted likelihood, derivatives and predictions.

    P = V^-1 - V^-1 X (X' V^-1 X)^-1 X' V^-1
    -2 ln L = (n - k) ln 2 pi + ln |V| + ln |X' V^-1 X| + y' P y

V is never formed. Arrays of observations are in the declared order, one row each.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtri

from yearclass.engine.mixed import kernels
from yearclass.engine.mixed.model import Model


@dataclass(frozen=True, eq=False)
class Targets:
    """Quantities to predict, one a row: ``states[i] . state[year[i]] + fixed[i] . beta``.

    With ``baseline``, weights that sum to 1, each is measured from that mean of them all.
    """

    year: np.ndarray
    states: np.ndarray
    fixed: np.ndarray | None = None
    baseline: np.ndarray | None = None


class Solution:
    """``model`` at ``position`` (see ``Model.position``), given the response ``y``.

    Where V is singular, ``log_likelihood`` is minus infinity and nothing else may be used.
    """

    def __init__(self, model: Model, position: np.ndarray, y: np.ndarray) -> None:
        self.model, self.position, self.y = model, position, y
        products = model.products(position)
        self._t, self._q = model.transition.matrix(products), model.shock.matrix(products)
        self._first, h = model.first.matrix(products), model.noise.matrix(products)
        log_determinant, w, b, self._before, self._after = kernels.factor(
            model.edges, model.loading, h, self._t, self._q, self._first
        )
        self._filter = (model.edges, model.loading, self._t, w, b)
        self.log_likelihood = -math.inf
        if not math.isfinite(log_determinant):
            return
        # Taking out the least-squares fit first keeps a large mean from costing precision.
        self._plain = model.basis.T @ y[model.order]
        left = y[model.order] - model.basis @ self._plain
        white = kernels.whiten(*self._filter, np.column_stack([model.basis, left]))
        x, response = white[:, :-1], white[:, -1]
        root, failed = dpotrf(x.T @ x)
        if failed:
            return
        self._inverse_root = dtrtri(root)[0]
        self._x = x @ self._inverse_root
        self._along = response @ self._x
        self._residuals = response - self._x @ self._along
        log_determinant += 2 * np.log(root.diagonal()).sum() + model.log_volume
        constant = (x.shape[0] - x.shape[1]) * math.log(2 * math.pi)
        squares = self._residuals @ self._residuals
        self.log_likelihood = -0.5 * float(constant + log_determinant + squares)

    @property
    def coefficients(self) -> np.ndarray:
        """The generalised least-squares estimates of the fixed effects."""
        return self.model.to_coefficients @ (self._plain + self._inverse_root @ self._along)

    @property
    def coefficient_covariance(self) -> np.ndarray:
        """(X' V^-1 X)^-1."""
        root = self.model.to_coefficients @ self._inverse_root
        return root @ root.T

    def whiten(self, columns: np.ndarray, *, restricted: bool = False) -> np.ndarray:
        """e = L^-1 columns, so that e' e = columns' V^-1 columns; with P if ``restricted``."""
        white = self._whiten(self._sorted(columns), restricted)
        return white[self.model.unsorted].reshape(columns.shape)

    def solve(self, columns: np.ndarray, *, restricted: bool = False) -> np.ndarray:
        """V^-1 columns, or P columns if ``restricted``."""
        solved = kernels.smooth(*self._filter, self._whiten(self._sorted(columns), restricted)).u
        return solved[self.model.unsorted].reshape(columns.shape)

    def colour(self, columns: np.ndarray) -> np.ndarray:
        """L columns. Standard normal columns become simulated noise with covariance V."""
        coloured = kernels.colour(*self._filter, self._sorted(columns))
        return coloured[self.model.unsorted].reshape(columns.shape)

    @property
    def weighted_residuals(self) -> np.ndarray:
        """P y."""
        return self._smoothed.u[self.model.unsorted, -1]

    def precision(self, i: np.ndarray, j: np.ndarray) -> np.ndarray:
        """P[i, j], for pairs of rows of one year. (P y)[i] / P[i, i] is a left-out residual."""
        i, j = self.model.unsorted[i], self.model.unsorted[j]
        return self._precisions.d[i, j - self.model.block_start[j]]

    def predict(self, targets: Targets) -> tuple[np.ndarray, np.ndarray]:
        """The best predictions and their error variances, which allow for the doubt about beta.

        variance = s' (P - P N P) s + g' (X' V^-1 X)^-1 g

        Here P is the state's variance before that year's data, s is a target's weights on the
        state, and g is its fixed columns less the same prediction made from X in place of y.
        """
        year, weights = np.asarray(targets.year, int) - self.model.first_year, targets.states
        if year.min() < 0 or year.max() >= len(self._before):
            raise ValueError("A target lies outside the years that the model was declared for.")
        seen = np.einsum("is,isk->ik", weights, self._states[year])
        mean, through_beta = seen[:, -1], -seen[:, :-1]
        if targets.fixed is not None:
            mean = mean + targets.fixed @ self.coefficients
            through_beta += targets.fixed @ self.model.to_coefficients @ self._inverse_root
        given_beta = self._before - self._before @ self._precisions.n @ self._before
        variance = np.einsum("is,ist,it->i", weights, given_beta[year], weights)
        if targets.baseline is not None:
            shared = self._covariance_with_mean(year, weights, targets.baseline)
            variance += targets.baseline @ shared - 2 * shared
            mean = mean - targets.baseline @ mean
            through_beta -= targets.baseline @ through_beta
        return mean, np.maximum(variance + np.sum(through_beta**2, axis=1), 0)

    def derivatives(self) -> tuple[np.ndarray, np.ndarray]:
        """The gradient of ln L by the position, and its average information."""
        slopes = self.model.slopes(self.position)
        white = self._whiten(self._working_columns(slopes), restricted=True)
        return self._gradient(len(slopes)) @ slopes, 0.5 * white.T @ white

    def _gradient(self, products: int) -> np.ndarray:
        """By each product, from the gradient by each matrix (Koopman & Shephard 1992).

        by H: (u u' - D) / 2    by Q: (r r' - N) / 2    by T: next r state' - next N T P_after

        REML sums the outer products over the whitened fixed columns as well as the residuals.
        """
        model, (u, r), (d, n) = self.model, self._smoothed, self._precisions
        by_shock = 0.5 * (r @ r.transpose(0, 2, 1) - n)
        by_transition = r[1:] @ self._states[:-1].transpose(0, 2, 1)
        by_transition -= n[1:] @ self._t @ self._after[:-1]
        noise = model.noise
        outer = u[noise.row, -1] * u[model.block_start[noise.row] + noise.column, -1]
        by_noise = 0.5 * noise.weight * (outer - d.ravel()[noise.place])
        return (
            np.bincount(noise.product, by_noise, products)
            + model.first.chain(by_shock[0], products)
            + model.shock.chain(by_shock[1:].sum(axis=0), products)
            + model.transition.chain(by_transition.sum(axis=0), products)
        )

    def _working_columns(self, slopes: np.ndarray) -> np.ndarray:
        """(dV / d parameter) P y, a column for each parameter (Gilmour et al. 1995)."""
        model, noise = self.model, self.model.noise
        u, r = (each[..., -1] for each in self._smoothed)
        by_t = model.transition.derivatives(slopes)
        pulls = np.zeros((*r.shape, slopes.shape[1]))
        pulls[:-1] = _weigh(r[1:], by_t)
        shocks = self._shocks(self._carry_back(pulls))
        shocks[:1] += _weigh(r[:1], model.first.derivatives(slopes))
        shocks[1:] += _weigh(r[1:], model.shock.derivatives(slopes))
        shocks[1:] += _weigh(self._states[:-1, :, -1], by_t.transpose(1, 0, 2))
        own = noise.times(u[model.block_start[noise.row] + noise.column], len(slopes)) @ slopes
        return own + kernels.observe(model.edges, model.loading, kernels.carry(self._t, shocks))

    def _covariance_with_mean(
        self, year: np.ndarray, weights: np.ndarray, baseline: np.ndarray
    ) -> np.ndarray:
        """Cov(target, mean of the targets), given the data and beta."""
        pulls = np.zeros((*self._before.shape[:2], 1))
        np.add.at(pulls[..., 0], year, weights * baseline[:, None])
        prior = kernels.carry(self._t, self._shocks(self._carry_back(pulls)))
        seen = kernels.observe(self.model.edges, self.model.loading, prior)
        r = kernels.smooth(*self._filter, self._whiten(seen, restricted=False)).r
        left = prior - kernels.carry(self._t, self._shocks(r))
        return np.sum(weights * left[year, :, 0], axis=1)

    @cached_property
    def _smoothed(self) -> kernels.Smoothed:
        """u and r of the orthonormal fixed columns and, last, of the residuals."""
        return kernels.smooth(*self._filter, np.column_stack([self._x, self._residuals]))

    @cached_property
    def _precisions(self) -> kernels.Precisions:
        return kernels.precisions(*self._filter, self._smoothed.u[:, :-1].copy())

    @cached_property
    def _states(self) -> np.ndarray:
        return kernels.carry(self._t, self._shocks(self._smoothed.r))

    def _shocks(self, pulls: np.ndarray) -> np.ndarray:
        shocks = self._q @ pulls
        shocks[0] = self._first @ pulls[0]
        return shocks

    def _carry_back(self, pulls: np.ndarray) -> np.ndarray:
        return kernels.carry(self._t.T.copy(), pulls[::-1].copy())[::-1]

    def _sorted(self, columns: np.ndarray) -> np.ndarray:
        return np.ascontiguousarray(columns.reshape(len(columns), -1)[self.model.order], float)

    def _whiten(self, columns: np.ndarray, restricted: bool) -> np.ndarray:
        white = kernels.whiten(*self._filter, columns)
        return white - self._x @ (self._x.T @ white) if restricted else white


def _weigh(rows: np.ndarray, matrices: np.ndarray) -> np.ndarray:
    """Each year's row times each parameter's matrix, as (years, states, parameters)."""
    states, _, parameters = matrices.shape
    flat = rows @ matrices.reshape(states, states * parameters)
    return flat.reshape(len(rows), states, parameters)
