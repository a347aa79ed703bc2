"""``yearclass reproduce``."""

from typing import Annotated

from typer import Argument

from yearclass.cli.shared import Json, Out, Quiet, Scheduler, Seed, Workers, deliver


def command(
    paper: Annotated[
        str | None,
        Argument(help="bradford, mertz-myers, de-barros-toresen or shelton; all by default."),
    ] = None,
    seed: Seed = 0,
    workers: Workers = None,
    scheduler: Scheduler = None,
    json: Json = False,
    out: Out = None,
    quiet: Quiet = False,
) -> None:
    """Do we get the papers' numbers?"""
    deliver("reproduce", locals())
