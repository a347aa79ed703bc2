"""Bradford's two sensitivity analyses."""

import numpy as np

from yearclass.recruitment.predictability.variances import LifeCycle
from yearclass.recruitment.variability.model import Line

LENGTHS = np.linspace(0.5, 1.5, 11)
"""Multiples of a stage's length; 5 to 15 days for Bradford's early larvae."""


def to_line(cycle: LifeCycle, line: Line) -> dict[str, np.ndarray]:
    """Each R^2 with the line's slope or intercept moved to a 95% limit; NaN where infeasible.

    The slope turns the line about the mean of the points that it was fitted to.
    """
    lift, turn = line.t * line.errors
    tilt = turn * (cycle.log_mortality - line.centre)
    shifts = {
        "slope_low": -tilt,
        "slope_high": tilt,
        "intercept_low": -lift,
        "intercept_high": lift,
    }
    return {name: cycle.model(shift).r_abundance ** 2 for name, shift in shifts.items()}


def to_length(cycle: LifeCycle, stage: int) -> np.ndarray:
    """A row for each of ``LENGTHS``: the days, the next stage's daily mortality, and the R^2 of
    abundance at the end of ``stage`` and of the next. All but the days are NaN where infeasible.
    """
    rows = np.full((LENGTHS.size, 4), np.nan)
    rows[:, 0] = LENGTHS * cycle.days[stage]
    for row in rows:
        if (changed := cycle.with_length(stage, row[0])) is not None:
            row[1] = changed.mortality[stage + 1]
            row[2:] = changed.model().r_abundance[stage + 1 : stage + 3] ** 2
    return rows
