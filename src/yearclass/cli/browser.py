"""``yearclass app``."""

from importlib.util import find_spec
from typing import Annotated

import typer

from yearclass import options
from yearclass.cli.commands import NO_VALUE
from yearclass.errors import InputError

_PORT = typer.Option("--port", help="The port on this computer; any free one.", metavar="N")
_NO_BROWSER = typer.Option("--no-browser", help="Only print the address.", metavar=NO_VALUE)


def command(
    port: Annotated[int | None, _PORT] = None, no_browser: Annotated[bool, _NO_BROWSER] = False
) -> None:
    """Work in your browser: drop in files, ask questions and read the reports."""
    if port is not None:
        options.whole("--port", port, 1, 65_535)
    if find_spec("shiny") is None:
        raise InputError(
            "The app needs Shiny. Run: pip install shiny (or, in a copy of the source, "
            'pip install ".[app]")'
        )
    from yearclass.app.serve import serve

    serve(port, browser=not no_browser)
