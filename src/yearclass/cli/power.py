"""``yearclass power growth|survival|stages``."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option, Typer

from yearclass.cli import growth, shared, survival

app = Typer(help="Could I detect it, and what would it take?", no_args_is_help=True)


def _grid(text: str) -> Any:
    return Option(metavar="X,Y", help=text, rich_help_panel="Design (one value, or a grid)")


def _named(text: str, panel: str | None = None, metavar: str = "NAME=X") -> Any:
    return Option(metavar=metavar, help=f"{text} Repeatable.", rich_help_panel=panel)


Values = list[str] | None
Years = Annotated[Values, _grid("Years of data. The first value is the design as it stands.")]
Alpha = Annotated[Values, _grid("The test's level; 0.05 by default.")]
Target = Annotated[float, Option(help="The power to aim for.")]
Replicates = Annotated[
    int, Option(metavar="N", help="Simulated data sets for each design.", rich_help_panel="Running")
]
_NO_DATA = "Without data"


@app.command("growth")
def _growth(
    data: Annotated[Path | None, Argument(metavar="FILE", help="As for growth.")] = None,
    covariates: growth.Covariates = None,
    effect: growth.Effect = None,
    test: Annotated[Values, _named("Study only this effect.", metavar="EXPR")] = None,
    effect_size: Annotated[
        Values, _grid("Percent change of the asymptote per SD of the covariate, or: fitted.")
    ] = None,
    years: Years = None,
    aged: Annotated[Values, _grid("Fish aged per age and year, on average.")] = None,
    covariate_cv: Annotated[Values, _grid("Error added to every covariate, or NAME=CV.")] = None,
    alpha: Alpha = None,
    target: Target = 0.8,
    cost: Annotated[
        Values, _named("The cost of a year, fish, covariate, false-alarm or miss.")
    ] = None,
    noise: Annotated[
        Values, _named("Set the noise by fish, cell, year, cohort or growth; or autocorrelation.")
    ] = None,
    match_rss: Annotated[
        float | None, Option(metavar="RSS", help="Solve for the added error that gives this mean.")
    ] = None,
    parameter: Annotated[Values, _named("linf, k, a, or an effect as typed.", _NO_DATA)] = None,
    covariate: Annotated[
        Values, _named("Mean, SD and autocorrelation.", _NO_DATA, "NAME=M,SD[,R]")
    ] = None,
    size: growth.Size = None,
    cube_root: growth.CubeRoot = False,
    ages: growth.Ages = None,
    lag: growth.Lag = 0,
    first_age: growth.FirstAge = 3,
    fill: growth.Fill = None,
    as_published: shared.AsPublished = False,
    sheet: shared.Sheet = None,
    covariates_sheet: growth.CovariatesSheet = None,
    where: shared.Where = None,
    column: shared.Column = None,
    replicates: Replicates = 1000,
    resamples: shared.Resamples = 199,
    seed: shared.Seed = 0,
    workers: shared.Workers = None,
    scheduler: shared.Scheduler = None,
    json: shared.Json = False,
    out: shared.Out = None,
    quiet: shared.Quiet = False,
) -> None:
    """How large an effect on growth could I detect?"""
    shared.deliver("growth_power", locals())


@app.command("survival")
def _survival(
    data: Annotated[Path | None, Argument(metavar="FILE", help="As for survival.")] = None,
    effect_size: Annotated[
        Values, _grid("Difference in total mortality: ln of the survival ratio. Or: fitted.")
    ] = None,
    cohorts: Annotated[Values, _grid("Cohorts. The first is the design as it stands.")] = None,
    surveys: Annotated[Values, _grid("Surveys of each cohort.")] = None,
    survey_cv: Annotated[Values, _grid("The CV of one abundance estimate.")] = None,
    alpha: Alpha = None,
    target: Target = 0.8,
    cost: Annotated[Values, _named("The cost of a cohort, survey, false-alarm or miss.")] = None,
    noise: Annotated[
        Values, _named("cohort: SD of total mortality in a group. cruise: shared part of error.")
    ] = None,
    parameter: Annotated[Values, _named("m0, mr or shape.", _NO_DATA)] = None,
    abundance: survival.Abundance = None,
    survey: survival.Survey = None,
    ages: survival.Ages = None,
    timing: survival.Timing = None,
    hatch: survival.Hatch = None,
    same_catchability: survival.SameCatchability = False,
    unweighted: survival.Unweighted = False,
    group: Annotated[
        Values, _named("The two groups; halves by default.", metavar="NAME=YEARS")
    ] = None,
    from_age: survival.FromAge = None,
    to_age: survival.ToAge = None,
    sheet: shared.Sheet = None,
    where: shared.Where = None,
    column: shared.Column = None,
    replicates: Replicates = 1000,
    resamples: shared.Resamples = 199,
    seed: shared.Seed = 0,
    workers: shared.Workers = None,
    scheduler: shared.Scheduler = None,
    json: shared.Json = False,
    out: shared.Out = None,
    quiet: shared.Quiet = False,
) -> None:
    """How large a difference in survival could I detect?"""
    shared.deliver("survival_power", locals())


def _series(text: str, metavar: str = "COL") -> Any:
    return Option(metavar=metavar, help=text, rich_help_panel="From a FILE")


def _theory(text: str, metavar: str | None, *flag: str) -> Any:
    return Option(*flag, metavar=metavar, help=text, rich_help_panel="From a life table")


@app.command("stages")
def _stages(
    data: Annotated[Path | None, Argument(metavar="FILE", help="As for stages.")] = None,
    effect_size: Annotated[
        Values, _grid("Correlation of true log abundance with log recruitment, or: fitted.")
    ] = None,
    years: Years = None,
    survey_cv: Annotated[Values, _grid("The CV of the index.")] = None,
    alpha: Alpha = None,
    target: Target = 0.8,
    cost: Annotated[Values, _named("The cost of a year, survey, false-alarm or miss.")] = None,
    autocorrelation: Annotated[
        float | None, Option(metavar="R", help="Of both series, from one year to the next.")
    ] = None,
    sd: Annotated[
        float | None,
        Option(
            "--sd", metavar="SD", help="Of log abundance; 1 by default.", rich_help_panel=_NO_DATA
        ),
    ] = None,
    recruits: Annotated[str | None, _series("The column of recruits.")] = None,
    index: Annotated[Values, _series("An index. Repeatable; all by default.")] = None,
    logged: Annotated[Values, _series("A column that holds natural logs. Repeatable.")] = None,
    species: Annotated[str | None, _theory("cod, herring, anchovy or plaice.", "NAME")] = None,
    life_table: Annotated[Path | None, _theory("As for predictability.", "FILE")] = None,
    variance: Annotated[str | None, _theory("mertz-myers, bradford or fitted.", "RULE")] = None,
    linked: Annotated[bool, _theory("Correlate neighbouring stages.", None, "--linked")] = False,
    density_dependence: Annotated[float, _theory("Its strength, from 0 to 1.", "A")] = 0.0,
    sheet: shared.Sheet = None,
    where: shared.Where = None,
    column: shared.Column = None,
    replicates: Replicates = 1000,
    seed: shared.Seed = 0,
    workers: shared.Workers = None,
    scheduler: shared.Scheduler = None,
    json: shared.Json = False,
    out: shared.Out = None,
    quiet: shared.Quiet = False,
) -> None:
    """How many years would show what a survey predicts?"""
    shared.deliver("stages_power", locals())
