"""What is recorded of the simulated haddock: surveys, an assessment, sizes and the environment."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.study.haddock import (
    AGES,
    MORTALITY,
    RECRUIT_AGE,
    YEARS,
    Population,
    population,
    random_numbers,
    weight,
)

_FIRST_RECORDED = 1985


@dataclass(frozen=True)
class Fleet:
    """A survey. ``catch`` is fish an hour for each million at sea; errors are SDs of logs."""

    name: str
    first_year: int
    season: tuple[float, float]
    hours: int
    first_age: int
    catch: tuple[float, ...]
    own_error: tuple[float, ...]
    cruise_error: float
    missed_year: int | None = None


FLEETS = (
    Fleet(
        "Winter",
        first_year=_FIRST_RECORDED,
        season=(0.1, 0.2),
        hours=100,
        first_age=1,
        catch=(0.2, 0.4, 0.5, 0.5, 0.4, 0.3, 0.2),
        own_error=(0.45, 0.3, 0.25, 0.25, 0.3, 0.4, 0.55),
        cruise_error=0.2,
    ),
    Fleet(
        "Summer",
        first_year=1996,
        season=(0.6, 0.7),
        hours=80,
        first_age=0,
        catch=(0.1, 0.6, 0.8, 0.8, 0.7, 0.6),
        own_error=(0.5, 0.25, 0.2, 0.2, 0.3, 0.4),
        cruise_error=0.15,
        missed_year=2020,
    ),
    Fleet(
        "Coastal",
        first_year=2003,
        season=(0.75, 0.85),
        hours=10,
        first_age=0,
        catch=(0.05, 0.03, 0.004),
        own_error=(0.6, 0.65, 0.8),
        cruise_error=0.35,
    ),
)


def inputs() -> dict[str, bytes]:
    """The stock's data files, by name."""
    stock = population()
    tables = {
        "recruits": _assessment(stock),
        "sizes": _sizes(stock),
        "environment": _environment(stock),
        "climate": _climate(stock),
    }
    files = {"simulated_haddock_tuning.dat": _tuning_file(stock)} | {
        f"simulated_haddock_{name}.csv": "# Simulated data: no real stock.\n"
        + table.to_csv(index=False, lineterminator="\n")
        for name, table in tables.items()
    }
    return {name: text.encode() for name, text in files.items()}


def _tuning_file(stock: Population) -> str:
    """catch ~ Poisson(hours x catchability x N exp(-Z t) x cruise's error x own error)."""
    lines = ["Simulated haddock: no real stock", f"{100 + len(FLEETS)}"]
    for fleet in FLEETS:
        rng, (start, end) = random_numbers(fleet.name), fleet.season
        years = np.arange(fleet.first_year, YEARS[-1] + 1)
        ages = fleet.first_age + np.arange(len(fleet.catch))
        at_sea = (stock.numbers * np.exp(-MORTALITY * (start + end) / 2))[-years.size :, ages]
        hours = rng.poisson(fleet.hours, years.size)
        error = rng.lognormal(0, fleet.cruise_error, (years.size, 1))
        error = error * rng.lognormal(0, fleet.own_error, at_sea.shape)
        caught = rng.poisson(np.outer(hours, fleet.catch) * at_sea * error)
        caught[years == fleet.missed_year] = -1
        lines += [fleet.name, f"{years[0]} {years[-1]}", f"1 1 {start} {end}"]
        lines.append(f"{ages[0]} {ages[-1]}")
        lines += ["".join(f"{n:7}" for n in row) for row in np.column_stack([hours, caught])]
    return "\n".join([*lines, ""])


def _assessment(stock: Population) -> pd.DataFrame:
    """Each year class and its spawners, wrong by about 10% and owing nothing to the surveys."""
    recruits_error, spawners_error = random_numbers("assessment").lognormal(0, 0.1, (2, YEARS.size))
    recruits = pd.Series(stock.numbers[:, RECRUIT_AGE] * recruits_error, YEARS - RECRUIT_AGE)
    spawners = pd.Series(stock.spawners * spawners_error, YEARS)
    table = pd.DataFrame({"age": RECRUIT_AGE, "recruits_millions": recruits, "ssb_kt": spawners})
    return table.loc[_FIRST_RECORDED:].dropna().round(1).reset_index(names="year_class")


def _sizes(stock: Population) -> pd.DataFrame:
    """Means of the fish aged. Fish differ by 10% in length, and a year's samples share errors."""
    rng, shape = random_numbers("sizes"), stock.length.shape
    aged = 5 + rng.poisson(300 * np.exp(-0.35 * AGES), shape)
    error = rng.normal(0, 0.01, (YEARS.size, 1)) + rng.normal(0, 0.01, shape)
    length = stock.length * np.exp(error + rng.normal(0, 0.1 / np.sqrt(aged)))
    condition = rng.lognormal(0, 0.03, (YEARS.size, 1))
    year, age = np.meshgrid(YEARS, AGES, indexing="ij")
    table = pd.DataFrame(
        {
            "year": year.ravel(),
            "age": age.ravel(),
            "mean_length_cm": length.ravel().round(1),
            "mean_weight_kg": (weight(length) * condition).ravel().round(3),
            "n": aged.ravel(),
        }
    )
    return table[(table.year >= _FIRST_RECORDED) & (table.age > 0)]


def _environment(stock: Population) -> pd.DataFrame:
    columns = {"sandeel": stock.sandeel.round(), "temperature": stock.temperature.mean(axis=1)}
    return pd.DataFrame({"year": YEARS} | columns).round(2).query("year >= 1975")


def _climate(stock: Population) -> pd.DataFrame:
    year, month = np.meshgrid(YEARS, np.arange(1, 13), indexing="ij")
    columns = {"year": year, "month": month, "temperature": stock.temperature, "wind": stock.wind}
    table = pd.DataFrame({name: values.ravel() for name, values in columns.items()})
    return table.round(2).query("year >= 1975")
