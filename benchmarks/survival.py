"""Refits against SciPy and R, the paper's whole analysis, and the cost of more cohorts."""

import time
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.optimize import least_squares
from timing import Measurement, in_r, seconds

import yearclass
from yearclass.papers import de_barros_toresen_stand_in as stand_in
from yearclass.survival.model import Model, early_loss

DESIGN = stand_in.design()
PROBLEMS = 200

# Both loops start from the true parameters, as a bootstrap would start from the first fit.
IN_R = """
age <- given$age; cohort <- given$cohort + 1; level <- given$level + 1; root <- sqrt(given$weight)
free <- rep(Inf, length(given$start) - 1)
misfit <- function(p, y) {
  h <- 0.4 * ((age / 0.4)^(1 - p[1]) - 1) / (1 - p[1])
  root * (y - p[2 + cohort] + p[2] * (age - 0.4) + p[11 + level] * h)
}
refit <- function(y) nls.lm(given$start, c(0.1, -free), c(10, free), misfit, y = y)$deviance
refit(given$ys[1, ])
time <- system.time(rss <- apply(given$ys, 1, refit))[["elapsed"]]
list(seconds = time, rss = rss)
"""


def by_scipy(ys: np.ndarray, level: np.ndarray, start: np.ndarray) -> np.ndarray:
    age, cohort, root = DESIGN.age, DESIGN.cohort, np.sqrt(DESIGN.weight)

    def misfit(p: np.ndarray, y: np.ndarray) -> np.ndarray:
        h = 0.4 * ((age / 0.4) ** (1 - p[0]) - 1) / (1 - p[0])
        return root * (y - p[2 + cohort] + p[1] * (age - 0.4) + p[11 + level] * h)

    free = np.full(start.size - 1, np.inf)
    bounds = np.r_[0.1, -free], np.r_[10, free]
    return np.array([2 * least_squares(misfit, start, bounds=bounds, args=(y,)).cost for y in ys])


def agreement(what: str, ours: np.ndarray, theirs: np.ndarray) -> Measurement:
    """The share of equal answers. Theirs may stop short of the minimum, but ours may not."""
    if np.any(ours > theirs * (1 + 1e-6)):
        raise AssertionError(f"{what} found a smaller sum of squares than yearclass.")
    same = 100 * np.mean(np.isclose(ours, theirs, rtol=1e-5))
    if same < 95:
        raise AssertionError(f"{what} agrees with yearclass in only {same:.0f}% of the problems.")
    return Measurement(f"{what}: same sum of squares to five figures", same, "%")


def refits(name: str, model: Model) -> Iterator[Measurement]:
    ys = stand_in.simulate(np.random.default_rng(0), PROBLEMS)
    truth = model.fit(stand_in.expected())
    initial = truth.fitted[DESIGN.starts[:-1]]
    start, level = (
        np.r_[truth.shape, truth.late[0], initial, truth.early],
        model.level[DESIGN.cohort],
    )
    ours, rss = seconds(lambda: model.fit_each(ys), 25), model.rss(ys)
    what = f"Survival refit, 50 surveys, {name}"
    yield Measurement(what, 1e6 * ours / PROBLEMS, "microseconds")
    started = time.perf_counter()
    theirs = by_scipy(ys, level, start)
    ratio = (time.perf_counter() - started) / ours
    yield Measurement(f"{what}, against SciPy's least_squares", ratio, "times")
    yield agreement(f"{what}, by SciPy", rss, theirs)
    given = {"age": DESIGN.age, "cohort": DESIGN.cohort, "weight": DESIGN.weight}
    if found := in_r(IN_R, given | {"level": level, "start": start, "ys": ys}):
        yield Measurement(f"{what}, against R's nls.lm", found["seconds"] / ours, "times")
        yield agreement(f"{what}, by R", rss, np.array(found["rss"]))


def analysis(table: pd.DataFrame, repeats: int = 3, **options: object) -> float:
    return seconds(lambda: yearclass.fit_survival(table, workers=1, **options), repeats)


def cohorts(count: int) -> pd.DataFrame:
    """Simulated surveys at six ages, of cohorts at two levels."""
    rng, ages = np.random.default_rng(0), np.array([0.4, 0.6, 1.15, 1.6, 2.15, 3.15])
    cohort, age = np.repeat(np.arange(count), ages.size), np.tile(ages, count)
    lost = 0.4 * age + np.where(cohort % 2, 4, 20) * early_loss(age, 0.4, 3)
    logs = rng.normal(12, 1, count)[cohort] - lost + rng.normal(0, 0.4, age.size)
    return pd.DataFrame({"year_class": 1500 + cohort, "age": age, "abundance": np.exp(logs)})


def measure() -> Iterator[Measurement]:
    yield from refits("two levels", Model(DESIGN, 6, stand_in.levels("two")))
    yield from refits("a level for each cohort", Model.each(DESIGN, 6))
    table = stand_in.table(np.random.default_rng(0))
    what = "De Barros & Toresen's whole analysis, 999 resamples, one core"
    yield Measurement(what, analysis(table, group=stand_in.GROUPS), "s")
    published = analysis(table, group=stand_in.GROUPS, as_published=True)
    yield Measurement(f"{what}, as published", published, "s")
    for count in (9, 50):
        ratio = analysis(cohorts(10 * count), 1) / analysis(cohorts(count))
        what = f"Survival analysis, {10 * count} cohorts against {count}"
        yield Measurement(what, ratio, "times")
