"""What growth says, and which warnings stand beside it."""

import numpy as np
import pandas as pd
import pytest

import figure_checks
from support import numbers_not_found, refused, serious, words_printed
from yearclass import fit_growth, growth_power, load

RATIO = "walleye_pollock_biomass_kt/pacific_cod_biomass_kt"


def fit(sizes, covariates, **options):
    return fit_growth(
        sizes, covariates=covariates, **{"effect": "temp", "resamples": 199} | options
    )


def test_each_effect_is_found_as_typed_in_natural_units(stock):
    sizes, covariates = stock(noise=0.3, effects=(0.05, 0))
    result = fit(sizes, covariates, effect=["temp", "log( prey / cod )"])
    rows = result.tables["findings"]
    assert rows.question.tolist() == ["temp", "log( prey / cod )"]
    assert rows.answer.tolist() == ["yes", "not shown"]
    truth = 100 * 0.05 * (1 - np.exp(-0.2)) * np.ptp(covariates.temp.quantile([0.1, 0.9]))
    assert rows.low[0] < truth < rows.high[0]
    assert rows.unit[0].startswith("cm at age 5")
    assert result.headline.startswith("Growth is faster when temp is higher")
    assert not serious(result)
    assert figure_checks.faults(result) == []


@pytest.mark.parametrize("option", [{"method": "least-squares"}, {"as_published": True}])
def test_least_squares_can_give_the_answer(stock, option):
    tables = fit(*stock(), **option).tables
    found, released = tables["findings"].iloc[0], tables["effects"].iloc[0]
    assert found.p == tables["tests"].p[0]
    ends = [released.one_year, released.one_year_low, released.one_year_high]
    assert [found.estimate, found.low, found.high] == ends


def test_the_published_procedure_is_not_generalised_least_squares(stock):
    with refused("--as-published fits by least squares"):
        fit(*stock(), method="gls", as_published=True)


def test_a_shared_trend_is_not_taken_for_an_effect(stock):
    misled = {None: 0, "least-squares": 0}
    for seed in range(8):
        sizes, covariates = stock(seed, effects=(0, 0), years=30, ages=5)
        sizes["length_cm"] *= 1 + 0.004 * (sizes.year - 2015)
        covariates["temp"] += 0.2 * covariates.year
        for method in misled:
            result = fit(sizes, covariates, method=method)
            if result.tables["findings"].answer[0] == "yes":
                misled[method] += 1
                if method:
                    assert "a trend over the years could explain that" in result.headline
                    assert "covariate_trend" in serious(result)
    assert misled[None] <= 2 < 6 <= misled["least-squares"]


@pytest.mark.parametrize("method", [None, "least-squares"])
def test_on_bering_cod_the_reversal_stands_beside_the_answer(data, method):
    folder = data / "bering-cod"
    options = {"effect": [RATIO, "bottom_temp_c"], "ages": "1-8", "resamples": 999}
    result = fit(folder / "length_at_age.csv", folder / "covariates.csv", method=method, **options)
    assert f"reverses the effect of {RATIO}" in serious(result)["covariate_trend"]
    assert (result.tables["findings"].estimate[0] > 0) == (method is None)
    assert words_printed(result) <= 120


@pytest.mark.parametrize("method", [None, "least-squares"])
def test_a_simulated_reversal_by_a_trend_stands_beside_the_answer(stock, method):
    sizes, covariates = stock(effects=(0.03, 0), years=25, ages=5, noise=0.3)
    sizes["length_cm"] *= 1 + 0.01 * (sizes.year - 2012)  # Fish grow larger as the sea cools.
    covariates["temp"] -= 0.3 * (covariates.year - 2012)
    result = fit(sizes, covariates, method=method)
    assert "reverses the effect of temp" in serious(result)["covariate_trend"]
    assert (result.tables["findings"].estimate[0] > 0) == (method is None)


def test_an_error_as_large_as_the_covariate_gives_no_size(stock):
    sizes, covariates = stock()
    result = fit(sizes, covariates.assign(temp_se=1.5))
    found = result.tables["findings"].iloc[0]
    assert (found.answer, found.low > 0) == ("yes", True)
    assert np.isnan([found.estimate, found.high]).all()
    assert "covariate_error" in serious(result)


@pytest.mark.parametrize(("age", "matters"), [(1, False), (3, True)])
def test_an_outlier_is_serious_only_if_the_answer_rests_on_it(stock, age, matters):
    sizes, covariates = stock(effects=(0.05, 0), ages=3, noise=0.3)  # Only age 3 is affected.
    sizes.loc[(sizes.year == 2005) & (sizes.age == age), "length_cm"] += 15
    result = fit(sizes, covariates)
    assert not next(check for check in result.checks if check.name == "outlying_cell").ok
    assert ("outlying_cell" in serious(result)) == matters


def test_without_effects_the_asymptote_is_given_only_if_the_fish_near_it(stock):
    sizes = stock(effects=(0, 0))[0]
    result = fit_growth(sizes)
    at_five, limit, _ = result.tables["findings"].itertuples()
    assert at_five.low < 100 * (1 - 0.9 * np.exp(-1)) < at_five.high
    assert limit.low < 100 < limit.high
    assert not numbers_not_found(result)
    straight = fit_growth(sizes.assign(length_cm=sizes.length_cm + sizes.age**2))
    assert straight.tables["findings"].answer.tolist() == ["", "cannot tell"]


def test_weights_of_no_stated_unit_change_in_percent(stock):
    sizes, covariates = stock()
    lengths = fit(sizes, covariates)
    weights = fit(sizes.assign(weight=sizes.pop("length_cm") ** 3), covariates, cube_root=True)
    usual = lengths.tables["cells"].query("age == 5").fitted.mean()
    expected = 300 * lengths.tables["findings"].estimate[0] / usual
    assert weights.tables["findings"].estimate[0] == pytest.approx(expected, rel=0.01)
    assert weights.tables["findings"].unit[0].startswith("% at age 5")


def test_the_tables_of_format_1_keep_their_numbers(root):
    folder = root / "tests" / "fixtures" / "format-1"
    then = {
        part.analysis + part.settings.get("of", ""): part for part in load(folder).parts.values()
    }
    sizes, covariates = folder / "simulated_length_at_age.csv", folder / "simulated_covariates.csv"
    shared = {"covariates": covariates, "resamples": 39, "seed": 1}
    now = {
        "growth": fit_growth(sizes, effect="capelin/cod", **shared),
        "powergrowth": growth_power(
            sizes,
            effect="temperature",
            method="least-squares",
            effect_size=[0, 6],
            years=[14, 25],
            cost={"year": 1, "fish": 0.01, "false-alarm": 1, "miss": 5},
            replicates=30,
            **shared,
        ),
    }
    for name, result in now.items():
        for key, table in then[name].tables.items():
            pd.testing.assert_frame_equal(
                result.tables[key], table, check_dtype=False, atol=1e-9, rtol=1e-6
            )


def test_an_effect_on_fish_below_the_first_age_is_pointed_out(stock):
    sizes, covariates = stock(effects=(0.08, 0), first_age=1, years=30, noise=0.5)
    late, right = (fit(sizes, covariates, first_age=age).checks for age in (3, 1))
    assert "are larger when temp" in next(c.message for c in late if c.name == "young_fish")
    assert next(c.ok for c in right if c.name == "young_fish")


def test_sizes_that_fall_with_age_have_no_asymptote(stock):
    sizes = stock()[0]
    result = fit_growth(sizes.assign(length_cm=200 - sizes.length_cm))
    assert result.tables["findings"].answer[1] == "cannot tell"
    assert "does not rise with age" in serious(result)["size_scale"]


def test_too_few_means_for_a_trend_at_each_age_cannot_tell(stock):
    sizes, covariates = stock(years=6, ages=5)
    result = fit(sizes[(sizes.age > 2) & ((sizes.year + sizes.age) % 3 == 0)], covariates)
    assert result.tables["findings"].answer[0] == "cannot tell"
    assert np.isnan(result.tables["findings"].estimate[0])
