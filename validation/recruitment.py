"""Error rates of ``stages`` and ``variability``, and ``predictability`` simulated against exact.

    python validation/recruitment.py [real] [simulated]

The real series are read from ../shared/data.
"""

import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy import stats

from yearclass import fit_variability, predictability
from yearclass.engine.runner import Runner
from yearclass.io.choices import ReadOptions
from yearclass.recruitment import sampling
from yearclass.recruitment.correlation import Correlation, correlate, holm, pearson
from yearclass.recruitment.power.setup import observed
from yearclass.recruitment.power.trial import Trial
from yearclass.recruitment.predictability import simulation
from yearclass.recruitment.predictability.model import Model
from yearclass.recruitment.published import INTERCEPT, SLOPE
from yearclass.recruitment.stages import checks, findings, influence, model
from yearclass.recruitment.stages.data import Pair, with_recruits
from yearclass.stock.choice import Choice
from yearclass.stock.column import Column
from yearclass.stock.series import load_series

SERIES, SLOW_SERIES, YEARS = 10_000, 2_000, (12, 35)
RNG = np.random.default_rng(0)
STOCKS = Path(__file__).resolve().parents[2] / "shared" / "data" / "stocks"

Rows = Iterator[list[object]]


def persistent(phi: float, *shape: int) -> np.ndarray:
    """Stationary AR(1) series of unit variance, along the last axis."""
    series = RNG.normal(size=shape)
    for t in range(1, shape[-1]):
        series[..., t] = phi * series[..., t - 1] + np.sqrt(1 - phi**2) * series[..., t]
    return series


def rate(events: Iterable[object]) -> str:
    """A share, in percent."""
    return f"{100 * np.mean(np.array(events)):.1f}"


def warned_of_swings(x: np.ndarray, y: np.ndarray) -> bool:
    """Whether ``stages`` warns of autocorrelation."""
    pair = Pair(Column("x", x, logged=True), Column("y", y, logged=True), np.arange(x.size))
    return not checks.autocorrelation([pair]).ok


def warned_of_years(x: np.ndarray, y: np.ndarray) -> bool:
    """Whether ``stages`` warns that a few years carry the correlation."""
    return any(omission.carries for omission in influence.omissions(x, y))


@cache
def real_pairs() -> dict[str, dict[str, list[Pair]]]:
    """Each stock's indices with its recruits, as ``stages`` pairs them, by the kind of recruits."""

    def pairs(data: Path, tuning: Path | None = None) -> list[Pair]:
        everything = Choice.of(None, None, None, None, None)
        return with_recruits(load_series(data, tuning, everything, ReadOptions()))[1]

    return {
        "a survey's older age": {
            path.parent.name: pairs(path) for path in sorted(STOCKS.glob("*/surveys.csv"))
        },
        "an assessment's": {
            path.parent.name: pairs(path, path.with_name("surveys.csv"))
            for path in sorted(STOCKS.glob("*/recruits.csv"))
        },
    }


def unrelated() -> Rows:
    """Each stock's indices against every other stock's recruits, run backwards in time."""
    indices = real_pairs()["a survey's older age"]
    for kind, stocks in real_pairs().items():
        found = []
        for name, (theirs, *_) in stocks.items():
            backwards = theirs.later.logs[~np.isnan(theirs.later.logs)][::-1]
            for ours in (pairs for other, pairs in indices.items() if other != name):
                tests = []
                for x, _, years in (pair.arrays for pair in ours):
                    place = years - years[0]
                    kept = place < backwards.size
                    if kept.sum() >= 4:
                        one = correlate(x[kept], backwards[place[kept]], years[kept])
                        tests.append((Correlation(one.r, kept.sum()).p(), one.p()))
                plain, p = np.transpose(tests)
                found.append([*np.mean([plain < 0.05, p < 0.05], axis=1), holm(p).min() < 0.05])
        yield [kind, len(stocks), len(found), *map(rate, np.transpose(found))]


def power_in_short_runs() -> Rows:
    """The power predicted from a whole series, against the test in each shorter run of it."""
    for kind, stocks in real_pairs().items():
        long = [
            pair
            for pairs in stocks.values()
            for pair in pairs
            if pair.n >= 25 and np.ptp(pair.arrays[2]) <= pair.n + 2
        ]
        for years in (8, 12, 18):
            found = []
            for pair in long:
                stage = observed(pair)
                trial = Trial(stage, stage.fitted, years, stage.cv, 0)
                made_up = trial.series(RNG.normal(size=(3, 1000, years)), trial.r)
                runs = (sliding_window_view(logs, years) for logs in pair.arrays[:2])
                found.append([np.mean(correlate(*both).p() < 0.05) for both in (made_up, runs)])
            yield [kind, len(long), years, *map(rate, np.transpose(found))]


def correlations() -> Rows:
    """Recruitment is rho x index + the rest, each with its own persistence."""
    for n in YEARS:
        for index, rest in ((0, 0), (0.7, 0.7), (0, 0.7), (0.9, 0.5)):
            x, other = persistent(index, SERIES, n), persistent(rest, SERIES, n)
            null = correlate(x, other)
            row = [n, f"{index}, {rest}", rate(Correlation(null.r, np.array(n)).p() < 0.05)]
            row.append(rate(null.p() < 0.05))
            for r2 in (0.2, 0.5, 0.8):
                y = r2**0.5 * x + (1 - r2) ** 0.5 * other
                low, high = correlate(x, y).interval()
                covered = (low <= r2**0.5) & (r2**0.5 <= high)
                row.append(rate(covered))
                if r2 == 0.5:
                    each = zip(covered, x, y, strict=True)
                    silent = [not (held or warned_of_swings(a, b)) for held, a, b in each]
            yield [*row, rate(silent)]


def awkward_series() -> Rows:
    """Short, broken and heavy-tailed series, of persistence 0.5."""
    thirty = np.arange(30)
    designs = {
        "5 years": thirty[:5],
        "8 years": thirty[:8],
        "15 alternate years": thirty[::2],
        "20 of 30 years, at random": np.sort(RNG.choice(30, 20, replace=False)),
        "30 years, heavy-tailed year effects": thirty,
    }
    for name, years in designs.items():
        x, other = persistent(0.5, 2, SERIES, 30)[..., years]
        if "heavy" in name:  # Some years are extreme in everything: bivariate t with 5 df.
            x, other = np.array([x, other]) / np.sqrt(RNG.chisquare(5, x.shape) / 5)
        wrong = correlate(x, (x + other) / 2**0.5, years).side(0.5) != 0
        false = correlate(x, other, years).p() < 0.05
        silent = [f and not warned_of_years(a, b) for f, a, b in zip(false, x, other, strict=True)]
        yield [name, rate(false), rate(silent), rate(wrong)]


def several_indices() -> Rows:
    """Any of several useless indices being called significant."""
    for n in YEARS:
        for count, shared in ((4, 0.0), (12, 0.0), (12, 0.5)):
            common, recruits = persistent(0.5, 2, SERIES, 1, n)
            own = persistent(0.5, SERIES, count, n)
            p = correlate(shared**0.5 * common + (1 - shared) ** 0.5 * own, recruits).p()
            yield [n, count, shared, rate(p.min(1) < 0.05), rate(holm(p).min(1) < 0.05)]


def slopes() -> Rows:
    """A stage of variance 1, surveyed with CVs that differ by year; then a survival of sd 0.6."""
    for n in YEARS:
        for cv in (0.3, 0.6):
            years, found = np.arange(n), []
            for true, later in zip(*persistent(0.5, 2, SLOW_SERIES, n), strict=True):
                errors = np.log1p((cv * RNG.uniform(0.5, 1.5, n)) ** 2)
                seen, recruits = true + RNG.normal(0, errors**0.5), true + 0.6 * later
                blind, told = (model.slope(seen, recruits, years, e) for e in (None, errors))
                damped = model.slope(seen, recruits - 0.4 * true, years, errors)
                share = model.key_factors(seen[None], recruits, years)[0]
                found.append(
                    [
                        blind.p < 0.05,
                        told.p < 0.05,
                        not (damped.low > 0.6 or damped.high < 0.6),
                        np.isnan(told.estimate),
                        share.low <= 1 / 1.36 <= share.high,
                    ]
                )
            yield [n, cv, *map(rate, np.transpose(found))]


def warned_of_trend(x: np.ndarray, y: np.ndarray) -> bool:
    """Whether ``stages`` reports a shared trend."""
    years = np.arange(x.size)
    row = {"index_p": model.trend(x, years)[1], "recruits_p": model.trend(y, years)[1]}
    row |= {"r": float(pearson(x, y)), "r_detrended": float(model.detrended(x, y, years).r)}
    return not findings.shared_trends(pd.DataFrame([row])).empty


def alarms() -> Rows:
    """How often the warnings sound, for ordinary series and for those that they are meant for."""
    for n in YEARS:
        years, found = np.arange(n), []
        for x, other in RNG.normal(size=(SLOW_SERIES, 2, n)):
            crash = -5.0 * (years == n - 2)
            cases = (x, 0.5 * x + 0.75**0.5 * other), (x, 0.8 * x + 0.6 * other)
            cases += ((x + crash, other + crash),)
            carried = [warned_of_years(*case) for case in cases]
            trends = [
                warned_of_trend(x + rise * years / n, other + rise * years / n) for rise in (0, 3)
            ]
            found.append([*carried, *trends, warned_of_swings(*cases[0])])
        yield [n, *map(rate, np.transpose(found))]


def random_life_tables(count: int = 300) -> Rows:
    """Each table's simulated correlations, for one predictor, against the exact distribution."""
    p, inside = [], []
    for seed in range(count):
        k, years = RNG.integers(2, 11), int(RNG.integers(5, 41))
        life = Model(RNG.uniform(0.02, 0.8, k), RNG.uniform(-0.5, 0.8, k - 1), RNG.uniform(0, 0.3))
        strength = RNG.uniform() * life.largest_density_dependence
        life = replace(life, density_dependence=strength, survey_cv=RNG.uniform(0, 0.6))
        which = RNG.integers(2 * k + 1)
        rho = np.append(life.r_abundance, life.r_mortality)[which]
        r = simulation.sample_correlations(life, years, 1000, Runner(seed))[:, which]
        p.append(stats.kstest(sampling.r_cdf(r, rho, years), "uniform").pvalue)
        low, high = sampling.r2_quantile([0.025, 0.975], rho, years)
        inside.append((low <= r**2) & (r**2 <= high))
    yield [count, f"{100 * np.mean(inside):.2f}", rate(np.array(p) < 0.05), f"{min(p):.2g}"]


def fitted_lines(count: int = 400) -> Rows:
    """Tables drawn about a known line, each fitted and fed to ``predictability`` for cod."""
    points = fit_variability().tables["points"][["mortality", "years"]]
    truth = predictability(species="cod", variance="bradford").tables["stages"].r2[3]
    weights = np.sqrt(points.years) / np.sqrt(points.years).mean()
    line, freedom = INTERCEPT + SLOPE * np.log(points.mortality), points.years - 1
    scatters = {
        "normal, as the weights assume": lambda: RNG.normal(0, 1.3 / np.sqrt(weights)),
        "stocks differ, and each variance is a sample's": lambda: (
            RNG.normal(0, 0.9, freedom.size) + np.log(RNG.chisquare(freedom) / freedom)
        ),
    }
    for name, scatter in scatters.items():
        covered, bias = [], []
        for seed in range(count):
            fit = fit_variability(points.assign(variance=np.exp(line + scatter())))
            found = predictability(species="cod", variability=fit, seed=seed, workers=1)
            limits = pd.concat([fit.tables["parameters"], found.tables["uncertainty"][3:4]])
            true = np.array([INTERCEPT, SLOPE, truth])
            covered.append((limits.low <= true) & (true <= limits.high))
            bias.append(np.mean(np.log(fit.tables["points"].fitted) - line))
        yield [name, *map(rate, np.transpose(covered)), f"{np.exp(np.mean(bias)):.2f}"]


def show(title: str, heads: str, rows: Rows) -> None:
    """Print one Markdown table."""
    print(f"\n### {title}\n\n| {heads} |\n|{' --- |' * (heads.count('|') + 1)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def real() -> None:
    """The studies of real stocks."""
    show(
        "Unrelated real series",
        "Recruits | Stocks | Pairs of stocks | An index passes the plain test | An index has "
        "p < 0.05 | Any is said to predict",
        unrelated(),
    )
    show(
        "Power on real series",
        "Recruits | Indices | Years | Predicted | Runs in which the test passed",
        power_in_short_runs(),
    )


def simulated() -> None:
    """The studies of simulated series."""
    show(
        "Correlations",
        "Years | Persistence of index, rest | False positives, plain test | False positives | "
        "Coverage, R² 0.2 | Coverage, R² 0.5 | Coverage, R² 0.8 | Missed at 0.5, unwarned",
        correlations(),
    )
    show(
        "Awkward series",
        "Series | False positives | False positives, unwarned | Wrong verdict at R² 0.5",
        awkward_series(),
    )
    show(
        "Several indices",
        "Years | Indices | Their correlation | Any p < 0.05 | Any p_adjusted < 0.05",
        several_indices(),
    )
    show(
        "Density dependence and key factors",
        "Years | Survey CV | False positives, uncorrected | False positives, corrected | "
        "Coverage, slope 0.6 | Slope withheld | Coverage, key-factor share",
        slopes(),
    )
    show(
        "Warnings",
        "Years | Few years: r 0.5 | Few years: r 0.8 | Few years: one crash | Trend: none | "
        "Trend: shared | Autocorrelation: none",
        alarms(),
    )
    show(
        "Monte Carlo against exact",
        "Life tables | Sample R² within the exact 95% range | Tables with p < 0.05 | Smallest p",
        random_life_tables(),
    )
    show(
        "Uncertainty from a fitted line",
        "Scatter | Coverage, intercept | Coverage, slope | Coverage, R² | Fitted over true",
        fitted_lines(),
    )


if __name__ == "__main__":
    for study in (real, simulated):
        if study is real and not STOCKS.is_dir():
            print("The real series were skipped: they are not at ../shared/data.")
        elif study.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            RNG = np.random.default_rng(0)  # Each study gives the same figures when run alone.
            study()
