"""``survival_power``: could a difference in survival be detected, and what would it take?"""

import math
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from yearclass import limits, options
from yearclass.declare.public import public
from yearclass.engine.runner import Runner, open_runner
from yearclass.errors import InputError
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source
from yearclass.power import summary
from yearclass.power.question import (
    CV_RANGE,
    Design,
    Goal,
    Lever,
    Named,
    Numbers,
    Question,
    asks_fitted,
    bounded,
    counts,
    effect_sizes,
    survey_cost,
)
from yearclass.power.result import Context, power_result
from yearclass.power.trials import Trials
from yearclass.report.result import Result
from yearclass.result import SERIOUS, Check
from yearclass.survival.groups import Groups
from yearclass.survival.power import setup as setups
from yearclass.survival.power.declaration import ANALYSIS
from yearclass.survival.power.figures import LAYOUT
from yearclass.survival.power.scenario import DRAWS_A_DATA_SET, NullDraws, Scenario, Trial
from yearclass.survival.request import Request
from yearclass.words import number, percent

_LARGEST_EFFECT, _FEWEST_COHORTS, _MOST_COHORTS = 10.0, 5, 100
_POOL_A_REPLICATE, _LARGEST_POOL = 20, 200_000
_REASON = "The model could not be fitted to them. Lower --survey-cv, or add surveys."


@public(ANALYSIS)
def survival_power(
    data: Source | Result | None = None,
    *,
    effect_size: Numbers = None,
    cohorts: Numbers = None,
    surveys: Numbers = None,
    survey_cv: Numbers = None,
    alpha: Numbers = 0.05,
    target: float = 0.8,
    cost: Named = None,
    noise: Named = None,
    parameter: Named = None,
    abundance: str | None = None,
    survey: Sequence[str] | str | None = None,
    ages: str | Sequence[float] | None = None,
    timing: float | None = None,
    hatch: str | None = None,
    same_catchability: bool = False,
    unweighted: bool = False,
    group: Groups | None = None,
    from_age: float | None = None,
    to_age: float | None = None,
    sheet: str | None = None,
    where: Mapping[str, Any] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
    replicates: int = 1000,
    resamples: int = 199,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """The power of ``fit_survival``'s test between two groups of cohorts.

    Give a result of ``fit_survival``, or its arguments. Without data, give ``ages`` and
    ``parameter`` (m0, mr and shape), which default to de Barros & Toresen's herring.

    ``effect_size`` is the difference in total mortality, which is the log of the ratio of survival.
    It, ``cohorts``, ``surveys`` (of each cohort), ``survey_cv`` and ``alpha`` each take one value
    or a grid, whose first is the design as it stands. ``noise`` sets the ``cohort`` SD of total
    mortality within a group, and the share of error variance common to a ``cruise``. ``cost``
    prices a cohort and a survey, or a false-alarm and a miss.
    """
    assert not isinstance(data, Result)  # It has been replaced by its data and options.
    request = Request(
        abundance=abundance,
        survey=[str(name) for name in options.several(survey)],
        ages=ages,
        timing=timing,
        hatch=hatch,
        same_catchability=same_catchability,
        unweighted=unweighted,
        group=group,
        from_age=from_age,
        to_age=to_age,
        reading=ReadOptions(sheet, where, column, missing, header_row),
    )
    goal = Goal.of(alpha, target, replicates, resamples, cost, ["cohort", "survey"])
    if data is None:
        setup = setups.from_statement(request, parameter, surveys)
    elif parameter:
        raise InputError("--parameter stands in for data. Give it or a FILE.")
    else:
        setup = setups.from_data(data, request)
    scenario = setups.with_noise(setup.scenario, noise)
    if asks_fitted(effect_size) and data is not None and setup.fitted is None:
        raise InputError("--effect-size fitted needs groups to fit. Give --group, or a number.")
    context = Context(
        of="survival",
        layout=LAYOUT,
        methods=_methods(data is not None, bool(group)),
        settings={
            "noise": noise,
            "parameter": parameter,
            "abundance": abundance,
            "survey": survey,
            "ages": ages,
            "timing": timing,
            "hatch": hatch,
            "group": group,
            "from_age": scenario.span[0],
            "to_age": scenario.span[1],
        },
        tables={"stock": _stock(scenario)},
        checks=[
            *setup.checks,
            _cohort_spread(scenario, data is not None and not group),
            summary.observed_power(asks_fitted(effect_size)),
        ],
        inputs=setup.inputs,
    )
    known = scenario.level.size
    grid = _Grid(
        sizes=effect_sizes(effect_size, setup.fitted, _LARGEST_EFFECT),
        cohorts=counts("--cohorts", cohorts, 3, limits.YEAR_SPAN) or [known, 2 * known],
        surveys=counts("--surveys", surveys, 2, setups.MOST_SURVEYS) or [scenario.surveys],
        cvs=bounded("--survey-cv", survey_cv, 0.001, 100) or [scenario.cv],
        resamples=resamples,
    )
    with open_runner(seed, workers, scheduler, executor) as runner:
        question = _question(scenario, grid, goal, runner)
        return power_result([Trials(question, goal, runner)], context)


class _Grid(NamedTuple):
    """The values of each lever, and the resamples of each test."""

    sizes: list[float]
    cohorts: list[float]
    surveys: list[float]
    cvs: list[float]
    resamples: int


def _question(scenario: Scenario, grid: _Grid, goal: Goal, runner: Runner) -> Question:
    sizes, cohorts, surveys, cvs, resamples = grid
    draws = min(_POOL_A_REPLICATE * goal.replicates, _LARGEST_POOL)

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

    def price(design: Design, costs: Mapping[str, float]) -> float:
        surveying = design["surveys"] * survey_cost(costs.get("survey", 0), design["survey_cv"])
        return design["cohorts"] * (costs.get("cohort", 0) + surveying)

    reach = min(_FEWEST_COHORTS, *cohorts), _MOST_COHORTS
    return Question(
        name="survival",
        subject="a difference in survival between two groups",
        effect=Lever(
            "effect_size", sizes, "{} in total mortality", bounds=(0.001, _LARGEST_EFFECT)
        ),
        length=Lever("cohorts", cohorts, "{} cohorts", 2, reach, whole=True),
        others=[
            Lever("surveys", surveys, "{} surveys a cohort", 2, (2, setups.MOST_SURVEYS), True),
            Lever("survey_cv", cvs, "a survey CV of {}", 0.5, CV_RANGE),
        ],
        task=task,
        price=price,
        reason=_REASON,
        batch=250,
        gloss=partial(_in_natural_units, scenario),
    )


def _in_natural_units(scenario: Scenario, size: float) -> str:
    start, end = map(number, scenario.span)
    words = f"a {number(math.exp(size), 2)}-fold difference in survival from age {start} to {end}"
    better, worse = scenario.mortality - size / 2, scenario.mortality + size / 2
    if better <= 0:  # Survival is only apparent where catchability rises with age.
        return words
    return f"{words}, such as {percent(math.exp(-better))} against {percent(math.exp(-worse))}"


def _stock(scenario: Scenario) -> pd.DataFrame:
    values = {
        "m0": scenario.early + scenario.late,
        "mr": scenario.late,
        "shape": scenario.shape,
        "cohort": scenario.spread,
        "cruise": scenario.cruise,
    }
    return pd.DataFrame({"term": list(values), "value": list(values.values())})


def _cohort_spread(scenario: Scenario, ungrouped: bool) -> Check:
    if not scenario.spread:
        return Check(
            "cohort_spread",
            False,
            "The simulated cohorts of a group all have the same mortality, which flatters any "
            "design. Add the SD of total mortality between them, as in --noise cohort=0.5.",
            SERIOUS,
        )
    message = (
        "Total mortality varies between the cohorts of a group with an SD of "
        f"{number(scenario.spread, 2)}, which no survey can reduce."
    )
    if ungrouped:
        message += (
            " No groups were given, so that includes any real difference between groups, and errs "
            "towards too little power."
        )
    return Check("cohort_spread", True, message)


def _methods(from_data: bool, grouped: bool) -> str:
    origin = (
        "The ages, weights, curve, survey error (by age and by cruise) and spread between cohorts "
        "were taken from the fit to the cohorts seen from the youngest age. Longer series repeat "
        "those cohorts' surveys, and another number of surveys follows each cohort's own ages."
        if from_data
        else "The curve and noise were as stated, and surveys were spread evenly over the ages."
    )
    return (
        "Log abundance was simulated from de Barros & Toresen's Model 6, with lognormal errors, "
        f"for two groups of cohorts{'' if grouped else ' of equal size'} that differ in early "
        f"mortality. {origin} Each data set got the test of groups against one level that "
        "`survival` runs, in which cohorts are the replicates. The data sets of a design took "
        f"their resamples from one pool of {_POOL_A_REPLICATE} bootstrap draws for each, which "
        "adds up to a tenth to the Monte Carlo error shown."
    )
