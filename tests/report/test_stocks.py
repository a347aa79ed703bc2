"""The reports and figures of real stocks. To cover a new command, add its line to COMMANDS."""

from dataclasses import dataclass

import pytest

import figure_checks
import page_checks
from yearclass.cli.main import main
from yearclass.engine import progress
from yearclass.report import figures

# Four fleets with indices in millions; six fleets; rare huge year classes; a depleted stock; and
# one fleet, of late recruits. Each has its age at recruitment.
STOCKS = {"her-ns": 0, "ple-ns": 1, "had-gb": 1, "flw-snema": 1, "her-ice": 3}
COMMANDS = [
    "stages recruits.csv --tuning surveys.csv --recruit-age {age}",
    "forecast recruits.csv --tuning surveys.csv --recruit-age {age} --hindcast",
    "surveys surveys.csv",
    "drivers recruitment recruits.csv --covariates ../../climate/pdo.dat ../../climate/npgo.csv",
    "survival surveys.csv --resamples 39 --workers 1",
    "surveys surveys.csv",
    "growth weights.csv --resamples 39 --workers 1",
    "sizes weights.csv --hindcast",
]
CASES = {f"{line.split()[0]} {stock}": (line, stock) for line in COMMANDS for stock in STOCKS}


@dataclass
class Report:
    address: str
    figures: dict


@pytest.fixture(scope="module", params=CASES)
def report(request, data, tmp_path_factory):
    """A command's saved report, and its figures as they were laid out."""
    line, stock = CASES[request.param]
    out, drawn, compose = tmp_path_factory.mktemp("report"), {}, figures.compose

    def kept(chart, labels):
        drawn[chart.name] = compose(chart, labels)
        return drawn[chart.name]

    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit) as stop:
        patch.setattr(figures, "compose", kept)
        patch.setenv("YEARCLASS_DEBUG", "1")
        patch.chdir(data / "stocks" / stock)
        main([*line.format(age=STOCKS[stock]).split(), "--out", str(out)])
    progress.set_quiet(False)
    assert not stop.value.code
    return Report((out / "report.html").as_uri(), drawn)


def test_no_text_in_a_figure_overlaps_or_is_cut_off(report):
    assert report.figures
    found = {name: figure_checks.figure_faults(one) for name, one in report.figures.items()}
    assert {name: faults for name, faults in found.items() if faults} == {}


def test_the_answer_is_on_the_first_screen_and_nothing_is_cut_off(report, page):
    page.goto(report.address)
    for shown in page.locator("header :is(.headline, .findings, .serious, img):visible").all():
        box = shown.bounding_box()
        assert box["y"] + box["height"] <= 900
    assert page.locator("header img").count() == 1
    assert page_checks.faults(page) == []
