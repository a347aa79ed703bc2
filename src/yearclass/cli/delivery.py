"""Runs an analysis for the command line, then prints and saves its result."""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from yearclass.declare import kinds
from yearclass.declare.common import OUTPUT
from yearclass.declare.model import Option
from yearclass.engine import progress
from yearclass.words import printable

if TYPE_CHECKING:
    from yearclass.report.result import Result

JSON = Option("json", kinds.SWITCH, "Print JSON, and nothing else.", default=False, group=OUTPUT)
DELIVERY = (
    Option("out", kinds.FILE, "Save the report, tables and figures here.", "DIR"),
    Option("full", kinds.SWITCH, "Print the whole account, with every note.", default=False),
    JSON,
    Option(
        "quiet", kinds.SWITCH, "No progress or notices; warnings stay.", default=False, group=OUTPUT
    ),
)


def deliver(
    load: Callable[[], Callable[..., Result]],
    *,
    json: bool,
    full: bool,
    quiet: bool,
    out: Path | None = None,
    brief: Callable[[Result], str] | None = None,
    **arguments: Any,
) -> None:
    """Call the function that ``load`` imports. A study that is incomplete exits with status 1."""
    from yearclass.report import folder, text

    progress.set_quiet(quiet)
    if out is not None:
        folder.check_free(out.expanduser(), ["report.html", "result.json"])
    result = load()(**arguments)
    if json:
        print(result.to_json(), flush=True)
    elif full:
        print(text.full_answer(result, result._layout), flush=True)
    else:
        print((brief or text.answer)(result), flush=True)
    if warnings := (text.full_warnings if full else text.warnings)(result):
        print(f"\n{warnings}", file=sys.stderr, flush=True)
    if not (json or full):
        more = "--full shows more." if out else "--full shows more; --out DIR writes the report."
        print(f"\n{text.tally(result)} {more}".replace("\n ", "\n"), flush=True)
    if out is not None:
        progress.notice(printable(f"Report: {result.save(out)}"))
    if result.analysis == "study" and not result.tables["analyses"].completed.all():
        raise typer.Exit(1)
