"""The randomization test of one effect: refit with its series replaced, many times."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from yearclass.engine import surrogates
from yearclass.engine.compiled import inlined, kernel
from yearclass.engine.runner import Batch
from yearclass.growth import kernels
from yearclass.growth.model import Problem
from yearclass.stock.effects import Effect

WHY_REPLACEMENTS_FAIL = (
    "A replacement series could not be fitted; look for extreme covariate values."
)


class Null(NamedTuple):
    """How to replace an effect's series, for each of some data sets along the first axis.

    The effect is ``source`` (or its exponential, where ``logged``) times ``factor``, plus
    ``offset``, in the covariate years ``times``. Only the source is replaced.
    """

    source: np.ndarray
    logged: np.ndarray
    factor: np.ndarray
    offset: np.ndarray
    regressors: np.ndarray
    times: np.ndarray
    as_published: bool

    def only(self, i: int) -> "Null":
        """The null of data set ``i`` alone."""
        each = (self.source, self.logged, self.factor, self.offset, self.regressors)
        source, logged, factor, offset, regressors = (part[i : i + 1] for part in each)
        return Null(source, logged, factor, offset, regressors, self.times, self.as_published)


def whole_null(series: np.ndarray, tested: int, used: np.ndarray, as_published: bool) -> Null:
    """Replace the whole of one of ``series`` (data sets, effects, span), given the others."""
    seen = series[..., used]
    source = np.ascontiguousarray(seen[:, tested])
    others = np.ascontiguousarray(np.delete(seen, tested, axis=1))
    unlogged = np.zeros(len(seen), dtype=bool)
    factor, offset = np.ones(source.shape), np.zeros(source.shape)
    return Null(source, unlogged, factor, offset, others, np.flatnonzero(used), as_published)


def null_for(
    effects: Sequence[Effect],
    tested: int,
    columns: Mapping[str, np.ndarray],
    series: np.ndarray,
    used: np.ndarray,
    as_published: bool,
) -> Null:
    """The null of the test: a ratio keeps its denominator, and anything else is replaced whole."""
    null = whole_null(series, tested, used, as_published)
    parts = effects[tested].split(effects)
    if parts is None:
        return null
    above, below = (np.ascontiguousarray(part.values(columns)[:, used]) for part in parts)
    source, logged = _logs_if_positive(above)
    regressors = np.concatenate([null.regressors, _logs_if_positive(below)[0][:, None]], axis=1)
    if effects[tested].logged:  # The log is the numerator's less the denominator's.
        source, offset = np.log(np.abs(above)), -np.log(np.abs(below))
        return null._replace(source=source, offset=offset, regressors=regressors)
    return null._replace(source=source, logged=logged, factor=1 / below, regressors=regressors)


def keeping_trend(null: Null) -> Null:
    """The same null, with replacements that also keep the series' straight trend over time."""
    time = np.broadcast_to(null.times.astype(float), (len(null.source), 1, null.times.size))
    return null._replace(regressors=np.concatenate([null.regressors, time], axis=1))


def _logs_if_positive(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    positive = np.asarray((values > 0).all(axis=1))
    return np.log(values, out=values.copy(), where=positive[:, None]), positive


class Replacer(NamedTuple):
    """A null in the form that ``replace`` takes, with working space."""

    null: Null
    described: surrogates.Described
    values: np.ndarray

    @classmethod
    def of(cls, null: Null) -> "Replacer":
        # Copies, since an array that is read-only or has another layout would be compiled for anew.
        null = Null._make(part.copy() if isinstance(part, np.ndarray) else part for part in null)
        described = surrogates.describe(null.source, null.regressors, null.times)
        return cls(null, described, np.empty(null.times.size))


@inlined
def replace(rng: np.random.Generator, replacer: Replacer, i: int, out: np.ndarray) -> None:
    """Write one replacement for data set ``i`` into the years used of ``out``."""
    null, described, values = replacer
    if null.as_published:
        surrogates.shuffle(rng, null.source[i], values)
    else:
        surrogates.draw(rng, described, i, values)
    mean = 0.0
    for t in range(values.size):
        values[t] = null.factor[i, t] * (math.exp(values[t]) if null.logged[i] else values[t])
        values[t] += null.offset[i, t]
        mean += values[t] / values.size
    for t in range(values.size):
        out[null.times[t]] = values[t] if null.as_published else values[t] - mean


def replacements(rng: np.random.Generator, null: Null, count: int, span: int) -> np.ndarray:
    """``count`` replacement series for the first data set."""
    out = np.zeros((count, span))
    _replace_each(rng, Replacer.of(null.only(0)), out)
    return out


@kernel
def _replace_each(rng: np.random.Generator, replacer: Replacer, out: np.ndarray) -> None:
    for i in range(len(out)):
        replace(rng, replacer, 0, out[i])


@dataclass(frozen=True)
class NullShares:
    """The share of the residual that a replacement for the last effect of ``problem`` explains."""

    problem: Problem
    null: Null
    rss_without: float

    def __call__(self, batch: Batch) -> np.ndarray:
        return self.shares(replacements(batch.rng, self.null, batch.size, self.problem.frame.span))

    def shares(self, series: np.ndarray) -> np.ndarray:
        """The statistic for each row of ``series``. It orders fits as their residuals do."""
        p = self.problem
        if self.rss_without <= 1e-18 * np.sum(p.weights * p.sizes**2):
            return np.zeros(len(series))  # Nothing is left to explain but rounding.
        rss = kernels.refit_with(p.sizes, p.weights, p.series, p.frame.skip, series)
        return 1 - rss / self.rss_without
