"""Bradford's two sensitivity analyses."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from yearclass.recruitment.predictability.variances import LifeCycle
from yearclass.recruitment.variability.model import Line

LENGTHS = np.linspace(0.5, 1.5, 11)
"""Multiples of a stage's length; 5 to 15 days for Bradford's early larvae."""


def to_line(cycle: LifeCycle, line: Line) -> dict[str, np.ndarray]:
    """Each R^2 with the line's slope or intercept moved to a 95% limit; NaN where infeasible.

    The slope turns the line about the mean of the points that it was fitted to.
    """
    lift, turn = line.t * line.intercept_error, line.t * line.slope_error
    tilt = turn * (cycle.log_mortality - line.centre)
    shifts = {
        "slope_low": -tilt,
        "slope_high": tilt,
        "intercept_low": -lift,
        "intercept_high": lift,
    }
    return {name: cycle.model(shift).r_abundance ** 2 for name, shift in shifts.items()}


class Length(NamedTuple):
    """One length of a stage. All but the days are NaN where it is infeasible."""

    days: float
    next_mortality: float = np.nan
    """The daily mortality that keeps the total of the two stages as it was."""
    r2: float = np.nan
    """Of abundance at the end of the stage."""
    r2_next: float = np.nan


def to_length(cycle: LifeCycle, stage: int) -> Iterator[Length]:
    """The R^2 at each of ``LENGTHS``."""
    after = stage + 1
    for days in LENGTHS * cycle.days[stage]:
        changed = cycle.with_length(stage, days)
        if changed is None:
            yield Length(days)
        else:
            _spawned, *at_end = changed.model().r_abundance ** 2
            yield Length(days, changed.mortality[after], at_end[stage], at_end[after])
