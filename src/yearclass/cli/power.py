"""``yearclass power growth|survival|stages``."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option, Typer

from yearclass.cli import growth, shared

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
    data: Annotated[Path | None, Argument(metavar="[FILE]", help="As for growth.")] = None,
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
