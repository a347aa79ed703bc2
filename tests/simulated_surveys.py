"""Yearly surveys of a simulated stock, written out apart from the model that is fitted to them."""

import numpy as np
import pandas as pd

FIRST_YEAR = 1990
# For each survey, the SD of its own error at each age.
TWO_SURVEYS = {
    "Trawl": {1: 0.5, 2: 0.25, 3: 0.2, 4: 0.2, 5: 0.3},
    "Acoustic": {1: 0.3, 2: 0.3, 3: 0.3, 4: 0.4, 5: 0.6},
}


def stock(
    surveys=TWO_SURVEYS, years=30, *, spread=0.9, mortality=0.0, slope=1.0, extra=None, seed=0
):
    """The surveys' rows, and each year class's true log abundance (less the mean) at each age.

    Over the first step of age, strength is multiplied by ``slope`` and ``extra`` is added to the
    log survival of the year classes that it names. Every step adds ``mortality``. Catchability
    rises steeply with age, so that cohorts seem to grow.
    """
    rng = np.random.default_rng(seed)
    youngest, oldest = min(map(min, surveys.values())), max(map(max, surveys.values()))
    classes = np.arange(FIRST_YEAR - oldest, FIRST_YEAR + years - youngest)
    truth = pd.DataFrame({youngest: rng.normal(0, spread, classes.size)}, index=classes)
    for age in range(youngest + 1, oldest + 1):
        before = truth[age - 1]
        if age == youngest + 1:
            before = slope * before + [(extra or {}).get(c, 0) for c in classes]
        truth[age] = before + rng.normal(0, mortality, classes.size)
    rows = []
    for place, (survey, errors) in enumerate(surveys.items()):
        for year in range(FIRST_YEAR, FIRST_YEAR + years):
            for age, sd in errors.items():
                mean = 8 + place - 0.5 * age - 2.0 * (age == youngest)
                value = np.exp(mean + truth.at[year - age, age] + rng.normal(0, sd))
                rows.append((survey, year, age, 0.1 + 0.1 * place, value))
    return pd.DataFrame(rows, columns=["survey", "year", "age", "timing", "abundance"]), truth
