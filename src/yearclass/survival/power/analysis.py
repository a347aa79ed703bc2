"""``survival_power``: could a difference in survival be detected, and what would it take?"""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

from yearclass import limits, options
from yearclass.declare.public import public
from yearclass.engine.runner import open_runner
from yearclass.errors import InputError
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source
from yearclass.power import summary
from yearclass.power.question import (
    Goal,
    Named,
    Numbers,
    asks_fitted,
    bounded,
    counts,
    effect_sizes,
)
from yearclass.power.result import Context, power_result
from yearclass.power.trials import Trials
from yearclass.report.result import Result
from yearclass.survival.groups import Groups
from yearclass.survival.power import setup as setups
from yearclass.survival.power import words
from yearclass.survival.power.declaration import ANALYSIS
from yearclass.survival.power.figures import LAYOUT
from yearclass.survival.power.question import LARGEST_EFFECT, Grid, question_of
from yearclass.survival.request import Request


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

    That is the cohort model's test where surveys repeat by age over the years, and otherwise the
    mortality curve's.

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
    # A spread that the user states is in no doubt.
    doubt = setup.differs if scenario.spread == setup.scenario.spread else None
    context = Context(
        of="survival",
        layout=LAYOUT,
        opening=words.opening(scenario),
        methods=words.methods(scenario, data is not None, bool(group)),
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
        tables={"stock": words.stock(scenario)},
        checks=[
            *setup.checks,
            words.cohort_spread(scenario, data is not None and not group, doubt),
            summary.observed_power(asks_fitted(effect_size)),
        ],
        inputs=setup.inputs,
    )
    known = scenario.level.size
    grid = Grid(
        sizes=effect_sizes(effect_size, setup.fitted, LARGEST_EFFECT),
        cohorts=counts("--cohorts", cohorts, 3, limits.YEAR_SPAN) or [known, 2 * known],
        surveys=counts("--surveys", surveys, 2, setups.MOST_SURVEYS) or [scenario.surveys],
        cvs=bounded("--survey-cv", survey_cv, 0.001, 100) or [scenario.cv],
        resamples=resamples,
    )
    with open_runner(seed, workers, scheduler, executor) as runner:
        question = question_of(scenario, grid, goal, runner)
        return power_result([Trials(question, goal, runner)], context)
