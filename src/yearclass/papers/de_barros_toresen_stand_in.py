"""A simulated stand-in for de Barros & Toresen's 50 surveys, which exist only as a figure.

From their text come the nine cohorts, the first age of 0.4, the two survival levels, 16 surveys at
half weight, two surveys of the 1993 cohort and the residual mean square. The shape, the late
mortality, the other ages and the initial abundances are our own choices.
"""

import numpy as np
import pandas as pd

from yearclass.survival.design import Design
from yearclass.survival.model import early_loss

HIGH, LOW = (1983, 1989, 1990, 1991, 1992), (1984, 1985, 1988, 1993)
GROUPINGS = {
    "two": {"high": HIGH, "low": LOW},
    "three": {"high": HIGH[:-1], "middle": HIGH[-1:], "low": LOW},
}
GROUPS = {
    f"{grouping}:{name}": years
    for grouping, named in GROUPINGS.items()
    for name, years in named.items()
}
"""Both groupings, as ``fit_survival`` takes them."""
FIRST_AGE, LAST_AGE, SHAPE, LATE_MORTALITY = 0.4, 3.0, 3.0, 0.4
SURVIVAL = {"high": 0.158, "low": 0.003}
MEAN_SQUARE = 27.68

# Each cohort's initial abundance in millions, and its ages. A minus marks a survey at half weight.
_COHORTS = {
    1983: (150_000, (-0.4, -0.62, 0.8, 1.18, -1.61, 2.15, -2.58, -3.12)),
    1984: (60_000, (0.4, 0.61, 1.15, -1.58, 2.12, 2.6)),
    1985: (120_000, (0.4, -0.58, 1.12, 1.6)),
    1988: (40_000, (0.4, 0.63, -1.17, 1.59, 2.19)),
    1989: (25_000, (0.4, -0.59, 1.19, 1.62, -2.16, 2.6, 3.18)),
    1990: (60_000, (0.4, 0.62, 1.16, -1.6, 2.18, -2.63, 3.14)),
    1991: (200_000, (0.4, 0.6, 1.18, -1.63, 2.14, -3.16)),
    1992: (350_000, (0.4, -0.63, 1.14, -1.6, 2.16)),
    1993: (220_000, (0.4, 1.16)),
}


def design() -> Design:
    """The cohorts, ages and external weights."""
    year_class = np.concatenate([[year] * len(ages) for year, (_, ages) in _COHORTS.items()])
    marked = np.concatenate([ages for _, ages in _COHORTS.values()])
    weight = np.where(marked < 0, 0.5, 1.0)
    return Design(year_class, np.abs(marked), weight, np.zeros(marked.size, int))


def levels(grouping: str) -> np.ndarray:
    """The level of each cohort in one of ``GROUPINGS``."""
    groups = list(GROUPINGS[grouping].values())
    return np.array([[year in group for group in groups].index(True) for year in _COHORTS])


def early_mortality(level: str) -> float:
    """M_0 - M_R, such that the level has its published survival."""
    total = -np.log(SURVIVAL[level]) - LATE_MORTALITY * (LAST_AGE - FIRST_AGE)
    return float(total / early_loss(LAST_AGE, FIRST_AGE, SHAPE))


def expected() -> np.ndarray:
    """The true log abundance at each survey."""
    surveys = design()
    initial = np.log([abundance for abundance, _ in _COHORTS.values()])
    early = np.array([early_mortality(level) for level in SURVIVAL])[levels("two")]
    lost = early[surveys.cohort] * early_loss(surveys.age, FIRST_AGE, SHAPE)
    return initial[surveys.cohort] - LATE_MORTALITY * (surveys.age - FIRST_AGE) - lost


def simulate(rng: np.random.Generator, size: int) -> np.ndarray:
    """Rows of log abundances, with errors as the paper models them (its eq. 9)."""
    mean = expected()
    spread = np.sqrt(MEAN_SQUARE / design().weight) / np.logaddexp(0, mean)
    return mean + spread * rng.standard_normal((size, mean.size))


def table(rng: np.random.Generator) -> pd.DataFrame:
    """One simulated data set, as ``fit_survival`` reads it."""
    surveys, abundance = design(), np.exp(simulate(rng, 1)[0])
    columns = {"year_class": surveys.year_class, "age": surveys.age, "abundance": abundance}
    return pd.DataFrame(columns | {"quality": surveys.weight})
