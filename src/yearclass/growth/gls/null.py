"""The evidence for any yearly series, under the mixed model of everything else."""

from dataclasses import dataclass

import numpy as np

from yearclass.engine.mixed import Solution
from yearclass.growth.evidence import Evidence
from yearclass.growth.gls.sources import Cells
from yearclass.growth.model import Fit
from yearclass.growth.noise import Noise


@dataclass(frozen=True)
class NullFit(Evidence):
    """The evidence under a mixed model. ``weighing`` is A' P, with a column for each cell."""

    weighing: np.ndarray
    noise: Noise
    solution: Solution


def fit_null(without: Fit, counted: bool, trend: bool = True) -> NullFit:
    """Estimate the noise, given the effects of ``without`` and, with ``trend``, each age's."""
    cells = Cells(without.problem, without.k, trend)
    return with_noise(cells, cells.noise(counted))


def with_noise(cells: Cells, noise: Noise) -> NullFit:
    """The null fit when the noise is known."""
    solution, carrier = cells.solution(noise), cells.problem.carrier(cells.k)
    weighing = solution.solve(carrier, restricted=True).T
    whole = np.sum(solution.whiten(carrier.sum(axis=1)) ** 2)
    if np.sum(weighing.T * carrier) <= 1e-12 * whole:  # The means and trends fit every cell.
        weighing[:] = 0
    return NullFit(weighing @ cells.residuals, weighing @ carrier, weighing, noise, solution)
