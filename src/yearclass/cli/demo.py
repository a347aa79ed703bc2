"""``yearclass demo``."""

from pathlib import Path
from typing import Any

from yearclass.cli.delivery import DELIVERY, deliver
from yearclass.declare import kinds
from yearclass.declare.model import Option
from yearclass.study.declaration import OF_A_RUN

QUESTION = "Write an example study to copy from, and run it."
ARGUMENT = Option(
    "directory",
    kinds.FILE,
    "The folder to write; the report goes inside it.",
    "DIR",
    default=Path("yearclass-demo"),
)
OPTIONS = (*OF_A_RUN, *DELIVERY)


def run(directory: Path, out: Path | None = None, **arguments: Any) -> None:
    """Write the demo's files, and deliver its study."""
    from yearclass.study import demo

    deliver(
        lambda: demo.run_demo,
        brief=demo.brief_answer,
        directory=directory,
        out=out or directory / "report",
        **arguments,
    )
