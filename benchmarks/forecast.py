"""A hindcast of 50 year classes and 12 surveys, by both methods and survey by survey."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from timing import Measurement, command, seconds

import yearclass


def measure() -> Iterator[Measurement]:
    rng = np.random.default_rng(0)
    logs = 8 + rng.normal(size=(50, 1)) + rng.normal(0, 0.6, (50, 13))
    stock = pd.DataFrame(np.exp(logs), columns=["recruits", *(f"survey{j}" for j in range(12))])
    stock.insert(0, "year_class", range(1971, 2021))
    stock.loc[49, "recruits"] = np.nan
    what = "Hindcast of 50 year classes and 12 surveys"
    work = seconds(lambda: yearclass.forecast(stock, hindcast=True))
    yield Measurement(f"{what}, in Python", work, "s")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "simulated.csv")
        stock.to_csv(path, index=False)
        whole, _ = command("forecast", path, "--hindcast")
    yield Measurement(f"{what}, the whole command", whole, "s")
