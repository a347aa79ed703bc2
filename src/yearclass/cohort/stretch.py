"""The ages between which survival is compared, and the models of what happens between them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yearclass.cohort.indices import Indices
from yearclass.cohort.model import LASTING, CohortModel, FirstError

MARGIN = 2
"""The ages fitted on each side of the span. They measure the year classes again, and so tell the
errors at its ends from mortality. Further ages add little but time."""

MORTALITY, SLOPE = "mortality", "slope"
_STEP_LOG_SD = 0.5


def step_mortality(age: int) -> str:
    """The name of the variance of mortality from this age to the next, where each has its own."""
    return f"mortality {age}"


def step_slope(age: int) -> str:
    """The name of the slope from this age to the next."""
    return f"slope {age}"


@dataclass(frozen=True, eq=False)
class Stretch:
    """The usable rows within ``MARGIN`` of a span of ages."""

    data: Indices
    from_age: int
    to_age: int

    @property
    def ages(self) -> range:
        """The age at the start of each step."""
        return range(self.from_age, self.to_age)

    @cached_property
    def lived(self) -> np.ndarray:
        """The share of the span that each row's fish have lived through."""
        return np.clip((self.data.age - self.from_age) / len(self.ages), 0, 1)

    @cached_property
    def year_classes(self) -> np.ndarray:
        """Those seen on both sides of some part of the span."""
        pairs = np.unique(np.column_stack([self.data.year_class, self.lived]), axis=0)
        year_class, count = np.unique(pairs[:, 0], return_counts=True)
        return year_class[count > 1].astype(int)

    @cached_property
    def spanning(self) -> list[np.ndarray]:
        """A mask of the rows of each survey that itself follows fish through part of the span."""
        surveys = (self.data.survey == survey for survey in np.unique(self.data.survey))
        return [rows for rows in surveys if np.ptp(self.lived[rows]) > 0]

    def model(self, effects: np.ndarray | None = None) -> CohortModel:
        """Mortality within the span has one variance, ``MORTALITY``, and every slope is 1."""
        model = self._outside(FirstError.OWN, effects)
        model.steps(self.ages, model.mortality(MORTALITY))
        return model

    def model_with_slopes(self, stated: bool, effects: np.ndarray | None = None) -> CohortModel:
        """Each step has its own variance and slope, and ``SLOPE`` is the product of the slopes.

        Mortality, and the catchability of each age, may also change slowly. Otherwise a run of
        years in which the young were easily caught would pass for density dependence.
        """
        model = self._outside(FirstError.STATED if stated else FirstError.WANDERING, effects)
        first, *rest = self.ages
        later = [model.slope(step_slope(age), _STEP_LOG_SD) for age in rest]
        for age, slope in zip(rest, later, strict=True):
            model.steps([age], model.mortality(step_mortality(age)), slope)
        left = model.slope(SLOPE, None), *map(model.declared.inverse, later)
        model.steps([first], model.mortality(step_mortality(first)), *left)
        model.lasting_mortality(range(self.from_age, model.oldest))
        model.changing_selectivity()
        return model

    def _outside(self, first_error: FirstError, effects: np.ndarray | None) -> CohortModel:
        """The steps outside the span, where mortality is always free to differ."""
        model = CohortModel(self.data, len(self.ages), effects, first_error)
        for age in range(model.youngest, self.from_age):
            slope = model.slope(step_slope(age), _STEP_LOG_SD)
            model.steps([age], model.mortality(step_mortality(age)), slope)
        if model.oldest > self.to_age:
            model.steps(range(self.to_age, model.oldest), model.mortality("later mortality"))
        return model

    def start_variance(self, values: dict[str, float]) -> float:
        """The variance of n at ``from_age``."""
        variance = values["strength"]
        for age in range(int(self.data.age.min()), self.from_age):
            variance = values[step_slope(age)] ** 2 * variance + values[step_mortality(age)]
        return variance

    def added_variance(self, values: dict[str, float]) -> float:
        """The variance that mortality adds to n by ``to_age``, in the model with slopes."""
        later = [values[step_slope(age)] for age in self.ages[1:]]
        kept = np.cumprod([1.0, *later[::-1]])[::-1]
        yearly = kept**2 @ [values[step_mortality(age)] for age in self.ages]
        return float(yearly) + self.lasting_variance(values, kept)

    def lasting_variance(self, values: dict[str, float], kept: np.ndarray) -> float:
        """The part from slow changes, given the share of each step's that is kept to the end."""
        lag = np.abs(np.subtract.outer(self.ages, self.ages))
        return float(values[LASTING] * kept @ values[f"{LASTING} persistence"] ** lag @ kept)
