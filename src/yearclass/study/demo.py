"""Writes the example study, runs it, and sets the true values beside the estimates."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any

import pandas as pd

from yearclass.engine import progress
from yearclass.report import folder
from yearclass.report.result import Result
from yearclass.study import simulated
from yearclass.study.analysis import run_study
from yearclass.words import printable

# For each analysis: its table, the column that names a row, and the column of the estimate.
_ESTIMATES = {
    "simulated-stages": ("correlations", "index", "r"),
    "simulated-forecast": ("forecasts", "year_class", "recruits"),
    "simulated-survival": ("survival", "level", "estimate"),
    "simulated-growth": ("parameters", "term", "estimate"),
}


def write_demo(directory: Path) -> Path:
    """Write the study file and its data, and return the study's path."""
    study = files("yearclass.study").joinpath("demo.toml").read_bytes()
    folder.write(directory, {"study.toml": study, **simulated.inputs()})
    return directory / "study.toml"


def run_demo(directory: Path, **options: Any) -> Result:
    """The example study's result, with a table of the truth."""
    study = write_demo(directory.expanduser())
    progress.notice(printable(f"Wrote {study} and its data. Copy it to start your own study."))
    result = run_study(study, **options)
    columns = ["name", "quantity", "true", "estimate", "low", "high"]
    truth = pd.DataFrame(_beside_truth(result.parts), columns=columns)
    truth["covered"] = (truth.low <= truth.true) & (truth.true <= truth.high)
    opening = (
        f"The stock is simulated, so its true values are known: {truth.covered.sum()} of "
        f"{len(truth)} lie within their intervals, which are 95%, and 90% for forecasts. The "
        "life tables are Bradford's (1992)."
    )
    summary = f"{opening}\n{result.summary}"
    headline = (
        "The demo's stock is simulated, so the report can set each estimate beside its true value. "
        + result.headline
    )
    return replace(
        result, headline=headline, summary=summary, tables={"truth": truth, **result.tables}
    )


def _beside_truth(parts: Mapping[str, Result]) -> Iterator[tuple[Any, ...]]:
    recruits = simulated.year_classes().set_index("year_class").recruits
    effects = {"capelin/cod": simulated.PREY_EFFECT, "temperature": simulated.TEMPERATURE_EFFECT}
    truths: list[tuple[str, Mapping[Any, Any]]] = [
        ("correlation of {}", simulated.true_correlations()),
        ("recruits of {}", recruits.to_dict()),
        ("survival to age 3, {}", {g: simulated.true_survival(g) for g in ("high", "low")}),
        ("{}", {"linf": simulated.LINF, "a": simulated.A, "k": simulated.K} | effects),
    ]
    for (name, (table, key, value)), (words, true) in zip(_ESTIMATES.items(), truths, strict=True):
        for row in parts[name].tables[table].to_dict("records") if name in parts else []:
            if (label := row[key]) in true:
                ends = row["low"], row["high"]
                yield name, words.format(label), float(true[label]), row[value], *ends
