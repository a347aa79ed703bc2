"""A simulated stock, and short ways to read a result."""

import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="session")
def stock():
    """Normal logs, and surveys s0, s1... with correlations ``r``. The last has yet to recruit."""

    def make(r=(0.85, 0.7), n=22, seed=0, phi=0.0, coming=1):
        rng = np.random.default_rng(seed)
        y = rng.normal(size=n)
        for t in range(1, n):
            y[t] = phi * y[t - 1] + np.sqrt(1 - phi**2) * y[t]
        table = pd.DataFrame({"year_class": 1990 + np.arange(n), "recruits": np.exp(9 + y)})
        for j, one in enumerate(r):
            table[f"s{j}"] = np.exp(6 + one * y + np.sqrt(1 - one**2) * rng.normal(size=n))
        table.loc[n - coming :, "recruits"] = np.nan
        return table

    return make


@pytest.fixture(scope="session")
def numbers():
    return lambda result, table="forecasts": result.tables[table][
        ["recruits", "low", "high"]
    ].to_numpy()


@pytest.fixture(scope="session")
def warnings():
    return lambda result: {check.name: check.message for check in result.checks if not check.ok}
