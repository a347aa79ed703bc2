"""Simulated tables of weight at age."""

import numpy as np
import pandas as pd
import pytest


def _simulate(seed=0, years=14, ages=4, growth=0.1, effect=0.0, noise=0.03):
    """Each cohort keeps 0.8 of its log deviation, and gains the year's growth and prey."""
    rng = np.random.default_rng(seed)
    prey, good = rng.standard_normal((2, years + ages))
    logs = np.zeros((years + ages, ages + 1))
    for t in range(1, years + ages):
        logs[t, 1:] = 0.8 * logs[t - 1, :-1] + growth * good[t] + effect * prey[t - 1]
    logs = logs[ages:, 1:] + rng.normal(0, noise, (years, ages))
    year, age = np.meshgrid(2000 + np.arange(years), 1 + np.arange(ages), indexing="ij")
    weight = 5 * (1 - np.exp(-0.3 * age)) ** 3 * np.exp(logs)
    sizes = pd.DataFrame({"year": year.ravel(), "age": age.ravel(), "weight_kg": weight.ravel()})
    return sizes, pd.DataFrame({"year": 2000 + np.arange(-ages, years), "prey": prey})


@pytest.fixture(scope="session")
def simulate():
    return _simulate


@pytest.fixture
def sizes():
    """Eight years, 2000-2007, of ages 1-4."""
    return _simulate(years=8)[0]
