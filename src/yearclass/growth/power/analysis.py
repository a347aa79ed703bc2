"""``growth_power``: could an effect on growth have been detected, and what would it take?"""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace

import pandas as pd

from yearclass import options
from yearclass.declare.public import public
from yearclass.engine.runner import open_runner
from yearclass.errors import InputError
from yearclass.growth.comparison import GLS, chosen_method
from yearclass.growth.data import Request
from yearclass.growth.power import setup as setups
from yearclass.growth.power.checks import checks, short_series
from yearclass.growth.power.declaration import ANALYSIS
from yearclass.growth.power.figures import LAYOUT
from yearclass.growth.power.questions import Survey, question
from yearclass.growth.power.scenario import Driver, Scenario
from yearclass.growth.power.stated import from_statement
from yearclass.growth.tables import noise_table
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source
from yearclass.power import summary
from yearclass.power.question import Goal, Named, Numbers, asks_fitted
from yearclass.power.result import Context, power_result
from yearclass.power.trials import Trials
from yearclass.report.result import Result
from yearclass.words import number, suggestion

_KNOWN_NOISE = (
    "This power is somewhat too high. The simulated test knows the noise, which `growth` must "
    "estimate. That usually costs a few points, but can cost 15 or more, as in a short series."
)


@public(ANALYSIS)
def growth_power(
    data: Source | Result | None = None,
    *,
    covariates: Source | None = None,
    effect: str | Sequence[str] | None = None,
    test: str | Sequence[str] | None = None,
    effect_size: Numbers = None,
    years: Numbers = None,
    aged: Numbers = None,
    covariate_cv: Numbers | Mapping[str, float] = None,
    alpha: Numbers = 0.05,
    target: float = 0.8,
    cost: Named = None,
    noise: Named = None,
    match_rss: float | None = None,
    parameter: Named = None,
    covariate: Mapping[str, Sequence[float]] | Sequence[str] | None = None,
    months: str | None = None,
    size: str | None = None,
    cube_root: bool = False,
    ages: str | Sequence[float] | None = None,
    lag: int = 0,
    first_age: int = 3,
    fill: str | None = None,
    method: str | None = None,
    as_published: bool = False,
    sheet: str | None = None,
    covariates_sheet: str | None = None,
    where: Mapping[str, str | float] | Sequence[str] | None = None,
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
    """The power of ``fit_growth``'s test of each effect (or of those in ``test``).

    Give a result of ``fit_growth``, or its arguments. Without data, give ``parameter`` (linf, k,
    a and any effect), ``covariate`` (mean, SD and autocorrelation by name), ``ages``, ``years``
    and ``aged``.

    ``effect_size`` (percent of the asymptote per standard deviation), ``years``, ``aged``,
    ``covariate_cv`` and ``alpha`` each take one value or a grid, whose first is the design as it
    stands. ``noise`` sets the fish, cell, year, cohort, growth or drift noise, and ``match_rss``
    solves for the cell noise.
    ``cost`` prices a year, fish and covariate, or a false-alarm and a miss.
    """
    assert not isinstance(data, Result)  # It has been replaced by its data and options.
    request = Request(
        covariates=covariates,
        effect=effect,
        months=months,
        size=size,
        cube_root=cube_root,
        ages=ages,
        lag=lag,
        first_age=first_age,
        fill=fill,
        as_published=as_published,
        covariates_sheet=covariates_sheet,
        reading=ReadOptions(sheet, where, column, missing, header_row),
    )
    method = chosen_method(method, as_published)
    goal = Goal.of(alpha, target, replicates, resamples, cost, ["year", "fish", "covariate"])
    if not options.several(effect):
        raise InputError("Power needs an effect to look for. Give --effect, as in capelin/cod.")
    if data is not None and (parameter or covariate):
        raise InputError("--parameter and --covariate stand in for data. Give them or a FILE.")
    with open_runner(seed, workers, scheduler, executor) as runner:
        if data is None:
            setup = from_statement(request, parameter, covariate, years, aged, method, runner)
        else:
            setup = setups.from_data(data, request, method, runner)
        scenario = setups.with_noise(setup.scenario, noise)
        survey = Survey.of(scenario, years, aged, covariate_cv)
        closing = [_KNOWN_NOISE] if method == GLS else []
        if match_rss is not None:
            matched = setups.matching(survey.apply(scenario, survey.standing), match_rss, runner)
            scenario = replace(scenario, noise=matched.noise)
            added = number(matched.noise.cell)
            closing.append(f"Added error of {added} matches the stated residual.")
        setup = replace(setup, scenario=scenario)
        tested = _tested(scenario, test)
        questions = [question(setup, survey, j, effect_size, resamples) for j in tested]
        standing = survey.apply(scenario, survey.standing)
        noisiest = survey.apply(scenario, survey.noisiest)
        stated = {
            "method": method,
            "test": test,
            "noise": noise,
            "match_rss": match_rss,
            "parameter": parameter,
            "covariate": covariate,
        }
        context = Context(
            of="growth",
            layout=LAYOUT,
            methods=_methods(data is not None, method, as_published),
            settings=request.settings() | stated,
            closing=" ".join(closing),
            tables={
                "noise": noise_table(scenario.noise, drift=scenario.noise.drift > 0),
                "covariates": _drivers(standing),
            },
            checks=[
                *setup.checks,
                *checks(setup, tested, noisiest, runner.rng("checks")),
                *([short_series(standing.years)] if method == GLS else []),
                summary.observed_power(asks_fitted(effect_size)),
            ],
            inputs=setup.inputs,
        )
        return power_result([Trials(one, goal, runner) for one in questions], context)


def _tested(scenario: Scenario, test: str | Sequence[str] | None) -> list[int]:
    names = [effect.text for effect in scenario.effects]
    for name in options.several(test):
        if name not in names:
            raise InputError(f"--test {name!r} is not an --effect. {suggestion(name, names)}")
    return [j for j, name in enumerate(names) if name in (options.several(test) or names)]


def _drivers(scenario: Scenario) -> pd.DataFrame:
    def distribution(d: Driver) -> str:
        if d.slope or d.observed is not None:
            return "straight line" if d.slope else "as observed"
        return "lognormal" if d.logged else "normal"

    rows = [(d.name, distribution(d), d.mean, d.sd, d.persistence, d.cv) for d in scenario.drivers]
    columns = ["covariate", "distribution", "mean", "sd", "autocorrelation", "cv"]
    return pd.DataFrame(rows, columns=columns)


def _methods(from_data: bool, method: str, as_published: bool) -> str:
    origin = (
        "The curve, the other effects, the numbers aged and the noise by fish, cell, year, cohort "
        "and unexplained growth were taken from the fit to the data, and so were the covariates' "
        "spread and correlations. Longer series add complete years to the real ones, and shorter "
        "ones keep the latest. Covariate error is added to what the data already carry."
        if from_data
        else "The curve, covariates and noise were as stated."
    )
    manner = (
        "Covariates and their errors were normal, with floors, and the test shuffled years."
        if as_published
        else "Covariates were AR(1), with amounts "
        f"{'distributed as observed' if from_data else 'lognormal'} and lognormal errors. The test "
        "used surrogates."
    )
    test = "by least squares"
    if method == GLS:
        test = (
            "by generalised least squares, allowing for a trend, with the noise weighed once for "
            "each design"
        )
    return (
        "Mean sizes at age were simulated from the growth model, with Poisson numbers aged, "
        f"following Shelton, Fahrig & Millar. {origin} {manner} Each data set was tested within "
        f"itself {test}. Each test stopped once its verdict was certain."
    )
