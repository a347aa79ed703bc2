"""``yearclass forecast``."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from yearclass.cli.shared import Column, Json, Out, Quiet, Sheet, Where, deliver


def _by_age(metavar: str, text: str) -> Any:
    return Option(help=text, metavar=metavar, rich_help_panel="Surveys by year and age")


def _rct3(metavar: str | None, text: str) -> Any:
    return Option(help=text, metavar=metavar, rich_help_panel="RCT3")


def command(
    data: Annotated[
        Path | None,
        Argument(
            metavar="FILE", help="Recruitment and indices by year class, or an RCT3 or tuning file."
        ),
    ] = None,
    recruits: Annotated[str | None, Option(metavar="COL", help="The recruitment.")] = None,
    index: Annotated[
        list[str] | None,
        Option(metavar="COL", help="A survey, in order of arrival; all by default. Repeatable."),
    ] = None,
    year_class: Annotated[
        list[int] | None,
        Option(metavar="Y", help="What to forecast; by default all yet to recruit. Repeatable."),
    ] = None,
    method: Annotated[str, Option(metavar="NAME", help="default or rct3.")] = "default",
    logged: Annotated[
        list[str] | None, Option(metavar="COL", help="A column that holds logs. Repeatable.")
    ] = None,
    hindcast: Annotated[
        bool, Option("--hindcast", help="Score both methods on past year classes.")
    ] = False,
    tuning: Annotated[
        Path | None, _by_age("FILE", "A Lowestoft tuning file, or a table by year and age.")
    ] = None,
    recruit_age: Annotated[
        int | None, _by_age("AGE", "The age at recruitment. Year class = year - age.")
    ] = None,
    ages: Annotated[
        str | None, _by_age("0-2", "The ages to use; by default up to recruitment.")
    ] = None,
    regression: Annotated[str, _rct3("NAME", "calibration or predictive.")] = "calibration",
    taper_power: Annotated[float, _rct3("P", "Power of the time taper; 0 for none.")] = 3.0,
    taper_years: Annotated[int, _rct3("N", "Range of the time taper.")] = 20,
    shrink: Annotated[bool, _rct3(None, "Shrink towards the mean.")] = True,
    min_se: Annotated[float, _rct3("S", "Least standard error of a survey.")] = 0.2,
    min_points: Annotated[int, _rct3("N", "Fewest pairs for a regression.")] = 3,
    survey_weight: Annotated[
        list[str] | None, _rct3("COL=W", "Multiply a survey's weight. Repeatable.")
    ] = None,
    sheet: Sheet = None,
    where: Where = None,
    column: Column = None,
    json: Json = False,
    out: Out = None,
    quiet: Quiet = False,
) -> None:
    """How large is the coming year class?"""
    deliver("forecast", locals())
