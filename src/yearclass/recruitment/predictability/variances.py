"""The variance of each stage's mortality, by each of the papers' rules."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from yearclass.recruitment import published
from yearclass.recruitment.predictability.model import Model

# Mertz & Myers' eq. 25 rounds Bradford's line, and takes the sampling period T from M = 2.17 / T.
_ROUNDED_INTERCEPT, _ROUNDED_SLOPE = float(np.log(0.15)), 2.2
_TWO_OVER_MT_SQUARED = 0.42


def error_variance(sd: float, days: ArrayLike, samples: int = 2) -> np.ndarray:
    """Of a daily mortality estimated from evenly spaced log abundances (their eqs. 3 and 4).

    It is the variance of a regression slope, 12 (n - 1) sd^2 / (n (n + 1) days^2), for n samples.
    """
    return 12 * (samples - 1) / (samples * (samples + 1)) * sd**2 / np.square(days)


@dataclass(frozen=True)
class Rule:
    """ln Var(M) = intercept + slope ln M, less what measurement error put there."""

    intercept: float
    slope: float
    measurement_error: float = 0.0
    samples: int = 2

    @classmethod
    def mertz_myers(cls, cv: float = published.MORTALITY_CV) -> "Rule":
        """A constant CV (their eq. 27)."""
        return cls(2 * float(np.log(cv)), 2.0)

    @classmethod
    def bradford(cls) -> "Rule":
        """The line of his Figure 1."""
        return cls(published.INTERCEPT, published.SLOPE)

    @classmethod
    def corrected(cls, measurement_error: float, samples: int = 2) -> "Rule":
        """Bradford's line as Mertz & Myers corrected it (their eq. 25)."""
        return cls(_ROUNDED_INTERCEPT, _ROUNDED_SLOPE, measurement_error, samples)

    def observed(self, mortality: np.ndarray) -> np.ndarray:
        """The variance of daily mortality as estimated in the field."""
        return np.where(mortality > 0, np.exp(self.intercept + self.slope * _log(mortality)), 0)

    def error(self, mortality: np.ndarray) -> np.ndarray:
        """The part of that which is measurement error."""
        per_period = error_variance(self.measurement_error, 1.0, self.samples)
        return per_period * _TWO_OVER_MT_SQUARED / 2 * mortality**2


@dataclass(frozen=True)
class LifeCycle:
    """A life table, and every assumption that turns it into a model."""

    mortality: np.ndarray
    """Per day."""
    days: np.ndarray
    own_variance: np.ndarray
    """Of daily mortality, where it is known; NaN leaves a stage to the rule."""
    rule: Rule
    links: np.ndarray
    egg_variance: float = 0.0
    density_dependence: float = 0.0
    survey_cv: float = 0.0

    @classmethod
    def of(
        cls, species: str, rule: Rule, *, linked: bool = False, density_dependence: float = 0.0
    ) -> "LifeCycle":
        """One of Bradford's species, with his variance of egg production."""
        table = published.SPECIES[species]
        mortality, days = np.array(table.mortality), np.array(table.days, dtype=float)
        unknown = np.full(days.size, np.nan)
        links = np.array(table.links) if linked else np.zeros(len(table.links))
        return cls(mortality, days, unknown, rule, links, table.egg_variance, density_dependence)

    @property
    def by_rule(self) -> np.ndarray:
        """Which stages take their variance from the rule."""
        return np.isnan(self.own_variance)

    @property
    def observed(self) -> np.ndarray:
        """The variance of each daily mortality before any correction."""
        return np.where(self.by_rule, self.rule.observed(self.mortality), self.own_variance)

    @property
    def error(self) -> np.ndarray:
        """What the correction for measurement error takes from that."""
        own = error_variance(self.rule.measurement_error, self.days, self.rule.samples)
        return np.where(self.by_rule, self.rule.error(self.mortality), own)

    @property
    def log_mortality(self) -> np.ndarray:
        """Where each stage lies along the rule's line."""
        return _log(self.mortality)

    def model(self, shift: ArrayLike = 0.0) -> Model:
        """The model, with ``shift`` added to each ln variance that the rule gave.

        A variance that the correction makes negative is NaN.
        """
        factor = np.exp(np.clip(np.where(self.by_rule, shift, 0), -100, 100))
        daily = self.observed * factor - self.error
        variances = np.where(daily >= 0, daily, np.nan) * self.days**2
        return Model(
            variances, self.links, self.egg_variance, self.density_dependence, self.survey_cv
        )

    def with_length(self, stage: int, days: float) -> "LifeCycle | None":
        """The same life with ``stage`` lasting ``days``, at the expense of the stage after it.

        The two keep their joint length and total mortality, and a known variance keeps its CV.
        None if the later stage has too few days or deaths to give.
        """
        after, extra = stage + 1, days - self.days[stage]
        lengths, mortality, own = self.days.copy(), self.mortality.copy(), self.own_variance.copy()
        lengths[stage], lengths[after] = days, self.days[after] - extra
        deaths = self.mortality[after] * self.days[after] - self.mortality[stage] * extra
        if lengths[after] <= 0 or deaths < 0:
            return None
        mortality[after] = deaths / lengths[after]
        if self.mortality[after] > 0:
            own[after] *= (mortality[after] / self.mortality[after]) ** 2
        return replace(self, mortality=mortality, days=lengths, own_variance=own)


def _log(mortality: np.ndarray) -> np.ndarray:
    return np.log(np.where(mortality > 0, mortality, 1))
