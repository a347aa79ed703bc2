"""``yearclass inspect``."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from yearclass.cli.shared import Column, Json, Sheet, Where


def command(
    file: Annotated[
        Path, Argument(help="A table, workbook, Lowestoft or RCT3 file.", metavar="FILE")
    ],
    sheet: Sheet = None,
    where: Where = None,
    column: Column = None,
    json: Json = False,
) -> None:
    """How is my file read, and which command fits it?"""
    from yearclass.study.inspection import inspect_file

    inspection = inspect_file(file, sheet=sheet, where=where, column=column)
    print(inspection.to_json() if json else inspection.to_text())
