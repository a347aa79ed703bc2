"""Error rates of `growth`, and its optimiser against SciPy's, on simulated stocks.

python validation/growth.py [rates|optimum]

The simulation here follows the recursion cohort by cohort, and shares no code with the package.
"""

import sys

import numpy as np
import pandas as pd
from scipy.optimize import least_squares
from scipy.stats import f as f_distribution

import yearclass
from yearclass.engine.runner import Runner
from yearclass.growth import kernels, model
from yearclass.growth.data import Request, load
from yearclass.growth.gls.effect import Tested
from yearclass.growth.inference import infer

LINF, A, K, AGES = 110.0, 0.95, 0.15, 8
SERIES, RESAMPLES, PROBLEMS = 300, 199, 60
DESIGNS = [
    ("beside", 12),
    *((case, 25) for case in ("alone", "ratio", "persistent", "gap", "cyclic", "both act")),
]


def ar1(rng, n, phi):
    x = rng.normal(size=n)
    for t in range(1, n):
        x[t] = phi * x[t - 1] + np.sqrt(1 - phi**2) * x[t]
    return x


def recursion(linf, a, k, change, ages):
    """Expected size, a row for each year of ``change``; the first rows lack their history."""
    sizes = np.tile(linf * (1 - a * np.exp(-k * np.arange(1, ages + 1))), (len(change), 1))
    for age in range(2, ages):
        before = sizes[:-1, age - 1]
        sizes[1:, age] = before + (linf * (1 + change[1:]) - before) * -np.expm1(-k)
    return sizes


def stock(rng, years, case):
    """Sizes, covariates, the effects to fit (the last is studied) and its true value."""
    n = years + AGES - 2
    phi, noise_phi = (0.9, 0.8) if case == "persistent" else (0.7, 0.5)
    x, other = ar1(rng, n, phi), ar1(rng, n, phi)
    other = 0.6 * x + 0.8 * other
    change, effects, truth = 0.03 * ar1(rng, n, noise_phi), ["x"], 0.0
    if case == "cyclic":
        x = np.sin(2 * np.pi * (np.arange(n) / 10 + rng.random())) + 0.4 * rng.normal(size=n)
    if case == "ratio":
        x, other, effects = np.exp(0.6 * x), np.exp(0.3 * other), ["x/other"]
        change += 0.15 * (1 / other - np.mean(1 / other[1:]))
    if case in ("beside", "both act", "gap"):
        effects, truth = ["other", "x"], 0.04 * (case == "both act")
        change += 0.05 * (other - other[1:].mean()) + truth * (x - x[1:].mean())
    year, age = np.indices((years, AGES))
    aged = rng.poisson(60, year.shape)
    sizes = recursion(LINF, A, K, change, AGES)[-years:]
    sizes *= 1 + 0.1 * rng.normal(size=year.shape) / np.sqrt(aged)
    sizes += rng.normal(0, 0.7, years)[year] + rng.normal(0, 0.7, years + AGES)[year - age]
    sizes += rng.normal(0, 0.7, year.shape)
    table = pd.DataFrame(
        {"year": 2000 + year.ravel(), "age": 1 + age.ravel(), "length": sizes.ravel()}
    ).assign(n=aged.ravel())
    covariates = pd.DataFrame({"year": 2000 + years - n + np.arange(n), "x": x, "other": other})
    if case == "gap":
        covariates = covariates[(covariates.year >= 2000) & (covariates.year != 2015)]
    return table, covariates, effects, truth


def by_default(data, seed):
    """Whether the default method shows the last effect. Its interval is not needed for that."""
    tested = Tested(data, len(data.effects) - 1, Runner(seed), RESAMPLES)
    return tested.against(tested.null).shown


def one_series(years, case, number):
    rng = np.random.default_rng([years, number, *case.encode()])
    table, covariates, effects, truth = stock(rng, years, case)
    data = load(table, Request(covariates=covariates, effect=effects))
    found = infer(data, Runner(number), RESAMPLES, as_published=False)
    test, freedom = found.effects[-1], data.problem.present.sum() - 3 - len(effects)
    row = {
        "Default": by_default(data, number),
        "Least squares": test.p <= 0.05,
        "F test": f_distribution.sf(test.share / (1 - test.share) * freedom, 1, freedom) <= 0.05,
    }
    if (case, years) == ("alone", 25):
        data = load(table, Request(covariates=covariates, effect=effects, as_published=True))
        row["Shuffle"] = infer(data, Runner(number), RESAMPLES, True).effects[0].p <= 0.05
    if case != "ratio":  # There the denominator acts, so no coefficient of the ratio is true.
        intervals = {"Effect covered": test.interval} | found.curve
        for term, value in {"Effect covered": truth, "linf": LINF, "a": A, "k": K}.items():
            low, high = intervals[term]
            row[term] = low <= value <= high
    return row


def rates():
    """How often each test rejects, and how often the intervals of least squares cover."""
    names = ["Default", "Least squares", "Shuffle", "F test", "Effect covered", "linf", "a", "k"]
    print(f"| Case | Years | {' | '.join(names)} |\n" + "| --- " * (len(names) + 2) + "|")
    for case, years in DESIGNS:
        shares = pd.DataFrame([one_series(years, case, number) for number in range(SERIES)]).mean()
        cells = [f"{shares[name]:.1%}" if name in shares else "" for name in names]
        print(f"| {case} | {years} | {' | '.join(cells)} |", flush=True)


def one_optimum(number):
    """Our residual and the fast kernel's, each over the lowest that SciPy finds."""
    rng = np.random.default_rng([7, number])
    years, ages, count = rng.integers(8, 30), rng.choice([3, 3, 4, 6, 12]), rng.integers(0, 3)
    k = rng.choice([0.002, 0.01, 0.05, 0.15, 0.4, 1.2]) * rng.uniform(0.7, 1.4)
    linf, n = 80 / -np.expm1(-k * ages), years + ages - 2
    x = np.array([ar1(rng, n, 0.6) for _ in range(count)]).reshape(count, n)
    change = rng.normal(0, 0.08, count) @ x
    given = rng.choice([0, 1e9], (count, 1)) + rng.choice([1, 1e3], (count, 1)) * x
    aged = rng.integers(1, 200, (years, ages))
    sizes = recursion(linf, 0.97, k, change, ages)[-years:]
    sizes = np.abs(sizes + rng.choice([0.1, 1, 5]) * rng.normal(size=sizes.shape))
    year, age = np.indices(sizes.shape)
    table = {"year": 100 + year, "age": 1 + age, "length": sizes, "n": aged}
    names = [f"x{j}" for j in range(count)]
    covariates = pd.DataFrame(dict(zip(names, given, strict=True), year=102 - ages + np.arange(n)))
    result = yearclass.fit_growth(
        pd.DataFrame({name: values.ravel() for name, values in table.items()}),
        covariates=covariates.iloc[1:] if count else None,
        effect=names,
        resamples=19,
        workers=1,
    )
    x = given - given[:, -1:]
    x -= x[:, 1:].mean(axis=1, keepdims=True)
    x /= x.std(axis=1, keepdims=True)

    def residuals(p):
        fitted = recursion(p[0], p[1], p[2], p[3:] @ x, ages)[-years:]
        return (np.sqrt(aged) * (sizes - fitted)).ravel()

    bounds = np.array([[-np.inf, np.inf]] * (3 + count))
    bounds[2] = model.K_BOUNDS
    starts = [
        [80 / -np.expm1(-k0 * ages), 1, k0, *[0] * count] for k0 in np.geomspace(0.002, 2.5, 6)
    ]
    lowest = min(
        2
        * least_squares(residuals, s, bounds=bounds.T, x_scale="jac", ftol=1e-12, max_nfev=150).cost
        for s in starts
    )
    series = np.ascontiguousarray(x[None, :, 1:])
    fast = kernels.refit_each(sizes[None], aged[None] * 1.0, series, 2)[0]
    ours = result.tables["models"].rss.iloc[min(count, 1)]
    return ours / lowest - 1, fast / lowest - 1


def optimum():
    excess = np.array([one_optimum(number) for number in range(PROBLEMS)])
    print("| Fit | SciPy lower by over 1e-6 | Worst relative excess | SciPy higher by over 1e-6 |")
    print("| --- " * 4 + "|")
    for name, e in zip(("reported fit", "fast refit"), excess.T, strict=True):
        print(f"| {name} | {np.sum(e > 1e-6)} of {e.size} | {e.max():.1e} | {np.sum(e < -1e-6)} |")


STUDIES = {"rates": rates, "optimum": optimum}

if __name__ == "__main__":
    for study in sys.argv[1:] or STUDIES:
        STUDIES[study]()
