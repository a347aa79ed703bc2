"""How well each series explains a response, with the kind of noise fitted for each.

Under kind k, let r_k be the correlation of the whitened series and response, and h_k the factor by
which that kind fits worse than the best when there is no driver. The likelihood ratio is then

    T(x) = -(df - 3/2) ln min over k of h_k (1 - r_k^2)

The 3/2 is Bartlett's correction. It makes T close to chi-squared on 1 df however few years a
series has, so that a short one gains nothing. Each kind costs one matrix product.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from yearclass.drivers.noise import Whitening
from yearclass.drivers.response import Response, centred, detrended
from yearclass.findings import ALPHA

FEWEST_YEARS = 8
FEWEST_DF = 5
_BARTLETT = 1.5
_LEAST_LEFT = 1e-3
"""A series is a straight line if its SD about one is under this share of its whole SD."""
_ROUNDING = 1e-12
_BLOCK = 128


@dataclass(frozen=True, eq=False)
class Fits:
    """A value for each series. One that cannot be tested has NaN, and a ``kind`` of -1."""

    statistic: np.ndarray
    effect: np.ndarray
    """Per unit of the series."""
    whole: np.ndarray
    """The effect at which the series would explain all of the response."""
    df: np.ndarray
    kind: np.ndarray
    """The kind of noise that fits best with the series, as its place in ``KINDS``."""
    kind_without: np.ndarray
    """The same without the series."""

    @property
    def tested(self) -> np.ndarray:
        return self.kind >= 0

    @property
    def best(self) -> int:
        """The first of those with the greatest statistic, whatever rounding does to copies."""
        return int(np.argmax(self.statistic >= np.nanmax(self.statistic) * (1 - 1e-9)))

    @property
    def t(self) -> np.ndarray:
        return self.as_t(self.statistic)

    @property
    def r(self) -> np.ndarray:
        """The partial correlation that would give the same evidence in independent years."""
        return np.sign(self.effect) * self.t / np.sqrt(self.t**2 + self.df - 1)

    @property
    def se(self) -> np.ndarray:
        """From the likelihood ratio, so that it includes the doubt about the kind of noise."""
        plain = self.whole / np.sqrt(self.df - 1)
        return np.divide(np.abs(self.effect), self.t, out=plain, where=self.t > 1e-3)

    @property
    def reach(self) -> np.ndarray:
        """Half the width of a 95% interval that does not allow for a search."""
        return stdtrit(self.df - 1, 1 - ALPHA / 2) * self.se

    def as_t(self, statistic: np.ndarray | float) -> np.ndarray:
        """The t on df - 1 that has this likelihood ratio."""
        return np.sqrt((self.df - 1) * np.expm1(statistic / (self.df - _BARTLETT)))


@dataclass(frozen=True, eq=False)
class Block:
    """Some series that lack the same years, whitened under each kind and scaled to length 1."""

    members: np.ndarray
    noise: Whitening
    unit: np.ndarray
    length: np.ndarray

    def statistics(self, white: np.ndarray, squares: np.ndarray) -> np.ndarray:
        """T for each member (a row) and each whitened null series, given its sum of squares."""
        unit, held = self.unit.astype(white.dtype), self.noise.held.astype(white.dtype)
        squares = np.maximum(squares - np.sum((held.mT @ white) ** 2, axis=1), 1e-6 * squares)
        handicap = self.noise.handicap(squares).astype(white.dtype)
        least = np.ones((self.members.size, white.shape[2]), white.dtype)
        # In place, for speed: left = h_k - (h_k / squares_k) (unit' white)^2 = h_k (1 - r_k^2).
        for kind, (own, scale) in enumerate(zip(handicap, handicap / squares, strict=True)):
            left = unit[kind].T @ white[kind]
            left *= left
            left *= scale
            np.minimum(least, np.subtract(own, left, out=left), out=least)
        return _statistic(least, self.noise.df)


def _statistic(least: np.ndarray, df: int) -> np.ndarray:
    return (_BARTLETT - df) * np.log(np.clip(least, _ROUNDING, 1))


def blocks(response: Response, series: np.ndarray) -> Iterator[Block]:
    """The rows of ``series`` that can be tested, in blocks."""
    left = np.nan_to_num(detrended(response.years, series))
    missing, usable = np.isnan(series), enough_years(series) & ~straight(response.years, series)
    alike: dict[bytes, list[int]] = {}
    for row in np.flatnonzero(usable).tolist():
        alike.setdefault(missing[row].tobytes(), []).append(row)
    for rows in alike.values():
        held = response.held(missing[rows[0]])
        if response.years.size - held.shape[1] < FEWEST_DF:
            continue
        noise = Whitening.of(response.years, held)
        for start in range(0, len(rows), _BLOCK):
            members = np.array(rows[start : start + _BLOCK])
            carried = response.carrier @ left[members].T
            white = noise.residuals(carried)
            length = np.linalg.norm(white, axis=1)
            apart = length.min(axis=0) > 1e-6 * np.linalg.norm(carried, axis=0)
            if apart.any():  # The rest are fixed columns themselves, as the spawners may be.
                length = length[:, apart]
                yield Block(members[apart], noise, white[..., apart] / length[:, None], length)


def enough_years(series: np.ndarray) -> np.ndarray:
    """Whether each row has enough values to test."""
    return np.sum(~np.isnan(series), axis=1) >= FEWEST_YEARS


def straight(years: np.ndarray, series: np.ndarray) -> np.ndarray:
    """Whether each row is constant or a straight line."""
    left, about_mean, size = (
        np.sqrt(np.nansum(each**2, axis=1))
        for each in (detrended(years, series), centred(series), series)
    )
    return left <= _LEAST_LEFT * about_mean + _ROUNDING * size


class Tally:
    """The fits of a response, filled in block by block."""

    def __init__(self, response: Response, count: int) -> None:
        self._values = response.values[:, None]
        statistic, effect, whole, df = np.full((4, count), np.nan)
        self.fits = Fits(statistic, effect, whole, df, np.full(count, -1), np.full(count, -1))

    def add(self, block: Block) -> bool:
        """Fit a block, unless the response has nothing to explain in its years."""
        fits, members, white = self.fits, block.members, block.noise.residuals(self._values)
        squares = np.sum(white**2, axis=1)
        if squares.min() <= _ROUNDING**1.5 * np.sum(self._values**2):
            return False
        handicap, along = block.noise.handicap(squares), (block.unit.mT @ white)[..., 0]
        left = handicap * (1 - along**2 / squares)
        kind, without, each = left.argmin(axis=0), handicap.argmin(), np.arange(members.size)
        fits.statistic[members] = _statistic(left[kind, each], block.noise.df)
        fits.effect[members] = (along / block.length)[kind, each]
        fits.whole[members] = np.sqrt(squares[without]) / block.length[without]
        fits.df[members] = block.noise.df
        fits.kind[members], fits.kind_without[members] = kind, without
        return True


def fit(response: Response, series: np.ndarray) -> Fits:
    """Each row of ``series`` by itself, with no test."""
    tally = Tally(response, len(series))
    for block in blocks(response, series):
        tally.add(block)
    return tally.fits
