"""A stock and its survey, complete enough to simulate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from yearclass.growth.model import Frame
from yearclass.growth.noise import Noise, spread
from yearclass.stock.effects import Effect

_LEAST_MULTIPLIER = 0.1


@dataclass(frozen=True)
class Driver:
    """One covariate: an AR(1) normal series, or the exponential of one if ``logged``.

    An amount, which has a ``floor``, is measured with an error in proportion to its value. Anything
    else, such as a temperature, is measured with an error in proportion to its anomaly.
    """

    name: str
    mean: float
    sd: float
    persistence: float = 0.0
    logged: bool = False
    floor: float | None = None
    cv: float = 0.0
    observed: tuple[np.ndarray, np.ndarray] | None = None
    """Deviates and the values that they stand for. A lognormal can have far too long a tail."""
    slope: float = 0.0
    """The change a year of a series that is a straight line, such as the year itself."""

    def value(self, deviates: np.ndarray) -> np.ndarray:
        if self.observed is not None:
            return np.interp(deviates, *self.observed)
        if self.slope:
            line = self.mean + self.slope * np.arange(deviates.shape[-1])
            return np.broadcast_to(line, deviates.shape)
        values = self.mean + self.sd * deviates
        if self.logged:
            return np.exp(values)
        return values if self.floor is None else np.maximum(values, self.floor)

    def measure(self, values: np.ndarray, deviates: np.ndarray, as_published: bool) -> np.ndarray:
        if self.slope:
            return values
        sd = math.sqrt(math.log1p(self.cv**2))
        multiplier = np.exp(sd * deviates - sd**2 / 2)
        if as_published:
            multiplier = np.maximum(1 + self.cv * deviates, _LEAST_MULTIPLIER)
        origin = self.mean if self.floor is None else 0.0
        return origin + (values - origin) * multiplier


@dataclass(frozen=True)
class Sample:
    """Simulated data sets along the first axis: sizes, numbers aged, and measured covariates."""

    sizes: np.ndarray
    weights: np.ndarray
    columns: dict[str, np.ndarray]


@dataclass(frozen=True)
class Scenario:
    """The true curve and effects, the covariates, the numbers aged and the noise.

    ``aged`` is the expected number by year and age, and zero where there is no sample.
    ``correlation`` is between the drivers' normal series in the same year.
    """

    linf: float
    a: float
    k: float
    youngest: int
    first_age: int
    aged: np.ndarray
    counted: bool
    noise: Noise
    drivers: Sequence[Driver]
    correlation: np.ndarray
    effects: Sequence[Effect]
    coefficients: np.ndarray
    as_published: bool

    @cached_property
    def frame(self) -> Frame:
        return Frame(len(self.aged), self.aged.shape[1], self.youngest, self.first_age)

    @cached_property
    def used(self) -> np.ndarray:
        return self.frame.needed(self.aged > 0)

    @property
    def curve(self) -> np.ndarray:
        """The size at each age when every effect is at its mean."""
        ages = self.youngest + np.arange(self.frame.ages)
        return self.linf * (1 - self.a * math.exp(-self.k) ** ages)

    @property
    def pace(self) -> float:
        """What a year's growth gains when the asymptote doubles."""
        return self.linf * (1 - math.exp(-self.k))

    @property
    def years(self) -> int:
        return int(self.aged.any(axis=1).sum())

    @property
    def mean_aged(self) -> float:
        return float(self.aged[self.aged > 0].mean())

    def lasting(self, years: int) -> "Scenario":
        """The survey cut to its last ``years``, or carried on with the usual numbers aged."""
        if years <= self.years:
            return replace(self, aged=self.aged[np.flatnonzero(self.aged.any(axis=1))[-years] :])
        usual = self.aged.sum(axis=0) / np.maximum((self.aged > 0).sum(axis=0), 1)
        return replace(self, aged=np.vstack([self.aged, np.tile(usual, (years - self.years, 1))]))

    def covariates(self, rng: np.random.Generator, count: int, span: int) -> dict[str, np.ndarray]:
        """True covariates, each of shape (count, span).

        x[t] = phi x[t - 1] + shock[t]        Cov(shock) = correlation (1 - phi phi')
        """
        phi = np.array([driver.persistence for driver in self.drivers])
        shocks = rng.standard_normal((span, count, len(phi)))
        fresh = _root(self.correlation * (1 - np.outer(phi, phi)))
        series = shocks @ fresh.T
        series[0] = shocks[0] @ _root(self.correlation).T
        for t in range(1, span):
            series[t] += phi * series[t - 1]
        return {d.name: d.value(series[..., i].T) for i, d in enumerate(self.drivers)}

    def series(self, columns: dict[str, np.ndarray]) -> np.ndarray:
        """The effects' values, of shape (count, effects, span)."""
        return np.stack([effect.product.values(columns) for effect in self.effects], axis=1)

    def simulate(self, rng: np.random.Generator, count: int) -> Sample:
        """``count`` data sets."""
        frame, q = self.frame, math.exp(-self.k)
        true = self.covariates(rng, count, frame.span)
        drive = np.einsum("e,ces->cs", self.coefficients, self.series(true))
        if not self.as_published:
            drive -= drive[:, self.used].mean(axis=1, keepdims=True)
        sizes = self.curve + self.pace * frame.accumulate(np.where(self.used, drive, 0), q)
        measured = {
            d.name: d.measure(true[d.name], rng.standard_normal(drive.shape), self.as_published)
            for d in self.drivers
        }
        shared = [rng.standard_normal((count, r.shape[1])) @ r.T for r in self.noise.roots(frame)]
        own = rng.standard_normal(sizes.shape)
        # Drawn last, so that designs that differ in the numbers aged share all their other luck.
        expected = np.broadcast_to(self.aged, sizes.shape)
        weights = rng.poisson(expected) if self.counted else expected
        sizes += own * np.sqrt(self.noise.independent(sizes, np.maximum(weights, 1)))
        sizes += sum(spread(frame, q, shared, self.noise.shared_by_age))
        return Sample(sizes, np.array(weights, float, order="C"), measured)


def _root(covariance: np.ndarray) -> np.ndarray:
    """A square root of the nearest possible covariance matrix with the same variances."""
    values, vectors = np.linalg.eigh(covariance)
    root = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
    return root * np.sqrt(np.diag(covariance) / np.sum(root**2, axis=1))[:, None]
