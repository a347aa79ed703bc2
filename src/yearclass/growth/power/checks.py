"""The checks on what ``growth_power`` simulates."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from yearclass.findings import ALPHA
from yearclass.growth.comparison import GLS
from yearclass.growth.noise import MOST_PERSISTENT, SHARED
from yearclass.growth.power.gls_trial import GlsTrial
from yearclass.growth.power.scenario import Driver, Scenario
from yearclass.growth.power.setup import Setup
from yearclass.growth.power.trial import simulated_residuals
from yearclass.result import CAUTION, NOTE, SERIOUS, Check
from yearclass.words import listing, number, percent

_TAIL, _DATA_SETS = 0.05, 400
_INTERVALS, _RESAMPLES = 60, 199
_MOST_RATIO = 1.5
_SHORT_SERIES = 20


def checks(
    setup: Setup, tested: Sequence[int], noisiest: Scenario, rng: np.random.Generator
) -> Iterator[Check]:
    """``noisiest`` is the design with the most covariate error."""
    yield _shared_noise(setup.scenario, stated=not setup.inputs)
    yield _drifting_noise(setup.scenario, allowed_for=setup.method == GLS)
    if setup.estimates:
        yield _precision(setup, tested, rng)
    elif setup.rss:
        yield _noise_level(setup.scenario, setup.rss, rng)
    if measured := [driver for driver in noisiest.drivers if driver.cv and not driver.slope]:
        yield _covariate_error(measured, rng)


def short_series(years: int) -> Check:
    """The simulated test knows the noise, which flatters it most where the years are few."""
    if years >= _SHORT_SERIES:
        return Check("short_series", True, f"{years} years say a fair amount about the noise.")
    return Check(
        "short_series",
        False,
        f"With {years} years, `growth` estimates the noise poorly, so its real power may be 15 "
        "points lower than this. Plan with a margin, as with --target 0.9.",
        SERIOUS,
    )


def _shared_noise(scenario: Scenario, stated: bool) -> Check:
    noise = scenario.noise
    if noise.year or noise.cohort or noise.growth or noise.drift:
        return Check("shared_noise", True, "The simulated noise is shared by years or cohorts.")
    return Check(
        "shared_noise",
        False,
        "No simulated noise is shared by years or cohorts, as it is in real stocks, so this power "
        "is too high. Add some, as in --noise year=0.5 --noise cohort=0.5.",
        SERIOUS if stated else CAUTION,
    )


def _drifting_noise(scenario: Scenario, allowed_for: bool) -> Check:
    noise = scenario.noise
    drifting = noise.drift > 0.3 * noise.cell or any(
        phi > MOST_PERSISTENT - 0.01 and getattr(noise, source) > 0.3 * noise.cell
        for source, phi in zip(SHARED, noise.persistence, strict=True)
    )
    if not drifting:
        return Check("drifting_noise", True, "No source of noise behaves like a trend.")
    outcome = (
        "The test allows for that, but it hides the effect of a covariate that changes as slowly."
        if allowed_for
        else "That hides effects from least squares, and makes the years needed a rough guide."
    )
    message = f"Sizes drift slowly over the years. {outcome}"
    return Check("drifting_noise", False, message, NOTE if allowed_for else CAUTION)


def width_ratio(setup: Setup, j: int, rng: np.random.Generator) -> float:
    """The width of ``growth``'s interval on the data, over its median in simulated data sets."""
    found = setup.estimates[j]
    margins = GlsTrial.of(setup.scenario, j, _RESAMPLES, np.array([ALPHA])).margins(rng, _INTERVALS)
    usual = float(np.median(margins)) if margins.size else math.nan
    return (found.high - found.low) / 2 / setup.scale[j] / usual if usual else math.nan


def _precision(setup: Setup, tested: Sequence[int], rng: np.random.Generator) -> Check:
    ratios = {setup.scenario.effects[j].text: width_ratio(setup, j, rng) for j in tested}
    known = {name: ratio for name, ratio in ratios.items() if 0 < ratio < math.inf}
    if not known:
        return Check("noise_level", True, "The data give no interval to compare with.")
    name = max(known, key=lambda name: abs(math.log(known[name])))
    finding = (
        f"The interval that `growth` gives for {name} is {number(known[name], 2)} times as wide "
        "as in the simulated surveys"
    )
    if 1 / _MOST_RATIO <= known[name] <= _MOST_RATIO:
        return Check("noise_level", True, f"{finding}.")
    way = "high" if known[name] > 1 else "low"
    return Check("noise_level", False, f"{finding}, so this power may be too {way}.", SERIOUS)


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
        f"The simulation is {noise} than the data, so this power may be too {power}. Compare it "
        "with the interval that `growth` gives.",
        SERIOUS,
    )


def _covariate_error(drivers: list[Driver], rng: np.random.Generator) -> Check:
    readings, swamped = [], []
    for driver in drivers:
        of = "its anomaly" if driver.floor is None else "its value, as for a biomass"
        readings.append(f"{driver.name} has an error in proportion to {of}.")
        values = driver.value(rng.standard_normal(_DATA_SETS))
        if driver.floor is not None and driver.cv * math.sqrt(np.mean(values**2)) > values.std():
            swamped.append(driver.name)
    remedy = "A column with no true zero, such as a temperature, needs temp or anomaly in its name."
    if swamped:
        finding = f"The error added to {listing(swamped)} is larger than its true variation."
        return Check("covariate_error", False, f"{finding} {remedy}", SERIOUS)
    return Check("covariate_error", True, " ".join([*readings, remedy]))
