"""The years needed for each goal: to detect a correlation, or to tell R^2 from a threshold."""

import math
from collections.abc import Sequence

import pandas as pd

from yearclass.power.trials import Crossing, Trials
from yearclass.recruitment.power.trial import Stage, exact_years
from yearclass.recruitment.published import THRESHOLDS
from yearclass.words import listing, number, percent

GOALS = (0.0, *THRESHOLDS)
_MOST_SENTENCES = 5


def years_needed(stages: Sequence[Stage], by_stage: Sequence[Sequence[Trials]]) -> pd.DataFrame:
    """A row for each stage, correlation, survey CV and goal, from each stage's trials by goal."""
    rows = []
    for stage, by_goal in zip(stages, by_stage, strict=True):
        trials, goal = dict(zip(GOALS, by_goal, strict=True)), by_goal[0].goal
        effect, length, survey = trials[0].question.levers
        sizes = [stage.expected] if stage.expected else sorted(filter(None, effect.values))
        for r, cv, r2 in ((r, cv, r2) for r in sizes for cv in survey.values for r2 in GOALS):
            rho = stage.surveyed(r, cv)
            exact = exact_years(rho, r2, goal.alpha, goal.target)
            found = Crossing(math.nan, math.nan, math.nan)
            if exact <= length.reach:  # The real test needs at least as many.
                design = {"effect_size": r, "years": exact, "survey_cv": cv}
                found = trials[r2].crossing(design, length)
            rows.append((stage.name, r, cv, rho**2, r2, found.value, found.low, found.high, exact))
    columns = ["effect", "effect_size", "survey_cv", "r2", "tell_from"]
    return pd.DataFrame(rows, columns=[*columns, "years", "low", "high", "exact_years"])


def opening(needed: pd.DataFrame, trials: Trials) -> str:
    """A sentence for each stage that has one correlation to be found, at its first survey CV."""
    goal, reach, sentences = trials.goal, trials.question.length.reach, []
    for name, rows in needed.groupby("effect", sort=False):
        if rows.effect_size.nunique() > 1:
            continue
        rows = rows[rows.survey_cv == rows.survey_cv.iloc[0]]
        takes = listing(
            f"{f'over {number(reach)}' if math.isnan(row.years) else number(row.years)} to "
            + (f"tell its R² from {row.tell_from:g}" if row.tell_from else "detect a correlation")
            for row in rows.itertuples()
        )
        sentences.append(
            f"For {name}, whose R² as surveyed is {rows.r2.iloc[0]:.2f}, the years needed for "
            f"{percent(goal.target)} power are {takes}."
        )
    return " ".join(sentences) if len(sentences) <= _MOST_SENTENCES else ""
