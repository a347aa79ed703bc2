"""What the growth model leaves unexplained: its sources, and how each reaches the cells."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import toeplitz

from yearclass.growth.model import Frame

SHARED = ("year", "cohort", "growth")
MOST_PERSISTENT = 0.9


@dataclass(frozen=True)
class Noise:
    """Standard deviations in the unit of size, except that ``fish`` is a CV.

    ``fish`` is the spread among fish, which averages out over those aged, and ``cell`` is added to
    each mean. ``year`` is shared by all ages in a year, and ``cohort`` by a cohort at all ages.
    ``growth`` is added to a year's increment, and so carried along each cohort then alive, as an
    unmeasured covariate would be. Those three are AR(1), with ``persistence`` in that order.
    ``drift`` is the yearly step of a random walk that all ages share.
    """

    fish: float = 0.0
    cell: float = 0.0
    year: float = 0.0
    cohort: float = 0.0
    growth: float = 0.0
    persistence: tuple[float, float, float] = (0.0, 0.0, 0.0)
    drift: float = 0.0
    cell_by_age: tuple[float, ...] = (1.0,)
    """What ``cell`` is multiplied by at each age, or at all of them."""
    shared_by_age: tuple[float, ...] = (1.0,)
    """The same for ``year``, ``cohort`` and ``drift``."""

    def independent(self, sizes: np.ndarray, aged: np.ndarray) -> np.ndarray:
        """The variance that a cell shares with no other. The last axis is age."""
        return (self.fish * sizes) ** 2 / aged + (self.cell * np.array(self.cell_by_age)) ** 2

    def roots(self, frame: Frame) -> list[np.ndarray]:
        """For each shared source, the matrix that turns independent deviates into its series."""
        sources = zip(SHARED, self.persistence, _lengths(frame), strict=True)
        year, cohort, growth = (getattr(self, name) * ar1_root(phi, n) for name, phi, n in sources)
        if self.drift:  # The year's series then has two sets of deviates.
            walk = np.tri(frame.years)
            year = np.hstack([year, self.drift * (walk - walk.mean(axis=0))])
        return [year, cohort, growth]


def _lengths(frame: Frame) -> tuple[int, int, int]:
    return frame.years, frame.years + frame.ages - 1, frame.span


def ar1_root(persistence: float, length: int) -> np.ndarray:
    """The matrix that turns independent deviates into an AR(1) series of unit variance."""
    root = toeplitz(persistence ** np.arange(length), np.zeros(length))
    root[:, 1:] *= math.sqrt(1 - persistence**2)
    return root


def spread(
    frame: Frame, q: float, series: list[np.ndarray], by_age: tuple[float, ...] = (1.0,)
) -> list[np.ndarray]:
    """The three shared series (..., length) as they reach the cells (..., years, ages)."""
    year, age = np.indices((frame.years, frame.ages))
    of_years, of_cohorts, of_growth = series
    return [
        of_years[..., year] * by_age,
        of_cohorts[..., year - age + frame.ages - 1] * by_age,
        frame.accumulate(of_growth, q),
    ]


def loadings(frame: Frame, k: float, present: np.ndarray) -> list[np.ndarray]:
    """How each value of each shared series reaches the cells present; a row a cell."""
    reached = spread(frame, math.exp(-k), [np.eye(length) for length in _lengths(frame)])
    return [each[:, present].T for each in reached]


def span_of(columns: np.ndarray) -> np.ndarray:
    """Orthonormal columns with the same span."""
    lengths = np.linalg.norm(columns, axis=0)
    left, values, _ = np.linalg.svd(columns / np.where(lengths > 0, lengths, 1), False)
    return left[:, values > 1e-9 * values[0]]
