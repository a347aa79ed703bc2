"""The model of log size in year t at age a, and its forecast from one table.

    ln size[t, a] = mean[a] + level[t, a] + grown[t, a] + cohort[t - a] + shared[t, a] + own[t, a]
    level[t, a]   = level[t - 1, a] + step[t, a]
    grown[t, a]   = kept grown[t - 1, a - 1] + growth[t, a]

``level`` drifts and never returns, which a recent mean allows for too. ``grown`` is what a cohort
gained or lost in good and bad years, and fades. ``cohort`` lasts for life, and is AR(1) from one
cohort to the next. Those two are what a recent mean lacks. ``shared`` and ``own`` last for one year
only, and are mostly sampling error. Steps, growth and shared noise are each correlated over ages,
as correlation^|difference in age|, and each age also takes steps of its own.

All but ``cohort`` are scaled by how much each age changes in a typical year, and each age has a
variance of its own noise besides. Thirty years cannot settle so many parameters, so each has a
prior. Variances are stated as shares of the square of the table's typical change, so that the same
priors serve for lengths and weights, and for precise and noisy tables.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yearclass.engine.mixed import Declaration, Fit, Model, Targets, fit, terms
from yearclass.sizes.covariates import Carried

WINDOW = 30
"""The years that are fitted. Older ones were often sampled otherwise, and add nothing."""
EACH_AGE, ALL_AGES = slice(None, -1), -1
"""The columns of a forecast: one for each age, and a last for their mean."""
_VARIANCES = {
    "drift": 0.08, "drift by age": 0.02, "growth": 0.25, "cohort": 0.08, "shared": 0.2, "own": 0.2,
}  # fmt: skip
_CORRELATIONS = {
    "kept": 0.7, "drift over ages": 0.9, "growth over ages": 0.7, "shared over ages": 0.7,
    "between cohorts": 0.5,
}  # fmt: skip
"""The centres of the priors, chosen on half of the real tables in docs/validation/sizes.md."""
_SD_OF_LOG_VARIANCE, _SD_BY_AGE, _SD_OF_CORRELATION = 0.7, 0.8, 0.2
_PAIRS_OF_DRAWS = 5


@dataclass(frozen=True, eq=False)
class Prediction:
    """Log size, with a row for each year ahead. ``ALL_AGES`` is the mean of the ages chosen."""

    mean: np.ndarray
    sd: np.ndarray
    later_sd: np.ndarray
    """What covariates add after the first year. It is not in ``sd``, as no past error tests it."""
    parameters: dict[str, float]
    effects: np.ndarray
    """The change in a year's log growth at a typical age, for one unit of each covariate."""
    effects_se: np.ndarray
    converged: bool


class SizeModel:
    """The model of ``logs``, a table of years by ages with NaN for gaps, ``steps`` years on."""

    def __init__(self, logs: np.ndarray, aged: np.ndarray | None, steps: int) -> None:
        self.years, self.ages = logs.shape
        self.steps = steps
        self.year, self.age = np.nonzero(~np.isnan(logs))
        self.y = logs[self.year, self.age]
        self.typical, self.scale = _typical_changes(logs)
        self._scarcity = None if aged is None else self._relative(1 / aged[self.year, self.age])

    def predict(self, averaged: np.ndarray, covariates: Sequence[Carried] = ()) -> Prediction:
        """Fit and forecast. ``averaged`` marks the ages whose mean is wanted too."""
        carried = [each.columns for each in covariates]
        means = np.broadcast_to(np.eye(self.ages), (self.years + self.steps, self.ages, self.ages))
        fixed = np.dstack([means, *carried])
        model, states = self._declare(fixed[self.year, self.age])
        fitted = fit(model, self.y, tolerance=1e-2)

        wanted = np.vstack([np.eye(self.ages), averaged / averaged.sum()])
        targets = Targets(
            np.repeat(self.years + np.arange(self.steps), len(wanted)),
            np.tile(wanted @ states, (self.steps, 1)),
            np.concatenate(wanted @ fixed[self.years :]),
        )
        # The draws stand for an integral over the parameters, so they are the same every time.
        draws = fitted.draws(np.random.default_rng(0), _PAIRS_OF_DRAWS)
        mean, variance = (part.reshape(self.steps, -1) for part in fitted.predict(targets, draws))
        variance = variance + np.diag(wanted @ self._noise(fitted) @ wanted.T)

        slopes = slice(self.ages, None)  # The columns of ``fixed`` after the means.
        effects = fitted.solution.coefficients[slopes]
        covariance = fitted.solution.coefficient_covariance[slopes, slopes]
        later = np.zeros_like(variance)
        if covariates:
            # Var(b x) gains (b^2 + Var b) Var x, where x is yet to be seen.
            unknown = np.dstack([each.sd[self.years :] @ wanted.T for each in covariates])
            together = np.atleast_2d(np.corrcoef([each.series for each in covariates]))
            moments = (np.outer(effects, effects) + covariance) * together
            added = np.einsum("tai,ij,taj->ta", unknown, moments, unknown)
            variance, later = variance + added[0], np.maximum(added - added[0], 0)
        sd, later_sd, se = map(np.sqrt, (variance, later, covariance.diagonal()))
        return Prediction(mean, sd, later_sd, fitted.values, effects, se, fitted.converged)

    def _declare(self, fixed: np.ndarray) -> tuple[Model, np.ndarray]:
        """The model, and how each age sees the states."""
        after = self.years - 1 - int(self.year.max()) + self.steps
        declared = Declaration(self.year, fixed, before=self.ages - 1, after=after)
        variances = _VARIANCES | ({} if self._scarcity is None else {"own": 0.1, "sampling": 0.1})
        for name, share in variances.items():
            _positive(declared, name, share * self.typical**2, _SD_OF_LOG_VARIANCE)
        for name, usual in _CORRELATIONS.items():
            declared.correlation(name, usual, high=0.9 if name == "between cohorts" else 0.99)
            declared.prior({name: 1}, usual, _SD_OF_CORRELATION)

        level, grown, cohort = (declared.states(self.ages) for _ in range(3))
        declared.carry(level, level)
        self._shocks(declared, level, "drift", "drift over ages")
        declared.shock(level, level, "drift by age", weight=self.scale**2)
        declared.carry(grown[1:], grown[:-1], "kept")
        self._shocks(declared, grown, "growth", "growth over ages")
        terms.autoregression(declared, cohort[0], "cohort", "between cohorts")
        declared.carry(cohort[1:], cohort[:-1])
        for states in (level, grown, cohort):
            declared.load(declared.rows, states[self.age])

        scale = self.scale[self.age]
        terms.within_year(declared, declared.rows, self.age, "shared", "shared over ages", scale)
        for age in range(self.ages):
            rows, factor = declared.rows[self.age == age], f"own {age}"
            _positive(declared, factor, 1.0, _SD_BY_AGE)
            declared.noise(rows, rows, "own", factor, weight=scale[rows] ** 2)
            if self._scarcity is not None:
                weight = scale[rows] ** 2 * self._scarcity[rows]
                declared.noise(rows, rows, "sampling", factor, weight=weight)
        return declared.build(), np.tile(np.eye(self.ages), 3)

    def _shocks(
        self, declared: Declaration, states: np.ndarray, variance: str, correlation: str
    ) -> None:
        """Cov(age i, age j) = variance x scale[i] scale[j] x correlation^|i - j|."""
        for lag in range(self.ages):
            i, j = np.nonzero(self._apart == lag)
            weight = self.scale[i] * self.scale[j]
            declared.shock(states[i], states[j], variance, *[correlation] * lag, weight=weight)

    def _noise(self, fitted: Fit) -> np.ndarray:
        """The covariance of a future year's noise, if as many fish are aged as usual."""
        found = fitted.values
        by_age = np.array([found[f"own {age}"] for age in range(self.ages)])
        own = (found["own"] + found.get("sampling", 0)) * by_age
        shared = found["shared"] * found["shared over ages"] ** self._apart
        return (shared + np.diag(own)) * np.outer(self.scale, self.scale)

    @property
    def _apart(self) -> np.ndarray:
        return np.abs(np.subtract.outer(np.arange(self.ages), np.arange(self.ages)))

    def _relative(self, values: np.ndarray) -> np.ndarray:
        """Each value over the mean of its age."""
        return values * np.bincount(self.age)[self.age] / np.bincount(self.age, values)[self.age]


def _positive(declared: Declaration, name: str, usual: float, sd_of_log: float) -> None:
    declared.parameter(name, usual, 1e-3 * usual, 1e3 * usual, logged=True)
    declared.prior({name: 1}, np.log(usual), sd_of_log)


def _typical_changes(logs: np.ndarray) -> tuple[float, np.ndarray]:
    """A typical age's mean absolute change from value to value, and each age's multiple of it.

    Each age is drawn towards the mean of all, which counts as three changes.
    """
    changes = [np.abs(np.diff(values[~np.isnan(values)])) for values in logs.T]
    totals, counts = np.array([[each.sum(), each.size] for each in changes]).T
    overall = max(totals.sum() / max(counts.sum(), 1), 1e-4)
    by_age = (totals + 3 * overall) / (counts + 3)
    typical = float(np.exp(np.log(by_age).mean()))
    return typical, by_age / typical
