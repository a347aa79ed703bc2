"""A simulated stock, grown cohort by cohort as the paper's equation 2 reads."""

import math

import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def stock():
    def make(seed=0, noise=1.0, effects=(0.05, -0.02), years=16, ages=7, first_age=3, lag=0):
        rng = np.random.default_rng(seed)
        every = np.arange(2000 - (ages - first_age) - lag, 2000 + years - lag)
        covariates = pd.DataFrame(
            {
                "year": every,
                "temp": rng.normal(3, 1, every.size),
                "prey": rng.lognormal(1, 0.4, every.size),
                "cod": rng.lognormal(0, 0.2, every.size),
            }
        )
        x = np.array([covariates.temp, covariates.prey / covariates.cod])
        change = dict(zip(every, np.array(effects) @ (x - x.mean(axis=1)[:, None]), strict=True))

        def length(year, age):
            if age < first_age:
                return 100 * (1 - 0.9 * math.exp(-0.2 * age))
            before = length(year - 1, age - 1)
            return before + (100 * (1 + change[year - lag]) - before) * (1 - math.exp(-0.2))

        rows = [
            (year, age, length(year, age) + noise * rng.normal(), rng.integers(20, 90))
            for year in range(2000, 2000 + years)
            for age in range(1, ages + 1)
        ]
        return pd.DataFrame(rows, columns=["year", "age", "length_cm", "n"]), covariates

    return make
