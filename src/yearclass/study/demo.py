"""Writes the example study, runs it, and sets the true values beside the estimates."""

from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any

from yearclass.engine import progress
from yearclass.report import folder, text
from yearclass.report.layout import ANSWER, Chart
from yearclass.report.result import Result
from yearclass.result import Record
from yearclass.study import haddock, haddock_files, simulated, truth
from yearclass.study.analysis import run_study
from yearclass.words import printable


def write_demo(directory: Path) -> Path:
    """Write the study file and its data, and return the study's path."""
    study = files("yearclass.study").joinpath("demo.toml").read_bytes()
    folder.write(directory, {"study.toml": study, **haddock_files.inputs(), **simulated.inputs()})
    return directory / "study.toml"


def run_demo(directory: Path, **options: Any) -> Result:
    """The example study's result, with tables of the truth."""
    study = write_demo(directory.expanduser())
    progress.notice(printable(f"Wrote {study} and its data. Copy it to start your own study."))
    result = run_study(study, **options)
    stock, others = truth.of_the_haddock(result.parts), truth.of_the_other_files(result.parts)
    headline = (
        "The demo's haddock stock is simulated, so its true values are known: "
        f"{stock.covered.sum()} of {len(stock)} lie within their intervals. The report's later "
        "analyses are examples on other data."
    )
    opening = (
        "Intervals are 95%, and 90% for forecasts. The analyses after the haddock's are of "
        f"small simulated files, for which {others.covered.sum()} of {len(others)} "
        "intervals hold the truth, and of Bradford's (1992) life tables. To be quick, the demo "
        "draws one figure of each analysis. `yearclass run study.toml --out DIR` draws them all."
    )
    return replace(
        result,
        headline=headline if result.tables["analyses"].completed.all() else result.headline,
        summary=f"{opening}\n{result.summary}",
        tables={"haddock_truth": stock, "truth": others, **result.tables},
        parts={name: _with_one_figure(part) for name, part in result.parts.items()},
    )


def brief_answer(result: Result) -> str:
    """What the terminal shows: the haddock's answers alone."""
    stock = {
        name.removeprefix(f"{haddock.NAME}-"): part
        for name, part in result.parts.items()
        if name.startswith(haddock.NAME)
    }
    return text.answer(replace(result, parts=stock))


def _with_one_figure(part: Result) -> Result:
    """Drawing every figure would take longer than all the analyses."""

    def charts(record: Record) -> list[Chart]:
        return [chart for chart in part._layout.charts(record) if chart.place == ANSWER]

    return replace(part, _layout=replace(part._layout, charts=charts))
