"""The demo's small examples of other kinds of data than the haddock's.

Scripts read these files, so their contents must stay. Each is simulated from the textbook form of
its model, apart from the others and from the code that fits it.
"""

import numpy as np
import pandas as pd

LINF, A, K = 110.0, 0.95, 0.14
PREY_EFFECT, TEMPERATURE_EFFECT = 0.03, 0.0

HIGH_COHORTS = (1995, 1996, 1997, 1998, 2003, 2004, 2005, 2006)
_FIRST_AGE, _SHAPE, _LATE_MORTALITY = 0.4, 3.0, 0.4
_EARLY_MORTALITY = {"high": 4.6, "low": 14.0}

# Standard deviations of log spawners, of each stage's mortality, and of each survey's error.
_SPAWNERS, _TO_LARVAE, _TO_AGE0, _TO_RECRUITS = 0.25, 0.45, 0.65, 0.3
_SURVEY_ERROR = {"larvae": 0.3, "age0": 0.2}
_YEAR_CLASSES = np.arange(1990, 2025)


def true_survival(level: str, age: float | np.ndarray = 3.0) -> np.ndarray:
    """Survival from the first survey to ``age``."""
    early = _FIRST_AGE * ((age / _FIRST_AGE) ** (1 - _SHAPE) - 1) / (1 - _SHAPE)
    extra = _EARLY_MORTALITY[level] - _LATE_MORTALITY
    return np.exp(-_LATE_MORTALITY * (age - _FIRST_AGE) - extra * early)


def true_correlations() -> dict[str, float]:
    """The correlation of each log index with log recruitment."""
    variances = np.cumsum(np.square([_SPAWNERS, _TO_LARVAE, _TO_AGE0, _TO_RECRUITS]))
    return {
        index: variance / np.sqrt((variance + _SURVEY_ERROR.get(index, 0) ** 2) * variances[-1])
        for index, variance in zip(("spawners", "larvae", "age0"), variances, strict=False)
    }


def year_classes() -> pd.DataFrame:
    """Indices and recruitment, including the recruits that the demo withholds for its forecast."""
    rng, n = np.random.default_rng(1), _YEAR_CLASSES.size
    steps = rng.normal(0, [_SPAWNERS, _TO_LARVAE, _TO_AGE0, _TO_RECRUITS], (n, 4))
    spawners, larvae, age0, recruits = np.exp(steps.cumsum(axis=1)).T
    table = {"year_class": _YEAR_CLASSES, "spawners": 300 * spawners}
    for index, level in (("larvae", 900 * larvae), ("age0", 40 * age0)):
        table[index] = level * rng.lognormal(0, _SURVEY_ERROR[index], n)
        table[f"{index}_se"] = table[index] * np.sqrt(np.expm1(_SURVEY_ERROR[index] ** 2))
    return pd.DataFrame(table | {"recruits": 500 * recruits}).round(1)


def _abundance() -> pd.DataFrame:
    rng, ages = np.random.default_rng(2), np.array([0.4, 0.6, 1.15, 1.6, 2.15, 3.15])
    cohorts = []
    for cohort in range(1995, 2011):
        survival = true_survival("high" if cohort in HIGH_COHORTS else "low", ages)
        seen = rng.lognormal(11, 0.8) * survival * rng.lognormal(0, 0.3, ages.size)
        cohorts.append(pd.DataFrame({"year_class": cohort, "age": ages, "abundance": seen.round()}))
    return pd.concat(cohorts)


def _growth() -> tuple[pd.DataFrame, pd.DataFrame]:
    rng, years, ages = np.random.default_rng(3), np.arange(1995, 2025), np.arange(1, 9)
    drivers = rng.normal(size=(years.size, 3))
    for i in range(1, years.size):
        drivers[i] = 0.6 * drivers[i - 1] + 0.8 * drivers[i]
    covariates = pd.DataFrame(
        {
            "year": years,
            "capelin": (2000 * np.exp(0.5 * drivers[:, 0])).round(),
            "cod": (800 * np.exp(0.2 * drivers[:, 1])).round(),
            "temperature": (3.5 + 0.6 * drivers[:, 2]).round(2),
        }
    )
    prey, temperature = covariates.capelin / covariates.cod, covariates.temperature
    change = PREY_EFFECT * (prey - prey.mean())
    change += TEMPERATURE_EFFECT * (temperature - temperature.mean())
    lengths = np.tile(LINF * (1 - A * np.exp(-K * ages)), (years.size, 1))
    for i in range(1, years.size):
        before = lengths[i - 1, 1:-1]
        lengths[i, 2:] = before + (LINF * (1 + change[i]) - before) * -np.expm1(-K)
    year, age = (grid.ravel() for grid in np.meshgrid(years, ages, indexing="ij"))
    aged = rng.poisson(150 * np.exp(-0.2 * age))
    noise = rng.normal(0, 0.35, years.size)[year - years[0]]
    noise += rng.normal(0, 0.35, years.size + ages.size)[year - age - years[0] + ages.size]
    noise += rng.normal(0, 0.1 * lengths.ravel() / np.sqrt(aged))
    sizes = pd.DataFrame(
        {"year": year, "age": age, "mean_length_cm": (lengths.ravel() + noise).round(2), "n": aged}
    )
    return sizes[sizes.year >= 2000], covariates


def inputs() -> dict[str, bytes]:
    """The demo's data files, by name."""
    surveys = year_classes()
    surveys.loc[surveys.index[-2:], "recruits"] = np.nan
    sizes, covariates = _growth()
    tables = {
        "simulated_year_classes.csv": surveys,
        "simulated_abundance.csv": _abundance(),
        "simulated_length_at_age.csv": sizes,
        "simulated_covariates.csv": covariates,
    }
    files = {
        name: "# Simulated data: no real stock.\n" + table.to_csv(index=False, lineterminator="\n")
        for name, table in tables.items()
    }
    files["life_table.csv"] = (
        "# Cod, from Table 1 of Bradford (1992). Mortality is per day.\n"
        "stage,mortality,days\n"
        "egg,0.061,18\nearly larvae,0.160,10\nlate larvae,0.063,46\njuveniles,0.010,291\n"
    )
    return {name: text.encode() for name, text in files.items()}
