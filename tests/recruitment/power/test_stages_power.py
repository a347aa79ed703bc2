"""Power for stages."""

import numpy as np
import pandas as pd
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy.signal import lfilter

from support import refused
from yearclass import compare_stages, predictability, stages_power
from yearclass.recruitment.correlation import correlate
from yearclass.recruitment.power.trial import Stage, Trial, exact_power, exact_years


@pytest.mark.parametrize(("rho", "years"), [(0.1, 782), (0.3, 84), (0.5, 29)])
def test_exact_sample_sizes_for_80_percent_power(rho, years):
    # The exact sizes for a two-sided test at 0.05 in the bivariate normal model.
    assert exact_years(rho, 0, 0.05, 0.8) == years


@pytest.mark.parametrize("r2", [0, 0.5, 0.8])
def test_exact_power_at_the_threshold_is_the_tests_level(r2):
    level = 0.025 if r2 else 0.05  # Only a rejection on one side counts.
    assert exact_power(np.sqrt(r2) + 1e-9, 20, r2, 0.05) == pytest.approx(level, abs=1e-4)


def test_power_is_alpha_without_an_effect_and_rises_with_effect_and_years():
    table = stages_power(effect_size="0,0.3,0.6", years="15,40", survey_cv=0.3).tables["power"]
    grid = table.pivot(index="years", columns="effect_size", values="power")
    assert (abs(grid[0] - 0.05) < 3.3 * np.sqrt(0.05 * 0.95 / 1000)).all()
    assert (np.diff(grid, axis=1) > 0).all()
    assert (np.diff(grid, axis=0)[0, 1:] > 0).all()
    # Allowing for an autocorrelation that is not there costs a little power, and never adds any.
    assert (table.low < table.exact).all()
    assert (table.exact - table.high < 0.05).all()


def test_power_agrees_with_running_stages_on_simulated_files():
    rng, files = np.random.default_rng(0), 2000
    x, other = rng.normal(size=(2, files, 20))
    for t in range(1, 20):
        for series in (x, other):
            series[:, t] = 0.6 * series[:, t - 1] + 0.8 * series[:, t]
    larvae, recruits = x + rng.normal(0, np.sqrt(np.log(2)), x.shape), 0.8 * x + 0.6 * other
    p = correlate(larvae, recruits).p()
    for file in range(3):  # These are the p-values that the command gives.
        table = np.exp(pd.DataFrame({"larvae": larvae[file], "recruits": recruits[file]}))
        found = compare_stages(table.assign(year_class=range(1990, 2010)))
        assert found.tables["correlations"].p[0] == pytest.approx(p[file])
    result = stages_power(effect_size=0.8, years=20, survey_cv=1, autocorrelation=0.6)
    power = result.tables["power"].power[0]
    error = np.sqrt(power * (1 - power) * (1 / files + 1 / 1000))
    assert abs(np.mean(p <= 0.05) - power) < 3 * error


@pytest.mark.parametrize("stated", [(0.4, 0.7), (0.7, 0.4), (0.5, 0.5)])
def test_simulated_series_have_the_autocorrelations_that_the_result_states(stated):
    trial = Trial(Stage("larvae", 2.0, *stated), r=0.7, years=2, cv=0, r2=0)
    index, recruits = trial.series(np.random.default_rng(0).normal(size=(3, 40_000, 2)), 0.7)
    found = np.corrcoef(index.T, recruits.T)
    assert (found[0, 1], found[2, 3], found[1, 3]) == pytest.approx((*stated, 0.7), abs=0.015)
    assert (index.std(), recruits.std()) == pytest.approx((2, 1), rel=0.015)


def test_a_noisy_index_of_persistent_recruitment_is_not_flattered_in_a_short_series():
    rng, years = np.random.default_rng(0), 1000
    recruits = lfilter([0.6], [1, -0.8], rng.normal(size=years))
    index = 0.7 * recruits + np.sqrt(0.51) * rng.normal(size=years)
    table = pd.DataFrame({"larvae": np.exp(index), "recruits": np.exp(recruits)})
    table["year_class"] = 1000 + np.arange(years)
    result = stages_power(table, effect_size="fitted", years=10, replicates=500, workers=1)
    runs = correlate(*(sliding_window_view(logs, 10) for logs in (index, recruits)))
    # The series holds 100 separate runs of 10 years, which give a standard error of 0.045.
    assert result.tables["power"].power[0] == pytest.approx(np.mean(runs.p() < 0.05), abs=0.1)


def test_a_life_table_gives_each_stage_the_r2_of_predictability():
    result = stages_power(species="cod", survey_cv=0.3, replicates=200)
    needed = result.tables["years_needed"].query("tell_from == 0").set_index("effect")
    theory = predictability(species="cod", survey_cv=0.3).tables["stages"].set_index("stage").r2
    assert needed.r2.to_numpy() == pytest.approx(theory[needed.index].to_numpy(), abs=1e-3)
    assert needed.exact_years.is_monotonic_decreasing
    np.testing.assert_array_equal(needed.years, result.tables["answers"].needed)
    assert "over 100 to detect" in result.summary


def test_data_give_the_length_and_the_survey_cv(demo_files):
    result = stages_power(
        "simulated_year_classes.csv", index="larvae", effect_size="fitted", replicates=50
    )
    first = result.tables["answers"].iloc[0]
    assert (first.years, first.survey_cv) == (33, 0.31)  # A log SD of 0.3 was simulated.
    assert any(check.name == "observed_power" and not check.ok for check in result.checks)


def test_the_cheapest_design_trades_years_against_precision():
    costs = {"year": 1, "survey": 100}
    table = stages_power(effect_size=0.7, survey_cv="0.1,0.5", cost=costs).tables["costs"]
    assert table.survey_cv.tolist() == [0.5, 0.1]
    assert table.cost.iloc[0] == pytest.approx(table.years.iloc[0] * (1 + 100 * (0.2 / 0.5) ** 2))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"effect_size": 1.5}, "--effect-size is 1.5"),
        ({"years": 3}, "--years is 3"),
        ({"species": "cod", "sd": 2}, "--sd cannot be used with a life table"),
        ({"recruits": "r"}, "--recruits cannot be used with no FILE"),
        ({"years": range(4, 1000)}, "over the limit"),
    ],
)
def test_bad_options(options, message):
    with refused(message):
        stages_power(**options)
