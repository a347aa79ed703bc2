"""The ``yearclass`` command: its subcommands, and errors as messages and exit statuses."""

import atexit
import gc
import io
import os
import sys
from typing import Annotated, NoReturn

import typer

from yearclass.cli import bridge, browser, commands, demo, inspect
from yearclass.declare.catalogue import analyses
from yearclass.declare.model import START
from yearclass.errors import InputError, YearclassError
from yearclass.version import __version__
from yearclass.words import printable

app = typer.Typer(
    cls=commands.Group,
    help="What your surveys can and cannot show about recruitment, survival and growth. "
    "New here? Run: yearclass demo",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
commands.add(app, "demo", demo.QUESTION, START, demo.ARGUMENT, demo.OPTIONS, demo.run)
commands.add(
    app, "inspect", inspect.QUESTION, START, inspect.ARGUMENT, inspect.OPTIONS, inspect.run
)
app.command("app", cls=commands.Command, rich_help_panel=START)(browser.command)
commands.add_analyses(app, analyses().values())
app.command("r-bridge", hidden=True)(bridge.command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"yearclass {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version",
            help="Show the version.",
            metavar=commands.NO_VALUE,
            callback=_print_version,
            is_eager=True,
        ),
    ] = False,
) -> None:
    """Options that come before a subcommand."""


def main(arguments: list[str] | None = None) -> None:
    """Run the command line. It always ends by raising ``SystemExit``."""
    # The libraries load very many lasting objects. Searching them for garbage as often as Python
    # would, and again on leaving, takes a quarter of a short command's time.
    gc.set_threshold(10_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(arguments, prog_name="yearclass")
    except YearclassError as error:
        _stop(f"Error: {error._for_shell}", 2 if isinstance(error, InputError) else 1)
    except MemoryError:
        _stop("Error: out of memory. Use fewer rows, resamples or workers.", 1)
    except Exception as error:
        if os.environ.get("YEARCLASS_DEBUG"):
            raise
        _stop(
            f"Error: a fault in yearclass itself ({type(error).__name__}: {error}). Please report "
            "it, with the details that appear when YEARCLASS_DEBUG=1 is set.",
            1,
        )


def _stop(message: str, status: int) -> NoReturn:
    print(printable(message), file=sys.stderr)
    raise SystemExit(status)
