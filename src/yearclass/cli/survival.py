"""``yearclass survival``, and the options that describe its data."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from yearclass.cli import shared


def _data(flag: str, text: str, metavar: str | None = None) -> Any:
    return Option(flag, help=text, metavar=metavar, rich_help_panel="Surveys")


Abundance = Annotated[str | None, _data("--abundance", "The column of abundance.", "COL")]
Survey = Annotated[
    list[str] | None, _data("--survey", "Use only this survey or fleet. Repeatable.", "NAME")
]
Ages = Annotated[str | None, _data("--ages", "The age groups to use, as in 0-4.", "A-B")]
Timing = Annotated[
    float | None, _data("--timing", "The fraction of a year to add to whole ages.", "F")
]
Hatch = Annotated[
    str | None, _data("--hatch", "The day of hatching, to get ages from survey dates.", "MM-DD")
]
SameCatchability = Annotated[
    bool, _data("--same-catchability", "All surveys measure on one scale.")
]
Unweighted = Annotated[
    bool, _data("--unweighted", "Ignore any quality, cv, se or variance column.")
]
Group = Annotated[
    list[str] | None,
    Option(
        "--group",
        metavar="NAME=YEARS",
        help="A group of cohorts, as in high=1983,1989-1992. Repeatable. For several groupings, "
        "put the grouping and a colon before the name. Without it, groups are sought in the data.",
    ),
]
FromAge = Annotated[
    float | None,
    Option("--from-age", metavar="AGE", help="Survival runs from here; the youngest by default."),
]
ToAge = Annotated[
    float | None,
    Option("--to-age", metavar="AGE", help="Survival runs to here; 3, if the surveys span it."),
]


def command(
    data: Annotated[
        Path,
        Argument(metavar="FILE", help="Abundance by cohort or year and age, or a tuning file."),
    ],
    abundance: Abundance = None,
    survey: Survey = None,
    ages: Ages = None,
    timing: Timing = None,
    hatch: Hatch = None,
    same_catchability: SameCatchability = False,
    unweighted: Unweighted = False,
    group: Group = None,
    from_age: FromAge = None,
    to_age: ToAge = None,
    first_surveys: Annotated[
        int, Option(metavar="N", help="Predict each cohort from this many of its first surveys.")
    ] = 2,
    as_published: shared.AsPublished = False,
    sheet: shared.Sheet = None,
    where: shared.Where = None,
    column: shared.Column = None,
    seed: shared.Seed = 0,
    resamples: shared.Resamples = 999,
    workers: shared.Workers = None,
    scheduler: shared.Scheduler = None,
    json: shared.Json = False,
    out: shared.Out = None,
    quiet: shared.Quiet = False,
) -> None:
    """Does juvenile mortality differ by cohort and age?"""
    shared.deliver("fit_survival", locals())
