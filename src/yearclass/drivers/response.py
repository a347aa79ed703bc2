"""Recruitment, survival or growth, reduced to the one form that the search takes.

    values = fixed c + b carrier x + noise

x is a yearly series, and b its effect. Recruitment is in this form already. A mixed model gives
the score s = A' P y and the information M = A' P A of a yearly series, and then

    values = M^(-1/2) s        carrier = M^(1/2)

hold all that it knows of b. These symmetric roots keep each value near its own year, and leave
independent noise if the model is right. The search does not assume that it is.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

_NEGLIGIBLE = 1e-8


@dataclass(frozen=True, eq=False)
class Response:
    """A value for each of ``years``, which ascend. ``fixed`` has orthonormal columns."""

    years: np.ndarray
    values: np.ndarray
    carrier: np.ndarray
    fixed: np.ndarray

    @classmethod
    def of_series(cls, years: np.ndarray, values: np.ndarray, *others: np.ndarray) -> Response:
        """A plain series, beside a mean, a straight trend and any ``others``."""
        fixed = np.column_stack([line(years), *others])
        return cls(years, values, np.eye(years.size), basis(fixed))

    @classmethod
    def of_score(cls, years: np.ndarray, score: np.ndarray, information: np.ndarray) -> Response:
        """From a mixed model. What it cannot see is held fixed, as are a mean and a trend."""
        seen = information.diagonal() > _NEGLIGIBLE * information.diagonal().max()
        sizes, axes = np.linalg.eigh(information[np.ix_(seen, seen)])
        known = sizes > _NEGLIGIBLE * sizes.max(initial=0)
        root, along = np.sqrt(sizes[known]), axes[:, known]
        carrier = (along * root) @ along.T
        trend = carrier @ line(years[seen]) / root.max(initial=1e-300)
        fixed = basis(np.column_stack([axes[:, ~known], trend]), scaled=True)
        return cls(years[seen], (along / root) @ along.T @ score[seen], carrier, fixed)

    @property
    def df(self) -> int:
        """The degrees of freedom without a driver."""
        return self.years.size - self.fixed.shape[1]

    @cached_property
    def weight(self) -> np.ndarray:
        """How much is known of each year, as a share of the most that is known of any."""
        known = np.sum(self.carrier**2, axis=0)
        return known / known.max()

    @property
    def varies(self) -> bool:
        """Whether anything but rounding is left to explain."""
        left = residuals(self.values, self.fixed)
        return bool(np.linalg.norm(left) > 1e-9 * np.linalg.norm(self.values))

    def held(self, missing: np.ndarray) -> np.ndarray:
        """The fixed columns for a series that lacks some years, each of which may be anything."""
        if not missing.any():
            return self.fixed
        return basis(np.column_stack([self.fixed, self.carrier[:, missing]]))

    def by_year(self, x: np.ndarray, effect: float) -> np.ndarray:
        """Partial residuals: the ``effect`` of a detrended x, plus what each year adds to it."""
        unexplained = self.values - effect * self.carrier @ np.nan_to_num(x)
        left = residuals(unexplained, self.held(np.isnan(x)))
        return effect * x + self.carrier.T @ left / np.sum(self.carrier**2, axis=0)


def line(years: np.ndarray) -> np.ndarray:
    """The columns of a mean and a straight trend."""
    time = (years - np.mean(years)) / (np.ptp(years) or 1) if years.size else years
    return np.column_stack([np.ones(years.size), time])


def basis(columns: np.ndarray, scaled: bool = False) -> np.ndarray:
    """Orthonormal columns with the same span. Unless ``scaled``, small columns count in full."""
    lengths = np.linalg.norm(columns, axis=0)
    unit = columns if scaled else columns / np.where(lengths > 0, lengths, 1)
    left, sizes, _ = np.linalg.svd(unit, full_matrices=False)
    return left[:, sizes > 1e-6]


def residuals(values: np.ndarray, fixed: np.ndarray) -> np.ndarray:
    """``values`` less their regression on ``fixed``, whose columns are orthonormal."""
    return values - fixed @ (fixed.mT @ values)


def centred(series: np.ndarray) -> np.ndarray:
    """Each row less its own mean. NaN stays NaN."""
    count = np.maximum(np.sum(~np.isnan(series), axis=-1, keepdims=True), 1)
    return series - np.nansum(series, axis=-1, keepdims=True) / count


def detrended(years: np.ndarray, series: np.ndarray) -> np.ndarray:
    """Each row less its own mean and straight trend. NaN stays NaN."""
    time, x = centred(np.where(np.isnan(series), np.nan, years)), centred(series)
    spread = np.maximum(np.nansum(time**2, axis=-1, keepdims=True), 1e-12)
    return x - time * np.nansum(time * x, axis=-1, keepdims=True) / spread
