"""De Barros & Toresen's curve of mortality at age t, and the survival that follows. Arrays only.

    M(t) = late + early (t / t0)^-shape

t0 is the youngest age in the design.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import exprel

if TYPE_CHECKING:
    from yearclass.survival.model import Model


def early_loss(age: Any, youngest: float, shape: Any) -> np.ndarray:
    """The total mortality by ``age`` for each unit of early mortality.

    h(t) = t0 ((t / t0)^(1 - shape) - 1) / (1 - shape), which tends to t0 ln(t / t0) at shape 1
    """
    logs = np.log(np.divide(age, youngest))
    return youngest * logs * exprel((1 - shape) * logs)


@dataclass(frozen=True, eq=False)
class Curves:
    """The parameters of one fit or of many refits. Every array has a row for each fit.

    In the methods, ``level``, ``cohort`` and the ages broadcast along the columns.
    """

    model: Model
    shape: np.ndarray
    """One column."""
    early: np.ndarray
    """A column for each level: by how much its mortality at t0 exceeds ``late``."""
    late: np.ndarray
    """A column for each level: the mortality that it approaches with age."""
    initial: np.ndarray
    """A column for each cohort: its log abundance at t0."""
    catchability: np.ndarray
    """A column for each survey after the first: its log catchability."""

    def side_by_side(self) -> np.ndarray:
        """All the parameters as one array, which is what a task must return."""
        return np.hstack([self.shape, self.early, self.late, self.initial, self.catchability])

    @classmethod
    def from_side_by_side(cls, model: Model, values: np.ndarray) -> Curves:
        """The inverse of ``side_by_side``."""
        levels, cohorts = model.count, model.level.size
        shape, early, late, initial, catchability = np.hsplit(
            values, np.cumsum([1, levels, levels, cohorts])
        )
        return cls(model, shape, early, late, initial, catchability)

    def rate(self, level: Any, age: Any) -> np.ndarray:
        """M(t), the mortality a year."""
        return self.late[:, np.atleast_1d(level)] + self._early_rate(level, age)

    def log_survival(self, level: Any, start: Any, end: Any) -> np.ndarray:
        """The log of the share alive at age ``start`` that reaches age ``end``."""
        early = self._early_rate(level, start) * early_loss(end, start, self.shape)
        return -self.late[:, np.atleast_1d(level)] * np.subtract(end, start) - early

    def log_abundance(self, cohort: Any, age: Any) -> np.ndarray:
        """Log abundance, on the scale of the first survey."""
        survival = self.log_survival(self.model.level[cohort], self.model.design.youngest, age)
        return self.initial[:, np.atleast_1d(cohort)] + survival

    def average(self, weights: np.ndarray) -> Curves:
        """The weighted mean mortality of the levels, as a single level."""
        shares = weights[:, None] / weights.sum()
        one = self.model.one(self.model.design, self.model.form)
        return replace(self, model=one, early=self.early @ shares, late=self.late @ shares)

    def _early_rate(self, level: Any, age: Any) -> np.ndarray:
        decline = np.divide(age, self.model.design.youngest) ** -self.shape
        return self.early[:, np.atleast_1d(level)] * decline
