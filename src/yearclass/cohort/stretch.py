"""The ages between which survival is compared, and the models of what happens between them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yearclass.cohort.indices import Indices
from yearclass.cohort.model import CohortModel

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

    def model(self, *, slopes: bool = False, effects: np.ndarray | None = None) -> CohortModel:
        """Mortality within the span has one variance, ``MORTALITY``, and every slope is 1.

        With ``slopes``, each step has its own variance and slope, and ``SLOPE`` is their product.
        Either way, mortality outside the span is free to differ between year classes.
        """
        model = CohortModel(self.data, after=len(self.ages), effects=effects, free_start=slopes)
        for age in range(model.youngest, self.from_age):
            slope = model.slope(step_slope(age), _STEP_LOG_SD)
            model.steps([age], model.mortality(step_mortality(age)), slope)
        if slopes:
            first, *rest = self.ages
            later = [model.slope(step_slope(age), _STEP_LOG_SD) for age in rest]
            for age, slope in zip(rest, later, strict=True):
                model.steps([age], model.mortality(step_mortality(age)), slope)
            left = model.slope(SLOPE, None), *map(model.declared.inverse, later)
            model.steps([first], model.mortality(step_mortality(first)), *left)
        else:
            model.steps(self.ages, model.mortality(MORTALITY))
        if model.oldest > self.to_age:
            model.steps(range(self.to_age, model.oldest), model.mortality("later mortality"))
        return model

    def moments(self, values: dict[str, float]) -> tuple[float, float]:
        """The variance of n at the start of the span, and of what mortality adds by its end."""
        start = values["strength"]
        for age in range(int(self.data.age.min()), self.from_age):
            start = values[step_slope(age)] ** 2 * start + values[step_mortality(age)]
        if SLOPE not in values:
            return start, len(self.ages) * values[MORTALITY]
        added = values[step_mortality(self.from_age)]
        for age in self.ages[1:]:
            added = values[step_slope(age)] ** 2 * added + values[step_mortality(age)]
        return start, added
