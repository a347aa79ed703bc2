"""The cohort model (after Myers & Cadigan 1993), declared over the mixed-model core.

For survey s, year t, age a and year class c = t - a:

    ln index[s, t, a] = q[s, a] + n[c, a] + wander[s, t] + cruise[s, t, a] + own[s, t, a]
    n[c, a + 1]       = slope[a] n[c, a] + mortality[c, a]

n is a year class's log abundance less the mean at that age, AR(1) over year classes at the first
age. q is free, so absolute survival cannot be estimated, and relative survival can. ``wander`` is
a slow change in a survey's catchability, ``cruise`` is one year's, shared most by neighbouring
ages, and ``own`` is the rest. A stated variance adds to them.

``CohortModel`` declares the surveys and the first age. Each question then declares its own steps.
"""

import math
from collections.abc import Iterable
from enum import Enum, auto

import numpy as np

from yearclass.cohort.indices import Indices
from yearclass.engine.mixed import Declaration, Targets, terms
from yearclass.engine.mixed.declaration import Factor

LASTING, SELECTIVITY = "lasting mortality", "selectivity"
LEAST_SLOPE, MOST_SLOPE = 0.02, 10.0
_TYPICAL_OWN_SD, _OWN_LOG_SD = 0.35, 1.5
_START_MORTALITY = 0.02


def own(survey: int, age: int) -> str:
    """The name of the variance of a series' own error."""
    return f"own {survey} {age}"


def cruise(survey: int) -> str:
    """The name of the variance of a survey's cruise effects."""
    return f"cruise {survey}"


def wander(survey: int) -> str:
    """The name of the variance of a survey's slow changes."""
    return f"wander {survey}"


def inflation(survey: int) -> str:
    """The name of the factor by which a survey's stated variances fall short."""
    return f"inflation {survey}"


class FirstError(Enum):
    """The own error of a series that alone sees the youngest age."""

    OWN = auto()
    """As for any series, but with no prior, which would decide what the data cannot."""
    WANDERING = auto()
    """It may also change slowly, so that a drift at that age cannot pass for a slope."""
    STATED = auto()
    """Its stated variances, and what the same survey's next age adds to those."""


class CohortModel:
    """A declaration for ``data``, which holds usable rows only, running on ``after`` more years.

    ``effects`` are further fixed columns, which come first among the coefficients.
    """

    def __init__(
        self,
        data: Indices,
        after: int,
        effects: np.ndarray | None = None,
        first_error: FirstError = FirstError.OWN,
    ) -> None:
        self.data, self.youngest, self.oldest = data, int(data.age.min()), int(data.age.max())
        self.fixed = _fixed_columns(data, effects)
        d = self.declared = Declaration(
            data.year, self.fixed, before=self.oldest - self.youngest, after=after
        )
        self._abundance = d.states(self.oldest - self.youngest + 1)
        d.load(d.rows, self._abundance[data.age - self.youngest])
        variance = d.parameter("strength", 0.5, 1e-4, 100, logged=True)
        persistence = d.correlation("strength persistence", low=-0.5)
        terms.autoregression(d, self.state(self.youngest), variance, persistence)
        self._declare_surveys()
        self._declare_own_errors(first_error)

    def state(self, age: int) -> int:
        """The position of n at this age."""
        return int(self._abundance[age - self.youngest])

    def mortality(self, name: str) -> str:
        """A variance of mortality between year classes, over one year of age."""
        return self.declared.variance(name, _START_MORTALITY)

    def slope(self, name: str, log_sd: float | None) -> str:
        """A slope of n on n at a younger age, with a prior about 1 if ``log_sd`` is given."""
        self.declared.parameter(name, 1.0, LEAST_SLOPE, MOST_SLOPE, logged=True)
        if log_sd is not None:
            self.declared.prior({name: 1.0}, 0.0, log_sd)
        return name

    def steps(self, ages: Iterable[int], variance: Factor, *slope: Factor) -> None:
        """Carry n from each of ``ages`` to the next. Without factors, the slope is 1."""
        source = np.array([self.state(age) for age in ages], int)
        self.declared.carry(source + 1, source, *slope)
        self.declared.shock(source + 1, source + 1, variance)

    def lasting_mortality(self, ages: Iterable[int]) -> None:
        """Add a slow change in mortality, which the steps from all of ``ages`` share."""
        d, state = self.declared, self.declared.states(1)
        persistence = d.correlation(f"{LASTING} persistence", 0.8, low=0.5, high=0.95)
        d.prior({persistence: 1.0}, 0.8, 0.15)
        terms.autoregression(d, state, d.variance(LASTING, 0.005), persistence)
        d.carry([self.state(age) + 1 for age in ages], state)

    def changing_selectivity(self) -> None:
        """Add a slow change in the catchability of each age, which all the surveys share.

        Unlike ``wander``, it changes one age against another, as a change in growth does.
        """
        d = self.declared
        ages, of_row = np.unique(self.data.age, return_inverse=True)
        states = d.states(ages.size)
        terms.autoregression(d, states, d.variance(SELECTIVITY, 0.02), "wander persistence")
        d.load(d.rows, states[of_row])

    def remembered(self, age: int, until: int) -> int:
        """The position of a state that holds n at ``age`` of the year class now aged ``until``."""
        copies = self.declared.states(until - age)
        self.declared.carry(copies, np.r_[self.state(age), copies[:-1]])
        return int(copies[-1])

    def targets(
        self, year: np.ndarray, weights: dict[int, float], fixed: np.ndarray | None = None
    ) -> Targets:
        """A weighted sum of states in each ``year``, measured from its mean over them."""
        states = np.zeros((year.size, self.declared.size))
        states[:, list(weights)] = list(weights.values())
        return Targets(year, states, fixed, np.full(year.size, 1 / year.size))

    def _declare_surveys(self) -> None:
        d, data = self.declared, self.data
        across = d.correlation("cruise correlation", 0.8, high=1.0)
        d.prior({across: 1.0}, 0.8, 0.25)
        persistence = d.correlation("wander persistence", 0.8, low=0.5, high=0.9)
        d.prior({persistence: 1.0}, 0.8, 0.2)
        for survey in np.unique(data.survey).tolist():
            rows = np.flatnonzero(data.survey == survey)
            # With one age, a cruise's effect is the same thing as the series' own error.
            start, most = (0.05, math.inf) if np.ptp(data.age[rows]) > 0 else (0.0, 0.0)
            shared = d.parameter(cruise(survey), start, 0.0, most)
            terms.within_year(d, rows, data.age, shared, across)
            state = d.states(1)
            terms.autoregression(d, state, d.variance(wander(survey), 0.01), persistence)
            d.load(rows, state)
            if (stated := rows[data.variance[rows] > 0]).size:
                factor = d.parameter(inflation(survey), 1.0, 1.0, 100.0)
                d.noise(stated, stated, factor, weight=data.variance[stated])

    def _declare_own_errors(self, first_error: FirstError) -> None:
        d, series = self.declared, self.data.series
        lone = np.sum(series.age == self.youngest) == 1
        for place, (survey, age) in enumerate(zip(series.survey, series.age, strict=True)):
            rows = np.flatnonzero(series.of_row == place)
            kind = first_error if lone and age == self.youngest else None
            if kind is FirstError.STATED:
                if (older := series.age[(series.survey == survey) & (series.age > age)]).size:
                    d.noise(rows, rows, own(survey, older.min()))
                continue
            d.noise(rows, rows, d.parameter(own(survey, age), 0.15, 1e-3, 100.0, logged=True))
            if kind is None:
                d.prior({own(survey, age): 1.0}, 2 * math.log(_TYPICAL_OWN_SD), 2 * _OWN_LOG_SD)
            if kind is FirstError.WANDERING:
                state, variance = d.states(1), d.variance("first wander", 0.02)
                terms.autoregression(d, state, variance, "wander persistence")
                d.load(rows, state)


def _fixed_columns(data: Indices, effects: np.ndarray | None) -> np.ndarray:
    """The effects, a mean for each series, and a survey's decline through the year if it moves."""
    of_row = data.series.of_row
    columns = [np.eye(data.series.age.size)[of_row]]
    known = np.isfinite(data.timing)
    timing = np.where(known, data.timing, 0.0)
    usual = np.bincount(of_row, timing) / np.maximum(np.bincount(of_row, known), 1)
    late = known * (timing - usual[of_row])
    for survey in np.unique(data.survey[np.abs(late) > 1 / 12]):
        columns.append(late * (data.survey == survey))
    return np.column_stack(columns if effects is None else [effects, *columns])
