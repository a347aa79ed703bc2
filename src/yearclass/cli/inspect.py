"""``yearclass inspect``."""

from pathlib import Path
from typing import Any

from yearclass.cli.delivery import JSON
from yearclass.declare import common, kinds
from yearclass.declare.model import Option

QUESTION = "How is my file read, and which command fits it?"
ARGUMENT = Option(
    "file", kinds.FILE, "A table, workbook, Lowestoft or RCT3 file.", "FILE", required=True
)
OPTIONS = (*common.OF_READING, JSON)


def run(file: Path, json: bool, **reading: Any) -> None:
    """Print how the file is read."""
    from yearclass.inspection.inspect import inspect

    inspection = inspect(file, **reading)
    print(inspection.to_json() if json else inspection.to_text())
