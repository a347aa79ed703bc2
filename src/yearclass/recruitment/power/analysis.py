"""``stages_power``: how many years does it take to know how well a survey predicts recruitment?"""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from yearclass import limits
from yearclass.declare.public import public
from yearclass.engine.runner import open_runner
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
    grid,
    survey_cost,
)
from yearclass.power.result import Context, power_result
from yearclass.power.trials import Trials
from yearclass.recruitment.options import LEAST_PAIRS
from yearclass.recruitment.power import setup as setups
from yearclass.recruitment.power.declaration import ANALYSIS
from yearclass.recruitment.power.figures import LAYOUT
from yearclass.recruitment.power.setup import LARGEST_R
from yearclass.recruitment.power.trial import Stage, Trial, exact_power
from yearclass.recruitment.power.years import GOALS, opening, years_needed
from yearclass.recruitment.predictability.data import life_table_of
from yearclass.report.result import Result
from yearclass.result import SERIOUS, Check
from yearclass.stock.choice import Choice
from yearclass.words import listing

_SIZES = (0.0, 0.2, 0.4, 0.6, 0.8, 0.95)
_MOST_YEARS = 100


@public(ANALYSIS)
def stages_power(
    data: Source | Result | None = None,
    *,
    effect_size: Numbers = None,
    years: Numbers = None,
    survey_cv: Numbers = None,
    alpha: Numbers = 0.05,
    target: float = 0.8,
    cost: Named = None,
    autocorrelation: float | None = None,
    sd: float | None = None,
    recruits: str | None = None,
    index: str | Sequence[str] | None = None,
    logged: str | Sequence[str] | None = None,
    tuning: Source | None = None,
    recruit_age: int | None = None,
    ages: str | Sequence[float] | None = None,
    species: str | None = None,
    life_table: Source | None = None,
    variance: str | None = None,
    linked: bool = False,
    density_dependence: float = 0.0,
    sheet: str | None = None,
    where: Mapping[str, str] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
    replicates: int = 1000,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """The power of ``compare_stages``, and the years needed to tell R^2 from 0, 0.5 and 0.8.

    Give a result of ``compare_stages``, or its arguments; or a ``species`` or ``life_table`` as for
    ``predictability``; or neither, for one stage whose log abundance has ``sd`` (1 by default).

    ``effect_size`` is the correlation of true log abundance with log recruitment. It, ``years``,
    ``survey_cv`` and ``alpha`` each take one value or a grid, whose first is the design as it
    stands. ``autocorrelation`` is that of both series. ``cost`` prices a year and a survey, or a
    false-alarm and a miss.
    """
    assert not isinstance(data, Result)  # It has been replaced by its data and options.
    goal = Goal.of(alpha, target, replicates, None, cost, ["year", "survey"])
    reading = ReadOptions(sheet, where, column, missing, header_row)
    of_data = {
        "--recruits": recruits,
        "--index": index,
        "--logged": logged,
        "--tuning": tuning is not None,
        "--recruit-age": recruit_age is not None,
        "--ages": ages,
    }
    of_theory = {
        "--life-table": life_table is not None,
        "--species": species,
        "--variance": variance,
        "--linked": linked,
        "--density-dependence": density_dependence,
    }
    if data is not None:
        _refuse(of_theory | {"--sd": sd}, "a FILE of series")
        choice = Choice.of(recruits, index, logged, recruit_age, ages)
        made = setups.from_data(data, tuning, choice, reading)
    elif life_table is not None or species is not None:
        _refuse(of_data | {"--sd": sd}, "a life table")
        table = life_table_of(life_table, species, reading)
        made = setups.from_life_table(table, variance, linked, density_dependence)
    else:
        _refuse(of_data | of_theory, "no FILE, --species or --life-table")
        made = setups.from_statement(sd or 1.0)
    if autocorrelation is not None:
        made = made.with_autocorrelation(autocorrelation)
    stages = [s if effect_size is None else replace(s, expected=None) for s in made.stages]
    question = partial(_question, effect_size, years, survey_cv)
    with open_runner(seed, workers, scheduler, executor) as runner:
        trials = [[Trials(question(s, r2), goal, runner) for r2 in GOALS] for s in stages]
        grid(trials[0][0].question.levers)  # Too large a grid is refused before any work.
        needed = years_needed(stages, trials)
        context = Context(
            of="stages",
            layout=LAYOUT,
            methods=(
                "Of log abundance and log recruitment, the more autocorrelated was simulated as an "
                "AR(1) series, and the other as a multiple of it plus an AR(1) remainder. The "
                f"index had lognormal survey error. {made.origin} Each series was tested as "
                "`stages` tests one index, with Pyper & Peterman's effective sample size and no "
                "allowance for trying several. The exact figures come from the distribution of "
                "the sample correlation, and hold if the years are known to be independent."
            ),
            settings={
                "autocorrelation": autocorrelation,
                "sd": sd,
                "recruits": recruits,
                "index": index,
                "logged": logged,
                "species": species,
                "variance": variance,
                "linked": linked,
                "density_dependence": density_dependence,
            },
            opening=opening(needed, trials[0][0]),
            tables={"years_needed": needed, "stages": _stages(stages)},
            checks=[
                *made.checks,
                _independent_years(stages, data is None),
                summary.observed_power(asks_fitted(effect_size)),
            ],
            inputs=made.inputs,
        )
        return power_result([detecting for detecting, *_ in trials], context)


def _refuse(values: Mapping[str, object], source: str) -> None:
    if idle := [flag for flag, value in values.items() if value]:
        raise InputError(f"{listing(idle)} cannot be used with {source}. Leave that out.")


def _question(
    effect_size: Numbers, length: Numbers, survey_cv: Numbers, stage: Stage, r2: float
) -> Question:
    sizes = effect_sizes(effect_size, stage.fitted, LARGEST_R)
    sizes = sizes or sorted({*_SIZES, stage.expected or 0.0})
    years = counts("--years", length, LEAST_PAIRS, limits.YEAR_SPAN)
    cvs = bounded("--survey-cv", survey_cv, 0, 100) or [stage.cv]
    reach = LEAST_PAIRS, _MOST_YEARS

    def task(design: Design, _alphas: np.ndarray) -> Trial:
        return Trial(stage, design["effect_size"], int(design["years"]), design["survey_cv"], r2)

    def exact(design: Design, alpha: float) -> float:
        rho = stage.surveyed(design["effect_size"], design["survey_cv"])
        return exact_power(rho, int(design["years"]), r2, alpha)

    def price(design: Design, costs: Mapping[str, float]) -> float:
        surveying = survey_cost(costs.get("survey", 0), design["survey_cv"])
        return design["years"] * (costs.get("year", 0) + surveying)

    return Question(
        name=stage.name,
        subject=f"a correlation of {stage.name} with recruitment",
        effect=Lever("effect_size", sizes, "r = {}", bounds=(0.01, LARGEST_R)),
        length=Lever("years", years or [stage.years, 2 * stage.years], "{} years", 2, reach, True),
        others=[Lever("survey_cv", cvs, "a survey CV of {}", 0.5, CV_RANGE, shrinks=True)],
        task=task,
        price=price,
        reason="A simulated series had no correlation. Check --sd and --survey-cv.",
        batch=500,
        expected=stage.expected,
        exact=exact,
    )


def _stages(stages: Sequence[Stage]) -> pd.DataFrame:
    rows = [(s.name, s.sd, s.autocorrelation, s.recruits_autocorrelation) for s in stages]
    columns = ["effect", "sd_log_abundance", "autocorrelation", "recruits_autocorrelation"]
    return pd.DataFrame(rows, columns=columns)


def _independent_years(stages: Sequence[Stage], assumed: bool) -> Check:
    if not assumed or any(stage.autocorrelation for stage in stages):
        return Check("independent_years", True, "The simulation allows for autocorrelation.")
    return Check(
        "independent_years",
        False,
        "The simulated years are independent, which flatters any design: good and poor year "
        "classes tend to come in runs. Add that, as in --autocorrelation 0.4.",
        SERIOUS,
    )
