"""The summary and the methods paragraph of ``fit_variability``."""

import numpy as np
import pandas as pd

from yearclass.findings import ALPHA
from yearclass.recruitment import published
from yearclass.recruitment.variability import tables
from yearclass.recruitment.variability.data import Estimates
from yearclass.recruitment.variability.model import Line
from yearclass.words import number, p_value


def summary(line: Line, found: dict[str, pd.DataFrame], shipped: bool) -> str:
    """The line in full, what it gives for the CV, and whether the stages share it."""
    intercept, slope = line.intercept, line.slope
    low, high = (
        f"{number(np.sqrt(end.variance) / end.mortality, 2)} at a mortality of "
        f"{number(end.mortality, 2)} a day"
        for end in found["line"].iloc[[0, -1]].itertuples()
    )
    source = " in Bradford's appendix" if shipped else ""
    first = (
        f"The line through the {line.n:,} estimates{source} is ln Var(M) = {number(intercept)} "
        f"{'-' if slope < 0 else '+'} {number(abs(slope))} ln M, with R² = {line.r2:.2f}. It gives "
        f"a coefficient of variation (CV) of {low}, and {high}. Intervals are 95%, and so is the "
        "factor by which one stock's standard deviation (SD) may differ from the line's."
    )
    slopes, sentences = found["tests"][found["tests"].term == "slope"], []
    for comparison, groups in (
        (tables.ALL_STAGES, "Among the stages"),
        (tables.LARVAE, "Between larvae and the other stages"),
    ):
        p = slopes[slopes.comparison == comparison].set_index("data").p
        if tables.ROWS in p:
            sentence = f"{groups}, the slope {_differs(p[tables.ROWS])}"
            if tables.MEANS in p:
                sentence += f"; in species-stage means it {_differs(p[tables.MEANS])}"
            sentences.append(f"{sentence}.")
    if (slopes.data == tables.MEANS).any():
        sentences.append("Those means count each stage of a species once, however often studied.")
    return f"{first}\n{' '.join(sentences)}".strip()


def _differs(p: float) -> str:
    return f"{'differs' if p < ALPHA else 'does not clearly differ'} ({p_value(p)})"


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
