"""The demo's stock: one simulated population, like a haddock's.

It is simulated from textbook equations, apart from the code that fits it. Warm springs give strong
year classes, juvenile survival varies by chance, and growth follows sandeel. Temperature has an
effect on growth too, but a small one. Nothing depends on density after the first summer.
"""

from dataclasses import dataclass

import numpy as np

NAME = "simulated-haddock"
"""What the names of its analyses begin with, in the demo's study."""

YEARS = np.arange(1965, 2025)
"""The first twenty are not recorded. They let the population forget how it was started."""
AGES = np.arange(9)
RECRUIT_AGE = 3

SPRING = (3, 4, 5)
SPRING_EFFECT = 0.9
"""The change in log year-class strength for one degree in spring."""
_MOST_YOUNG, _HALF_SATURATION = 3000.0, 30.0  # Millions of fish; thousands of tonnes of spawners.
_STRENGTH_SD, _STRENGTH_PERSISTENCE = 0.6, 0.3

# By age: natural and fishing mortality, the SD of mortality in the winter that follows, maturity.
MORTALITY = np.array([1.2, 0.8, 0.5, 0.55, 0.7, 0.8, 0.8, 0.8, 0.8])
WINTER_SD = np.array([0.3, 0.25, 0.2, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1])
_MATURE = np.array([0, 0, 0.05, 0.3, 0.7, 0.95, 1, 1, 1])

LINF, K, _LENGTH_AT_AGE0 = 75.0, 0.2, 11.0
_FIRST_AGE_TO_EAT_FISH = 3
GROWTH_EFFECTS = {"sandeel": 0.0002, "temperature": 0.015}
"""The relative change of the asymptote for a thousand tonnes of sandeel, and for one degree."""
_USUAL_SANDEEL, _USUAL_TEMPERATURE = 600.0, 8.0
_UNEXPLAINED_GROWTH_SD, _COHORT_SIZE_SD = 0.03, 0.015


@dataclass(frozen=True)
class Population:
    """The truth. Arrays have a row for each of ``YEARS``, and a column for each age or month."""

    temperature: np.ndarray
    wind: np.ndarray
    sandeel: np.ndarray
    length: np.ndarray
    numbers: np.ndarray
    """Millions, at the start of the year."""
    spawners: np.ndarray


def random_numbers(purpose: str) -> np.random.Generator:
    """Each part has random numbers of its own, so that changing one leaves the rest as they are."""
    return np.random.default_rng(list(purpose.encode()))


def weight(length: np.ndarray) -> np.ndarray:
    """Kilograms, from centimetres."""
    return 1e-5 * length**3


def population() -> Population:
    """The same population every time."""
    months = np.arange(1, 13)
    seasons = _USUAL_TEMPERATURE - 3 * np.cos(2 * np.pi * (months - 2) / 12)
    shape = YEARS.size, months.size
    temperature = seasons + 0.8 * _red_noise("temperature", YEARS.size * months.size, 0.75).reshape(
        shape
    )
    wind = 8 + 1.2 * _red_noise("wind", YEARS.size * months.size, 0.2).reshape(shape)
    sandeel = _USUAL_SANDEEL * np.exp(0.4 * _red_noise("sandeel", YEARS.size, 0.5))
    length = _lengths(sandeel, temperature.mean(axis=1))
    spring = (temperature - seasons)[:, np.isin(months, SPRING)].mean(axis=1)
    numbers, spawners = _numbers(spring, weight(length))
    return Population(temperature, wind, sandeel, length, numbers, spawners)


def _red_noise(purpose: str, size: int, persistence: float) -> np.ndarray:
    """x[t] = r x[t-1] + sqrt(1 - r^2) e[t], which has an SD of 1."""
    series = random_numbers(purpose).normal(size=size)
    for t in range(1, size):
        series[t] = persistence * series[t - 1] + np.sqrt(1 - persistence**2) * series[t]
    return series


def _lengths(sandeel: np.ndarray, temperature: np.ndarray) -> np.ndarray:
    """Von Bertalanffy: L[y, a] = L[y-1, a-1] + (Linf[y] - L[y-1, a-1]) (1 - exp(-k))."""
    rng = random_numbers("growth")
    explained = GROWTH_EFFECTS["sandeel"] * (sandeel - _USUAL_SANDEEL)
    explained += GROWTH_EFFECTS["temperature"] * (temperature - _USUAL_TEMPERATURE)
    change = np.outer(explained, AGES >= _FIRST_AGE_TO_EAT_FISH)
    change += rng.normal(0, _UNEXPLAINED_GROWTH_SD, (YEARS.size, 1))
    asymptote = LINF * (1 + change)
    length = np.tile(LINF - (LINF - _LENGTH_AT_AGE0) * np.exp(-K * AGES), (YEARS.size, 1))
    for y in range(1, YEARS.size):
        before = length[y - 1, :-1]
        length[y, 1:] = before + (asymptote[y, 1:] - before) * -np.expm1(-K)
    year_class = YEARS[:, None] - AGES
    own_size = rng.lognormal(0, _COHORT_SIZE_SD, YEARS.size + AGES.size)
    return length * own_size[year_class - year_class.min()]


def _numbers(spring: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Numbers at age, and the spawners S in thousands of tonnes.

    N[y, 0] = most S / (half + S) exp(effect x spring + noise), which is Beverton and Holt's curve
    N[y, a] = N[y-1, a-1] exp(-Z[a-1] - that winter's departure from it)
    """
    noise = _STRENGTH_SD * _red_noise("strength", YEARS.size, _STRENGTH_PERSISTENCE)
    mortality = MORTALITY + random_numbers("winters").normal(0, WINTER_SD, (YEARS.size, AGES.size))
    usual_survival = np.exp(MORTALITY - MORTALITY.cumsum())
    numbers, spawners = np.tile(_MOST_YOUNG * usual_survival, (YEARS.size, 1)), np.zeros(YEARS.size)
    for y in range(1, YEARS.size):
        numbers[y, 1:] = (numbers[y - 1] * np.exp(-mortality[y - 1]))[:-1]
        spawners[y] = numbers[y] @ (_MATURE * weights[y])
        expected = _MOST_YOUNG * spawners[y] / (_HALF_SATURATION + spawners[y])
        numbers[y, 0] = expected * np.exp(SPRING_EFFECT * spring[y] + noise[y])
    return numbers, spawners


def coming_recruits() -> dict[int, float]:
    """What each year class that is still too young will number when it recruits."""
    young, rng = population().numbers[-1], random_numbers("winters to come")
    coming = {}
    for age in range(RECRUIT_AGE):
        mortality = rng.normal(MORTALITY[age:RECRUIT_AGE], WINTER_SD[age:RECRUIT_AGE]).sum()
        coming[int(YEARS[-1]) - age] = young[age] * np.exp(-mortality)
    return coming
