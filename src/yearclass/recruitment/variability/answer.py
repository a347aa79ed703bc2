"""The headline and the findings of ``fit_variability``."""

import math

import pandas as pd

from yearclass.findings import CANNOT_TELL, FACTOR, NOT_SHOWN, YES, Answer, Finding
from yearclass.recruitment.variability.model import Line

_CONSTANT_CV = 2.0
_LARGE_CHANGE = 2.0
"""A CV that changes by this factor with tenfold mortality would reorder a life table's stages."""
_LARGEST_LOG = 600


def answer(line: Line, found: dict[str, pd.DataFrame]) -> tuple[str, list[Finding]]:
    """The headline, and the findings that it quotes."""
    slope = found["parameters"].set_index("term").loc["slope"]
    power = Finding("power of the mean", "", slope.estimate, slope.low, slope.high)
    change = _change_in_cv(power, line.p_for_slope(_CONSTANT_CV))
    scatter = math.exp(min(line.t * line.residual_sd / 2, _LARGEST_LOG))
    stock = Finding("one stock's SD may be off the line by", estimate=scatter, unit=FACTOR)
    if change.answer == YES:
        meaning = f"so its CV {'rises' if change.estimate > 1 else 'falls'} as mortality rises"
    elif change.answer == NOT_SHOWN:
        meaning = "which is consistent with a constant CV"
    else:
        meaning = "which is too uncertain to tell whether its CV is constant"
    size = power.size if power.low < power.high else power.value
    headline = (
        f"The variance of daily mortality between years goes as its mean to the power {size}, "
        f"{meaning}."
    )
    return headline, [power, change, stock]


def _change_in_cv(power: Finding, p: float) -> Finding:
    """CV = sd / mean goes as mean^((power - 2) / 2)."""
    estimate, low, high = (
        math.exp(min(math.log(10) * (value - _CONSTANT_CV) / 2, _LARGEST_LOG))
        for value in (power.estimate, power.low, power.high)
    )
    verdict: Answer = NOT_SHOWN
    if not low - 1e-9 <= 1 <= high + 1e-9:
        verdict = YES
    elif high >= _LARGE_CHANGE or low <= 1 / _LARGE_CHANGE:
        verdict = CANNOT_TELL
    return Finding("the CV changes with tenfold mortality", verdict, estimate, low, high, FACTOR, p)
