"""The hidden command behind the R package: a request in one JSON file, its reply in another.

Files spare R the quoting and code pages of Windows' command line. A request names a ``task``:

    call    ``function`` and ``arguments``; an argument ``{"saved_result": PATH}`` is loaded
    save    ``result``, the path of its JSON, and ``directory``
    plot    ``result``, and the names or positions of the ``figures`` to draw, or null for all
"""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yearclass
from yearclass.declare.wording import for_python
from yearclass.errors import InputError, YearclassError
from yearclass.words import printable, suggestion

if TYPE_CHECKING:
    from yearclass.report.result import Result

_DOTS_AN_INCH = 200


def command(request: Path, reply: Path) -> None:
    """Answer a request from the R package."""
    asked = json.loads(request.read_bytes())
    try:
        if asked["version"].split(".")[:2] != yearclass.__version__.split(".")[:2]:
            raise InputError(
                f"The R package has version {asked['version']}, and the yearclass command "
                f"{yearclass.__version__}. Install both from the same copy of yearclass."
            )
        tasks = {"call": _call, "save": _save, "plot": _plot}
        answer = tasks[asked["task"]](asked, reply.parent)
    except YearclassError as error:
        answer = {"error": _for_r(error._for_shell), "input": isinstance(error, InputError)}
    reply.write_text(json.dumps(answer), "utf-8")


def _for_r(message: str) -> str:
    return re.sub(
        r"=(True|False)\b", lambda match: match[0].upper(), for_python(printable(message))
    )


def _call(asked: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    import pandas as pd

    arguments = {
        name: yearclass.load(value["saved_result"])
        if isinstance(value, dict) and "saved_result" in value
        else value
        for name, value in dict(asked["arguments"]).items()
    }
    made = getattr(yearclass, asked["function"])(**arguments)
    if isinstance(made, pd.DataFrame):
        return {"table": json.loads(made.to_json(orient="records", double_precision=15))}
    if isinstance(made, yearclass.Result):
        return _described(made)
    return {"json": made.to_json(), "brief": made.to_text()}


def _described(result: Result) -> dict[str, Any]:
    from yearclass.report import text
    from yearclass.result import SERIOUS

    parts = {"": result} | {f"{name}: ": part for name, part in result.parts.items()}
    full = [text.full_answer(result, result._layout, _for_r), text.full_warnings(result, _for_r)]
    return {
        "json": result.to_json(),
        "brief": text.brief(result, _for_r),
        "full": "\n\n".join(filter(None, full)),
        "serious": [
            name + _for_r(check.message)
            for name, part in parts.items()
            for check in part._failed(SERIOUS)
        ],
    }


def _save(asked: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    return {"report": str(yearclass.load(asked["result"]).save(asked["directory"]))}


def _plot(asked: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """Each figure as a file of red, green and blue bytes, which R shows with no further package."""
    import numpy as np
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    from yearclass.report import figures

    charts = yearclass.load(asked["result"])._charts()
    by_position: dict[Any, Any] = dict(enumerate(charts, 1))
    drawn: list[dict[str, Any]] = []
    for wanted in charts if asked["figures"] is None else asked["figures"]:
        if (name := by_position.get(wanted, wanted)) not in charts:
            raise InputError(f"There is no figure {wanted!r}. {suggestion(str(wanted), charts)}")
        figure = figures.compose(*charts[name])
        figure.set_dpi(_DOTS_AN_INCH)
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        pixels, path = np.asarray(canvas.buffer_rgba())[..., :3], folder / f"{len(drawn)}.rgb"
        path.write_bytes(pixels.tobytes())
        drawn.append({"path": str(path), "height": pixels.shape[0], "width": pixels.shape[1]})
    return {"names": list(charts), "figures": drawn}
