"""The three functions on simulated stocks whose drivers are known."""

import pickle

import numpy as np
import pandas as pd
import pytest

import figure_checks
import simulated_drivers as simulated
import yearclass
from simulated_drivers import YEARS, at
from support import numbers_not_found, serious, words_printed

QUICK = {"resamples": 199, "hindcast": False}
COVARIATES = simulated.yearly()
PREY = at(COVARIATES, "prey", YEARS - 1)


def search(stock, covariates=COVARIATES, **options):
    return yearclass.recruitment_drivers(stock, covariates=covariates, **QUICK | options)


def finding(result, question="any driver"):
    return result.tables["findings"].set_index("question").loc[question]


def winner(result):
    first = result.tables["candidates"].iloc[0]
    return first.covariate, first.months, first.lag


@pytest.fixture(scope="module")
def seasonal():
    months = simulated.monthly()
    winter = months.sst.rolling(3).mean()[(months.month == 2) & months.year.isin(YEARS - 1)]
    stock = simulated.recruits(0.8 * winter.to_numpy(), noise=0.2)
    return search(stock, [months, COVARIATES], hindcast=True)


def test_a_winter_is_found_among_all_seasons_with_its_size(seasonal):
    assert finding(seasonal).answer == "yes"
    assert winner(seasonal) == ("sst", "12-2", 1)
    table = seasonal.tables["candidates"]
    assert len(table) == 3 * (37 + 3)
    assert table.estimate[0] == pytest.approx(0.8, rel=0.15)
    assert (table.p <= table.p_search).all()
    assert finding(seasonal, "better forecasts (ratio of errors)").answer == "yes"


def test_a_result_is_brief_draws_and_is_stored(seasonal, tmp_path):
    assert words_printed(seasonal) <= 120
    assert not numbers_not_found(seasonal)
    assert figure_checks.faults(seasonal) == []
    (tmp_path / "result.json").write_text(seasonal.to_json(), "utf-8")
    assert yearclass.load(tmp_path).to_json() == pickle.loads(pickle.dumps(seasonal)).to_json()


def test_with_nothing_found_it_says_what_could_have_hidden():
    result = search(simulated.recruits(noise=0.6))
    assert finding(result).answer == "not shown"
    assert 1.8 < finding(result, "could have hidden: high against low").estimate < 3
    assert not numbers_not_found(result)


def test_units_and_orders_and_workers_change_nothing():
    stock = simulated.recruits(0.3 * PREY)
    first = search(stock, workers=1).tables["candidates"]
    files = [COVARIATES[["year", "wind"]], COVARIATES[["year", "temperature", "prey"]]]
    files[1] = files[1].assign(prey=273.15 + 1000 * files[1].prey).sample(frac=1, random_state=0)
    stock = stock.assign(recruits=stock.recruits / 1e6).sample(frac=1, random_state=0)
    second = search(stock, files, workers=3).tables["candidates"]
    per_unit = ["estimate", "uncorrected"]
    pd.testing.assert_frame_equal(first.drop(columns=per_unit), second.drop(columns=per_unit))
    assert first.estimate[0] == pytest.approx(1000 * second.estimate[0])


def test_a_shared_trend_is_no_driver():
    trending = COVARIATES.assign(
        wind=COVARIATES.wind + COVARIATES.year / 2, line=COVARIATES.year * 2
    )
    result = search(simulated.recruits((YEARS - 2000) / 8), trending)
    assert finding(result).answer == "not shown"
    assert "line" not in set(result.tables["candidates"].covariate)
    assert (
        "line could not be tested" in next(c for c in result.checks if c.name == "untested").message
    )


def test_a_near_copy_is_named_as_a_rival_even_if_short():
    copy = (COVARIATES.prey + 0.1 * COVARIATES.wind).where(COVARIATES.year > 2005)
    result = search(simulated.recruits(0.5 * PREY), COVARIATES.assign(krill=copy))
    assert winner(result) == ("prey", "", 1)
    assert "cannot tell prey from krill" in serious(result)["rivals"]


@pytest.mark.parametrize("curve", ["ricker", "beverton-holt"])
def test_what_acts_through_the_spawners_is_not_taken_for_a_driver(curve):
    ssb = 100 * np.exp(0.7 * at(COVARIATES, "wind", YEARS))
    effect = np.log(ssb) - (ssb / 400 if curve == "ricker" else np.log1p(ssb / 100))
    stock = simulated.recruits(effect, noise=0.05).assign(ssb=ssb)
    result = search(stock)
    assert (result.settings["curve"], finding(result).answer) == (curve, "not shown")
    assert winner(search(stock, curve="none")) == ("wind", "", 0)


def test_one_file_may_hold_the_stock_and_its_covariates():
    stock = simulated.recruits(0.5 * PREY).assign(prey=PREY)
    assert set(search(stock, stock).tables["candidates"].covariate) == {"prey"}


def test_since_retests_one_relation_on_later_years():
    stock = simulated.recruits(0.6 * PREY * (YEARS < 2003))
    result = search(stock, effect="prey", lag=1, since=2003)
    (only,) = result.tables["candidates"].itertuples()
    assert (only.years, only.p, only.estimate) == (18, only.p_search, only.uncorrected)
    assert finding(result).answer == "not shown"
    assert finding(result, "the same before 2003").low > 2
    assert not numbers_not_found(result)


def test_a_relation_that_turned_round_confirms_nothing():
    stock = simulated.recruits(0.6 * PREY * np.where(YEARS < 2003, 1, -1))
    assert "other way" in serious(search(stock, effect="prey", lag=1, since=2003))["stability"]


def test_a_hindcast_knows_nothing_of_later_years():
    stock = simulated.recruits(0.2 * PREY)
    whole, early = (search(s, hindcast=True).tables["hindcast"] for s in (stock, stock[:-10]))
    pd.testing.assert_frame_equal(whole[:-10], early)


def test_an_effect_may_span_files():
    prey, cod = (np.exp(COVARIATES.set_index("year")[[n]]) for n in ("prey", "wind"))
    stock = simulated.recruits(0.5 * np.log(prey.prey / cod.wind).loc[YEARS].to_numpy())
    result = search(
        stock, [prey.reset_index(), cod.reset_index()], effect=["log(prey/wind)", "prey"]
    )
    assert winner(result) == ("log(prey/wind)", "", 0)


def test_survival_follows_its_driver_and_not_that_of_recruitment():
    stock = simulated.surveys(
        -0.2 * COVARIATES.set_index("year").prey, on_strength=at(COVARIATES, "wind", YEARS)
    )
    result = yearclass.survival_drivers(stock, covariates=COVARIATES, resamples=199)
    table = result.tables["candidates"]
    assert winner(result) == ("prey", "", 0)
    assert table.estimate[0] == pytest.approx(-0.2, rel=0.15)
    assert table[table.covariate == "wind"].p_search.min() > 0.05
    assert finding(result, "better forecasts (ratio of errors)").answer == "yes"
    assert not numbers_not_found(result)


def test_growth_follows_its_driver_in_percent_of_size():
    stock = simulated.lengths(COVARIATES.set_index("year").temperature.shift(1))
    result = yearclass.growth_drivers(stock, covariates=COVARIATES, resamples=199)
    assert winner(result) == ("temperature", "", 1)
    one_centimetre = 100 / stock[stock.age == 5].length.mean()
    assert result.tables["candidates"].estimate[0] == pytest.approx(one_centimetre, rel=0.1)
    assert finding(result, "better forecasts (ratio of errors)").answer == "yes"
    assert not numbers_not_found(result)


def test_a_relation_that_is_one_shift_or_one_year_is_warned_of():
    regime, heat = 1.0 * (COVARIATES.year >= 2000), 1.0 * (COVARIATES.year == 1990)
    covariates = COVARIATES.assign(
        regime=regime + COVARIATES.wind / 50, heat=heat + COVARIATES.wind / 50
    )
    for name, check, year in (("regime", "regime_shift", "2000"), ("heat", "influence", "1990")):
        stock = simulated.recruits(at(covariates, name, YEARS) * 3, noise=0.1)
        result = search(stock, covariates, effect=name, lag=0)
        assert year in serious(result)[check]


# In the second case prey acts on both, and catchability alone is only 8 times as likely.
@pytest.mark.parametrize(("on_catch", "on_survival"), [(1, 0), (0.08, -0.1)])
def test_survival_is_not_claimed_where_catchability_fits_better(on_catch, on_survival):
    by_year = COVARIATES.set_index("year")
    stock = simulated.surveys(0.1 * by_year.wind + on_survival * by_year.prey)
    caught = np.exp(on_catch * at(COVARIATES, "prey", stock.year))
    stock = stock.assign(abundance=stock.abundance * caught)
    result = yearclass.survival_drivers(stock, covariates=COVARIATES, effect="prey", **QUICK)
    assert result.tables["candidates"].p_search[0] <= 0.05
    assert finding(result).answer == "cannot tell"
    assert "catchability" in serious(result)
