"""``yearclass growth``, and the options that ``power growth`` shares with it."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from yearclass.cli import shared

Covariates = Annotated[
    Path | None, Option(metavar="FILE", help="Prey, density or temperature; a row a year.")
]
Effect = Annotated[
    list[str] | None,
    Option(metavar="EXPR", help="A column, ratio (capelin/cod), product or log. Repeatable."),
]
Size = Annotated[str | None, Option(metavar="COL", help="The column of sizes.")]
CubeRoot = Annotated[bool, Option("--cube-root", help="Sizes are weights: fit their cube root.")]
Ages = Annotated[str | None, Option(metavar="1-8", help="The youngest and oldest age to use.")]
Lag = Annotated[int, Option(help="Years from covariate to size: 0 in autumn, 1 in winter.")]
FirstAge = Annotated[int, Option(help="The first age that the environment affects.")]
Fill = Annotated[str | None, Option(metavar="linear", help="Interpolate gaps in the covariates.")]
CovariatesSheet = Annotated[
    str | None, Option(metavar="NAME", help="The covariates' sheet.", rich_help_panel="Reading")
]


def command(
    data: Annotated[
        Path, Argument(metavar="FILE", help="Mean size by year and age, or a row a fish.")
    ],
    covariates: Covariates = None,
    effect: Effect = None,
    size: Size = None,
    cube_root: CubeRoot = False,
    ages: Ages = None,
    lag: Lag = 0,
    first_age: FirstAge = 3,
    fill: Fill = None,
    as_published: shared.AsPublished = False,
    sheet: shared.Sheet = None,
    covariates_sheet: CovariatesSheet = None,
    where: shared.Where = None,
    column: shared.Column = None,
    resamples: shared.Resamples = 1999,
    seed: shared.Seed = 0,
    workers: shared.Workers = None,
    scheduler: shared.Scheduler = None,
    json: shared.Json = False,
    out: shared.Out = None,
    quiet: shared.Quiet = False,
) -> None:
    """Do prey, density or temperature drive growth?"""
    shared.deliver("fit_growth", locals())
