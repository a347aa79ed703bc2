"""The options that commands share, and the delivery of a result."""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

import yearclass
from yearclass.engine import progress
from yearclass.words import printable

if TYPE_CHECKING:
    from yearclass.report.result import Result


def _option(panel: str, flag: str, text: str, metavar: str | None = None) -> Any:
    return Option(flag, help=text, metavar=metavar, rich_help_panel=panel)


Sheet = Annotated[str | None, _option("Reading", "--sheet", "The sheet of a workbook.", "NAME")]
Where = Annotated[
    list[str] | None,
    _option("Reading", "--where", "Keep only rows with this value. Repeatable.", "COL=VALUE"),
]
Column = Annotated[
    list[str] | None,
    _option("Reading", "--column", "Name a column's part, as in year=Aar. Repeatable.", "PART=COL"),
]
Seed = Annotated[int, _option("Running", "--seed", "Seed of the random numbers.", "N")]
Resamples = Annotated[int, _option("Running", "--resamples", "Resamples for each test.", "N")]
Workers = Annotated[
    int | None, _option("Running", "--workers", "Cores to use; all by default.", "N")
]
Scheduler = Annotated[
    str | None, _option("Running", "--scheduler", "Run on this Dask scheduler.", "ADDRESS")
]
AsPublished = Annotated[
    bool, Option("--as-published", help="Follow the paper's procedure exactly.")
]
Json = Annotated[bool, _option("Output", "--json", "Print the result as JSON, and nothing else.")]
Out = Annotated[
    Path | None, _option("Output", "--out", "Save the report, tables and figures here.", "DIR")
]
Quiet = Annotated[bool, _option("Output", "--quiet", "No progress or notices; warnings stay.")]


def deliver(function: str | Callable[..., Result], arguments: dict[str, Any]) -> Result:
    """Call a public function with a command's arguments, then print and save its result.

    A command passes ``locals()``, since its options are named as the function's are. An option
    that was not given is left to the function's default.
    """
    from yearclass.report import folder, text

    given = {name: value for name, value in arguments.items() if value is not None}
    as_json, out = given.pop("json"), given.pop("out", None)
    progress.set_quiet(given.pop("quiet"))
    if out is not None:
        folder.check_free(out.expanduser(), ["report.html", "result.json"])
    call = getattr(yearclass, function) if isinstance(function, str) else function
    result: Result = call(**given)
    print(result.to_json() if as_json else text.answer(result), flush=True)
    if warnings := text.warnings(result):
        print(f"\n{warnings}", file=sys.stderr)
    if out is not None:
        progress.notice(printable(f"\nReport: {result.save(out)}"))
    return result
