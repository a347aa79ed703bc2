"""The checks on what ``growth_power`` simulates."""

import math
from collections.abc import Iterator

import numpy as np

from yearclass.growth.noise import MOST_PERSISTENT, SHARED
from yearclass.growth.power.scenario import Driver, Scenario
from yearclass.growth.power.setup import Setup
from yearclass.growth.power.trial import simulated_residuals
from yearclass.result import Check
from yearclass.words import listing, number, percent

_TAIL, _DATA_SETS = 0.05, 400


def checks(setup: Setup, noisiest: Scenario, rng: np.random.Generator) -> Iterator[Check]:
    """``noisiest`` is the design with the most covariate error."""
    yield from (_shared_noise(setup.scenario), _drifting_noise(setup.scenario))
    if setup.rss:
        yield _noise_level(setup.scenario, setup.rss, rng)
    if measured := [driver for driver in noisiest.drivers if driver.cv and not driver.slope]:
        yield _covariate_error(measured, rng)


def _shared_noise(scenario: Scenario) -> Check:
    if scenario.noise.year or scenario.noise.cohort or scenario.noise.growth:
        return Check("shared_noise", True, "The simulated noise is shared by years or cohorts.")
    return Check(
        "shared_noise",
        False,
        "All the simulated noise is independent between cells, which flatters any design: real "
        "sizes share noise by year and cohort. Add it, as in --noise year=0.5 --noise cohort=0.5.",
    )


def _drifting_noise(scenario: Scenario) -> Check:
    noise = scenario.noise
    drifting = [
        source
        for source, phi in zip(SHARED, noise.persistence, strict=True)
        if phi > MOST_PERSISTENT - 0.01 and getattr(noise, source) > 0.3 * noise.cell
    ]
    if not drifting:
        return Check("drifting_noise", True, "No source of noise behaves like a trend.")
    return Check(
        "drifting_noise",
        False,
        f"The {listing(drifting)} noise is so persistent that it behaves like a trend in size, "
        "which hides effects and makes the years needed a rough guide. Finding its cause, such as "
        "a change in age reading, may buy more than any lever here.",
    )


def _noise_level(scenario: Scenario, rss: float, rng: np.random.Generator) -> Check:
    simulated = simulated_residuals(scenario, rng, _DATA_SETS)
    below = float(np.mean(simulated < rss))
    finding = (
        f"The data leave a residual of {number(rss)}, more than {percent(below)} of {_DATA_SETS} "
        f"simulated data sets do (median {number(np.median(np.nan_to_num(simulated)))})"
    )
    if _TAIL <= below <= 1 - _TAIL:
        return Check("noise_level", True, f"{finding}.")
    noise, power = ("noisier", "low") if below < _TAIL else ("quieter", "high")
    return Check(
        "noise_level",
        False,
        f"{finding}. The simulation is {noise} than the data, so its power may be too {power}. "
        "Try other values of --noise, and compare with the interval that `growth` gives.",
    )


def _covariate_error(drivers: list[Driver], rng: np.random.Generator) -> Check:
    readings, swamped = [], []
    for driver in drivers:
        of = "its anomaly" if driver.floor is None else "its value, as for a biomass"
        readings.append(f"{driver.name} has an error in proportion to {of}.")
        values = driver.value(rng.standard_normal(_DATA_SETS))
        if driver.floor is not None and driver.cv * math.sqrt(np.mean(values**2)) > values.std():
            swamped.append(driver.name)
    if swamped:
        readings.append(f"The error of {listing(swamped)} is then larger than its true variation.")
    remedy = "A column with no true zero, such as a temperature, needs temp or anomaly in its name."
    return Check("covariate_error", not swamped, " ".join([*readings, remedy]))
