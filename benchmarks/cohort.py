"""The mixed-model core beside glmmTMB on North Sea cod, and the cohort model's cost in years.

Both programs fit ages 0-4 by REML from their own starting values: a mean and an error for each
survey and age, independent year classes, and one effect for each cruise. Times include building
the model, and leave out starting the interpreter.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from timing import DATA, Measurement, in_r, seconds

from yearclass.cohort import Indices, SurveyFit, SurvivalFit
from yearclass.engine.mixed import Declaration, Fit, fit, terms

R = """
d <- with(given, data.frame(y, series = factor(series), cohort = factor(cohort), cruise = factor(cruise)))
once <- function(...) glmmTMB(y ~ 0 + series + (1 | cohort) + (1 | cruise), dispformula = ~ 0 + series, data = d, REML = TRUE, ...)
fitted <- once()
shared <- VarCorr(fitted)$cond
own <- predict(fitted, type = "disp")[match(levels(d$series), d$series)]
list(sd = c(sqrt(c(shared$cohort, shared$cruise)), own), log_likelihood = as.numeric(logLik(fitted)),
     seconds = median(replicate(5, system.time(once())[["elapsed"]])))
"""  # noqa: E501


def reference(rows: pd.DataFrame) -> Fit:
    series, age = rows.series.to_numpy(), rows.age.to_numpy()
    d = Declaration(rows.year.to_numpy(), np.eye(series.max() + 1)[series], before=4)
    terms.by_cohort(d, age, d.variance("cohort", 0.5))
    cruise = d.variance("cruise", 0.05)
    for survey in rows.survey.unique():
        terms.within_year(d, np.flatnonzero(rows.survey == survey), age, cruise)
    for place in range(series.max() + 1):
        terms.independent(d, d.variance(f"own {place}", 0.1, low=1e-8), series == place)
    return fit(d.build(), rows.y.to_numpy(), tolerance=1e-9)


def against_glmmtmb() -> Iterator[Measurement]:
    if not (path := DATA / "stocks" / "cod-ns" / "surveys.csv").exists():
        print("Skipped: the comparison with glmmTMB needs the real data at ../shared/data.")
        return
    rows = pd.read_csv(path).query("age <= 4 and abundance > 0")
    rows = rows.assign(y=np.log(rows.abundance), series=rows.groupby(["survey", "age"]).ngroup())
    ours, took = reference(rows), seconds(lambda: reference(rows), 15)
    what = "REML fit of North Sea cod, 315 values and 11 variances"
    yield Measurement(what, 1e3 * took, "ms")
    given = {"y": rows.y, "series": rows.series, "cohort": rows.year - rows.age}
    if found := in_r(R, given | {"cruise": rows.survey + rows.year.astype(str)}, "glmmTMB"):
        figures = [*np.sqrt(list(ours.values.values())), ours.objective]
        apart = np.max(np.abs(np.divide(figures, [*found["sd"], found["log_likelihood"]]) - 1))
        if apart > 1e-4:
            raise SystemExit(f"The fit differs from glmmTMB's by {apart:.2g} of its value.")
        yield Measurement(f"{what}, against glmmTMB", found["seconds"] / took, "times")
        yield Measurement(f"{what}, largest difference from glmmTMB", 1e6 * apart, "in a million")


def simulated(years: int) -> Indices:
    """Two surveys of six ages, with an SD of mortality of 0.2."""
    rng = np.random.default_rng(0)
    n = np.cumsum(rng.normal(size=(years + 6, 6)) * [1, *[0.2] * 5], axis=1)
    survey, year, age = np.indices((2, years, 6)).reshape(3, -1)
    error = 0.2 * rng.normal(size=(2, years))[survey, year] + 0.3 * rng.normal(size=age.size)
    unknown = np.full(age.size, np.nan)
    return Indices(survey, year, age, unknown, n[year - age + 6, age] + error, unknown)


def surveys(indices: Indices) -> tuple:
    fitted = SurveyFit(indices)
    parts = fitted.errors, fitted.cruises, fitted.drifts, fitted.residuals
    return *parts, fitted.strengths(), fitted.determination, fitted.worth


def survival(indices: Indices) -> tuple:
    fitted = SurvivalFit(indices)
    return fitted.differs, fitted.density_dependence, fitted.trend, fitted.relative


def measure() -> Iterator[Measurement]:
    yield from against_glmmtmb()
    for answer in (surveys, survival):
        short, long = (seconds(lambda n=n, a=answer: a(simulated(n))) for n in (40, 400))
        what = f"The cohort model for `{answer.__name__}`, two surveys of six ages"
        yield Measurement(f"{what}, 40 years", short, "s")
        yield Measurement(f"{what}, 400 years against 40", long / short, "times")
