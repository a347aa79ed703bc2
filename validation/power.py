"""Power, against simulating files and running the analysis's test on each.

    python validation/power.py [growth|least-squares|survival|stages]

The files are simulated here and in growth.py, by code that the package does not share.
"""

import sys
from functools import partial

import numpy as np
import pandas as pd

import yearclass
from growth import AGES, LINF, A, K, ar1, by_default, recursion
from yearclass.engine.runner import Runner
from yearclass.growth.data import Request, load
from yearclass.growth.inference import infer

FILES, REPLICATES = 250, 2000
SURVEYS = np.linspace(0.4, 3, 5)


def growth_file(method, rng, size, years):
    prey, (year, age) = ar1(rng, years + AGES, 0.6), np.indices((years, AGES))
    aged = rng.poisson(60, year.shape)
    sizes = recursion(LINF, A, K, size / 100 * (prey - prey[3:].mean()), AGES)[-years:]
    sizes *= 1 + 0.1 * rng.normal(size=year.shape) / np.sqrt(aged)
    sizes += 0.7 * (ar1(rng, years, 0.4)[year] + ar1(rng, years + AGES, 0.4)[year - age + AGES])
    sizes += rng.normal(0, 0.7, year.shape)
    table = {"year": 2000 + year, "age": 1 + age, "length": sizes, "n": aged}
    covariates = pd.DataFrame({"year": 2000 - AGES + np.arange(prey.size), "x": prey})
    data = load(
        pd.DataFrame({name: values.ravel() for name, values in table.items()}),
        Request(covariates=covariates, effect="x"),
    )
    seed = int(rng.integers(2**31))
    if method == "gls":
        return by_default(data, seed)
    return infer(data, Runner(seed), 199, as_published=False).effects[0].p <= 0.05


def growth_power(method, size, years):
    return yearclass.growth_power(
        effect="x",
        method=method,
        workers=1,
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
    return tests.p[tests.question == "groups"].iloc[0] <= 0.05


def survival_power(size, cohorts):
    noise = {"cohort": 0.3}
    return yearclass.survival_power(
        effect_size=size, cohorts=cohorts, noise=noise, replicates=REPLICATES, workers=1
    )


def stages_file(rng, size, years):
    true, other = ar1(rng, years, 0.4), ar1(rng, years, 0.4)
    logs = {
        "larvae": true + np.sqrt(np.log1p(0.5**2)) * rng.normal(size=years),
        "recruits": size * true + np.sqrt(1 - size**2) * other,
    }
    table = np.exp(pd.DataFrame(logs)).assign(year_class=1990 + np.arange(years))
    return yearclass.compare_stages(table).tables["correlations"].p[0] <= 0.05


def stages_power(size, years):
    return yearclass.stages_power(
        effect_size=size,
        years=years,
        survey_cv=0.5,
        autocorrelation=0.4,
        replicates=REPLICATES,
        workers=1,
    )


def of_growth(method):
    return partial(growth_file, method), partial(growth_power, method), [(0, 15), (3, 15), (3, 30)]


STUDIES = {
    "growth": of_growth("gls"),
    "least-squares": of_growth("least-squares"),
    "survival": (survival_file, survival_power, [(0, 10), (0.7, 10), (0.7, 16)]),
    "stages": (stages_file, stages_power, [(0, 15), (0.6, 15), (0.6, 30)]),
}

if __name__ == "__main__":
    print(
        f"| Analysis | Effect | Length | `power`, {REPLICATES:,} replicates | {FILES} files | z |"
    )
    print("| --- " * 6 + "|", flush=True)
    for study in sys.argv[1:] or STUDIES:
        rejects, predict, designs = STUDIES[study]
        for size, length in designs:
            rngs = (np.random.default_rng([i, length, round(100 * size)]) for i in range(FILES))
            share = np.mean([rejects(rng, size, length) for rng in rngs])
            power = predict(size, length).tables["power"].power[0]
            both = (power * REPLICATES + share * FILES) / (REPLICATES + FILES)
            z = (power - share) / np.sqrt(both * (1 - both) * (1 / FILES + 1 / REPLICATES))
            print(
                f"| {study} | {size} | {length} | {power:.1%} | {share:.1%} | {z:.1f} |", flush=True
            )
