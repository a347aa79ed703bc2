"""The sizes, reduced to what a test of any yearly series needs.

With V the covariance of the noise, X the fixed columns, r the sizes and A the matrix that carries a
yearly series x along the cohorts:

    P = V^-1 - V^-1 X (X' V^-1 X)^-1 X' V^-1        score = A' P r        information = A' P A

The gain of x is then x' score / (x' information x), and it explains

    T(x) = (x' score)^2 / (x' information x)

so that trying another series costs one small product, and no refit. Least squares takes V^-1 to be
the numbers aged, and ``gls`` estimates it.
"""

from dataclasses import dataclass

import numpy as np

from yearclass.growth.model import Fit
from yearclass.growth.noise import span_of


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


def by_least_squares(fit: Fit, trend: bool = False, without: int | None = None) -> Evidence:
    """The evidence in the residuals of ``fit``, with the model linearised there.

    X is the fit's derivatives, but for that of the effect ``without``. A ``trend`` adds the column
    of an effect of year.
    """
    problem, fixed = fit.problem, fit.jacobian(without)
    carrier = problem.carrier(fit.k)
    if trend:
        fixed = np.column_stack([fixed, carrier @ np.linspace(-1, 1, problem.frame.span)])
    root = np.sqrt(problem.weights[problem.present])
    basis, carrier = span_of(root[:, None] * fixed), root[:, None] * carrier
    carrier -= basis @ (basis.T @ carrier)
    return Evidence(carrier.T @ (root * fit.residuals), carrier.T @ carrier)
