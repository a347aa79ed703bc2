"""The growth fit against reference values, known parameters and its own invariants."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import toeplitz

from yearclass import fit_growth
from yearclass.growth import kernels, least_squares_noise, model

EFFECTS = ["temp", "prey/cod"]
BERING = {
    "effect": ["walleye_pollock_biomass_kt/pacific_cod_biomass_kt", "bottom_temp_c"],
    "ages": "1-8",
}
BARENTS = {"effect": "capelin_biomass_kt", "ages": "3-10", "lag": 1, "cube_root": True}


def fit(sizes, covariates, **options):
    options = {"effect": EFFECTS, "resamples": 199} | options
    return fit_growth(sizes, covariates=covariates, **options)


def failed(result):
    return {check.name: check.message for check in result.checks if not check.ok}


@pytest.mark.parametrize(
    ("file", "options", "n", "expected"),
    [
        (
            "bering-cod/length_at_age.csv",
            BERING,
            171,
            [260809, 115.860, 0.97210, 0.149047, -0.0268552, 0.0411421],
        ),
        (
            "bering-cod/length_at_age.csv",
            BERING | {"as_published": True},
            171,
            [259533, 133.011, 0.981947, 0.131793, -0.0263175, 0.0404391],
        ),
        (
            "barents-cod/weight_at_age.csv",
            BARENTS,
            216,
            [0.913948, 9.2287, 1.00554, 0.0262994, 2.95292e-05],
        ),
    ],
)
def test_reference_fits_to_five_figures(data, file, options, n, expected):
    result = fit(data / file, (data / file).with_name("covariates.csv"), **options)
    full = result.tables["models"].set_index("model").loc["full"]
    assert full.n == n
    assert [full.rss, *result.tables["parameters"].estimate] == pytest.approx(expected, rel=1e-5)


# R 4, on the simulated stock, with x = scale(cbind(temp, prey / cod), centred, FALSE):
#   L <- function(y, t, linf, a, k, b) if (t < 3) linf * (1 - a * exp(-k * t)) else {
#     before <- L(y - 1, t - 1, linf, a, k, b)
#     before + (linf * (1 + sum(b * x[years == y - lag, ])) - before) * (1 - exp(-k)) }
#   nls(length_cm ~ mapply(L, year, age, MoreArgs = list(linf, a, k, c(b1, b2))), weights = n)
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, [6122.8643, 101.55388, 0.90466486, 0.19598673, 0.049433103, -0.013281634]),
        (
            {"as_published": True},
            [6821.9581, 90.833379, 0.88561188, 0.21953869, 0.044882822, -0.018979391],
        ),
        (
            {"lag": 1, "cube_root": True},
            [117.90925, 101.34914, 0.90548034, 0.19710389, 0.049189347, -0.012470424],
        ),
    ],
)
def test_fits_equal_those_of_nls_in_r(stock, options, expected):
    sizes, covariates = stock(lag=options.get("lag", 0))
    if "cube_root" in options:  # Weights, with no numbers aged.
        sizes = sizes[["year", "age"]].assign(weight=sizes.length_cm**3)
    tables = fit(sizes, covariates, resamples=19, **options).tables
    found = [tables["models"].rss[1], *tables["parameters"].estimate]
    assert found == pytest.approx(expected, rel=1e-5)


def test_simulated_fish_give_the_fit_of_their_means(stock):
    sizes = stock(years=6)[0]
    fish = sizes.loc[sizes.index.repeat(sizes.pop("n") // 10)].reset_index(drop=True)
    fish["length_cm"] *= np.random.default_rng(0).lognormal(0, 0.1, len(fish))
    means = fish.groupby(["year", "age"]).length_cm.agg(length_cm="mean", n="size").reset_index()
    pd.testing.assert_frame_equal(*(fit_growth(each).tables["cells"] for each in (fish, means)))


def test_single_fish_give_the_fit_of_their_means(data):
    folder = data / "bering-cod"
    fish, means = (
        fit(folder / name, folder / "covariates.csv", **BERING).tables
        for name in ("fish.csv", "length_at_age.csv")
    )
    assert fish["cells"].n.tolist() == means["cells"].n.tolist()
    assert np.abs(fish["cells"].observed - means["cells"].observed).max() <= 0.0005 + 1e-9
    assert np.abs(fish["cells"].fitted - means["cells"].fitted).max() < 0.0005


@pytest.mark.parametrize(("first_age", "lag"), [(3, 0), (1, 0), (4, 2)])
def test_shelton_data_without_error_return_the_truth(stock, first_age, lag):
    result = fit(*stock(noise=0, first_age=first_age, lag=lag), first_age=first_age, lag=lag)
    estimates = result.tables["parameters"].estimate.tolist()
    assert estimates == pytest.approx([100, 0.9, 0.2, 0.05, -0.02], rel=1e-8)
    assert result.tables["models"].rss[1] < 1e-10
    assert result.tables["tests"].p.tolist() == [1 / 200, 1 / 200]


def test_an_absent_effect_is_not_found_in_data_without_error(stock):
    assert fit(*stock(noise=0, effects=(0.05, 0))).tables["tests"].p.tolist() == [1 / 200, 1]


def test_natural_units_are_the_change_in_a_years_growth(stock):
    sizes, covariates = stock(noise=0)
    row = fit(sizes, covariates).tables["effects"].iloc[0]
    step = 100 * 0.05 * (1 - np.exp(-0.2)) * np.ptp(covariates.temp.quantile([0.1, 0.9]))
    assert (row.age, row.one_year) == (5, pytest.approx(step))
    assert row.sustained == pytest.approx(step * (1 + np.exp(-0.2) + np.exp(-0.4)))


@pytest.mark.parametrize(("unit", "origin"), [(1, 273.15), (1.8, 32), (-1e-6, 0), (1e3, 1e9)])
def test_unit_origin_and_row_order_change_nothing(stock, unit, origin):
    sizes, covariates = stock(effects=(0.004, 0.002))
    moved = covariates.assign(temp=unit * covariates.temp + origin).sample(frac=1, random_state=1)
    before, after = fit(sizes, covariates), fit(sizes.sample(frac=1, random_state=2), moved)
    np.testing.assert_allclose(after.tables["cells"].fitted, before.tables["cells"].fitted, 1e-7)
    assert after.tables["tests"].p.tolist() == before.tables["tests"].p.tolist()
    assert 1 / 200 < before.tables["tests"].p.min() < 1


def test_any_workers_or_executor_give_one_result(stock):
    inputs = stock()
    with ThreadPoolExecutor(3) as executor:
        ways = [{"workers": 1}, {"workers": 4}, {"executor": executor}]
        assert len({fit(*inputs, resamples=999, **way).to_json() for way in ways}) == 1


@pytest.mark.parametrize("seed", range(6))
def test_the_interval_excludes_zero_when_the_test_rejects(stock, seed):
    result = fit(*stock(seed, effects=(0.008, 0)), effect="temp", resamples=999)
    p, row = result.tables["tests"].p[0], result.tables["parameters"].iloc[3]
    assert row.low < row.estimate < row.high
    assert (p <= 0.05) == (row.low * row.high > 0)


@settings(max_examples=25)
@given(
    st.integers(0, 999), st.integers(3, 11), st.integers(0, 5), st.integers(1, 3), st.integers(0, 3)
)
def test_the_fast_refit_equals_the_plain_one(seed, ages, youngest, first_age, effects):
    rng, frame = np.random.default_rng(seed), model.Frame(9, ages, youngest, min(first_age, 2))
    sizes = 90 * -np.expm1(-0.3 * (youngest + np.arange(ages))) + rng.normal(size=(9, ages))
    weights = rng.poisson(3, sizes.shape).astype(float)
    series = rng.normal(size=(effects, frame.span))
    fast = kernels.refit_each(sizes[None], weights[None], series[None], frame.skip)[0]
    assert fast == pytest.approx(model.fit(model.Problem(frame, sizes, weights, series)).rss, 1e-7)


def test_noise_is_recovered_from_a_long_series():
    rng, frame = np.random.default_rng(0), model.Frame(120, 8, 1, 3)
    year, age = np.indices((120, 8))
    sizes = 100 * (1 - 0.9 * np.exp(-0.2 * (age + 1)))
    aged = rng.choice([3.0, 300.0], sizes.shape)
    sizes *= 1 + 0.1 * rng.normal(size=sizes.shape) / np.sqrt(aged)
    sizes += rng.multivariate_normal(np.zeros(120), 4 * toeplitz(0.5 ** np.arange(120)))[year]
    sizes += rng.normal(0, 1, 128)[year - age] + rng.normal(0, 0.5, sizes.shape)
    problem = model.Problem(frame, sizes, aged, np.zeros((0, frame.span)))
    found = least_squares_noise.estimate(model.fit(problem), True)
    assert [found.fish, found.cell, found.year, found.cohort] == pytest.approx(
        [0.1, 0.5, 2, 1], 0.25
    )
    assert found.growth < 0.3
    assert found.persistence[0] == pytest.approx(0.5, abs=0.25)


def test_a_gap_drops_the_cohorts_that_grew_in_it_unless_filled(stock):
    sizes, covariates = stock()
    gap = covariates[covariates.year != 2005]
    assert "15 of 112" in failed(fit(sizes, gap))["cells_dropped"]  # 5 + 4 + 3 + 2 + 1
    filled = fit(sizes, gap, fill="linear")
    assert "cells_dropped" not in failed(filled)
    row = filled.tables["covariates"].query("filled and effect == 'temp'").iloc[0]
    assert row.value == pytest.approx(gap.temp[gap.year.isin([2004, 2006])].mean())


def test_checks_find_what_they_are_named_for(stock):
    sizes, covariates = stock()
    assert not failed(fit(sizes, covariates))
    assert {"k_on_bound", "asymptote"} <= failed(
        fit_growth(sizes.assign(length_cm=sizes.age**1.3))
    ).keys()
    twin = covariates.assign(twin=covariates.temp + 0.3 * covariates.cod)
    assert "collinear_effects" in failed(fit(sizes, twin, effect=["temp", "twin"]))
    warming = covariates.assign(temp=covariates.temp + covariates.year)
    assert "covariate_trend" in failed(fit(sizes, warming, effect="temp"))
    luck = np.random.default_rng(0).normal(0, 3, 2100)
    for by, key in (("year", sizes.year), ("cohort", sizes.year - sizes.age)):
        shared = sizes.assign(length_cm=sizes.length_cm + luck[key])
        assert f"residuals_by_{by}" in failed(fit(shared, covariates))
    sizes.loc[40, "length_cm"] *= 10
    assert "Age 6 in 2005" in failed(fit(sizes, covariates))["outlying_cell"]


def test_wide_and_cohort_tables_give_the_long_fit(stock):
    sizes = stock()[0].drop(columns="n")
    wide = sizes.pivot(index="year", columns="age", values="length_cm").add_prefix("Age")
    by_cohort = sizes.assign(year=sizes.year - sizes.age).rename(columns={"year": "cohort"})
    expected = fit_growth(sizes).tables["cells"]
    for other in (wide.reset_index(), by_cohort):
        pd.testing.assert_frame_equal(fit_growth(other).tables["cells"], expected)


def test_the_denominator_of_a_logged_ratio_cannot_make_it_significant(stock):
    sizes, covariates = stock(effects=(0.05, 0), years=25)
    covariates["cod"] = np.exp(-covariates.temp)  # Growth follows the predator alone.
    covariates["ratio"] = np.log(covariates.prey / covariates.cod)
    split, whole = (
        fit_growth(sizes, covariates=covariates, effect=effect, resamples=199).tables["tests"]
        for effect in ("log(prey/cod)", "ratio")
    )
    assert whole.p[0] == 0.005 < 0.05 < split.p[0]
    assert split.replaced[0] == "numerator"


def test_a_slipped_decimal_in_a_covariate_is_warned_of(stock):
    sizes, covariates = stock()
    covariates.loc[covariates.year == 2005, "temp"] *= 10
    checks = fit_growth(sizes, covariates=covariates, effect="temp", resamples=19).checks
    assert ["in 2005" in c.message for c in checks if c.name == "outlying_covariate"] == [True]


def test_the_year_as_an_effect_has_no_gaps_and_is_no_trend_to_warn_of(stock):
    sizes, covariates = stock()
    result = fit_growth(sizes, covariates=covariates.iloc[::2], effect="year", resamples=19)
    assert not {"cells_dropped", "covariate_trend"} & {c.name for c in result.checks if not c.ok}
