"""Both papers' models as one linear Gaussian model, from which every correlation is exact.

ln R = ln E - sum of C_i. Each log abundance and each total mortality C_i is a weighted sum of
independent standard normal deviates, one for the eggs and one for each stage. Those weights
("loadings") give the covariance matrix.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Model:
    """A life cycle of k stages. Arrays of abundance have k + 1 entries, the eggs' first.

    ``variances`` may have leading axes, which every result then has too. Where the density
    dependence is infeasible, all that concerns recruitment is NaN.
    """

    variances: np.ndarray
    """Of each stage's total mortality."""
    links: np.ndarray
    """The k - 1 correlations of a stage's mortality with that of the stage before."""
    egg_variance: float = 0.0
    density_dependence: float = 0.0
    survey_cv: float = 0.0

    @cached_property
    def covariance(self) -> np.ndarray:
        """Of the k + 1 true log abundances, then the k total mortalities."""
        loadings = np.concatenate([self._abundance, self._mortality], axis=-2)
        return loadings @ np.swapaxes(loadings, -1, -2)

    @property
    def sd_abundance(self) -> np.ndarray:
        """Of true log abundance. The last is that of log recruitment."""
        return np.linalg.norm(self._abundance, axis=-1)

    @property
    def survey_variance(self) -> float:
        """What survey error adds to the variance of a log index."""
        return float(np.log1p(self.survey_cv**2))

    @property
    def sd_index(self) -> np.ndarray:
        """Of log abundance as surveyed."""
        return np.sqrt(self.sd_abundance**2 + self.survey_variance)

    @property
    def r_abundance(self) -> np.ndarray:
        """Of each log index with true log recruitment; 0 for an index that does not vary."""
        return self._with_recruitment(self._abundance, self.sd_index)

    @property
    def r_mortality(self) -> np.ndarray:
        """Of each stage's true total mortality with log recruitment."""
        return self._with_recruitment(self._mortality, np.sqrt(self.variances))

    @cached_property
    def independent_sd(self) -> np.ndarray:
        """The sd of J, the part of the last stage's mortality that density does not set.

        The stage's total, A ln N + J, keeps its variance V. With c the covariance of ln N with a
        standardised J, sd^2 + 2 A c sd + A^2 Var(ln N) = V. This is the larger root, which is the
        one that tends to sqrt(V) as A does to zero.
        """
        a, (before, c) = self.density_dependence, self._before_last
        square = self.variances[..., -1] - a**2 * (before - c**2)
        root = np.sqrt(np.where(square >= 0, square, np.nan)) - a * c
        return np.where(root >= 0, root, np.nan)

    @property
    def largest_density_dependence(self) -> float:
        """The largest A, at most 1, for which ``independent_sd`` exists."""
        before, c = self._before_last
        unexplained, last = before - min(float(c), 0) ** 2, self.variances[-1]
        return 1.0 if unexplained <= last else float(np.sqrt(last / unexplained))

    @cached_property
    def _standard(self) -> np.ndarray:
        """Loadings of each stage's mortality, scaled to unit variance.

        Each is rho times the one before, plus sqrt(1 - rho^2) times a deviate of its own.
        """
        k = self.variances.shape[-1]
        rows = np.eye(k + 1)[1:]
        for i, rho in enumerate(self.links, 1):
            rows[i] = rho * rows[i - 1] + np.sqrt(1 - rho**2) * rows[i]
        return rows

    @cached_property
    def _early(self) -> np.ndarray:
        """Loadings of the log abundances before recruitment."""
        steps = -np.sqrt(self.variances[..., :-1, None]) * self._standard[:-1]
        eggs = np.zeros((*steps.shape[:-2], 1, steps.shape[-1]))
        eggs[..., 0] = np.sqrt(self.egg_variance)
        return np.concatenate([eggs, steps], axis=-2).cumsum(axis=-2)

    @property
    def _before_last(self) -> tuple[np.ndarray, np.ndarray]:
        """Var(ln N) on entering the last stage, and its covariance c with a standardised J."""
        entering = self._early[..., -1, :]
        return np.sum(entering**2, axis=-1), entering @ self._standard[-1]

    @cached_property
    def _abundance(self) -> np.ndarray:
        """Loadings of every log abundance. The last is ln R = (1 - A) ln N - J."""
        entering = self._early[..., -1:, :]
        own = self.independent_sd[..., None, None] * self._standard[-1]
        recruits = (1 - self.density_dependence) * entering - own
        return np.concatenate([self._early, recruits], axis=-2)

    @property
    def _mortality(self) -> np.ndarray:
        """Loadings of each stage's total mortality, which is the fall in log abundance."""
        return -np.diff(self._abundance, axis=-2)

    def _with_recruitment(self, loadings: np.ndarray, sd: np.ndarray) -> np.ndarray:
        covariance = np.sum(loadings * self._abundance[..., -1:, :], axis=-1)
        scale = sd * self.sd_abundance[..., -1:]
        r = np.clip(covariance / np.where(scale == 0, np.inf, scale), -1, 1)
        return np.where(np.abs(r) > 1 - 1e-14, np.sign(r), r) + 0.0


def raw_recruitment(r: ArrayLike, sd_recruitment: float) -> np.ndarray:
    """The correlation of a normal predictor with recruitment itself (Mertz & Myers eqs. 21-22).

    r' = r s / sqrt(exp(s^2) - 1), where s is the sd of log recruitment.
    """
    variance = sd_recruitment**2
    return np.asarray(r) * sd_recruitment * np.exp(-variance / 2) / np.sqrt(-np.expm1(-variance))


def raw_both(r: ArrayLike, sd_recruitment: float, sd_index: ArrayLike) -> np.ndarray:
    """The correlation of an untransformed index with recruitment itself (their eq. 23).

    r'' = (exp(r s t) - 1) / sqrt((exp(s^2) - 1) (exp(t^2) - 1)), where t is the sd of the log
    index. It is written in negative exponents, which cannot overflow.
    """
    own, other = sd_recruitment**2, np.square(sd_index)
    shared = np.asarray(r) * sd_recruitment * np.asarray(sd_index)
    size = np.exp(np.maximum(shared, 0) - (own + other) / 2) * -np.expm1(-np.abs(shared))
    scale = np.sqrt(np.expm1(-own) * np.expm1(-other))
    return np.clip(np.sign(shared) * size / np.where(scale == 0, np.inf, scale), -1, 1)
