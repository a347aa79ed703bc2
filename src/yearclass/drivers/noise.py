"""What a response may do with no driver: a family of kinds of noise, and series drawn from it.

Between years h apart, each kind has the correlation

    share * persistence^h

which is AR(1) at a share of 1, and otherwise a slow wander under independent noise. No one kind is
taken to be right. A null series draws its kind, and whether and when it has a regime shift, in
proportion to how well each explains the response.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from yearclass.drivers.response import Response

KINDS = (
    *((1.0, persistence) for persistence in (-0.4, -0.2, 0.0, 0.2, 0.4, 0.55, 0.7, 0.82, 0.95)),
    *((share, 0.95) for share in (0.5, 0.8)),
)
"""Each kind's share and persistence."""
SHIFT_CHANCE = 0.3
SHIFT_SD = 2.0
"""Before the data are seen: the chance of a regime shift, and its SD in SDs of the noise."""
_SHORTEST_REGIME = 3


@dataclass(frozen=True, eq=False)
class Whitening:
    """A response under every kind of noise V = L L', with some columns F held fixed.

    Each array's first axis is the kind. Less twice the restricted log likelihood is

        ln |V| + ln |F' V^-1 F| + df ln(residual sum of squares)
    """

    colour: np.ndarray
    white: np.ndarray
    held: np.ndarray
    """Orthonormal columns that span L^-1 F."""
    log_volume: np.ndarray
    df: int

    @classmethod
    def of(cls, years: np.ndarray, fixed: np.ndarray) -> "Whitening":
        colour, white, log_determinant = _roots(tuple((years - years[0]).tolist()))
        held, triangle = np.linalg.qr(white @ fixed)
        of_fixed = 2 * np.log(np.abs(triangle.diagonal(axis1=1, axis2=2))).sum(axis=1)
        return cls(colour, white, held, log_determinant + of_fixed, years.size - fixed.shape[1])

    def residuals(self, columns: np.ndarray) -> np.ndarray:
        """Whitened columns less their part in the fixed ones, as (kinds, years, columns)."""
        white = self.white @ columns
        return white - self.held @ (self.held.mT @ white)

    def handicap(self, squares: np.ndarray) -> np.ndarray:
        """For sums of ``squares`` (kinds, series), how much worse each kind fits than the best.

        It is the factor by which a kind's sum of squares would have to fall to draw level.
        """
        cost = squares * np.exp((self.log_volume - self.log_volume.mean()) / self.df)[:, None]
        return cost / cost.min(axis=0)


@lru_cache(maxsize=4)
def _roots(years: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    apart = np.abs(np.subtract.outer(years, years))
    matrices = [np.where(apart, share * persistence**apart, 1.0) for share, persistence in KINDS]
    colour = np.linalg.cholesky(np.array(matrices))
    return colour, np.linalg.inv(colour), 2 * np.log(colour.diagonal(axis1=1, axis2=2)).sum(axis=1)


def null_series(response: Response, rng: np.random.Generator, count: int) -> np.ndarray:
    """``count`` series like the response but with no driver, one a column.

    Their innovations are drawn from the response's own, so that a rare huge year class meets a
    covariate's rare extreme as often by chance as it could in the data.
    """
    noise, size = Whitening.of(response.years, response.fixed), response.years.size
    left = noise.residuals(response.values[:, None])[..., 0]
    shifts = _shifts(response)
    chances = _chances(noise, left, shifts)
    drawn = np.searchsorted(np.cumsum(chances)[:-1], rng.random(count))
    kinds, when = np.unravel_index(drawn, chances.shape)
    picks, series = rng.random((size, count)), shifts[:, when] * rng.standard_normal(count)
    free = 1 - np.sum(noise.held**2, axis=2)
    for kind in np.unique(kinds):
        usable = free[kind] >= free[kind].max() / 3
        pool = left[kind, usable] / np.sqrt(free[kind, usable])
        pool = (pool - pool.mean()) / pool.std()
        own = kinds == kind
        series[:, own] += noise.colour[kind] @ pool[(picks[:, own] * pool.size).astype(int)]
    return series


def _shifts(response: Response) -> np.ndarray:
    """A column of zeros for no shift, and then a shift of one prior SD in each possible year."""
    place = np.arange(response.years.size)
    steps = place[:, None] >= place[_SHORTEST_REGIME : 1 - _SHORTEST_REGIME]
    carrier = response.carrier / np.median(np.linalg.norm(response.carrier, axis=0))
    return np.column_stack([np.zeros(place.size), SHIFT_SD * carrier @ steps])


def _chances(noise: Whitening, left: np.ndarray, shifts: np.ndarray) -> np.ndarray:
    """The posterior of each kind (a row) with each shift. For a whitened shift g and residuals e,

    -2 ln L = ln |V| + ln |F' V^-1 F| + ln(1 + g'g) + df ln(e'e - (g'e)^2 / (1 + g'g))
    """
    white = noise.residuals(shifts)
    spread = 1 + np.sum(white**2, axis=1)
    squares = np.sum(left**2, axis=1)[:, None] - np.einsum("kt,kts->ks", left, white) ** 2 / spread
    cost = noise.log_volume[:, None] + np.log(spread) + noise.df * np.log(squares)
    years = shifts.shape[1] - 1
    prior = np.r_[1 - SHIFT_CHANCE, np.full(years, SHIFT_CHANCE / years)]
    chances = prior * np.exp((cost.min() - cost) / 2)
    return chances / chances.sum()
