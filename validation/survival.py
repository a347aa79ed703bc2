"""Error rates of the survival analysis, on simulated series of the paper's size.

    python validation/survival.py [SERIES] [STUDY...]

The studies are tests, intervals, published, relations and predictions; all by default.
"""

import sys
import zlib
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from yearclass import AnalysisError
from yearclass.engine.inference import resampled_p
from yearclass.engine.runner import Runner
from yearclass.papers import de_barros_toresen_stand_in as stand_in
from yearclass.survival.bootstrap import Ratio, group_ratio, noisy_start_ratio
from yearclass.survival.clusters import SearchRatio
from yearclass.survival.model import Model
from yearclass.survival.prediction import DRAWS, predict
from yearclass.survival.procedure import Procedure, Published
from yearclass.survival.relations import Cohorts

DESIGN, LEVEL = stand_in.design(), stand_in.levels("two")
AGE, COHORT = DESIGN.age, DESIGN.cohort
RESAMPLES, SD, LATE = 199, 0.5, 0.4
HIGH, LOW = stand_in.early_mortality("high"), stand_in.early_mortality("low")
TWO = np.array([HIGH, LOW])[LEVEL]
ONE = np.full(LEVEL.size, HIGH)
SPREAD = 3.0  # Of early mortality between cohorts: 0.6 in log survival.


def loss(age):
    """h(t) at shape 3 from age 0.4, written out apart from the code under test."""
    return 0.4 * ((age / 0.4) ** -2 - 1) / -2


def log_survival(early, age=3.0):
    return -LATE * (age - 0.4) - early * loss(age)


@dataclass(frozen=True)
class World:
    """One kind of survey error. The mean variance is about the same in all."""

    name: str
    shared: float = 0.0
    tails: bool = False
    sd_by_age: float = 0.0
    first: float = 1.0
    misfit: float = 0.0
    paper: bool = False
    spread: float = 0.0
    runs: float = 0.0

    def early(self, rng, levels):
        """Each cohort's early mortality."""
        own = rng.standard_normal(11)
        for year in range(1, own.size):
            own[year] = self.runs * own[year - 1] + np.sqrt(1 - self.runs**2) * own[year]
        return levels + self.spread * own[DESIGN.years - 1983]

    def observe(self, rng, survival, initial=None):
        """Log abundances, given the true log survival at each survey."""
        if initial is None:
            initial = rng.normal(11.5, 0.8, LEVEL.size)
        mean = initial[COHORT] + survival
        errors = rng.standard_t(4, AGE.size) / 2**0.5 if self.tails else rng.normal(size=AGE.size)
        cruise = DESIGN.occasion
        errors *= np.sqrt(1 - self.shared)
        errors += np.sqrt(self.shared) * rng.normal(size=cruise.max() + 1)[cruise]
        sd = np.exp(self.sd_by_age * (AGE - 1.5)) * np.where(AGE == 0.4, self.first, 1)
        sd *= SD / np.sqrt(np.mean(sd**2))
        if self.paper:
            sd = np.sqrt(stand_in.MEAN_SQUARE) / np.logaddexp(0, mean)
        pattern = np.interp(AGE, [0.4, 0.6, 1.15, 1.6, 2.15, 2.6, 3.15], [0, -1, 1, -1, 1, -1, 0])
        return mean + sd * errors / np.sqrt(DESIGN.weight) + self.misfit * pattern

    def series(self, rng, levels):
        return self.observe(rng, log_survival(self.early(rng, levels)[COHORT], AGE))


PLAIN = World("Lognormal, independent")
PAPERS = World("The paper's: larger at low abundance", paper=True)
VARYING = World("Cohorts vary within groups", spread=SPREAD)
WORLDS = (
    PLAIN,
    World("Heavy tails (t, 4 d.f.)", tails=True),
    World("Year effects, half the variance", shared=0.5),
    World("Misfit by age, shared by all cohorts", misfit=0.4),
    World("Oldest age 3 times as noisy as youngest", sd_by_age=0.4),
    World("Youngest age 3 times as noisy as oldest", sd_by_age=-0.4),
    World("First survey alone twice as noisy", first=2.0),
    PAPERS,
    VARYING,
    World("The same, in runs (autocorrelation 0.6)", spread=SPREAD, runs=0.6),
)
ALL, GROUPS, EACH = Model.one(DESIGN, 6), Model(DESIGN, 6, LEVEL), Model.each(DESIGN, 6)
SEPARATE, CONSTANT = Model(DESIGN, 5, LEVEL), Model(DESIGN, 4, LEVEL)


def rejections(world, rng, procedure):
    """Whether each test rejects its own true null hypothesis."""
    one, two = world.series(rng, ONE), world.series(rng, TWO)
    rates = np.array([0.7, 1.6])[LEVEL] + world.early(rng, 0.0) / 13
    straight = world.observe(rng, -rates[COHORT] * (AGE - 0.4))
    tests = {"One against groups": (group_ratio(DESIGN, LEVEL), one)}
    if not world.spread:
        tests["One against each"] = Ratio(ALL, EACH), one
        tests["Groups against each"] = Ratio(GROUPS, EACH), two
    if not world.spread and not world.misfit:
        tests["Model 4 against 5"] = Ratio(CONSTANT, SEPARATE), straight
        tests["Model 6 against 5"] = Ratio(GROUPS, SEPARATE), two
    if not isinstance(procedure, Published):
        each = EACH.fit(one)
        if not world.spread:
            tests["Found groups"] = SearchRatio.further(each, 2), one
            tests["A third found group"] = SearchRatio.further(EACH.fit(two), 3), two
        tests["Found groups distinct"] = SearchRatio.distinct(each), one

    def rejects(ratio, y):
        outcome = procedure.test(ratio, y)
        return resampled_p(outcome.f, outcome.draws)[0] <= 0.05

    rejected = {name: attempt(rejects, *test) for name, test in tests.items()}
    if "Found groups" in tests:
        rejected["One against each, with no first-survey warning"] = rejected[
            "One against each"
        ] and rejects(noisy_start_ratio(DESIGN), one)
    return rejected


def holds(draws, truth):
    low, high = np.quantile(draws, [0.025, 0.975], axis=0, method="weibull")
    return np.mean((low <= truth) & (truth <= high))


def coverage(world, rng, procedure):
    """Whether each 95% interval holds the truth."""
    initial, early = rng.normal(11.5, 0.8, LEVEL.size), world.early(rng, TWO)
    y = world.observe(rng, log_survival(early[COHORT], AGE), initial)
    one, groups, each = (
        procedure.draw(procedure.fit(model, logs), logs)
        for model, logs in ((ALL, world.series(rng, ONE)), (GROUPS, y), (EACH, y))
    )
    if None in (one, groups, each):
        return {}

    deaths = np.expm1(groups.log_survival(0, 0.4, 1.0)) / np.expm1(groups.log_survival(0, 0.4, 3.0))
    return {
        "All to age 3": holds(one.log_survival(0, 0.4, 3.0), log_survival(HIGH)),
        "High group to age 3": holds(groups.log_survival(0, 0.4, 3.0), log_survival(HIGH)),
        "Low group to age 3": holds(groups.log_survival(1, 0.4, 3.0), log_survival(LOW)),
        "High group to age 1": holds(groups.log_survival(0, 0.4, 1.0), log_survival(HIGH, 1.0)),
        "Each cohort to age 3": holds(each.log_survival(EACH.level, 0.4, 3.0), log_survival(early)),
        "Deaths by age 1": holds(
            deaths, np.expm1(log_survival(HIGH, 1.0)) / np.expm1(log_survival(HIGH))
        ),
        "Initial abundance": holds(each.log_abundance(EACH.level, 0.4), initial),
        "M_0": holds(groups.rate(1, 0.4), LOW + LATE),
        "Shape": holds(groups.shape, 3.0),
        "M_R": holds(groups.late[:, 0], LATE),
    }


def relations(world, rng, procedure):
    """False findings of density dependence or change over time, and the slope's coverage."""

    def cohorts(y):
        fit = EACH.fit(y)
        return Cohorts.of(fit.curves, procedure.draw(fit, y), EACH.level, (0.4, 3.0))

    unrelated = cohorts(world.series(rng, ONE))
    initial = rng.normal(11.5, 0.8, LEVEL.size)
    early = world.early(rng, ONE) + 0.5 * (initial - 11.5) / loss(3.0)
    slope = cohorts(world.observe(rng, log_survival(early[COHORT], AGE), initial)).against_initial()
    orders = rng.permuted(np.tile(EACH.level, (RESAMPLES, 1)), axis=1)
    hits = np.sum(unrelated.persistence(orders) >= unrelated.persistence(EACH.level))
    p = unrelated.against_initial().p
    return {
        "Density dependence": np.nan if np.isnan(p) else p <= 0.05,
        "Trend": unrelated.over_time().p <= 0.05,
        "Persistence": (hits + 1) / (RESAMPLES + 1) <= 0.05,
        "Slope of -0.5 covered": np.nan if np.isnan(slope.p) else slope.low <= -0.5 <= slope.high,
    }


def predictions(world, rng, procedure):
    """Coverage of predictions from two surveys, for cohorts left out of the fit."""
    initial, early = rng.normal(11.5, 0.8, LEVEL.size), world.early(rng, TWO)
    y = world.observe(rng, log_survival(early[COHORT], AGE), initial)
    made = predict(GROUPS, y, 3.0, 2, procedure.runner, searched=False)
    truth = initial + log_survival(early)
    scored = [one for one in made if one.scored is not None]
    return {
        "Recruits covered": np.mean(
            [o.recruits[1] <= truth[o.cohort] <= o.recruits[2] for o in made]
        ),
        "Later survey covered": np.mean(
            [o.expected[1] <= y[o.scored] <= o.expected[2] for o in scored]
        ),
        "Right group": np.mean([one.chances.argmax() == LEVEL[one.cohort] for one in made]),
        "Stated chance of that": np.mean([one.chances.max() for one in made]),
    }


def attempt(work, *arguments):
    """NaN where the published objective has no minimum, so that there is no result."""
    try:
        return work(*arguments)
    except AnalysisError:
        return np.nan


def report(title, study, worlds, series, kind=Procedure, resamples=RESAMPLES):
    """Print the percentage of series in which each thing happened, a row for each world."""
    print(f"\n### {title}\n\n{resamples} resamples a series.\n")
    columns = []
    for place, world in enumerate(worlds):
        rng, seen = np.random.default_rng([place, zlib.crc32(title.encode())]), defaultdict(list)
        for seed in range(series):
            outcome = attempt(study, world, rng, kind(Runner(seed), resamples))
            for name, value in (outcome if isinstance(outcome, dict) else {}).items():
                if not np.isnan(value):
                    seen[name].append(value)
        if not columns:
            columns = list(seen)
            print("| Errors | " + " | ".join(columns) + " |\n|" + " --- |" * (len(columns) + 1))
        cells = [
            f"{100 * np.mean(values):.1f}" + (f" ({len(values)})" if len(values) < series else "")
            if (values := seen[name])
            else ""
            for name in columns
        ]
        print(f"| {world.name} | " + " | ".join(cells) + " |", flush=True)


def main(series=1000, *studies):
    series = int(series)
    studies = studies or ("tests", "intervals", "published", "relations", "predictions")
    error = 100 * np.sqrt(0.05 * 0.95 / series)
    print(
        f"{series:,} series; a rate near 5% or 95% has a Monte Carlo error of {error:.1f} points."
    )
    print("A count in brackets is the series that gave a result, where not all did.")
    if "tests" in studies:
        report("True nulls rejected at 5%", rejections, WORLDS, series, resamples=59)
    if "intervals" in studies:
        report("Coverage of 95% intervals", coverage, WORLDS, series, resamples=79)
    if "published" in studies:
        worlds = PLAIN, PAPERS, VARYING
        report("As published: true nulls rejected at 5%", rejections, worlds, series, Published, 39)
        report("As published: coverage of 95% intervals", coverage, worlds, series, Published, 79)
    if "relations" in studies:
        worlds = PLAIN, WORLDS[2], WORLDS[6], VARYING, WORLDS[-1]
        report("Survival against abundance and time", relations, worlds, series)
    if "predictions" in studies:
        worlds = PLAIN, WORLDS[2], VARYING
        report("Predictions from two surveys", predictions, worlds, series, resamples=DRAWS)


if __name__ == "__main__":
    main(*sys.argv[1:])
