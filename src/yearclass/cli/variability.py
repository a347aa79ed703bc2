"""``yearclass variability``."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from yearclass.cli.shared import Column, Json, Out, Quiet, Sheet, Where, deliver


def command(
    data: Annotated[
        Path | None,
        Argument(
            metavar="FILE",
            help="Columns mortality (per day) and variance; also years, stage and species if "
            "known. Bradford's appendix by default.",
        ),
    ] = None,
    sheet: Sheet = None,
    where: Where = None,
    column: Column = None,
    json: Json = False,
    out: Out = None,
    quiet: Quiet = False,
) -> None:
    """How does the variance of mortality follow its mean?"""
    deliver("fit_variability", locals())
