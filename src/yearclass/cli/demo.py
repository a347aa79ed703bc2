"""``yearclass demo``."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from yearclass.cli.run import StudySeed, deliver_study
from yearclass.cli.shared import Json, Out, Quiet, Scheduler, Workers


def command(
    directory: Annotated[
        Path, Argument(metavar="DIR", help="The folder to write; the report goes inside it.")
    ] = Path("yearclass-demo"),
    seed: StudySeed = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    json: Json = False,
    out: Out = None,
    quiet: Quiet = False,
) -> None:
    """Write an example study to copy from, and run it."""
    arguments = locals() | {"out": out or directory / "report"}
    from yearclass.study.demo import run_demo

    deliver_study(run_demo, arguments)
