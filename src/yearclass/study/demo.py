"""Writes the example study, runs it, and sets the true values beside the estimates."""

from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any

from yearclass.engine import progress
from yearclass.report import folder, text
from yearclass.report.layout import ANSWER, RESULTS, Chart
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
        f"The demo's haddock stock is simulated, so the truth is known: {stock.covered.sum()} of "
        f"{len(stock)} estimates hold it within their intervals."
    )
    opening = (
        "Intervals are 95%, and 90% for forecasts. The analyses after the haddock's show other "
        f"kinds of data: small simulated files, for which {others.covered.sum()} of {len(others)} "
        "intervals hold the truth, and Bradford's (1992) life tables. To be quick, the demo draws "
        "only the main figures. `yearclass run study.toml --out DIR` draws them all."
    )
    return replace(
        result,
        headline=headline if result.tables["analyses"].completed.all() else result.headline,
        summary=f"{opening}\n{result.summary}",
        tables={"haddock_truth": stock, "truth": others, **result.tables},
        parts={name: _with_main_figures(name, part) for name, part in result.parts.items()},
    )


def brief_answer(result: Result) -> str:
    """What the terminal shows: the haddock's answers, and a count of the other analyses."""
    stock = {
        name.removeprefix(f"{haddock.NAME}-"): part
        for name, part in result.parts.items()
        if name.startswith(haddock.NAME)
    }
    answers, others = text.answer(replace(result, parts=stock)), len(result.parts) - len(stock)
    return f"{answers}\n\nThe report has these, and {others} examples of other kinds of data."


def _with_main_figures(name: str, part: Result) -> Result:
    """Drawing every figure would take longer than all the analyses."""
    places = (ANSWER, RESULTS) if name.startswith(haddock.NAME) else (ANSWER,)

    def charts(record: Record) -> list[Chart]:
        return [chart for chart in part._layout.charts(record) if chart.place in places]

    return replace(part, _layout=replace(part._layout, charts=charts))
