"""The fits and tests of the mortality curve, as tidy tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import pandas as pd

from yearclass.survival import prediction_tables
from yearclass.survival.estimate import Estimate, exp
from yearclass.survival.investigation import Investigation
from yearclass.survival.model import AGE_DEPENDENT, CONSTANT, SEPARATE
from yearclass.survival.mortality import Curves
from yearclass.survival.selection import Levels, Row

MORTALITY = {CONSTANT: "constant", AGE_DEPENDENT: "age-dependent", SEPARATE: "separate curves"}
_LIMITS = ["estimate", "low", "high"]
_CURVE_POINTS = 25


def tables(found: Investigation, surveys: Sequence[str]) -> dict[str, pd.DataFrame]:
    """Every table of the result."""
    return {
        "models": _models(found),
        "tests": _tests(found),
        "survival": pd.concat(map(_survival, found.estimates)),
        "parameters": _parameters(found, surveys),
        "relations": _relations(found),
        "cohorts": _cohorts(found),
        "predictions": prediction_tables.predictions(found),
        "chances": prediction_tables.chances(found),
        "prediction_scores": prediction_tables.scores(found),
        "curves": pd.concat(table for one in found.estimates for table in _curves(one)),
        "fitted": _fitted(found, surveys),
    }


def every_test(found: Investigation) -> list[tuple[Row, int]]:
    """The rows of the ``tests`` table, each with its number of cohorts."""
    return [(row, found.design.years.size) for row in found.tests_of_all] + [
        (row, found.core.years.size) for row in found.tests
    ]


def describe(levels: Levels, form: int) -> str:
    """A model in words."""
    mortality = {
        CONSTANT: "constant mortality",
        AGE_DEPENDENT: "age-dependent mortality",
        SEPARATE: "a separate mortality curve",
    }[form]
    group = f"for each group of {levels.grouping!r}" if levels.grouping else "for each group"
    shared = {
        "one": "with all cohorts alike",
        "each": "for each cohort",
        "found": "for each group that the search found",
    }
    return f"{mortality} {shared.get(levels.kind, group)} (Model {form})"


def _label(levels: Levels, form: int) -> str:
    return f"{MORTALITY[form]}, {levels.kind} {levels.grouping}".strip()


def _models(found: Investigation) -> pd.DataFrame:
    choice = found.choice
    return pd.DataFrame(
        {
            "mortality": MORTALITY[fit.model.form],
            "levels": levels.kind,
            "grouping": levels.grouping,
            "n": found.design.n,
            "parameters": fit.model.parameters,
            "rss": fit.rss,
            "shape": fit.shape if fit.model.has_shape else np.nan,
            "misfit_p": fit.misfit_p,
            "selected": (levels.key, fit.model.form) == (choice.levels.key, choice.form),
        }
        for levels, fit in found.fits
    )


def _tests(found: Investigation) -> pd.DataFrame:
    rows = [
        (
            row.question,
            _label(row.reduced, test.ratio.reduced.form),
            _label(row.full, test.ratio.full.form),
            cohorts,
            test.extra,
            test.ratio.df,
            test.ratio.error_df,
            test.f,
            test.p,
            test.p_error,
        )
        for row, cohorts in every_test(found)
        for test in [row.outcome]
    ]
    columns = ["question", "reduced", "full", "cohorts", "extra_ss", "df", "error_df", "f", "p"]
    return pd.DataFrame(rows, columns=[*columns, "p_se"])


def _named(estimate: Estimate, level: object) -> dict[str, object]:
    return {"levels": estimate.levels.kind, "grouping": estimate.levels.grouping, "level": level}


def _survival(estimate: Estimate) -> pd.DataFrame:
    notes = np.select(
        [
            estimate.late,
            estimate.short,
            np.full(estimate.late.size, estimate.levels.kind == "found"),
        ],
        [
            "withheld: first seen too old",
            "extrapolated: last seen young",
            "limits ignore the search",
        ],
        "",
    )
    limits = dict(zip(_LIMITS, estimate.survival.T, strict=True))
    return pd.DataFrame({**_named(estimate, estimate.levels.names), **limits, "note": notes})


def _parameters(found: Investigation, surveys: Sequence[str]) -> pd.DataFrame:
    return pd.DataFrame(
        _named(estimate, level)
        | {"mortality": MORTALITY[estimate.fit.model.form], "term": term}
        | dict(zip(_LIMITS, limits, strict=True))
        for estimate in found.estimates
        for term, levels, intervals in _terms(estimate, surveys)
        for level, limits in zip(levels, intervals, strict=True)
    )


def _terms(
    estimate: Estimate, surveys: Sequence[str]
) -> Iterator[tuple[str, Sequence[str], np.ndarray]]:
    """Each kind of parameter, whose it is (nobody's, if all share it), and the intervals."""
    model, names, interval = estimate.fit.model, estimate.levels.names, estimate.interval
    seen, start = np.flatnonzero(~estimate.late), estimate.ages[0]
    yield "m0", [names[g] for g in seen.tolist()], interval(lambda curves: curves.rate(seen, start))
    if model.form == SEPARATE:
        yield "mr", names, interval(lambda curves: curves.late)
    elif model.form == AGE_DEPENDENT:
        yield "mr", [""], interval(lambda curves: curves.late[:, :1])
    if model.has_shape:
        yield "shape", [""], interval(lambda curves: curves.shape)
    if others := [surveys[survey] for survey in np.unique(model.design.survey)[1:].tolist()]:
        yield "catchability", others, interval(lambda curves: exp(curves.catchability))


def _relations(found: Investigation) -> pd.DataFrame:
    rows, seen = [], found.relations
    if seen is not None:
        for name, slope in (("log initial abundance", seen.initial), ("year class", seen.trend)):
            limits = slope.estimate, slope.low, slope.high
            rows.append((name, seen.cohorts, *limits, slope.naive, slope.p, np.nan))
        lag = seen.persistence, np.nan, np.nan, seen.persistence
        rows.append(
            ("the cohort before", seen.cohorts, *lag, seen.persistence_p, seen.persistence_p_error)
        )
    return pd.DataFrame(rows, columns=["against", "cohorts", *_LIMITS, "uncorrected", "p", "p_se"])


def _cohorts(found: Investigation) -> pd.DataFrame:
    design, every = found.design, np.arange(found.design.years.size)
    logs = found.each.interval(lambda curves: curves.log_abundance(every, found.ages[0]))
    initial = np.where(found.late[:, None], np.nan, exp(logs))
    grouped = [(levels, design) for levels in found.groupings]
    grouped += [(estimate.levels, found.core) for estimate in found.groups]
    group = {
        year: levels.names[level]
        for levels, members in grouped[:1]
        for year, level in zip(members.years, levels.level, strict=True)
    }
    return pd.DataFrame(
        {
            "year_class": design.years,
            "group": [group.get(year, "") for year in design.years],
            "surveys": np.diff(design.starts),
            "first_age": design.first_age,
            "last_age": design.last_age,
            **dict(zip(["initial", "low", "high"], initial.T, strict=True)),
        }
    )


def curve_ages(start: float, end: float) -> np.ndarray:
    """Ages close enough to draw a curve through, with every whole age and three months in."""
    marks = np.append(np.arange(np.ceil(start), end), start + 0.25)
    between = np.append(np.geomspace(start, end, _CURVE_POINTS), marks[marks < end])
    return np.unique([start, *between[(between > start * 1.0001) & (between < end / 1.0001)], end])


def share_of_deaths(curves: Curves, level: int, ages: np.ndarray) -> np.ndarray:
    """Of the deaths between the first and last of ``ages``, the share that come by each."""
    lost = 1 - exp(curves.log_survival(level, ages[0], ages))
    with np.errstate(all="ignore"):
        # A refit in which the cohort grows has no deaths to share out: it counts as off the scale.
        return np.where(lost[:, -1:] > 0, np.clip(lost / lost[:, -1:], 0, 1), 0.0)


def _curves(estimate: Estimate) -> Iterator[pd.DataFrame]:
    ages, blocks, seen = curve_ages(*estimate.ages), [], np.flatnonzero(~estimate.late)
    for level in seen.tolist():
        logs = estimate.interval(partial(Curves.log_survival, level=level, start=ages[0], end=ages))
        deaths = estimate.interval(partial(share_of_deaths, level=level, ages=ages))
        if np.any(np.diff(logs[:, 0]) > 0) or logs[-1, 0] >= 0:
            deaths[:] = np.nan
        elif logs[-1, 2] >= 0:
            deaths[:, 1:] = np.nan
        blocks.append(np.column_stack([ages, exp(logs), deaths]))
    if blocks:
        columns = ["age", "survival", "low", "high", "deaths", "deaths_low", "deaths_high"]
        names = np.repeat(np.array(estimate.levels.names, object)[seen], ages.size)
        values = dict(zip(columns, np.concatenate(blocks).T, strict=True))
        yield pd.DataFrame(_named(estimate, names) | values)


def _fitted(found: Investigation, surveys: Sequence[str]) -> pd.DataFrame:
    design, fit = found.design, found.each.fit
    selected = np.full(design.n, np.nan)
    selected[np.isin(design.year_class, found.core.years)] = found.chosen.residuals
    return pd.DataFrame(
        {
            "year_class": design.year_class,
            "age": design.age,
            "survey": np.array(surveys, object)[design.survey],
            "weight": design.weight,
            "observed": np.exp(found.y),
            "fitted": exp(fit.fitted),
            "residual": selected,
        }
    )
