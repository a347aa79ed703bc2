"""Power for survival."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from support import refused
from yearclass import fit_survival, survival_power

AGES = np.linspace(0.4, 3, 5)
LOSS = 0.4 * ((AGES / 0.4) ** -2 - 1) / -2  # h(t) at shape 3.
HIGH = [2000, 2003, 2005, 2006, 2009]


def stock(seed, difference, cohorts=10, spread=0.0):
    rng, rows = np.random.default_rng(seed), []
    for year in range(2000, 2000 + cohorts):
        extra = difference * (0.5 - (year in HIGH)) + spread * rng.normal()
        logs = 10 + rng.normal() - 0.4 * AGES - (4.2 + extra / LOSS[-1]) * LOSS
        seen = np.exp(logs + np.sqrt(np.log1p(0.3**2)) * rng.normal(size=5))
        rows.append(pd.DataFrame({"year_class": year, "age": AGES, "abundance": seen}))
    return pd.concat(rows)


@pytest.fixture(scope="module")
def table():
    return survival_power(effect_size="0,0.5,1", cohorts="10,20", replicates=400).tables["power"]


def test_power_is_alpha_without_an_effect_and_rises_with_effect_and_cohorts(table):
    grid = table.pivot(index="cohorts", columns="effect_size", values="power")
    assert (abs(grid[0] - 0.05) < 3.3 * np.sqrt(0.05 * 0.95 / 400)).all()
    assert (np.diff(grid, axis=1) > 0).all()
    assert grid[0.5][20] > grid[0.5][10]


def test_power_is_that_of_a_t_test_on_each_cohorts_own_estimate(table):
    error = np.sqrt(np.log1p(0.3**2) / np.sum((LOSS - LOSS.mean()) ** 2)) * LOSS[-1]
    expected = stats.ncf.sf(stats.f.isf(0.05, 1, 8), 1, 8, (0.5 / error) ** 2 * 10 / 4)
    row = table.query("effect_size == 0.5 and cohorts == 10").iloc[0]
    assert row.power == pytest.approx(expected, abs=3 * 1.1 * np.sqrt(0.25 / 400))
    assert row.recovered == pytest.approx(1, abs=4 * row.recovered_se)


def test_power_agrees_with_running_survival_on_simulated_files(table):
    rejected = []
    for seed in range(40):
        tests = fit_survival(stock(seed, 0.5), group={"high": HIGH}, resamples=39).tables["tests"]
        rejected.append(tests.query("question == 'groups'").p.iloc[0] <= 0.05)
    power = table.query("effect_size == 0.5 and cohorts == 10").power.iloc[0]
    assert abs(np.mean(rejected) - power) < 3 * np.sqrt(0.25 * (1 / 40 + 1 / 400))


def test_data_give_the_noise_and_the_fitted_difference():
    result = survival_power(
        stock(0, 2.0, cohorts=40, spread=0.6),
        group={"high": HIGH},
        effect_size="fitted",
        cohorts=40,
        replicates=20,
    )
    row = result.tables["power"].iloc[0]
    assert row.survey_cv == pytest.approx(0.3, rel=0.2)
    assert row.effect_size == pytest.approx(2, abs=0.95)  # Three standard errors.
    assert result.tables["stock"].set_index("term").value["cohort"] == pytest.approx(0.6, rel=0.4)
    assert any(check.name == "observed_power" and not check.ok for check in result.checks)


def test_workers_change_nothing():
    results = {survival_power(replicates=30, workers=n).to_json() for n in (1, 3)}
    assert len(results) == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cohorts": 3, "surveys": 2}, "too little over"),
        ({"ages": "0-3"}, "above 0"),
        ({"group": "high=1990"}, "can only describe a FILE"),
        ({"parameter": ["m_0=3"]}, "Did you mean 'm0'"),
        ({"survey_cv": -1}, "--survey-cv is"),
        ({"data": stock(0, 0), "effect_size": "fitted"}, "needs groups"),
        ({"data": stock(0, 0), "group": ["a=2000", "b=2001"]}, "two groups"),
    ],
)
def test_bad_options(options, message):
    with refused(message):
        survival_power(replicates=20, **options)
