"""The search for drivers of 50 year classes with 1,999 null series, as the candidates multiply."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from timing import Measurement, seconds

import yearclass


def measure() -> Iterator[Measurement]:
    rng = np.random.default_rng(0)
    stock = pd.DataFrame({"year_class": range(1971, 2021), "recruits": rng.lognormal(8, 1, 50)})

    def timed(covariates: int, gaps: float = 0.0) -> float:
        values = rng.normal(size=(60, covariates))
        values[rng.random(values.shape) < gaps] = np.nan
        table = pd.DataFrame(values).add_prefix("site_").assign(year=range(1961, 2021))
        return seconds(
            lambda: yearclass.recruitment_drivers(stock, covariates=table, lag="0-4", workers=1)
        )

    what, few = "Drivers of 50 year classes, with reading and hindcast", timed(40)
    yield Measurement(f"{what}: 200 candidates", few, "s")
    yield Measurement(f"{what}: 2,000 candidates against 200", timed(400) / few, "times")
    yield Measurement(f"{what}: 200 candidates, each with its own gaps", timed(40, 0.05), "s")
