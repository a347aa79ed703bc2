"""The predictions from each cohort's first surveys, and how well they did, as tidy tables."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from yearclass.survival.estimate import exp
from yearclass.survival.investigation import Investigation

Score = tuple[str, int, float, float]
"""A measure, the cohorts that it is taken over, its value, and a baseline to compare it with."""


def predictions(found: Investigation) -> pd.DataFrame:
    """Each cohort's recruits, and the survey nearest that age beside its own prediction."""
    core, y, rows = found.core, found.core_y, []
    for one in found.predictions:
        age = observed = np.nan
        if one.scored is not None:
            age, observed = core.age[one.scored], np.exp(y[one.scored])
        year = int(core.years[one.cohort])
        rows.append((year, *exp(one.recruits), age, observed, *exp(one.expected)))
    scored = ["scored_age", "observed", "expected", "expected_low", "expected_high"]
    return pd.DataFrame(rows, columns=["year_class", "recruits", "low", "high", *scored])


def chances(found: Investigation) -> pd.DataFrame:
    """The chance that each cohort belongs to each group, if there are groups."""
    levels, years = found.predicted_levels, found.core.years
    rows = [
        (int(years[one.cohort]), name, one.chances[level], level == levels.level[one.cohort])
        for one in found.predictions
        for level, name in enumerate(levels.names)
        if len(levels.names) > 1
    ]
    return pd.DataFrame(rows, columns=["year_class", "level", "chance", "member"])


def scores(found: Investigation) -> pd.DataFrame:
    """How the predictions did on the cohorts that were left out of the fit."""
    rows = [*_of_abundance(found), *_of_groups(found)]
    return pd.DataFrame(rows, columns=["measure", "cohorts", "value", "baseline"])


def _of_abundance(found: Investigation) -> Iterator[Score]:
    scored = [one for one in found.predictions if one.scored is not None]
    if not scored:
        return
    seen = found.core_y[np.array([one.scored for one in scored])]
    middle, low, high = np.array([one.expected for one in scored]).T
    baseline = np.array([one.baseline for one in scored])
    ours, plain = (np.sqrt(np.mean((seen - guess) ** 2)) for guess in (middle, baseline))
    yield "log error", len(scored), ours, plain
    yield "coverage", len(scored), np.mean((low <= seen) & (seen <= high)), 0.95


def _of_groups(found: Investigation) -> Iterator[Score]:
    level = found.predicted_levels.level
    # Left out, the only cohort of a group takes the group with it, and cannot be placed rightly.
    placed = [one for one in found.predictions if one.prior[level[one.cohort]] > 0]
    if not placed or level.max() == 0:
        return
    truth = np.eye(level.max() + 1)[level[[one.cohort for one in placed]]]
    stated = np.array([one.chances for one in placed])
    by_size = np.array([one.prior for one in placed])
    right = np.mean(stated.argmax(axis=1) == truth.argmax(axis=1))
    yield "right group", len(placed), right, truth.mean(axis=0).max()
    ours, plain = (np.mean(np.sum((odds - truth) ** 2, axis=1)) for odds in (stated, by_size))
    yield "brier score", len(placed), ours, plain
