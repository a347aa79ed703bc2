"""A forecast of size from a simulated table of 50 years and 10 ages, with its hindcast."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from timing import Measurement, command


def measure() -> Iterator[Measurement]:
    rng = np.random.default_rng(0)
    year, age = np.divmod(np.arange(500), 10)
    logs = rng.normal(0, 0.1, 60)[year - age] + rng.normal(0, 0.05, 50)[year]
    weight = (1 - np.exp(-0.2 * (age + 1))) ** 3 * np.exp(logs + rng.normal(0, 0.05, 500))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "simulated.csv")
        table = pd.DataFrame({"year": 1971 + year, "age": age + 1, "weight": weight})
        table.to_csv(path, index=False)
        command("sizes", path, "--ages", "1-2")  # Compiles the kernels.
        whole, _ = command("sizes", path, "--hindcast")
    yield Measurement("`sizes`, 50 years x 10 ages, the whole command", whole, "s")
