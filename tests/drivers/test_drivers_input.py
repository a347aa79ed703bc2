"""The command line, study files and bad input."""

import numpy as np
import pandas as pd
import pytest

import simulated_drivers as simulated
import yearclass
from support import refused

STOCK, COVARIATES = simulated.recruits(), simulated.yearly()


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    STOCK.to_csv("stock.csv", index=False)
    COVARIATES.to_csv("a.csv", index=False)
    simulated.yearly(1, ["prey"]).to_csv("b.csv", index=False)


@pytest.mark.parametrize(
    ("words", "count"),
    [
        ("stock.csv --covariates a.csv b.csv", 12),
        ("stock.csv --covariates a.csv --covariates b.csv", 12),
        ("stock.csv --covariates=a.csv b.csv --lag -1-0", 8),
        ("--covariates a.csv stock.csv --lag 0,2", 6),
        ("stock.csv --covariates a.csv b.csv --effect b.prey", 3),
    ],
)
def test_covariates_takes_several_files(cli, files, words, count):
    outcome = cli("drivers", "recruitment", *words.split(), "--resamples", "19", "--no-hindcast")
    assert f"any of {count} candidates" in outcome.out, outcome.err


def test_a_study_runs_it_and_asks_for_covariates(files, tmp_path):
    study, section = (
        tmp_path / "study.toml",
        'format = 1\n[drivers.recruitment]\ndata = "stock.csv"\n',
    )
    study.write_text(f'{section}covariates = ["a.csv", "b.csv"]\nlag = [0, 1]\nhindcast = false')
    (part,) = yearclass.run_study(study, workers=1).parts.values()
    assert set(part.tables["candidates"].covariate) == {"a.prey", "b.prey", "temperature", "wind"}
    study.write_text(section)
    with refused("covariates is missing"):
        yearclass.run_study(study)


MANY = pd.DataFrame(np.ones((66, 200))).add_prefix("site_").assign(year=COVARIATES.year)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"covariates": []}, "--covariates is missing"),
        ({"covariates": [COVARIATES, COVARIATES]}, "Give each file once"),
        ({"covariates": COVARIATES[["year"]]}, "no covariate"),
        ({"covariates": COVARIATES[:10]}, "cover 1960-1969"),
        ({"covariates": MANY, "lag": "-20-20"}, "8,200 candidates, past the limit of 5,000"),
        ({"covariates": COVARIATES.assign(wind=3), "effect": "wind"}, "constant"),
        ({"effect": "year"}, "straight line"),
        ({"effect": "pray"}, "Did you mean 'prey'"),
        ({"effect": "prey/0"}, "divides by zero"),
        ({"lag": "soon"}, "--lag is 'soon'"),
        ({"lag": 21}, "--lag"),
        ({"months": "6-8"}, "no covariate has a value for each month"),
        ({"months": "13"}, "--months is '13'"),
        ({"months": "6-8", "window": 3}, "--months and --window choose the seasons"),
        ({"since": 2015}, "--since is 2015"),
        ({"curve": "ricker"}, "no column of spawners"),
        ({"spawners": "adults"}, "adults"),
        ({"data": STOCK[:7]}, "a test needs 8"),
        ({"data": STOCK.assign(recruits=5.0)}, "do not vary"),
    ],
)
def test_bad_input_is_refused_with_its_cause(options, message):
    with refused(message):
        yearclass.recruitment_drivers(**{"data": STOCK, "covariates": COVARIATES} | options)


def test_short_surveys_and_sizes_are_refused():
    nothing = 0 * COVARIATES.set_index("year").prey
    surveys, lengths = simulated.surveys(nothing), simulated.lengths(nothing)
    with refused("Add years"):
        yearclass.survival_drivers(surveys[surveys.year < 1991], covariates=COVARIATES)
    with refused("Add years"):
        yearclass.growth_drivers(lengths[lengths.year < 1995], covariates=COVARIATES)
    with refused("--first-age"):
        yearclass.growth_drivers(lengths, covariates=COVARIATES, first_age=9)
