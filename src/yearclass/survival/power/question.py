"""The question of power for survival: its levers, and how each design is simulated."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from yearclass.engine.runner import Runner, Task
from yearclass.errors import InputError
from yearclass.power.question import (
    CV_RANGE,
    Design,
    Goal,
    Lever,
    Question,
    survey_cost,
)
from yearclass.survival.power import setup as setups
from yearclass.survival.power.scenario import DRAWS_A_DATA_SET, NullDraws, Scenario, Trial
from yearclass.survival.power.yearly import Yearly, YearlyTrial
from yearclass.words import number, percent

LARGEST_EFFECT, _FEWEST_COHORTS, _MOST_COHORTS = 10.0, 5, 100
POOL_A_REPLICATE, _LARGEST_POOL = 20, 200_000
_REASON = "The model could not be fitted to them. Lower --survey-cv, or add surveys."
Tasks = Callable[[Design, np.ndarray], Task]


class Grid(NamedTuple):
    """The values of each lever, and the resamples of each test."""

    sizes: list[float]
    cohorts: list[float]
    surveys: list[float]
    cvs: list[float]
    resamples: int


def question_of(scenario: Scenario | Yearly, grid: Grid, goal: Goal, runner: Runner) -> Question:
    """The levers, and the simulation of each design."""
    sizes, cohorts, surveys, cvs, resamples = grid
    if isinstance(scenario, Yearly):
        task = _yearly_tasks(scenario)
    else:
        task = _curve_tasks(scenario, resamples, goal, runner)

    def price(design: Design, costs: Mapping[str, float]) -> float:
        surveying = design["surveys"] * survey_cost(costs.get("survey", 0), design["survey_cv"])
        return design["cohorts"] * (costs.get("cohort", 0) + surveying)

    reach = min(_FEWEST_COHORTS, *cohorts), _MOST_COHORTS
    return Question(
        name="survival",
        subject="a difference in survival between two groups",
        effect=Lever("effect_size", sizes, "{} in total mortality", bounds=(0.001, LARGEST_EFFECT)),
        length=Lever("cohorts", cohorts, "{} cohorts", 2, reach, whole=True),
        others=[
            Lever("surveys", surveys, "{} surveys a cohort", 2, (2, setups.MOST_SURVEYS), True),
            Lever("survey_cv", cvs, "a survey CV of {}", 0.5, CV_RANGE),
        ],
        task=task,
        price=price,
        reason=_REASON,
        batch=250,
        log_ratio=True,
        gloss=partial(_in_natural_units, scenario),
    )


def _yearly_tasks(scenario: Yearly) -> Tasks:
    standard_error = cache(scenario.standard_error)

    def task(design: Design, _alphas: np.ndarray) -> YearlyTrial:
        se = standard_error(design["cohorts"], design["surveys"], design["survey_cv"])
        return YearlyTrial(design["effect_size"], se, max(design["cohorts"] - 2, 2))

    return task


def _curve_tasks(scenario: Scenario, resamples: int, goal: Goal, runner: Runner) -> Tasks:
    draws = min(POOL_A_REPLICATE * goal.replicates, _LARGEST_POOL)

    @cache
    def prepared(cohorts: int, surveys: int, cv: float) -> tuple[Scenario, np.ndarray]:
        changed = replace(scenario.resized(cohorts, surveys), cv=cv)
        if not changed.ratio.testable:
            raise InputError(
                f"{cohorts} cohorts with {surveys} surveys each leave too little over to test two "
                "groups. Raise --cohorts or --surveys."
            )
        task = NullDraws(changed)
        pool = runner.run("resampling", task, draws, reason=_REASON, batch=DRAWS_A_DATA_SET)
        return changed, np.sort(pool.values)

    def task(design: Design, _alphas: np.ndarray) -> Trial:
        changed, pool = prepared(
            int(design["cohorts"]), int(design["surveys"]), design["survey_cv"]
        )
        return Trial(replace(changed, difference=design["effect_size"]), pool, resamples)

    return task


def _in_natural_units(scenario: Scenario | Yearly, size: float) -> str:
    start, end = map(number, scenario.span)
    words = f"a {number(math.exp(size), 2)}-fold difference in survival from age {start} to {end}"
    if isinstance(scenario, Yearly):
        return words
    better, worse = scenario.mortality - size / 2, scenario.mortality + size / 2
    if better <= 0:  # Survival is only apparent where catchability rises with age.
        return words
    return f"{words}, such as {percent(math.exp(-better))} against {percent(math.exp(-worse))}"
