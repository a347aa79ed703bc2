"""The usual sources of variation in a table of years and ages.

``age`` is each observation's age counted from 0. ``weight`` multiplies what reaches each
observation. A term that has states returns their positions, for use in ``Targets``. A term that
follows cohorts needs a declaration that starts ``before`` the data by the number of ages less one.
"""

import numpy as np
from numpy.typing import ArrayLike

from yearclass.engine.mixed.declaration import Declaration, Factor


def independent(declared: Declaration, variance: Factor, weight: ArrayLike = 1.0) -> None:
    """Noise of each observation's own, with a variance of ``variance x weight^2``."""
    declared.noise(declared.rows, declared.rows, variance, weight=np.square(weight))


def within_year(
    declared: Declaration,
    rows: np.ndarray,
    age: np.ndarray,
    variance: Factor,
    correlation: Factor = 1.0,
    weight: ArrayLike = 1.0,
) -> None:
    """Noise that ``rows`` share within a year: Cov = variance x correlation^|difference in age|."""
    rows = rows[np.argsort(declared.year[rows], kind="stable")]
    year = declared.year[rows]
    start = np.searchsorted(year, year)
    count = np.searchsorted(year, year, side="right") - start
    i = np.repeat(rows, count)
    j = rows[np.arange(i.size) - np.repeat(np.cumsum(count) - count - start, count)]
    weights = np.broadcast_to(weight, declared.year.shape)
    apart = np.abs(age[i] - age[j])
    for lag in np.unique(apart).tolist():
        a, b = i[apart == lag], j[apart == lag]
        declared.noise(a, b, variance, *[correlation] * lag, weight=weights[a] * weights[b])


def autoregression(
    declared: Declaration, states: ArrayLike, variance: Factor, persistence: Factor
) -> None:
    """Make each of ``states`` a stationary AR(1) series with this variance."""
    declared.carry(states, states, persistence)
    declared.first(states, states, variance)
    declared.shock(states, states, variance)
    declared.shock(states, states, variance, persistence, persistence, weight=-1.0)


def yearly(
    declared: Declaration, variance: Factor, persistence: Factor = 0.0, weight: ArrayLike = 1.0
) -> np.ndarray:
    """An AR(1) effect of the year on all its observations."""
    state = declared.states(1)
    autoregression(declared, state, variance, persistence)
    declared.load(declared.rows, state, weight)
    return state


def by_cohort(
    declared: Declaration,
    age: np.ndarray,
    variance: Factor,
    persistence: Factor = 0.0,
    weight: ArrayLike = 1.0,
) -> np.ndarray:
    """An effect that a cohort keeps for life, AR(1) from cohort to cohort. A state for each age."""
    states = declared.states(int(age.max()) + 1)
    autoregression(declared, states[0], variance, persistence)
    declared.carry(states[1:], states[:-1])
    declared.load(declared.rows, states[age], weight)
    return states


def carried(
    declared: Declaration,
    age: np.ndarray,
    variance: Factor,
    persistence: Factor,
    kept: Factor,
    gain: ArrayLike = 1.0,
    weight: ArrayLike = 1.0,
) -> np.ndarray:
    """An AR(1) yearly series g that every cohort then alive takes up and carries along.

        x[t, a] = kept x[t - 1, a - 1] + gain[a] g[t]

    Returns the states of x, one for each age.
    """
    states, next_g = declared.states(int(age.max()) + 1), declared.states(1)
    autoregression(declared, next_g, variance, persistence)
    declared.carry(states, next_g, weight=gain)
    declared.carry(states[1:], states[:-1], kept)
    declared.load(declared.rows, states[age], weight)
    return states


def drift(
    declared: Declaration,
    age: np.ndarray,
    variance: Factor,
    persistence: Factor = 1.0,
    correlation: Factor = 1.0,
    weight: ArrayLike = 1.0,
) -> np.ndarray:
    """A level for each age that wanders from zero: a random walk, if ``persistence`` is 1.

    ``variance`` is that of a year's step. Steps correlate as correlation^|difference in age|.
    """
    states = declared.states(int(age.max()) + 1)
    declared.carry(states, states, persistence)
    declared.shock(states, states, variance)
    for lag in range(1, states.size):
        declared.shock(states[lag:], states[:-lag], variance, *[correlation] * lag)
        declared.shock(states[:-lag], states[lag:], variance, *[correlation] * lag)
    declared.load(declared.rows, states[age], weight)
    return states
