"""``yearclass run``."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from yearclass.cli.shared import Json, Out, Quiet, Scheduler, Workers, deliver

StudySeed = Annotated[
    int | None, Option(metavar="N", help="In place of the study's.", rich_help_panel="Running")
]


def command(
    study: Annotated[Path, Argument(metavar="STUDY.toml", help="`yearclass demo` writes one.")],
    seed: StudySeed = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    json: Json = False,
    out: Out = None,
    quiet: Quiet = False,
) -> None:
    """Run a study file: any set of analyses for one stock, in one report."""
    deliver_study("run_study", locals())


def deliver_study(function: Any, arguments: dict[str, Any]) -> None:
    """Deliver what was completed, and exit with status 1 if anything was not."""
    if not deliver(function, arguments).tables["analyses"].completed.all():
        raise Exit(1)
