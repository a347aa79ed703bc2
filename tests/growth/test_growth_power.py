"""Power for growth."""

import numpy as np
import pytest

from support import refused, serious
from yearclass import fit_growth, growth_power, reproduce
from yearclass.engine.runner import Runner
from yearclass.growth.data import Request, load
from yearclass.growth.gls import effect
from yearclass.growth.power.setup import from_data

STATED = {
    "effect": "temp",
    "parameter": {"linf": 100, "k": 0.2, "a": 0.9},
    "covariate": {"temp": (3, 1)},
    "noise": {"fish": 0, "cell": 1},
    "ages": "1-7",
    "years": 16,
    "aged": 55,
    "resamples": 99,
    "replicates": 400,
}


def stated(**options):
    return growth_power(**STATED | options)


def test_the_default_method_warns_that_a_short_series_has_less_power_than_is_simulated():
    quick = {"effect_size": 4, "replicates": 20, "resamples": 19}
    assert "With 16 years" in serious(stated(**quick))["short_series"]
    assert "short_series" not in serious(stated(**quick, years=25))
    assert "short_series" not in serious(stated(**quick, method="least-squares"))


def test_power_is_alpha_without_an_effect_and_rises_with_effect_and_years():
    noise = {"year": 0.7, "cohort": 0.7, "growth": 0.4, "cell": 0.5, "autocorrelation": 0.4}
    table = stated(
        effect_size="0,2,4",
        years=[12, 30],
        covariate=["temp=3,1,0.6"],
        noise=noise,
        alpha="0.05,0.2",
    ).tables["power"]
    null = table[table.effect_size == 0]
    assert (abs(null.power - null.alpha) < 3.3 * np.sqrt(null.alpha * (1 - null.alpha) / 400)).all()
    grid = table[table.alpha == 0.05].pivot(index="years", columns="effect_size", values="power")
    assert (np.diff(grid, axis=1) > 0).all()
    assert (np.diff(grid, axis=0)[0, 1:] > 0).all()
    assert (table.failed == 0).all()


def test_power_agrees_with_running_growth_on_simulated_files(stock):
    rejected = []
    for seed in range(60):
        sizes, covariates = stock(seed, effects=(0.012, 0))
        data = load(sizes, Request(covariates=covariates, effect="temp"))
        tested = effect.Tested(data, 0, Runner(seed), 99)
        found = tested.against(tested.null)  # The test alone, without the fits for its interval.
        rejected.append(found.shown)
    result = fit_growth(sizes, covariates=covariates, effect="temp", resamples=99, seed=seed)
    assert result.tables["findings"].p[0] == found.p
    power = stated(effect_size=1.2).tables["power"].power[0]
    assert 0.3 < power < 0.9
    assert abs(np.mean(rejected) - power) < 3 * np.sqrt(power * (1 - power) * (1 / 60 + 1 / 400))


def test_the_detectable_effect_and_the_years_needed_have_the_target_power():
    found = stated(effect_size=1.3, replicates=1000).tables["answers"].iloc[0]
    for design in ({"effect_size": found.detectable}, {"effect_size": 1.3, "years": found.needed}):
        power = stated(**design, replicates=1000, seed=1).tables["power"].power[0]
        assert power == pytest.approx(0.8, abs=3 * np.sqrt(2 * 0.16 / 1000))


def test_covariate_error_shrinks_the_effect_by_the_reliability():
    result = stated(effect_size=5, covariate_cv="temp=0.5", years=60, replicates=200)
    assert result.tables["power"].recovered[0] == pytest.approx(1 / (1 + 0.5**2), abs=0.03)
    assert "of the true effect" in result.summary


def test_added_error_is_solved_to_match_a_residual():
    result = stated(effect_size=0, match_rss=4 * 55 * (16 * 7 - 4), replicates=20)
    assert result.tables["noise"].set_index("source").sd["cell"] == pytest.approx(2, rel=0.02)


def test_costs_choose_a_design_and_an_alpha():
    costs = {"year": 100, "fish": 1, "false-alarm": 1, "miss": 5}
    result = stated(effect_size=1.2, aged=[55, 500], cost=costs)
    best, alphas = result.tables["costs"].iloc[0], result.tables["alphas"]
    assert best.aged == 55  # Without spread among fish, ageing more buys nothing.
    assert best.cost == best.years * (100 + 55 * 7)
    assert alphas.alpha[alphas.expected_cost.idxmin()] > 0.05
    assert "cheapest" in result.summary


def test_only_the_default_method_is_said_to_be_flattered_by_knowing_the_noise():
    for method in ("gls", "least-squares"):
        summary = stated(effect_size=0, replicates=20, method=method).summary
        assert ("knows the noise" in summary) == (method == "gls")


def test_a_hopeless_design_is_called_so():
    assert "no series within reach" in stated(effect_size=0.02, replicates=100).summary


def test_power_from_data_warns_of_the_fitted_effect(stock):
    sizes, covariates = stock()
    result = growth_power(
        sizes, covariates=covariates, effect="temp", effect_size="fitted", replicates=40
    )
    fitted = fit_growth(sizes, covariates=covariates, effect="temp").tables["estimates"]
    assert result.tables["power"].effect_size[0] == pytest.approx(fitted.percent_per_sd[0], 0.01)
    assert any(check.name == "observed_power" and not check.ok for check in result.checks)


def test_workers_change_nothing():
    results = {stated(replicates=120, workers=workers).to_json() for workers in (1, 3)}
    assert len(results) == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"parameter": {"linf": 100}}, "--parameter k="),
        ({"covariate": None}, "--covariate temp=MEAN,SD"),
        ({"noise": ["cohrt=1"]}, "Did you mean 'cohort'"),
        ({"years": 3}, "--years is 3"),
        ({"alpha": 0.001}, "No p-value can reach"),
        ({"effect_size": "fitted"}, "needs data"),
        ({"cost": {"miss": 1}}, "needs both"),
        ({"match_rss": 1, "noise": None}, "cannot be reached"),
        ({"test": "prey"}, "is not an --effect"),
    ],
)
def test_bad_options(options, message):
    with refused(message):
        stated(**options)


def test_shelton_table_1_type_ii_errors():
    tables = reproduce("shelton").tables
    errors = tables["comparison"][tables["comparison"].item.str.startswith("Type II")]
    assert errors.published.tolist() == [0.96, 0.92, 0.87, 0.97, 0.95, 0.93]
    assert (abs(errors.computed - errors.published) <= 0.10).all()
    assert tables["shelton_runs"]["mean"][0] == pytest.approx(49_000, rel=0.03)  # The reference.


def scenario_of(sizes, **options):
    return from_data(sizes, Request(**options), "gls", Runner(0)).scenario


def test_a_skewed_amount_is_simulated_with_its_own_spread_and_the_year_as_a_line(stock):
    sizes, covariates = stock(years=30)
    covariates["prey"] = np.where(covariates.year % 7 < 2, 0.02, 1) * covariates.prey
    scenario = scenario_of(sizes, covariates=covariates, effect=["prey", "year"])
    drawn = scenario.covariates(np.random.default_rng(0), 500, len(covariates))
    assert drawn["prey"].std(axis=1).mean() == pytest.approx(covariates.prey.std(ddof=0), rel=0.1)
    np.testing.assert_allclose(drawn["year"][0], covariates.year)


def test_the_cheapest_design_is_sought_without_a_grid():
    dear_fish = {"year": 10, "fish": 1}
    costs = stated(effect_size=1.2, cost=dear_fish, replicates=100).tables["costs"]
    assert costs.aged.iloc[0] == 5  # No noise is by fish, so that more of them buy nothing.
    assert costs.cost.iloc[0] < costs.cost[costs.aged == 55].iloc[0] / 2


def warnings_of(result):
    return {check.name for check in result.checks if not check.ok}


def test_error_that_swamps_a_covariate_is_warned_of():
    options = {"effect_size": 2, "covariate_cv": 0.3, "replicates": 20}
    kelvin = stated(effect="sea", covariate={"sea": (276, 1)}, **options)
    assert "covariate_error" in warnings_of(kelvin) - warnings_of(stated(**options))


def test_noise_unlike_the_datas_is_warned_of(stock):
    sizes, covariates = stock(effects=(0.05, 0))
    options = {"covariates": covariates, "effect": "temp", "effect_size": 0, "replicates": 20}
    assert "noise_level" not in warnings_of(growth_power(sizes, **options))
    assert "noise_level" in warnings_of(growth_power(sizes, noise={"cell": 3}, **options))
