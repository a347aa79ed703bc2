"""The growth model without an effect, reduced to what a test of any yearly series needs.

With V the covariance of the noise, X the fixed columns, r the sizes and A the matrix that carries a
yearly series x along the cohorts:

    P = V^-1 - V^-1 X (X' V^-1 X)^-1 X' V^-1        score = A' P r        information = A' P A

The gain of x is then x' score / (x' information x), and it explains

    T(x) = (x' score)^2 / (x' information x)

so that trying another series costs one small product, and no refit.
"""

from dataclasses import dataclass

import numpy as np

from yearclass.engine.mixed import Solution
from yearclass.growth.gls.sources import Cells
from yearclass.growth.model import Fit, Problem
from yearclass.growth.noise import Noise, loadings, span_of


@dataclass(frozen=True)
class Evidence:
    """A' P r and A' P A, over the ``Frame.span`` covariate years."""

    score: np.ndarray
    information: np.ndarray

    def by_year(self, series: np.ndarray, used: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each used year's growth above the usual, and its weight as a share of the greatest.

        These are partial residuals: the fitted effect of ``series``, plus what the year alone
        would add to it. Their weighted regression on the series is the uncorrected estimate.
        """
        through, weight = self.information @ series, np.diag(self.information)[used]
        with np.errstate(all="ignore"):
            gain = series @ self.score / (series @ through)
            left = (self.score - gain * through)[used] / weight
            return gain * (series[used] - series[used].mean()) + left, weight / weight.max()


@dataclass(frozen=True)
class NullFit(Evidence):
    """The evidence under a mixed model. ``weighing`` is A' P, with a column for each cell."""

    weighing: np.ndarray
    noise: Noise
    solution: Solution

    def simulate(self, rng: np.random.Generator, count: int) -> np.ndarray:
        """Noise with no effect in it, a row a data set. ``noise @ weighing.T`` are their scores."""
        return self.solution.colour(rng.standard_normal((self.weighing.shape[1], count))).T


def fit_null(without: Fit, counted: bool, trend: bool = True) -> NullFit:
    """Estimate the noise, given the effects of ``without`` and, with ``trend``, each age's."""
    cells = Cells(without.problem, without.k, trend)
    return with_noise(cells, cells.noise(counted))


def with_noise(cells: Cells, noise: Noise) -> NullFit:
    """The null fit when the noise is known."""
    solution, carrier = cells.solution(noise), _carrier(cells.problem, cells.k)
    weighing = solution.solve(carrier, restricted=True).T
    whole = np.sum(solution.whiten(carrier.sum(axis=1)) ** 2)
    if np.sum(weighing.T * carrier) <= 1e-12 * whole:  # The means and trends fit every cell.
        weighing[:] = 0
    return NullFit(weighing @ cells.residuals, weighing @ carrier, weighing, noise, solution)


def by_least_squares(without: Fit, trend: bool) -> Evidence:
    """The evidence by least squares, linearised. Its trend is that of an effect of year."""
    problem, fixed = without.problem, without.jacobian()
    carrier = _carrier(problem, without.k)
    if trend:
        fixed = np.column_stack([fixed, carrier @ np.linspace(-1, 1, problem.frame.span)])
    root = np.sqrt(problem.weights[problem.present])
    basis, carrier = span_of(root[:, None] * fixed), root[:, None] * carrier
    carrier -= basis @ (basis.T @ carrier)
    return Evidence(carrier.T @ (root * without.residuals), carrier.T @ carrier)


def _carrier(problem: Problem, k: float) -> np.ndarray:
    _, _, of_growth = loadings(problem.frame, k, problem.present)
    return of_growth
