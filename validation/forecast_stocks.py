"""Simulated stocks: a broad family on which the default forecast was chosen, and plain cases."""

from dataclasses import dataclass

import numpy as np

TRAITS = {
    "autocorrelated": 0.5,
    "drift": 0.3,
    "regime shift": 0.25,
    "drifting late survival": 0.4,
    "correlated survey errors": 0.5,
    "catchability changes": 0.35,
    "heavy tails": 0.4,
    "gaps": 0.5,
    "zeros": 0.25,
    "useless surveys": 0.3,
    "inverse survey": 0.08,
    "only useless surveys": 0.06,
    "curved slopes": 0.3,
    "stated errors": 0.2,
    "some surveys still to come": 0.3,
    "precise surveys": 0.15,
}
"""The chance that a simulated stock has each trait, independently of the others."""


@dataclass(frozen=True)
class Stock:
    """A simulated stock: a row a year class, a column a survey."""

    recruits: np.ndarray
    indices: np.ndarray
    errors: np.ndarray
    arrived: np.ndarray
    """The surveys that have seen a year class by the time that it is forecast."""
    traits: frozenset[str]


def simulate(seed: int) -> Stock:
    """One stock. Strength builds up over four stages, and each survey sees one of them."""
    rng = np.random.default_rng(seed)
    has = frozenset(trait for trait, chance in TRAITS.items() if rng.random() < chance)
    n, surveys = rng.integers(13, 46), rng.choice([1, 1, 2, 2, 3, 3, 4, 6, 8, 12, 16])

    def noise(*shape):
        if "heavy tails" in has:
            return rng.standard_t(4, shape) / np.sqrt(2)
        return rng.normal(size=shape)

    def persistent(phi):
        series = noise(n)
        for t in range(1, n):
            series[t] = phi * series[t - 1] + np.sqrt(1 - phi**2) * series[t]
        return series

    def step():
        return rng.normal() * (np.arange(n) >= rng.integers(3, n))

    blur = 0.35 if "precise surveys" in has else 1
    early = persistent(rng.uniform(0.3, 0.85) * ("autocorrelated" in has))
    early += ("drift" in has) * rng.uniform(0.1, 0.35) * noise(n).cumsum()
    early += ("regime shift" in has) * 1.5 * step()
    stages = np.cumsum([early, *(blur * rng.uniform(0.05, 0.5, (3, 1)) * noise(3, n))], axis=0)
    late = rng.uniform(0.05, 0.6) * persistent(rng.uniform(0, 0.5))
    late += ("drifting late survival" in has) * rng.uniform(0.04, 0.2) * noise(n).cumsum()
    spread = rng.uniform(0.35, 1.2)

    quality, shared = blur * rng.lognormal(np.log(0.55), 0.5), noise(3, n)
    indices, errors = np.empty((n, surveys)), np.full((n, surveys), np.nan)
    for j in range(surveys):
        seen = stages[rng.integers(4)]
        if "curved slopes" in has:
            seen = seen + rng.uniform(-0.3, 0.2) * np.logaddexp(2 * seen, -2 * seen) / 2
        if "only useless surveys" in has or ("useless surveys" in has and j and rng.random() < 0.5):
            seen = persistent(rng.uniform(0, 0.8))
        elif "inverse survey" in has and j == 0:
            seen = -seen
        share = rng.uniform(0.2, 0.8) * ("correlated survey errors" in has)
        size = (
            quality * rng.lognormal(0, 0.45) * rng.lognormal(0, 0.5 * ("stated errors" in has), n)
        )
        error = np.sqrt(share) * shared[rng.integers(3)]
        error += np.sqrt(1 - share) * persistent(rng.uniform(0, 0.4))
        if "catchability changes" in has and rng.random() < 0.6:
            seen = seen + (0.8 * step() if rng.random() < 0.5 else 0.12 * noise(n).cumsum())
        slope = spread * rng.uniform(0.7, 1.7)
        index = np.exp(np.clip(slope * (seen + size * error), -12, 12))
        if "zeros" in has and rng.random() < 0.6:
            index = rng.poisson(index / np.median(index) * rng.uniform(2, 10)).astype(float)
        indices[:, j] = 1000 * index
        if "stated errors" in has:
            stated = np.minimum(0.7 * slope * size * rng.lognormal(0, 0.25, n), 3)
            errors[:, j] = indices[:, j] * np.sqrt(np.expm1(stated**2))
        if "gaps" in has:
            indices[rng.random(n) < rng.uniform(0, 0.25), j] = np.nan
            indices[: rng.integers(n - 5) * (rng.random() < 0.6), j] = np.nan
    arrived = rng.random(surveys) < (0.5 if "some surveys still to come" in has else 1)
    arrived[rng.integers(surveys)] = True
    return Stock(1e5 * np.exp(spread * (stages[-1] + blur * late)), indices, errors, arrived, has)


@dataclass(frozen=True)
class Case:
    """A plain stock: normal logs, and surveys with the given correlations with recruitment."""

    correlations: tuple[float, ...]
    year_classes: int = 30
    autocorrelation: float = 0.0
    copies: int = 0
    """How many times the last survey is repeated."""

    def draw(self, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        r, phi = np.array(self.correlations), self.autocorrelation
        y = rng.normal(size=self.year_classes)
        for t in range(1, y.size):
            y[t] = phi * y[t - 1] + np.sqrt(1 - phi**2) * y[t]
        x = r * y[:, None] + np.sqrt(1 - r**2) * rng.normal(size=(y.size, r.size))
        return np.exp(10 + y), np.exp(8 + np.column_stack([x, *[x[:, -1]] * self.copies]))


CASES = {
    "2 good surveys (r = 0.8)": Case((0.8, 0.8)),
    "2 weak surveys (r = 0.5)": Case((0.5, 0.5)),
    "3 useless surveys": Case((0, 0, 0)),
    "3 useless, autocorrelation 0.7": Case((0, 0, 0), autocorrelation=0.7),
    "1 good, 1 weak entered 6 times": Case((0.8, 0.5), copies=5),
    "30 useless surveys, 18 year classes": Case((0,) * 30, 18),
}
