"""The shapes of the cohort model's answers."""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from scipy.special import ndtr

from yearclass.findings import CANNOT_TELL, NOT_SHOWN, YES, Answer

LEAST_SIGNAL = 0.5
"""Year classes track if a new one's SD is at least this share of a typical index's error."""
Z = 1.959963984540054
"""The number of standard errors from an estimate to its 95% limits."""


class Reason(StrEnum):
    """Why the data cannot tell, and so which data would."""

    NO_TRACKING = "no tracking"
    """Year classes differ too little, beside the surveys' error, to be followed from age to age.
    A more precise survey would settle it."""
    SEEN_ONCE_AFTER = "seen once after"
    """One index alone follows the first age, so its error cannot be told from mortality. An older
    age or a second survey would settle it."""
    SEEN_ONCE_AT_START = "seen once at start"
    """One index alone sees the first age, so its error cannot be told from density dependence.
    Its CVs or a second survey of that age would settle it."""
    SMALL_CVS = "small CVs"
    """One index alone sees the first age, and its survey's CVs explain little of its error at other
    ages. A second survey of the first age would settle it."""
    DRIFT = "drift"
    """The indices change slowly in a way that could be either survival or catchability. Another
    survey of the same ages, with unchanged gear and coverage, would settle it."""
    WIDENING = "widening"
    """Differences between year classes grow with age, in proportion to strength. Either strong ones
    survive better, or the young index does not follow abundance in proportion. Another kind of
    survey of the young would settle it."""
    ZEROS = "zeros"
    """The finding goes when zeros are counted as low values, and so may come of leaving them out.
    Ages with fewer zeros would settle it."""
    IMPRECISE = "imprecise"
    """The limits allow both no effect and a large one. More years or less error would settle it."""


LIMITS_HOLD = (Reason.DRIFT, Reason.IMPRECISE)
"""The reasons that leave an estimate's limits meaning what they say."""


@dataclass(frozen=True)
class Estimate:
    """A value and its 95% limits. A limit that the data do not set is 0 or infinite."""

    estimate: float
    low: float
    high: float


@dataclass(frozen=True)
class Verdict(Estimate):
    """An estimate, and the answer that follows from it. Only "cannot tell" has a ``reason``."""

    p: float
    answer: Answer
    reason: Reason | None = None


@dataclass(frozen=True, eq=False)
class ByYearClass:
    """A log value for each year class, measured from the mean of them all."""

    year_class: np.ndarray
    estimate: np.ndarray
    se: np.ndarray

    @property
    def low(self) -> np.ndarray:
        """The lower 95% limits."""
        return self.estimate - Z * self.se

    @property
    def high(self) -> np.ndarray:
        """The upper 95% limits."""
        return self.estimate + Z * self.se

    @property
    def above_average(self) -> np.ndarray:
        """The chance that each is above the mean."""
        return ndtr(self.estimate / np.maximum(self.se, 1e-12))


def two_sided(z: float) -> float:
    """The p-value of a standard normal statistic."""
    return math.erfc(abs(z) / math.sqrt(2))


def decide(
    found: Estimate, p: float, *, shown: bool = False, obstacle: Reason | None = None
) -> Verdict:
    """Yes if it is ``shown``; otherwise "cannot tell" if there is an ``obstacle``."""
    numbers = (float(found.estimate), float(found.low), float(found.high), float(p))
    if shown:
        return Verdict(*numbers, YES)
    return Verdict(*numbers, CANNOT_TELL if obstacle else NOT_SHOWN, obstacle)
