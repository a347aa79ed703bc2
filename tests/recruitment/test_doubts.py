"""Input that could give a confident wrong answer is refused, converted or warned of."""

import numpy as np
import pandas as pd
import pytest

import yearclass
from support import refused, serious


@pytest.fixture
def stock():
    """A simulated stock whose last year class has yet to recruit."""
    rng = np.random.default_rng(0)
    strength = rng.normal(size=24)
    larvae, age0, recruits = np.exp(6 + strength + rng.normal(0, [[1], [0.2], [0.1]], (3, 24)))
    recruits[-1] = np.nan
    return pd.DataFrame(
        {"year_class": 1990 + np.arange(24), "larvae": larvae, "age0": age0, "recruits": recruits}
    )


@pytest.fixture
def surveys(stock):
    """The same indices by year and age."""
    return pd.concat(
        pd.DataFrame({"year": stock.year_class + age, "age": age, "abundance": stock[name]})
        for age, name in enumerate(["larvae", "age0"])
    )


@pytest.fixture
def life_table():
    return pd.DataFrame({"mortality": [0.06, 0.16, 0.01], "days": [18, 10, 291]})


def warning(result, name):
    return "".join(check.message for check in result.checks if check.name == name and not check.ok)


def forecast_of(*arguments, **options):
    return yearclass.forecast(*arguments, **options).tables["forecasts"].recruits.iloc[0]


def test_minus_one_in_a_logged_index(stock):
    stock["age0"] = np.log(stock.age0)
    stock.loc[3, "age0"] = -1
    assert "write NA" in warning(yearclass.forecast(stock, logged="age0"), "columns")
    stock.loc[9, "age0"] = -1
    with refused("code for missing"):
        yearclass.forecast(stock, logged="age0")


def test_years_that_wrap_or_jump(stock):
    with refused("Write years in full"):
        yearclass.forecast(stock.assign(year_class=stock.year_class % 100))
    mistyped = yearclass.forecast(stock.replace({"year_class": {1998: 2098}}))
    assert "2013 to 2098" in warning(mistyped, "columns")


def test_logs_to_base_ten_are_converted(stock):
    logged = stock.assign(log10_r=np.log10(stock.recruits)).drop(columns="recruits")
    made = forecast_of(logged, recruits="log10_r", logged="log10_r")
    assert made == pytest.approx(forecast_of(stock))


@pytest.mark.parametrize("method", ["default", "rct3"])
def test_a_copy_of_recruitment_is_serious(stock, method):
    result = yearclass.forecast(stock.assign(twice=2 * stock.recruits), method=method)
    assert serious(result)["shared_source"].startswith("The correlation passes 0.999 for twice")
    assert not warning(yearclass.forecast(stock, method=method), "shared_source")


def test_a_high_r2_is_qualified_if_its_survey_has_not_come(stock):
    stock.loc[23, "age0"] = np.nan
    assert "That is with every survey" in yearclass.forecast(stock, hindcast=True).summary


def test_hindcasts_over_different_years_are_not_compared(stock):
    stock.loc[:11, "age0"] = np.nan
    result = yearclass.forecast(stock, index="age0", shrink=False, hindcast=True)
    assert "for RCT3 (in only the 8 that it could make" in result.summary


def test_surveys_by_age_keep_their_errors(stock, surveys):
    cv = np.linspace(0.05, 0.6, 24)
    by_age = surveys.assign(cv=np.tile(cv, 2))
    options = {"data": stock[["year_class", "recruits"]], "recruit_age": 1}
    made = forecast_of(tuning=by_age, **options)
    assert made == pytest.approx(forecast_of(stock.assign(larvae_cv=cv, age0_cv=cv)))
    assert made != pytest.approx(forecast_of(tuning=surveys, **options))


def test_ages_that_do_not_fit_the_recruitment(stock, surveys):
    recruits = stock[["year_class", "recruits"]].rename(columns={"recruits": "recruits_age2"})
    result = yearclass.forecast(recruits, tuning=surveys, recruit_age=0, ages="0-1")
    assert "is named recruits_age2" in warning(result, "columns")
    assert "after recruitment at age 0: survey age 1" in warning(result, "columns")


def test_a_table_by_age_needs_no_tuning_flag(surveys):
    target = {"recruits": "survey age 1"}
    assert forecast_of(surveys, **target) == forecast_of(tuning=surveys, **target)


def test_error_columns_that_may_be_something_else(stock):
    other_survey = yearclass.compare_stages(stock.assign(age0_SE=stock.age0 * 1.2))
    assert "another survey" in warning(other_survey, "columns")
    raw = stock.assign(age0=np.log(stock.age0), age0_se=0.1)
    assert "log scale" in warning(yearclass.compare_stages(raw, logged="age0"), "columns")


def test_key_factors_are_withheld_for_what_is_no_stage(stock):
    assert "key factor" in yearclass.compare_stages(stock, index="age0").summary
    inverse = yearclass.compare_stages(stock.assign(age0=1 / stock.age0), index="age0")
    assert "key factor" not in inverse.summary
    logged = stock.assign(temp=np.log(stock.age0))
    assert "only if temp" in yearclass.compare_stages(logged, index="temp", logged="temp").summary


@pytest.mark.parametrize("name", ["mortality_sd", "sd_mortality", "M_sd", "std"])
def test_a_life_tables_spread_by_other_names(life_table, name):
    named, plain = (
        yearclass.predictability(life_table.assign(**{column: [0.01, 0.1, 0.001]}), resamples=19)
        for column in (name, "sd")
    )
    pd.testing.assert_frame_equal(named.tables["stages"], plain.tables["stages"])


def test_a_life_table_that_is_not_as_it_seems(life_table):
    unread = yearclass.predictability(life_table.assign(sigma=0.01), resamples=19)
    assert "sigma was not used" in warning(unread, "own_variances")
    with refused("in weeks"):
        yearclass.predictability(life_table.rename(columns={"days": "duration (weeks)"}))


def test_an_error_column_named_as_an_index(stock):
    result = yearclass.compare_stages(stock.assign(age0_se=stock.age0 / 5), index="age0_se")
    assert "named like an error" in warning(result, "columns")


def test_a_large_correction_for_past_errors_is_explained(stock):
    assert "alone would give" not in yearclass.forecast(stock).summary
    stock.loc[17:, "recruits"] /= 5
    result = yearclass.forecast(stock)
    made = result.tables["forecasts"].iloc[0]
    assert made.recruits < 0.7 * made.pooled
    assert "alone would give" in result.summary
