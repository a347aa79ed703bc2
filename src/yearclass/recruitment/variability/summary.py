"""The answer and the methods paragraph of ``fit_variability``."""

import numpy as np
import pandas as pd

from yearclass.recruitment import published
from yearclass.recruitment.variability import tables
from yearclass.recruitment.variability.data import Estimates
from yearclass.recruitment.variability.model import Line
from yearclass.words import number, p_value


def summary(line: Line, found: dict[str, pd.DataFrame], shipped: bool) -> str:
    """The line, what it means for the CV, and how far it can be trusted."""
    intercept, slope = (row for row in found["parameters"].itertuples())
    shape = "which is consistent with a constant CV (a slope of 2)"
    if not slope.low - 1e-9 <= 2 <= slope.high + 1e-9:
        shape = f"so the CV of mortality {'rises' if slope.low > 2 else 'falls'} with its mean"
    ends = found["line"].iloc[[0, -1]]
    cvs = [
        f"{number(np.sqrt(end.variance) / end.mortality, 2)} at {number(end.mortality, 2)} a day"
        for end in ends.itertuples()
    ]
    source = " in Bradford's appendix" if shipped else ""
    first = (
        f"Across {line.n:,} estimates{source}, the variance of daily mortality between years goes "
        f"as the mean to the power {number(slope.estimate)} (95% interval {number(slope.low)} to "
        f"{number(slope.high)}), {shape}. The line is ln Var(M) = {number(intercept.estimate, 4)} "
        f"{'-' if slope.estimate < 0 else '+'} {number(abs(slope.estimate), 4)} ln M, with R^2 = "
        f"{line.r2:.2f}. It gives a CV of {cvs[0]} and {cvs[1]}."
    )
    factor = np.exp(min(line.t * line.residual_sd / 2, 600))
    second = (
        f"The standard deviation measured for one stock and stage may differ from the line's by a "
        f"factor of {number(factor, 2)} either way (95%)."
    )
    slopes = found["tests"][found["tests"].term == "slope"]
    for comparison, opening in (
        (tables.ALL_STAGES, "Among the stages, the slope"),
        (tables.LARVAE, "For larvae against the rest, it"),
    ):
        p = slopes[slopes.comparison == comparison].set_index("data").p
        if tables.ROWS in p:
            second += f" {opening} {_differs(p[tables.ROWS])}"
            if tables.MEANS in p:
                second += f"; in species-stage means it {_differs(p[tables.MEANS])}"
            second += "."
    return f"{first}\n{second}"


def _differs(p: float) -> str:
    return f"{'differs' if p < 0.05 else 'does not clearly differ'} ({p_value(p)})"


def methods(estimates: Estimates) -> str:
    """What was done, for a paper."""
    weights = "the square root of the number of years" if estimates.weighted else "equal"
    return (
        f"Following {published.BRADFORD}, the natural log of the interannual variance of daily "
        f"mortality was regressed on the log of its mean by least squares, for "
        f"{estimates.points.years.size:,} estimates. Weights were {weights}. Intervals are 95% t "
        "intervals that take the rows as independent. Where stages or habitats were given, they "
        "were compared by analysis of covariance (extra-sum-of-squares F tests, not adjusted for "
        "their number). Where a species had several rows for a stage, the fit was repeated on "
        "their arithmetic means, with their years summed. The variances include measurement "
        f"error, as {published.MERTZ_MYERS} point out, which raises the line; the log of a "
        "variance from few years runs low, which lowers it."
    )
