"""Forecasts against a dense calculation and simulated truth, and what must not change them."""

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import figure_checks
import yearclass
from support import numbers_not_found, serious, words_printed
from yearclass import forecast_sizes
from yearclass.sizes import hindcast
from yearclass.sizes.history import History
from yearclass.sizes.model import SizeModel
from yearclass.sizes.rolling import Forecaster

LIMITS = ["size", "low", "high"]


def grid(sizes):
    return sizes.pivot(index="year", columns="age", values="weight_kg")


def limits(data, **options):
    return forecast_sizes(data, **options).tables["forecasts"][LIMITS].to_numpy()


@pytest.fixture(scope="module")
def result(simulate):
    return forecast_sizes(simulate(years=22, ages=7)[0], hindcast=True)


def test_the_forecast_is_the_kriging_of_the_stated_model(simulate):
    logs = np.log(grid(simulate()[0]).to_numpy())
    logs[3], logs[:5, 0], logs[-1, 2] = np.nan, np.nan, np.nan
    model = SizeModel(logs, None, 2)
    made = model.predict(np.ones(4, bool))
    v, s = made.parameters, model.scale

    t, a = np.divmod(np.arange(16 * 4), 4)
    scales, apart, born = np.outer(s[a], s[a]), np.abs(a[:, None] - a), t - a
    steps = v["drift"] * v["drift over ages"] ** apart + v["drift by age"] * (apart == 0)
    own = v["own"] * np.array([v[f"own {age}"] for age in a])
    noise = v["shared"] * v["shared over ages"] ** apart * (t[:, None] == t) + np.diag(own)
    cov = scales * (steps * np.minimum.outer(t, t) + noise)
    cov += v["cohort"] * v["between cohorts"] ** np.abs(born[:, None] - born)
    for year in range(-2, 16):  # The states start three years early, at zero.
        then = year - born
        share = np.where((then >= 0) & (year <= t), v["kept"] ** (t - year) * s[then % 4], 0)
        over_ages = v["growth over ages"] ** np.abs(then[:, None] - then)
        cov += v["growth"] * np.outer(share, share) * over_ages
    seen, future, x = np.flatnonzero(~np.isnan(logs)), t >= 14, np.eye(4)[a]
    bordered = np.block([[cov[seen][:, seen], x[seen]], [x[seen].T, np.zeros((4, 4))]])
    right = np.vstack([cov[seen][:, future], x[future].T])
    weights = np.linalg.solve(bordered, right)
    sd = np.sqrt(cov.diagonal()[future] - np.sum(weights * right, axis=0))

    assert made.mean[:, :4].ravel() == pytest.approx(logs.ravel()[seen] @ weights[:-4], abs=1e-8)
    assert made.mean[:, 4] == pytest.approx(made.mean[:, :4].mean(axis=1))
    widened = made.sd[:, :4].ravel() / sd  # By the doubt about the parameters.
    assert 1 < widened.mean() < 1.2


def test_simulated_cohorts_are_forecast_better_than_by_the_mean_and_intervals_hold(simulate):
    tables = [grid(simulate(seed, years=17)[0]).to_numpy() for seed in range(10)]
    trials = pd.concat(hindcast.hindcast(Forecaster(History(table), 3)) for table in tables)
    own = trials[trials["method"] == "default"]
    assert 0.85 < own["observed"].between(own["low"], own["high"]).mean() < 0.95
    assert hindcast.error_ratio(trials[trials["ahead"] == 1], "recent mean").estimate < 0.9


def test_a_hindcast_is_the_forecast_from_the_table_as_it_stood(simulate):
    sizes = simulate(years=11)[0]
    trials = forecast_sizes(sizes, hindcast=True).tables["hindcast"]
    trials = trials[trials["year"] - trials["ahead"] == 2007].set_index("method")
    earlier = sizes[sizes["year"] <= 2007]
    assert trials.loc["default", LIMITS].to_numpy() == pytest.approx(limits(earlier), rel=1e-9)
    mean = np.tile(grid(earlier)[-3:].mean(), 3)
    assert trials.loc["recent mean", "size"].to_numpy() == pytest.approx(mean)
    assert trials.loc["default", "observed"].tolist() == sizes["weight_kg"][-12:].tolist()


def test_units_order_and_range_change_nothing(sizes):
    plain = limits(sizes)
    pounds = sizes.assign(weight_kg=sizes["weight_kg"] * 2204.6, year=sizes["year"] - 37)
    assert limits(pounds) == pytest.approx(2204.6 * plain, rel=1e-6)
    assert limits(sizes.assign(weight_kg=np.cbrt(sizes["weight_kg"]))) ** 3 == pytest.approx(plain)
    assert np.array_equal(limits(sizes.sample(frac=1, random_state=0)), plain)
    assert limits(sizes, ahead=1) == pytest.approx(plain[:4])
    assert limits(sizes, ahead=5)[:12] == pytest.approx(plain)


def test_every_form_of_a_table_gives_one_answer(sizes, tmp_path):
    plain = limits(sizes)
    assert limits(grid(sizes).reset_index()) == pytest.approx(plain)
    rows = "\n".join(" ".join(map(repr, row)) for row in grid(sizes).to_numpy().tolist())
    (tmp_path / "sw.dat").write_text(f"Simulated weights\n1 4\n2000 2007\n1 4\n1\n{rows}\n")
    assert limits(tmp_path / "sw.dat") == pytest.approx(plain)
    fish = pd.concat(sizes.assign(weight_kg=sizes["weight_kg"] * k) for k in (0.9, 1, 1.1))
    assert limits(fish) == pytest.approx(limits(sizes.assign(n=3)))


def test_a_mean_of_few_fish_counts_for_less(simulate):
    sizes = simulate(years=10)[0].assign(n=100)
    odd = (sizes["year"] == 2009) & (sizes["age"] == 2)
    before = limits(sizes)[2, 0]
    sizes.loc[odd, "weight_kg"] *= 1.3
    with_many = limits(sizes)[2, 0]
    sizes.loc[odd, "n"] = 1
    assert abs(limits(sizes)[2, 0] - before) < 0.5 * (with_many - before)


def test_intervals_widen_where_the_table_has_become_noisier(simulate):
    sizes = simulate(years=20, growth=0.02)[0]
    jolts = np.exp(np.random.default_rng(1).normal(0, 0.2, 24))
    early, late = sizes.copy(), sizes.copy()
    early.loc[:23, "weight_kg"] *= jolts
    late.loc[56:, "weight_kg"] *= jolts
    calm, noisy = (np.log(x[:4, 2] / x[:4, 1]).mean() for x in map(limits, (early, late)))
    assert noisy > 1.7 * calm


def test_the_answer_is_brief_and_agrees_with_its_tables(result):
    assert words_printed(result) <= 120
    assert len(result.headline.split()) <= 32
    assert numbers_not_found(result) == set()
    forecasts, skill = result.tables["forecasts"], result.tables["skill"]
    wide = result.tables["year_by_age"].set_index("year")
    assert list(wide.index) == [2022, 2023, 2024]
    assert wide.to_numpy().ravel().tolist() == forecasts["size"].tolist()
    first = forecasts[forecasts["year"] == 2022]
    change = 100 * np.expm1(np.log(first["size"] / first["recent_mean"]).mean())
    assert result.tables["findings"]["estimate"][0] == pytest.approx(change)
    trials = result.tables["hindcast"].query("ahead == 1")
    squares = (np.log(trials["size"] / trials["observed"]) ** 2).groupby(trials["method"]).mean()
    assert skill["ratio"][0] ** 2 == pytest.approx(squares["default"] / squares["recent mean"])


def test_it_says_so_when_the_recent_mean_has_done_as_well():
    # Sizes that repeat every three years have a recent mean that is always the true one.
    cycle = np.tile([0.0, 0.1, -0.1], 6) + np.random.default_rng(0).normal(0, 0.005, 18)
    table = pd.DataFrame({"year": range(1990, 2008), "age": 1, "length": 30 * np.exp(cycle)})
    found = forecast_sizes(table)
    assert found.tables["skill"]["ratio"][0] > 1
    assert "that mean has forecast as well" in found.headline
    assert "recent_mean" in [check.name for check in found.checks if not check.ok]


def test_the_figures_are_clean_and_survive_saving(result, tmp_path):
    (tmp_path / "result.json").write_text(result.to_json())
    loaded = yearclass.load(tmp_path)
    assert_frame_equal(loaded.tables["year_by_age"], result.tables["year_by_age"])
    assert figure_checks.faults(loaded) == []


def test_real_cod_follow_their_cohorts(data):
    found = forecast_sizes(data / "barents-cod" / "weight_at_age.csv")
    assert found.tables["findings"]["answer"].iloc[-1] == "yes"
    assert found.tables["year_by_age"]["2"].tolist() == pytest.approx([0.08] * 3)
    assert "hindcast" not in found.tables


def test_a_modelled_table_is_noticed(data):
    found = forecast_sizes(data / "lowestoft" / "nea-haddock" / "sw.dat", ages="3-8")
    assert found.headline.startswith("Weight")
    assert "smoothed" in serious(found)
