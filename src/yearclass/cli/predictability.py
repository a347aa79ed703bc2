"""``yearclass predictability``."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from yearclass.cli.shared import (
    Column,
    Json,
    Out,
    Quiet,
    Scheduler,
    Seed,
    Sheet,
    Where,
    Workers,
    deliver,
)


def _variance(text: str, metavar: str) -> Any:
    return Option(help=text, metavar=metavar, rich_help_panel="Variance of mortality")


def command(
    life_table: Annotated[
        Path | None, Argument(help="A row for each stage: stage, mortality (per day), days.")
    ] = None,
    species: Annotated[
        str | None,
        Option(help="cod, herring, anchovy or plaice, in place of a life table.", metavar="NAME"),
    ] = None,
    variance: Annotated[
        str | None,
        _variance("mertz-myers (the default), bradford or fitted. Overrides the table's.", "RULE"),
    ] = None,
    mortality_cv: Annotated[
        float | None, _variance("The CV of the mertz-myers rule; 0.2 by default.", "CV")
    ] = None,
    measurement_error: Annotated[
        float | None, _variance("Correct the variances for this sd of log abundance.", "SD")
    ] = None,
    samples: Annotated[
        int | None, _variance("Abundances behind each mortality estimate; 2 by default.", "N")
    ] = None,
    variability: Annotated[
        Path | None, _variance("Fit the rule to this table of means and variances.", "FILE")
    ] = None,
    egg_variance: Annotated[float | None, _variance("Variance of log egg production.", "V")] = None,
    linked: Annotated[
        bool, Option("--linked", help="Correlate neighbouring stages' mortalities.")
    ] = False,
    link: Annotated[
        list[str] | None,
        Option(help="Those correlations, as in 0.25,0.5,0; or one for all.", metavar="R"),
    ] = None,
    density_dependence: Annotated[
        float, Option(help="Its strength in the last stage, from 0 to 1.", metavar="A")
    ] = 0.0,
    survey_cv: Annotated[float, Option(help="The CV of a survey's index.", metavar="CV")] = 0.0,
    years: Annotated[int, Option(help="Years in the survey series.", metavar="N")] = 10,
    proxy: Annotated[
        list[str] | None,
        Option(
            help="A proxy's correlation with a stage's mortality. Repeatable.", metavar="STAGE=R"
        ),
    ] = None,
    early_stage: Annotated[
        str | None, Option(help="The stage whose length is varied.", metavar="STAGE")
    ] = None,
    sheet: Sheet = None,
    where: Where = None,
    column: Column = None,
    seed: Seed = 0,
    resamples: Annotated[
        int, Option(help="Simulated series.", metavar="N", rich_help_panel="Running")
    ] = 1000,
    workers: Workers = None,
    scheduler: Scheduler = None,
    json: Json = False,
    out: Out = None,
    quiet: Quiet = False,
) -> None:
    """How well could each stage predict recruitment?"""
    deliver("predictability", locals())
