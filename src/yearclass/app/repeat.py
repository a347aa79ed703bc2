"""The study file and the Python that repeat a run."""

import json
from collections.abc import Mapping
from typing import Any

from yearclass.declare.model import Analysis
from yearclass.study.file import FORMAT


def study_file(analysis: Analysis, arguments: Mapping[str, Any]) -> str:
    """A study of this one analysis."""
    lines = [
        "# In the folder that holds the data, run: yearclass run study.toml --out again",
        f"format = {FORMAT}",
        "",
        f"[{analysis.command.replace(' ', '.')}]",
        *(f"{name} = {_toml(value)}" for name, value in arguments.items()),
    ]
    return "\n".join(lines) + "\n"


def python(analysis: Analysis, arguments: Mapping[str, Any]) -> str:
    """A script that prints the answer and saves the report."""
    given = "".join(f"    {name}={value!r},\n" for name, value in arguments.items())
    call = f"yearclass.{analysis.function}(\n{given})".replace("(\n)", "()")
    return f"import yearclass\n\nresult = {call}\nprint(result)\nresult.save('again')\n"


def _toml(value: Any) -> str:
    """Text, numbers, switches and lists of them are written as in JSON, but for one character."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
