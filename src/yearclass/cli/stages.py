"""``yearclass stages``."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from yearclass.cli.shared import Column, Json, Out, Quiet, Sheet, Where, deliver


def command(
    data: Annotated[
        Path, Argument(metavar="FILE", help="A row for each year class: recruits and indices.")
    ],
    recruits: Annotated[str | None, Option(help="The column of recruits.", metavar="COL")] = None,
    index: Annotated[
        list[str] | None,
        Option(help="An index; repeat it, youngest stage first. All by default.", metavar="COL"),
    ] = None,
    logged: Annotated[
        list[str] | None,
        Option(help="A column that already holds natural logs. Repeatable.", metavar="COL"),
    ] = None,
    tried: Annotated[
        int | None,
        Option(help="How many indices you have tried in all, these included.", metavar="N"),
    ] = None,
    sheet: Sheet = None,
    where: Where = None,
    column: Column = None,
    json: Json = False,
    out: Out = None,
    quiet: Quiet = False,
) -> None:
    """How well do my surveys predict recruitment?"""
    deliver("compare_stages", locals())
