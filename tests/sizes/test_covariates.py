"""Covariates, and their values that are yet to come."""

import numpy as np
import pandas as pd
import pytest

from support import numbers_not_found, refused, serious, words_printed
from yearclass import forecast_sizes
from yearclass.sizes.covariates import carried, completed


@pytest.fixture(scope="module")
def stock(simulate):
    return simulate(years=16, growth=0.02, effect=0.1)


@pytest.fixture(scope="module")
def result(stock):
    return forecast_sizes(stock[0], covariates=stock[1], effect="prey", lag=1, hindcast=True)


def widths(result):
    made = result.tables["forecasts"]
    return np.log(made["high"] / made["low"]).groupby(made["year"]).mean().to_numpy()


def test_a_planted_effect_is_recovered_and_helps(result):
    effect = result.tables["effects"].iloc[0]
    assert np.log1p(effect["percent"] / 100) / effect["sd"] == pytest.approx(0.1, rel=0.2)
    assert result.tables["findings"]["answer"].iloc[-1] == "yes"
    assert numbers_not_found(result) == set()
    assert words_printed(result) <= 130


def test_values_to_come_widen_the_intervals_unless_they_are_given(stock, result):
    sizes, prey = stock
    assert widths(result)[1] > 1.5 * widths(result)[0]
    scenario = pd.concat([prey, pd.DataFrame({"year": [2016, 2017], "prey": 9.0})])
    given = forecast_sizes(sizes, covariates=scenario, effect="prey", lag=1, hindcast=True)
    sizes_in_2017 = [r.tables["year_by_age"].iloc[1, 1:] for r in (given, result)]
    assert (sizes_in_2017[0] > 1.5 * sizes_in_2017[1]).all()
    assert "outside the range" in serious(given)["future_covariates"]
    assert given.tables["hindcast"].equals(result.tables["hindcast"])


def test_the_hindcast_knows_no_later_covariate_in_any_unit(stock, result):
    sizes, prey = (table[table["year"] <= 2011] for table in stock)
    prey = prey.assign(prey=273 + 40 * prey["prey"])
    then = forecast_sizes(sizes, covariates=prey, effect="prey", lag=1).tables["forecasts"]
    trial = result.tables["hindcast"].query("year - ahead == 2011 and method == 'default'")
    for column in ("size", "high"):
        assert trial[column].tolist() == pytest.approx(then[column].tolist(), rel=1e-6)


def test_a_series_is_forecast_as_an_autoregression():
    rng, x = np.random.default_rng(0), np.zeros(1002)
    for t in range(1, x.size):
        x[t] = 0.6 * x[t - 1] + rng.normal()
    x[-3:] = 3, np.nan, np.nan
    values, error = completed(x)
    assert values[-2:] == pytest.approx([1.8, 1.08], abs=0.2)
    assert error[-2:, -2:] == pytest.approx(np.array([[1, 0.6], [0.6, 1.36]]), rel=0.12)
    # Two years on, age 1 has had both shocks: e2 + (0.6 + kept) e1.
    assert carried(x, 0.5, np.ones(2)).sd[-1] ** 2 == pytest.approx([1.36, 2.21], rel=0.12)


def test_a_season_of_a_monthly_series(simulate):
    sizes, prey = simulate(years=9, effect=0.1)
    monthly = prey.merge(pd.DataFrame({"month": range(1, 13)}), how="cross")
    monthly["prey"] = monthly["prey"].where(monthly["month"].between(6, 8), 0.3 * monthly["month"])
    annual = forecast_sizes(sizes, covariates=prey, effect="prey").tables["year_by_age"]
    summer = forecast_sizes(sizes, covariates=monthly, effect="prey", months="6-8")
    assert summer.tables["year_by_age"].to_numpy() == pytest.approx(annual.to_numpy())


def test_covariates_that_cannot_be_used(stock):
    sizes, prey = stock
    for message, options in {
        "go together": {"covariates": prey},
        "--covariates and --effect": {"effect": "prey"},
        "allows for drift already": {"effect": "year"},
        "--lag applies to --covariates": {"lag": 1},
        "value in 5 years": {"covariates": prey[-5:], "effect": "prey"},
        "in every year used": {"covariates": prey.assign(prey=2.0), "effect": "prey"},
        "fixed by the rest": {"covariates": prey, "effect": ["prey", "2*prey"]},
        "Did you mean 'prey'": {"covariates": prey, "effect": "pray"},
    }.items():
        with refused(message):
            forecast_sizes(sizes, **options)
