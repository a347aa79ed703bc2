"""Power, against simulating files and running the public analysis on each.

    python validation/power.py [growth|survival|stages]

The files are simulated here and in growth.py, by code that the package does not share.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pandas as pd

import yearclass
from growth import AGES, LINF, A, K, ar1, recursion

FILES, REPLICATES = 600, 4000
SURVEYS = np.linspace(0.4, 3, 5)


def growth_file(rng, size, years):
    prey, (year, age) = ar1(rng, years + AGES, 0.6), np.indices((years, AGES))
    aged = rng.poisson(60, year.shape)
    sizes = recursion(LINF, A, K, size / 100 * (prey - prey[3:].mean()), AGES)[-years:]
    sizes *= 1 + 0.1 * rng.normal(size=year.shape) / np.sqrt(aged)
    sizes += 0.7 * (ar1(rng, years, 0.4)[year] + ar1(rng, years + AGES, 0.4)[year - age + AGES])
    sizes += rng.normal(0, 0.7, year.shape)
    table = {"year": 2000 + year, "age": 1 + age, "length": sizes, "n": aged}
    result = yearclass.fit_growth(
        pd.DataFrame({name: values.ravel() for name, values in table.items()}),
        covariates=pd.DataFrame({"year": 2000 - AGES + np.arange(prey.size), "x": prey}),
        effect="x",
        method="least-squares",
        resamples=199,
        seed=rng.integers(2**31),
        workers=1,
    )
    return result.tables["findings"].p[0]


def growth_power(size, years):
    return yearclass.growth_power(
        effect="x",
        method="least-squares",
        parameter={"linf": LINF, "a": A, "k": K},
        covariate={"x": (0, 1, 0.6)},
        noise={"cell": 0.7, "year": 0.7, "cohort": 0.7, "autocorrelation": 0.4},
        ages=(1, AGES),
        aged=60,
        years=years,
        effect_size=size,
        replicates=REPLICATES,
    )


def survival_file(rng, size, cohorts):
    loss = 0.2 * (1 - (SURVEYS / 0.4) ** -2)
    high = np.array([i.bit_count() % 2 == 0 for i in range(cohorts)])
    extra = size * (0.5 - high) + 0.3 * rng.normal(size=cohorts)
    logs = rng.normal(10, 1, (cohorts, 1)) - 0.4 * SURVEYS - np.outer(4.2 + extra / loss[-1], loss)
    cohort, age = np.meshgrid(2000 + np.arange(cohorts), SURVEYS, indexing="ij")
    seen = np.exp(logs + np.sqrt(np.log1p(0.3**2)) * rng.normal(size=logs.shape))
    tests = yearclass.fit_survival(
        pd.DataFrame({"year_class": cohort.ravel(), "age": age.ravel(), "abundance": seen.ravel()}),
        group={"high": cohort[high, 0].tolist()},
        resamples=199,
        seed=rng.integers(2**31),
        workers=1,
    ).tables["tests"]
    return tests.p[tests.question == "groups"].iloc[0]


def survival_power(size, cohorts):
    noise = {"cohort": 0.3}
    return yearclass.survival_power(
        effect_size=size, cohorts=cohorts, noise=noise, replicates=REPLICATES
    )


def stages_file(rng, size, years):
    true, other = ar1(rng, years, 0.4), ar1(rng, years, 0.4)
    logs = {
        "larvae": true + np.sqrt(np.log1p(0.5**2)) * rng.normal(size=years),
        "recruits": size * true + np.sqrt(1 - size**2) * other,
    }
    table = np.exp(pd.DataFrame(logs)).assign(year_class=1990 + np.arange(years))
    return yearclass.compare_stages(table).tables["correlations"].p[0]


def stages_power(size, years):
    return yearclass.stages_power(
        effect_size=size, years=years, survey_cv=0.5, autocorrelation=0.4, replicates=REPLICATES
    )


STUDIES = {
    "growth": (growth_file, growth_power, [(0, 15), (3, 15), (3, 30)]),
    "survival": (survival_file, survival_power, [(0, 10), (0.7, 10), (0.7, 16)]),
    "stages": (stages_file, stages_power, [(0, 15), (0.6, 15), (0.6, 30)]),
}


def rejects(study, size, length, number):
    rng = np.random.default_rng([number, length, round(100 * size)])
    return STUDIES[study][0](rng, size, length) <= 0.05


if __name__ == "__main__":
    print(
        f"| Analysis | Effect | Length | `power`, {REPLICATES:,} replicates | {FILES} files | z |"
    )
    print("| --- " * 6 + "|", flush=True)
    for study in sys.argv[1:] or STUDIES:
        for size, length in STUDIES[study][2]:
            with ProcessPoolExecutor() as pool:
                one = partial(rejects, study, size, length)
                share = np.mean(list(pool.map(one, range(FILES), chunksize=20)))
            power = STUDIES[study][1](size, length).tables["power"].power[0]
            z = (power - share) / np.sqrt(power * (1 - power) * (1 / FILES + 1 / REPLICATES))
            print(
                f"| {study} | {size} | {length} | {power:.1%} | {share:.1%} | {z:.1f} |", flush=True
            )
