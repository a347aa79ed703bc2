"""Simulated stocks and covariates with known drivers."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

YEARS = np.arange(1981, 2021)
CLIMATE_YEARS = np.arange(1960, 2026)


def ar1(rng, size, persistence):
    return lfilter([np.sqrt(1 - persistence**2)], [1, -persistence], rng.normal(size=size + 60))[
        60:
    ]


def yearly(seed=0, names=("prey", "temperature", "wind")):
    rng = np.random.default_rng([seed, 1])
    series = {name: ar1(rng, CLIMATE_YEARS.size, 0.3) for name in names}
    return pd.DataFrame({"year": CLIMATE_YEARS, **series})


def monthly(seed=0):
    sst = ar1(np.random.default_rng([seed, 2]), 12 * CLIMATE_YEARS.size, 0.5)
    months = np.tile(np.arange(1, 13), CLIMATE_YEARS.size)
    return pd.DataFrame({"year": CLIMATE_YEARS.repeat(12), "month": months, "sst": sst})


def at(covariates, name, years):
    return covariates.set_index("year")[name].loc[years].to_numpy()


def recruits(signal=0.0, noise=0.3, seed=0):
    logs = 10 + signal + noise * np.random.default_rng([seed, 3]).normal(size=YEARS.size)
    return pd.DataFrame({"year_class": YEARS, "recruits": np.exp(logs)})


def surveys(on_survival, on_strength=0.0, seed=0):
    """Two surveys of ages 1-4. ``on_survival`` is a series by the year in which a step starts."""
    rng, rows = np.random.default_rng([seed, 4]), []
    for year_class, extra in zip(YEARS, np.broadcast_to(on_strength, YEARS.shape), strict=True):
        level = 8 + extra + rng.normal(0, 0.7)
        for age in range(1, 5):
            year = year_class + age
            rows += [(s, year, age, 0.2, np.exp(level + rng.normal(0, 0.15))) for s in "AB"]
            level += -0.5 + on_survival[year] + rng.normal(0, 0.08)
    table = pd.DataFrame(rows, columns=["survey", "year", "age", "timing", "abundance"])
    return table[table.year.between(1985, 2015)]


def lengths(gain, seed=0):
    """Ages 1-8. ``gain`` is a series of centimetres added to each year's growth from age 3."""
    rng, rows = np.random.default_rng([seed, 5]), []
    for year_class in range(1975, 2020):
        length = 20.0
        for age in range(1, 9):
            year = year_class + age
            rows.append((year, age, length + rng.normal(0, 0.5)))
            length += 0.2 * (100 - length) + (gain.get(year + 1, 0) if age >= 2 else 0)
    table = pd.DataFrame(rows, columns=["year", "age", "length"])
    return table[table.year.between(1990, 2019)]
