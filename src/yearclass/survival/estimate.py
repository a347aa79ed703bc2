"""The survival of each level of one fit of the mortality curve, with its limits."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yearclass.survival.model import Fit
from yearclass.survival.mortality import Curves
from yearclass.survival.selection import Levels


@dataclass(frozen=True, eq=False)
class Estimate:
    """The survival of each of some levels. ``draws`` is None where there can be no limits."""

    levels: Levels
    fit: Fit
    draws: Curves | None
    ages: tuple[float, float]

    @cached_property
    def late(self) -> np.ndarray:
        """Levels first seen too old to say anything of their early mortality."""
        return ~self._any(~self.fit.model.design.late(self.ages[0]))

    @cached_property
    def short(self) -> np.ndarray:
        """Levels last seen well before the age that survival runs to."""
        design = self.fit.model.design
        return ~self._any(design.last_age >= self.ages[1] - design.near)

    @cached_property
    def survival(self) -> np.ndarray:
        """A row for each level: the estimate and its limits. Late levels are withheld."""
        every = np.arange(len(self.levels.names))
        logs = self.interval(lambda curves: curves.log_survival(every, *self.ages))
        return np.where(self.late[:, None], np.nan, exp(logs))

    def interval(self, quantity: Callable[[Curves], np.ndarray]) -> np.ndarray:
        """A row for each column of ``quantity``: its estimate and its 95% limits."""
        estimate = quantity(self.fit.curves)[0]
        limits = np.full((2, estimate.size), np.nan)
        if self.draws is not None:
            with np.errstate(invalid="ignore"):
                limits = np.quantile(quantity(self.draws), [0.025, 0.975], 0, method="weibull")
        return np.column_stack([estimate, *limits])

    def _any(self, cohorts: np.ndarray) -> np.ndarray:
        return np.bincount(self.levels.level, cohorts) > 0


def exp(logs: np.ndarray) -> np.ndarray:
    """The exponential, kept finite however wild an extrapolation is."""
    return np.exp(np.minimum(logs, 700))
