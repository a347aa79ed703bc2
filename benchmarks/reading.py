"""A million simulated fish, read and fitted by the whole ``yearclass growth`` command."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from timing import Measurement, command, seconds

from yearclass.io.read import read_table

YEARS = np.arange(1990, 2020)
MILLION = 1_000_000


def write_fish(path: Path, rows: int, **how: str) -> Path:
    """Simulated fish with the columns of a survey's database, among them one with no repeats."""
    rng = np.random.default_rng(0)
    age = rng.integers(1, 13, rows)
    length = 110 * (1 - 0.97 * np.exp(-0.15 * age)) * rng.lognormal(0, 0.1, rows)
    fish = {
        "year": rng.choice(YEARS, rows),
        "age": age,
        "length_cm": length.round(1),
        "weight_g": (0.01 * length**3).round(1),
        "sex": rng.choice(["F", "M"], rows),
        "haul": rng.integers(0, 10_000, rows),
        "otolith": np.arange(rows),
    }
    pd.DataFrame(fish).to_csv(path, index=False, **how)
    return path


def read(path: Path) -> None:
    table = read_table(path)
    for name in ("year", "age", "length_cm"):
        table.numbers(name)


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        temperature = np.random.default_rng(1).normal(4, 1, YEARS.size)
        pd.DataFrame({"year": YEARS, "temp": temperature}).to_csv(folder / "sea.csv", index=False)

        def growth(path: Path) -> tuple[float, float]:
            return command("growth", path, "--covariates", folder / "sea.csv", "--effect", "temp")

        growth(write_fish(folder / "warm.csv", 5_000))
        files = {
            "commas": write_fish(folder / "commas.csv", MILLION),
            "decimal commas": write_fish(folder / "nordic.csv", MILLION, sep=";", decimal=","),
        }
        for form, path in files.items():
            taken, megabytes = growth(path)
            what = f"A million fish with {form}, the whole growth command"
            yield Measurement(what, taken, "s")
            yield Measurement(f"{what}, peak memory", megabytes, "MB")

        quarter = write_fish(folder / "quarter.csv", MILLION // 4)
        small, large = (seconds(partial(read, path)) for path in (quarter, files["commas"]))
        yield Measurement("Reading a million fish", large, "s")
        what = "Time a row, at a million rows against a quarter of a million"
        yield Measurement(f"{what}, reading", large / small / 4, "times")
        small, large = growth(quarter)[0], growth(files["commas"])[0]
        yield Measurement(f"{what}, the whole command", large / small / 4, "times")
