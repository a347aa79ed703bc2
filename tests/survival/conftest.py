"""Simulated surveys, from the paper's equation 6 written out apart from the code under test."""

import numpy as np
import pandas as pd
import pytest

import yearclass
from yearclass import findings

AGES = (0.4, 0.6, 1.15, 1.6, 2.15, 3.15)


@pytest.fixture(scope="session")
def log_survival():
    def at(age, m0, mr=0.4, shape=3.0, t0=0.4):
        h = t0 * ((np.asarray(age) / t0) ** (1 - shape) - 1) / (1 - shape)
        return -mr * (np.asarray(age) - t0) - (m0 - mr) * h

    return at


@pytest.fixture(scope="session")
def surveys(log_survival):
    def make(m0=(5, 15) * 4, sd=0.2, seed=0, ages=AGES, initial=None, mr=0.4):
        """A cohort from 1990 on for each of ``m0``."""
        rng, ages = np.random.default_rng(seed), np.array(ages)
        initial = rng.normal(12, 1, len(m0)) if initial is None else initial
        cohorts = []
        for i, late in enumerate(np.broadcast_to(mr, len(m0))):
            logs = initial[i] + log_survival(ages, m0[i], late) + rng.normal(0, sd, ages.size)
            cohorts.append(
                pd.DataFrame({"year_class": 1990 + i, "age": ages, "abundance": np.exp(logs)})
            )
        return pd.concat(cohorts, ignore_index=True)

    return make


@pytest.fixture(scope="session")
def fit():
    def run(data, **options):
        return yearclass.fit_survival(data, **{"resamples": 99, "workers": 1} | options)

    return run


@pytest.fixture(scope="session")
def found():
    """The findings of a result, by the words of their questions before any comma."""
    return lambda result: {one.question.split(",")[0]: one for one in findings.of(result)}


@pytest.fixture(scope="session")
def warned():
    """The message of each check that failed, by name."""
    return lambda result: {check.name: check.message for check in result.checks if not check.ok}
