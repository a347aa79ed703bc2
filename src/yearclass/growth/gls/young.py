"""Whether a covariate also acts on fish younger than the model lets it.

Those fish show what noise a year or a cohort has. If the covariate makes them larger, that is
taken for noise and subtracted from the older ones, so the estimate is too low, and may even have
the wrong sign. Here the series x is fitted twice over: as A x, and as B x, which carries it from
age 1 up to the first age of the model.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from yearclass.growth.gls.null import NullFit
from yearclass.growth.model import Fit

_CLEAR = 2.5
"""In standard errors. Young fish have slow noise of their own, so 1.96 would flag too many."""


@dataclass(frozen=True)
class Young:
    """The gain at the young ages, and how far allowing for it moves the gain at the older ones."""

    gain: float
    shift: float


def young_effect(null: NullFit, without: Fit, series: np.ndarray) -> Young | None:
    """The effect of ``series`` on the young ages, if any are in the data and it is clear."""
    frame, present, q = without.problem.frame, without.problem.present, math.exp(-without.k)
    ages = without.problem.ages
    if not np.any((ages >= 1) & (ages < frame.first_age)):
        return None
    from_birth = replace(frame, first_age=1)
    padded = np.pad(series, (from_birth.span - frame.span, 0))  # Earlier years count as average.
    older = frame.accumulate(series, q)[present]
    columns = np.column_stack([older, from_birth.accumulate(padded, q)[present] - older])
    information = columns.T @ null.solution.solve(columns, restricted=True)
    if np.linalg.det(information) <= 1e-9 * np.prod(np.diag(information)):
        return None
    score, covariance = columns.T @ null.solution.weighted_residuals, np.linalg.inv(information)
    (of_older, of_young), (_, young_variance) = covariance @ score, np.diag(covariance)
    if of_young**2 <= _CLEAR**2 * young_variance:
        return None
    older_alone, _ = score / np.diag(information)
    return Young(float(of_young), float(of_older - older_alone))
